//! Resolves foreign keys, and gives each a variant of `Relation` at both of its ends.
//!
//! If `Post.authorId` references `Author`, the table of posts gets `Relation::Author`, and the table of authors gets
//! `Relation::PostAuthor` for the way back.

use std::collections::HashMap;

use super::entity::Draft;
use super::keys::type_name;
use super::{Entity, ForeignKey, Planner, Related, Relation, RelationKind};
use crate::diagnostic::{Location, suggest};
use crate::plan::names::{Case, Scope, pascal};
use crate::tables::{self as settings, ColumnType, OnDelete};

/// The way back along a foreign key, which is named after all foreign keys have been.
struct Reverse {
    /// The entity that is referred to.
    target: usize,
    /// The entity that has the foreign key.
    source: usize,
    /// The variant of `source` for the foreign key.
    variant: String,
    is_unique: bool,
}

impl Planner<'_> {
    pub(super) fn relate(&mut self, entities: &mut [Entity], drafts: &[Draft]) {
        let by_schema: HashMap<String, usize> = entities.iter().map(|entity| entity.schema.clone()).zip(0..).collect();
        let mut scopes: Vec<Scope> = entities.iter().map(|_| Scope::new(Case::Pascal, &[])).collect();
        let mut reversed = Vec::new();
        for (own, draft) in drafts.iter().enumerate() {
            for wanted in &draft.foreign_keys {
                let at = &wanted.at.as_ref().unwrap_or(&entities[own].at).clone();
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
                let is_unique =
                    is_key || entity.indexes.iter().any(|index| index.is_unique && index.columns == columns);
                // A key that refers to another table takes its values from there.
                entity.is_numbered &= !is_key;
                reversed.push(Reverse { target, source: own, variant: variant.clone(), is_unique });
                let kind = RelationKind::BelongsTo(entity.foreign_keys.len());
                entity.relations.push(Relation { variant, other: target, kind, related: None, link: None });
                entity.foreign_keys.push(ForeignKey { columns, target, on_delete: wanted.on_delete });
            }
        }
        // A table's own variants were named first, so that another's reference renames none of them.
        for Reverse { target, source, variant, is_unique } in reversed {
            let name = scopes[target].take(&format!("{}{variant}", pascal(&drafts[source].type_name)));
            let kind = RelationKind::Has { variant, is_unique };
            entities[target].relations.push(Relation { variant: name, other: source, kind, related: None, link: None });
        }
        entities.iter_mut().enumerate().for_each(|(own, entity)| choose_traits(own, &mut entity.relations));
    }

    /// The positions in `own` of the columns of a foreign key, which are checked against the key of `target`.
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

/// Chooses which relations of the entity `own` get SeaORM's `Related`, and which its `Linked`.
///
/// `Related` can be implemented once for each other entity. It goes to the only foreign key to that entity or, if there
/// is no foreign key to it, to the only one from it.
fn choose_traits(own: usize, relations: &mut [Relation]) {
    let (mut outgoing, mut incoming) = (HashMap::<usize, usize>::new(), HashMap::<usize, usize>::new());
    for relation in relations.iter() {
        let counts = if matches!(relation.kind, RelationKind::BelongsTo(_)) { &mut outgoing } else { &mut incoming };
        *counts.entry(relation.other).or_default() += 1;
    }
    for relation in relations {
        let other = relation.other;
        let is_only_way = match relation.kind {
            RelationKind::BelongsTo(_) => outgoing[&other] == 1,
            RelationKind::Has { .. } => incoming[&other] == 1 && !outgoing.contains_key(&other),
        };
        relation.related = is_only_way.then_some(if other == own { Related::SameTable } else { Related::OtherTable });
        relation.link = (other == own).then(|| format!("{}Link", relation.variant));
    }
}
