//! The two rules of `Builder::lenient` that change what a schema becomes. The others are the runtime's.
//!
//! **`nullable` beside an `enum` that lacks `null`.** The type is put in an `Option`, but its set and its compiled schema
//! still refuse `null`. So a strict reading refuses it as before, and a lenient one reports it.
//!
//! **`additionalProperties: false` in an `allOf`** sees the properties that the other members declare:
//!
//! ```yaml
//! Base:  {properties: {id: {}}, additionalProperties: false}
//! Child: {allOf: [{$ref: Base}, {properties: {name: {}}}]}
//! ```
//!
//! By the letter `Base` refuses `name`, so that field of `Child` could never be set. Here `Child` accepts `id` and `name`
//! and refuses any other property, in requests too.

use specbake::__private::Kinds;

use super::compiled::CompiledId;
use super::sets::{Atom, Set};
use super::{Body, Planner};
use crate::spec::{Schema, SchemaId};

impl<'a> Planner<'a> {
    /// Whether `set` is an enum that says that it may be `null`, and does not list `null`.
    pub(super) fn has_unlisted_null(&self, set: &Set) -> bool {
        self.locals(set).any(|local| local.has_unlisted_null)
            && set.atoms.iter().all(|atom| matches!(atom, Atom::Local(_)))
    }

    /// Lets a strict reading take `null` for the enums that are also used where the spec does accept it, as in
    /// `{allOf: [{$ref: Reason}], nullable: true}`. Both uses have the one type `Option<Reason>`.
    pub(super) fn keep_true_nulls(&mut self) {
        let drafts = &mut self.drafts;
        for id in drafts.truly_nullable.iter().filter_map(|set| drafts.by_set.get(set)) {
            if let Body::Enumeration(enumeration) = &mut drafts.types[id.0].body {
                enumeration.null_is_departure = false;
            }
        }
    }

    /// Whether it is only the `additionalProperties: false` of `local` that would refuse a sibling's property `name`.
    pub(super) fn is_sealed_leniently(&mut self, local: &'a Schema, name: &str) -> bool {
        self.sees_siblings(local)
            && !self.undeclared_rules(local).0.into_iter().any(|(pattern, _)| self.matcher(pattern).is_match(name))
    }

    fn sees_siblings(&mut self, local: &Schema) -> bool {
        self.options.lenient && local.object.additional_properties.is_some_and(|id| self.is_false(id))
    }

    /// The properties that the compiled schema of `atom` must let pass, since the rest of `set` declares them.
    pub(super) fn sibling_properties(&mut self, set: &Set, atom: Atom) -> Vec<(String, CompiledId)> {
        let Atom::Local(id) = atom else { return Vec::new() };
        let local = &self.spec[id];
        if !set.kinds.overlaps(Kinds::OBJECT) || !self.sees_siblings(local) {
            return Vec::new();
        }
        // Each name, with its schema. That of a subtype or a branch applies only to some values, and is left to them.
        let declared = |local: &'a Schema| local.object.properties.iter().map(|(name, id)| (name.as_str(), *id));
        let mut siblings: Vec<(&str, Option<SchemaId>)> =
            self.locals(set).flat_map(declared).map(|(name, id)| (name, Some(id))).collect();
        for union in set.atoms.iter().filter(|atom| atom.is_union()) {
            let subtypes = self.tags_of(*union);
            let subtypes = subtypes.iter().flat_map(|tags| &tags.variants).map(|variant| variant.schema);
            for branch in subtypes.chain(self.branches(*union).iter().copied()) {
                let branch = self.set_of(&[branch]);
                siblings.extend(self.locals(&branch).flat_map(declared).map(|(name, _)| (name, None)));
            }
        }
        let mut seen: std::collections::HashSet<&str> = declared(local).map(|(name, _)| name).collect();
        let compile = |(name, schema): (&str, Option<SchemaId>)| match schema {
            Some(schema) => (name.to_owned(), self.compiled_of(schema)),
            None => (name.to_owned(), self.compiled(&Set::ANY)),
        };
        siblings.into_iter().filter(|(name, _)| seen.insert(name)).map(compile).collect()
    }
}
