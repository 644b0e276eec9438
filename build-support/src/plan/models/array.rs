//! Lists and tuples.

use specbake::__private::{Held, Kinds};

use super::compiled::Keyword;
use super::sets::{Atom, Set};
use super::shape::{Draft, Naming};
use super::{Body, Check, Planner, Sequence};
use crate::spec::SchemaId;

/// The runtime implements `Model` for tuples up to this length.
const MAX_TUPLE: usize = 8;

impl Planner<'_> {
    pub(super) fn array(&mut self, draft: &Draft) -> Body {
        let set = &draft.set;
        let rules = self.locals(set).map(|local| &local.array);
        let prefix = rules.clone().map(|rules| rules.prefix_items.len()).max().unwrap_or(0);
        let min = rules.clone().filter_map(|rules| rules.min_items).max().unwrap_or(0);
        let max = rules.clone().filter_map(|rules| rules.max_items).min();
        let is_unique = rules.clone().any(|rules| rules.unique_items);
        let needs_checker = self.has_checker_rules(set)
            || rules.clone().any(|rules| rules.contains.is_some() || rules.unevaluated_items.is_some());
        let rest = self.item_schemas(set, prefix);
        let rest_place = format!("{}Item", draft.name);
        // Without `prefixItems` it is a list.
        if prefix == 0 {
            let list = Body::List(self.type_of_all(&rest, &rest_place));
            let check = match (needs_checker, is_unique) {
                (false, false) if min == 0 && max.is_none() => return list,
                (false, false) => Check::Direct,
                (false, true) if self.compares_as_json(&rest) => Check::Unique,
                _ => Check::Buffered,
            };
            return Body::Checked { plain: self.drafts.anonymous(list), check, secret: false };
        }
        let items = (0..prefix).map(|position| {
            let schemas = self.item_schemas(set, position);
            self.type_of_all(&schemas, &format!("{rest_place}{position}"))
        });
        let items: Vec<_> = items.collect();
        let has_rest = max.is_none_or(|max| max > prefix as u64)
            && !rest.iter().any(|id| self.is_false(*id))
            && !self.ends_at(set, prefix);
        // With a fixed length it is a tuple, and otherwise a struct with a field for each position.
        if !has_rest && min == prefix as u64 && max.is_none_or(|max| max >= min) && prefix <= MAX_TUPLE {
            if !needs_checker && !is_unique {
                return Body::Tuple(items);
            }
            return Body::Checked {
                plain: self.drafts.anonymous(Body::Tuple(items)),
                check: Check::Buffered,
                secret: false,
            };
        }
        let rest = has_rest.then(|| self.type_of_all(&rest, &rest_place));
        let sequence = Sequence { items, required: usize::try_from(min).map_or(prefix, |min| min.min(prefix)), rest };
        let open = self.drafts.add(Body::Sequence(sequence), Naming::Part(draft.id, "Items"));
        self.drafts.types[open.0].compiled = Some(self.compiled(set));
        Body::Closed { open, check: Check::Buffered }
    }

    /// The schemas that judge the item at `position`.
    pub(super) fn item_schemas(&self, set: &Set, position: usize) -> Vec<SchemaId> {
        let schemas =
            self.locals(set).map(|local| local.array.prefix_items.get(position).copied().or(local.array.items));
        schemas.flatten().collect()
    }

    /// Whether `unevaluatedItems: false` leaves no room after `prefix` items.
    fn ends_at(&mut self, set: &Set, prefix: usize) -> bool {
        let ends = |atom: &Atom| {
            let Atom::Unevaluated(owner) = *atom else { return false };
            let scope = self.scope_of(owner);
            self.spec[owner].array.unevaluated_items.is_some_and(|rest| self.is_false(rest))
                && scope.atoms.iter().all(|atom| matches!(atom, Atom::Local(_)))
                && self.item_schemas(&scope, prefix).is_empty()
                && self.locals(&scope).all(|local| local.array.contains.is_none())
        };
        set.atoms.iter().any(ends)
    }

    /// Whether two items are equal in Rust exactly when they were in JSON, so that `Eq` can check `uniqueItems`.
    ///
    /// That is not so for a UUID, whose case is lost, or for a struct, which drops undeclared properties.
    fn compares_as_json(&mut self, schemas: &[SchemaId]) -> bool {
        let set = self.set_of(schemas).not_null();
        let is_parsed = |keyword: &Keyword| match keyword {
            Keyword::Format(format) => format.facts().held == Held::Parsed { has_one_notation: false },
            _ => *keyword == Keyword::Binary,
        };
        Kinds::STRING.or(Kinds::INTEGER).or(Kinds::BOOLEAN).contains(set.kinds)
            && set.atoms.iter().all(|atom| matches!(atom, Atom::Local(_)))
            && !self.keywords(&set).iter().any(is_parsed)
    }
}
