//! Foreign keys, and the relations at both of their ends.

use std::collections::HashMap;

use super::entity::Draft;
use super::keys::type_name;
use super::settings::{self, ColumnType, OnDelete};
use super::{Entity, ForeignKey, Planner, Relation, RelationKind};
use crate::diagnostic::{Location, suggest};
use crate::plan::names::{Case, Scope, pascal};

impl Planner<'_> {
    pub(super) fn relate(&mut self, entities: &mut [Entity], drafts: &[Draft]) {
        let by_schema: HashMap<String, usize> = entities.iter().map(|entity| entity.schema.clone()).zip(0..).collect();
        let mut scopes: Vec<Scope> = entities.iter().map(|_| Scope::new(Case::Pascal, &[])).collect();
        let mut reversed = Vec::new();
        for (own, draft) in drafts.iter().enumerate() {
            for wanted in &draft.foreign_keys {
                let at = wanted.at.as_ref().unwrap_or(&draft.at);
                let Some(&target) = by_schema.get(&wanted.schema) else {
                    let known = entities.iter().map(|entity| entity.schema.as_str());
                    let help = suggest(&wanted.schema, known, "name a schema of this spec that has `x-table`");
                    self.report.error(at, format!("no table has a schema called `{}`", wanted.schema), help);
                    continue;
                };
                let Some(columns) = self.key_columns(&entities[own], &entities[target], wanted, at) else { continue };
                let entity = &mut entities[own];
                let variant = scopes[own].take(&match columns[..] {
                    [only] => stem(&entity.columns[only].variant),
                    _ => pascal(&drafts[target].type_name),
                });
                let is_key = columns == entity.primary_key;
                let is_unique = is_key || entity.indexes.contains(&(columns.clone(), true));
                entity.is_numbered &= !is_key;
                reversed.push((target, own, variant.clone(), is_unique));
                let kind = RelationKind::BelongsTo(entity.foreign_keys.len());
                entity.relations.push(Relation { variant, other: target, kind, is_related: false });
                entity.foreign_keys.push(ForeignKey { columns, target, on_delete: wanted.on_delete });
            }
        }
        // A table's own variants were named first, so that another's reference renames none of them.
        for (own, other, variant, is_unique) in reversed {
            let name = scopes[own].take(&format!("{}{variant}", pascal(&drafts[other].type_name)));
            let kind = RelationKind::Has { variant, is_unique };
            entities[own].relations.push(Relation { variant: name, other, kind, is_related: false });
        }
        entities.iter_mut().for_each(|entity| choose_related(&mut entity.relations));
    }

    fn key_columns(
        &mut self,
        own: &Entity,
        target: &Entity,
        wanted: &settings::ForeignKey,
        at: &Location,
    ) -> Option<Vec<usize>> {
        let columns = self.positions(own, &wanted.columns, at)?;
        let (name, count) = (&target.schema, target.primary_key.len());
        if columns.len() != count {
            // A table with no key has its own error.
            if count > 0 {
                let message =
                    format!("the key of `{name}` has {count} columns, and this reference has {}", columns.len());
                self.report.error(at, message, "list one for each, in the key's order, under `x-table.foreignKeys`");
            }
            return None;
        }
        for (column, key) in columns.iter().zip(&target.primary_key) {
            let (column, key) = (&own.columns[*column], &target.columns[*key]);
            let is_text = |ty| matches!(ty, ColumnType::Text | ColumnType::Varchar(_));
            if column.ty != key.ty && !(is_text(column.ty) && is_text(key.ty)) {
                let (ours, theirs) = (type_name(column.ty), type_name(key.ty));
                let message =
                    format!("`{}` is of type `{ours}`, and the key of `{name}` is of type `{theirs}`", column.key);
                self.report.error(at, message, "give both the same `type` and `format`");
            }
            if wanted.on_delete == OnDelete::SetNull && !column.is_nullable {
                let message = format!("`{}` cannot be set to NULL", column.key);
                self.report.error(at, message, "make the property optional, or choose another `onDelete`");
            }
        }
        Some(columns)
    }
}

/// `AuthorId` gives `Author`.
fn stem(variant: &str) -> String {
    pascal(variant.strip_suffix("Id").filter(|stem| !stem.is_empty()).unwrap_or(variant))
}

/// The way to another entity is an own foreign key if there is just one, or else the only reverse one.
fn choose_related(relations: &mut [Relation]) {
    let way = |relation: &Relation| (relation.other, matches!(relation.kind, RelationKind::BelongsTo(_)));
    let mut counts: HashMap<(usize, bool), usize> = HashMap::new();
    relations.iter().for_each(|relation| *counts.entry(way(relation)).or_default() += 1);
    for relation in relations {
        let (other, is_own) = way(relation);
        relation.is_related = counts[&(other, is_own)] == 1 && (is_own || !counts.contains_key(&(other, true)));
    }
}
