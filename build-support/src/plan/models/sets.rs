//! Flattens `$ref` and `allOf`: a schema becomes the set of conditions that must all hold.
//!
//! Both keywords only combine other schemas, so a walk through them loses nothing. Each schema on the way adds its own
//! [`Atom`]s, and narrows the JSON types that are allowed. The walk does not enter `properties`, `items` or the branches
//! of a union; those are flattened in their turn, when their types are asked for.
//!
//! ```yaml
//! Name:  {type: [string, "null"], maxLength: 80}
//! Alias: {$ref: "#/components/schemas/Name", description: Another name}
//! Slug:  {allOf: [{$ref: "#/components/schemas/Alias"}], type: string, pattern: "^[a-z]+$", not: {const: new}}
//! ```
//!
//! | Schema | `kinds` | `atoms` |
//! |---|---|---|
//! | `Name` | string, null | `Local(Name)` |
//! | `Alias` | string, null | `Local(Name)` |
//! | `Slug` | string | `Local(Name)`, `Local(Slug)`, `Not(Slug)` |
//!
//! An atom points to a schema and copies nothing, so keywords are never merged and none can be lost in a merge. Sets are
//! also cheap to compare: `Alias` has the set of `Name`, and so it gets the same type and the same compiled schema.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::Value;
use specbake::__private::Kinds;

use super::Planner;
use super::tags::TagRuleId;
use super::values::kind_of;
use crate::spec::{Annotations, ArrayRules, NumberRules, ObjectRules, Schema, SchemaId, StringRules};

/// Bounds the recursion through nested unions. Deeper in, a union is taken to refuse `null` and to allow any other type.
const MAX_UNION_DEPTH: usize = 48;

/// One condition of a set. Most stand for some keywords of the schema that they point to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Atom {
    /// The keywords that have no atom of their own, such as `properties`, `enum` and `minLength`. `type` is in
    /// [`Set::kinds`].
    Local(SchemaId),
    OneOf(SchemaId),
    AnyOf(SchemaId),
    /// A discriminator on a parent: the value is the child that its tag names.
    Subtypes(SchemaId),
    Not(SchemaId),
    /// `if`, `then` and `else`.
    If(SchemaId),
    /// `unevaluatedProperties` and `unevaluatedItems`.
    Unevaluated(SchemaId),
    /// `x-rust-type`.
    Foreign(SchemaId),
    /// The object has one of the rule's tags. It keeps a wrong tag out of the type of a variant.
    Tag(TagRuleId),
    /// The object has none of the rule's tags. It is for the variant of `defaultMapping`.
    NotTag(TagRuleId),
    /// The value itself is one of the rule's tags. It is in the set of the tag's property.
    TagValue(TagRuleId),
}

impl Atom {
    pub fn is_union(self) -> bool {
        matches!(self, Self::OneOf(_) | Self::AnyOf(_) | Self::Subtypes(_))
    }

    pub fn schema(self) -> Option<SchemaId> {
        match self {
            Self::Local(id)
            | Self::OneOf(id)
            | Self::AnyOf(id)
            | Self::Subtypes(id)
            | Self::Not(id)
            | Self::If(id)
            | Self::Unevaluated(id)
            | Self::Foreign(id) => Some(id),
            Self::Tag(_) | Self::NotTag(_) | Self::TagValue(_) => None,
        }
    }
}

/// A flattened schema.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Set {
    /// The JSON types that every `type` keyword allows. `null` is special, since `nullable` overrides other keywords:
    /// it is in here exactly when it is accepted, and the atoms are not asked about it.
    pub kinds: Kinds,
    /// Inherited atoms come first.
    pub atoms: Vec<Atom>,
}

impl Set {
    pub const ANY: Self = Self { kinds: Kinds::ANY, atoms: Vec::new() };

    /// The set as a key of a map: equal for sets that differ only in order.
    pub fn key(&self) -> Self {
        let mut key = self.clone();
        key.atoms.sort_unstable();
        key
    }

    pub fn narrowed(&self, kinds: Kinds) -> Self {
        Self { kinds: self.kinds.and(kinds), atoms: self.atoms.clone() }
    }

    pub fn not_null(&self) -> Self {
        self.narrowed(Kinds::ANY.without(Kinds::NULL))
    }

    pub fn with(mut self, atom: Atom) -> Self {
        self.atoms.push(atom);
        self
    }

    pub fn without(mut self, atom: Atom) -> Self {
        self.atoms.retain(|other| *other != atom);
        self
    }

    pub fn and(&self, other: &Self) -> Self {
        let added = other.atoms.iter().filter(|atom| !self.atoms.contains(atom));
        Self { kinds: self.kinds.and(other.kinds), atoms: self.atoms.iter().chain(added).copied().collect() }
    }
}

/// Caches, most of them with an entry for each schema.
#[derive(Debug)]
pub(super) struct Sets {
    closures: Vec<Option<Rc<[SchemaId]>>>,
    sets: Vec<Option<Set>>,
    accepts_null: Vec<Option<bool>>,
    union_kinds: HashMap<Atom, Kinds>,
    /// The number of the walk that last reached each schema, so that a new walk need not clear a list of flags.
    visits: Vec<usize>,
    /// The number of the current walk.
    walk: usize,
    /// How many unions the current question has entered.
    depth: usize,
}

impl Sets {
    pub fn new(schemas: usize) -> Self {
        Self {
            closures: vec![None; schemas],
            sets: vec![None; schemas],
            accepts_null: vec![None; schemas],
            union_kinds: HashMap::new(),
            visits: vec![0; schemas],
            walk: 0,
            depth: 0,
        }
    }

    /// `roots` and all that they include, each after what it includes. A schema for which `stop` holds is
    /// left out, with all that only it includes.
    fn walk(&mut self, schemas: &[Schema], roots: &[SchemaId], stop: fn(&Schema) -> bool) -> Vec<SchemaId> {
        self.walk += 1;
        let mut found = Vec::new();
        // A schema is on the stack twice: to enter it, and to list it once its parts are listed.
        let mut stack: Vec<(SchemaId, bool)> = roots.iter().rev().map(|root| (*root, false)).collect();
        while let Some((id, entered)) = stack.pop() {
            if entered {
                found.push(id);
            } else if std::mem::replace(&mut self.visits[id.0], self.walk) != self.walk && !stop(&schemas[id.0]) {
                stack.push((id, true));
                stack.extend(included(&schemas[id.0]).rev().map(|part| (part, false)));
            }
        }
        found
    }
}

/// The schemas that `schema` includes by `$ref` and `allOf`.
pub(super) fn included(schema: &Schema) -> impl DoubleEndedIterator<Item = SchemaId> + '_ {
    schema.references.iter().chain(&schema.all_of).copied()
}

/// The atoms of `schema` itself.
pub(super) fn own_atoms(id: SchemaId, schema: &Schema) -> impl Iterator<Item = Atom> {
    let is_local = schema.values.is_some()
        || schema.known_values.is_some()
        || schema.format.is_some()
        || schema.number != NumberRules::default()
        || schema.string != StringRules::default()
        || schema.array != ArrayRules::default()
        || schema.object != ObjectRules::default();
    let has_branches = !schema.one_of.is_empty() || !schema.any_of.is_empty();
    let has_unevaluated = schema.object.unevaluated_properties.or(schema.array.unevaluated_items).is_some();
    let atoms = [
        (is_local, Atom::Local(id)),
        (!schema.one_of.is_empty(), Atom::OneOf(id)),
        (!schema.any_of.is_empty(), Atom::AnyOf(id)),
        (schema.discriminator.is_some() && !has_branches, Atom::Subtypes(id)),
        (schema.not.is_some(), Atom::Not(id)),
        (schema.condition.is_some(), Atom::If(id)),
        (has_unevaluated, Atom::Unevaluated(id)),
        (schema.notes.rust_type.is_some(), Atom::Foreign(id)),
    ];
    atoms.into_iter().filter_map(|(present, atom)| present.then_some(atom))
}

impl<'a> Planner<'a> {
    /// `id` and all that it includes by `$ref` and `allOf`, at any depth. `id` is last.
    pub(super) fn closure(&mut self, id: SchemaId) -> Rc<[SchemaId]> {
        if let Some(known) = &self.sets.closures[id.0] {
            return known.clone();
        }
        let closure: Rc<[SchemaId]> = self.sets.walk(&self.spec.schemas, &[id], |_| false).into();
        self.sets.closures[id.0].insert(closure).clone()
    }

    /// The set of a value that must match all of `roots`.
    pub(super) fn set_of(&mut self, roots: &[SchemaId]) -> Set {
        if let [root] = roots
            && let Some(known) = &self.sets.sets[root.0]
        {
            return known.clone();
        }
        let spec = self.spec;
        let all = self.sets.walk(&spec.schemas, roots, |_| false);
        let mut set = Set::ANY;
        for &id in &all {
            set.kinds = set.kinds.and(spec[id].kinds.unwrap_or(Kinds::ANY));
            // A child inherits its parent's keywords, but not the choice among the parent's children.
            set.atoms.extend(own_atoms(id, &spec[id]).filter(|atom| !self.has_child_among(*atom, &all)));
        }
        let null = roots.iter().all(|root| self.accepts_null(*root));
        set.kinds = if null { set.kinds.or(Kinds::NULL) } else { set.kinds.without(Kinds::NULL) };
        if let [root] = roots {
            self.sets.sets[root.0] = Some(set.clone());
        }
        set
    }

    fn accepts_null(&mut self, id: SchemaId) -> bool {
        if let Some(known) = self.sets.accepts_null[id.0] {
            return known;
        }
        // Cache `false` first, so that a recursive schema ends.
        self.sets.accepts_null[id.0] = Some(false);
        let spec = self.spec;
        self.sets.depth += 1;
        // A `nullable` schema accepts `null` whatever it includes, so the walk skips it.
        let accepts = self.sets.depth < MAX_UNION_DEPTH
            && self
                .sets
                .walk(&spec.schemas, &[id], |schema| schema.nullable)
                .iter()
                .all(|part| self.own_keywords_accept_null(&spec[*part]));
        self.sets.depth -= 1;
        *self.sets.accepts_null[id.0].insert(accepts)
    }

    /// Whether the keywords of `schema` itself let `null` pass.
    fn own_keywords_accept_null(&mut self, schema: &Schema) -> bool {
        let mut count = |branches: &[SchemaId]| branches.iter().filter(|branch| self.accepts_null(**branch)).count();
        schema.kinds.is_none_or(|kinds| kinds.overlaps(Kinds::NULL))
            && schema.values.as_ref().is_none_or(|values| values.contains(&Value::Null))
            && (schema.one_of.is_empty() || count(&schema.one_of) == 1)
            && (schema.any_of.is_empty() || count(&schema.any_of) > 0)
            && count(schema.not.as_slice()) == 0
            && schema.condition.as_ref().is_none_or(|condition| {
                let branch = if count(&[condition.test]) == 1 { condition.then } else { condition.otherwise };
                branch.is_none_or(|branch| count(&[branch]) == 1)
            })
    }

    /// The schemas of the `Local` atoms.
    pub(super) fn locals<'s>(&self, set: &'s Set) -> impl Iterator<Item = &'a Schema> + Clone + use<'a, 's> {
        let spec = self.spec;
        set.atoms.iter().filter_map(move |atom| if let Atom::Local(id) = atom { Some(&spec[*id]) } else { None })
    }

    /// The branches of a `oneOf` or `anyOf` atom.
    pub(super) fn branches(&self, atom: Atom) -> &'a [SchemaId] {
        match atom {
            Atom::OneOf(id) => &self.spec[id].one_of,
            Atom::AnyOf(id) => &self.spec[id].any_of,
            _ => &[],
        }
    }

    /// `set.kinds`, less what its enums and unions rule out.
    pub(super) fn kinds_of(&mut self, set: &Set) -> Kinds {
        let of_values = |values: &[Value]| values.iter().map(kind_of).fold(Kinds::NONE, Kinds::or);
        let narrowed = set.atoms.iter().fold(set.kinds, |kinds, atom| {
            kinds.and(match *atom {
                Atom::Local(id) => self.spec[id].values.as_deref().map_or(Kinds::ANY, of_values),
                Atom::TagValue(rule) => of_values(&self.tags.rules[rule.0].values),
                Atom::Tag(_) | Atom::NotTag(_) | Atom::Subtypes(_) => Kinds::OBJECT,
                Atom::OneOf(_) | Atom::AnyOf(_) => self.union_kinds(*atom),
                _ => Kinds::ANY,
            })
        });
        narrowed.or(set.kinds.and(Kinds::NULL))
    }

    /// The JSON types that any branch of a union may accept.
    fn union_kinds(&mut self, atom: Atom) -> Kinds {
        if let Some(known) = self.sets.union_kinds.get(&atom) {
            return *known;
        }
        // Cache "any type" first, so that a recursive union ends.
        self.sets.union_kinds.insert(atom, Kinds::ANY);
        if self.sets.depth >= MAX_UNION_DEPTH / 2 {
            return Kinds::ANY;
        }
        self.sets.depth += 1;
        let kinds = self.branches(atom).iter().fold(Kinds::NONE, |kinds, branch| kinds.or(self.kinds(*branch)));
        self.sets.depth -= 1;
        self.sets.union_kinds.insert(atom, kinds);
        kinds
    }

    /// The first annotation that `pick` finds, from the most derived schema to the most inherited.
    pub(super) fn annotation<T>(
        &mut self,
        roots: &[SchemaId],
        pick: impl Fn(&'a Annotations) -> Option<T>,
    ) -> Option<T> {
        self.annotated(roots, pick).map(|(_, found)| found)
    }

    /// As [`Self::annotation`], with the schema that has it.
    pub(super) fn annotated<T>(
        &mut self,
        roots: &[SchemaId],
        pick: impl Fn(&'a Annotations) -> Option<T>,
    ) -> Option<(SchemaId, T)> {
        let spec = self.spec;
        let found = |id: &SchemaId| Some((*id, pick(&spec[*id].notes)?));
        roots.iter().rev().find_map(|root| self.closure(*root).iter().rev().find_map(found))
    }

    /// Looks through wrappers such as `{$ref: X}` and `allOf: [{$ref: X}, {description: ..}]`, and returns `X`.
    ///
    /// It stops at a component, at a schema with atoms of its own, and at one that combines several others.
    pub(super) fn target(&mut self, mut id: SchemaId) -> SchemaId {
        let spec = self.spec;
        for _ in 0..spec.schemas.len() {
            if self.component_names.contains_key(&id) || own_atoms(id, &spec[id]).next().is_some() {
                break;
            }
            let says_something = |part: &SchemaId| {
                let part_is_bare =
                    own_atoms(*part, &spec[*part]).next().is_none() && included(&spec[*part]).next().is_none();
                !part_is_bare || self.component_names.contains_key(part)
            };
            let mut parts = included(&spec[id]).filter(says_something);
            match (parts.next(), parts.next()) {
                (Some(only), None) => id = only,
                _ => break,
            }
        }
        id
    }
}
