//! Whether a table is written where it is used, or referred to.

use serde_json::Value;

use super::combine::Keywords;
use super::{Context, Planner, Subject};
use crate::plan::models::table::{Keyword, TableId};
use crate::plan::models::{Body, TypeId, View};
use crate::plan::names::fragment;

/// A table is repeated where it is used if it comes to no more tables than this.
const SMALL: usize = 24;
/// How many tables may be written inside each other.
const MAX_OPEN: usize = 16;

impl Planner<'_> {
    /// The schema of `table`. `hint` is the type of the same value, where that is known.
    pub(super) fn schema(&mut self, table: TableId, hint: Option<TypeId>, context: &Context) -> Keywords {
        let (table, hint) = (self.bare(table), hint.map(|hint| self.behind_aliases(hint)));
        if let Some(model) = self.model_of(table, hint, context) {
            return self.link(model);
        }
        let key = (table, context.clone());
        if let Some(name) = self.parts.get(&key) {
            return self.link(Subject::Part(name.clone()));
        }
        let is_cheap = self.inner_tables(table).len() <= 1 || self.is_small(table);
        if is_cheap && self.open.len() < MAX_OPEN && !self.open.contains(&table) {
            return self.written_out(table, hint, context);
        }
        let name = self.models.tables[table.0].as_ref().map_or("", |table| &table.name);
        let name = self.part_names.take(&format!("{}Part", fragment(name)));
        self.parts.insert(key, name.clone());
        self.unwritten.push_back((name.clone(), table, hint, context.clone()));
        self.link(Subject::Part(name))
    }

    pub(super) fn behind_aliases(&self, mut id: TypeId) -> TypeId {
        while let Body::Same(inner) | Body::Boxed(inner) = self.models[id].body {
            id = inner;
        }
        id
    }

    /// The model whose own schema means what `table` does in `context`.
    fn model_of(&self, table: TableId, hint: Option<TypeId>, context: &Context) -> Option<Subject> {
        let own = self.left_out(table, context.view);
        if context.testing || !context.left_out.iter().all(|name| own.contains(name)) {
            return None;
        }
        let has_table = |id: &TypeId| {
            !self.models[*id].body.is_structural() && self.models[*id].table.map(|own| self.bare(own)) == Some(table)
        };
        let id = hint.filter(has_table).or_else(|| self.owners.get(&table).copied())?;
        // A string with a length reads better in its place than under a name that the spec never gave it.
        let is_named =
            self.components.contains(&id) || !matches!(self.models[id].body, Body::Checked { .. } | Body::Newtype(_));
        let home = self.models[id].home(context.view);
        (is_named && self.declared.contains(&(id, home))).then_some(Subject::Model(id, home))
    }

    /// The properties that `table` leaves out of `view`.
    pub(super) fn left_out(&self, table: TableId, view: View) -> &[String] {
        let names = self.keywords(table).iter().find_map(|keyword| match keyword {
            Keyword::WriteOnly(names) if view == View::Response => Some(names),
            Keyword::ReadOnly(names) if view != View::Response => Some(names),
            _ => None,
        });
        names.map_or(&[], Vec::as_slice)
    }

    fn link(&mut self, subject: Subject) -> Keywords {
        let next = self.links.len();
        Keywords::from_iter([("$ref".to_owned(), Value::from(*self.links.entry(subject).or_insert(next)))])
    }

    fn inner_tables(&self, table: TableId) -> Vec<TableId> {
        let mut keywords = self.keywords(table).to_vec();
        keywords.iter_mut().flat_map(Keyword::tables_mut).map(|inner| *inner).collect()
    }

    fn is_small(&self, table: TableId) -> bool {
        let mut tables = vec![table];
        for next in 0..SMALL {
            let Some(table) = tables.get(next) else { return true };
            // A model is one link, however large.
            if next == 0 || !self.owners.contains_key(table) {
                tables.extend(self.inner_tables(*table));
            }
        }
        false
    }
}
