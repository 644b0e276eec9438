//! The two specs that are compared, and places in them.

use std::collections::{HashMap, HashSet};

use serde_json::Value;
use specbake::__private::{Checker, Kinds, Schema as Compiled, Side, Tape};
use specbake_build::__private::inspect::{Inspection, Location, Schema, SchemaId};

use super::formula::{Converter, Formulas, Id};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Age {
    Old,
    New,
}

impl Age {
    /// Whose spec the sender follows. Old clients call the new service, and the new service answers old clients.
    pub fn of_sender(side: Side) -> Self {
        if side == Side::Request { Self::Old } else { Self::New }
    }

    pub fn other(self) -> Self {
        if self == Self::Old { Self::New } else { Self::Old }
    }

    /// What happened to something that only this version has.
    pub fn fate(self) -> &'static str {
        if self == Self::Old { "was removed" } else { "was added" }
    }
}

/// Something of the old spec, and its counterpart in the new.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Both<T> {
    pub old: T,
    pub new: T,
}

impl<T> Both<T> {
    pub fn from_fn(mut make: impl FnMut(Age) -> T) -> Self {
        Self { old: make(Age::Old), new: make(Age::New) }
    }

    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Both<U> {
        Both { old: convert(self.old), new: convert(self.new) }
    }

    pub fn as_ref(&self) -> Both<&T> {
        Both { old: &self.old, new: &self.new }
    }

    pub fn sender(&self, side: Side) -> &T {
        &self[Age::of_sender(side)]
    }

    pub fn receiver(&self, side: Side) -> &T {
        &self[Age::of_sender(side).other()]
    }
}

impl<T: PartialEq> Both<T> {
    pub fn differ(&self) -> bool {
        self.old != self.new
    }
}

impl<T> Both<Option<T>> {
    pub fn presence(self) -> Presence<T> {
        match (self.old, self.new) {
            (Some(old), Some(new)) => Presence::Both(Both { old, new }),
            (Some(old), None) => Presence::Only(Age::Old, old),
            (None, Some(new)) => Presence::Only(Age::New, new),
            (None, None) => Presence::Neither,
        }
    }
}

impl<T> std::ops::Index<Age> for Both<T> {
    type Output = T;

    fn index(&self, age: Age) -> &T {
        if age == Age::Old { &self.old } else { &self.new }
    }
}

/// Which versions have something.
pub enum Presence<T> {
    Both(Both<T>),
    Only(Age, T),
    Neither,
}

/// Pairs the old and the new items that have the same key, in order. The old come first, and then those that were added.
pub fn pair_by<T: Copy, K: Eq + std::hash::Hash>(
    items: Both<Vec<T>>,
    key: impl Fn(Age, T) -> K,
) -> Vec<Both<Option<T>>> {
    let mut waiting: HashMap<K, Vec<usize>> = HashMap::new();
    for (index, item) in items.new.iter().enumerate().rev() {
        waiting.entry(key(Age::New, *item)).or_default().push(index);
    }
    let mut new: Vec<Option<T>> = items.new.into_iter().map(Some).collect();
    let mut pairs = Vec::new();
    for old in items.old {
        let index = waiting.get_mut(&key(Age::Old, old)).and_then(Vec::pop);
        pairs.push(Both { old: Some(old), new: index.and_then(|index| new[index].take()) });
    }
    pairs.extend(new.into_iter().flatten().map(|new| Both { old: None, new: Some(new) }));
    pairs
}

/// A node of one of the two specs.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Site {
    pub age: Age,
    pub location: Location,
}

impl Site {
    pub fn new(age: Age, location: &Location) -> Self {
        Self { age, location: location.clone() }
    }
}

/// One of the two specs, with its schemas in each form that the comparison needs.
pub struct Version<'a> {
    pub inspection: &'a Inspection,
    compiled: Vec<&'static Compiled>,
    /// For each schema, its formula in a request and in a response.
    formulas: Vec<[Id; 2]>,
    /// For each schema, whether it accepts `null` and nothing else.
    is_null: Vec<bool>,
    /// For each schema with a discriminator, the components that include it.
    subtypes: HashMap<SchemaId, Vec<SchemaId>>,
}

/// Converts the schemas of both specs.
pub fn prepare(inspections: Both<&Inspection>) -> (Both<Version<'_>>, Formulas) {
    let mut converter = Converter::new();
    let drafts = inspections.map(|inspection| {
        let compiled = inspection.compiled_schemas();
        let convert =
            |schema: &&'static Compiled| [Side::Request, Side::Response].map(|side| converter.convert(schema, side));
        let provisional: Vec<[Id; 2]> = compiled.iter().map(convert).collect();
        (inspection, compiled, provisional)
    });
    let (mut formulas, final_id) = converter.finish();
    let versions = drafts.map(|(inspection, compiled, provisional)| {
        let ids: Vec<[Id; 2]> = provisional.into_iter().map(|ids| ids.map(&final_id)).collect();
        let is_null = ids.iter().map(|[id, _]| formulas.kinds(*id) == Kinds::NULL).collect();
        let mut version = Version { inspection, compiled, formulas: ids, is_null, subtypes: HashMap::new() };
        for (_, component) in &inspection.spec.components {
            for parent in
                version.included(&[*component]).into_iter().filter(|id| inspection.spec[*id].discriminator.is_some())
            {
                version.subtypes.entry(parent).or_default().push(*component);
            }
        }
        version
    });
    (versions, formulas)
}

impl<'a> Version<'a> {
    pub fn schema(&self, id: SchemaId) -> &'a Schema {
        &self.inspection.spec[id]
    }

    pub fn formula(&self, id: SchemaId, side: Side) -> Id {
        self.formulas[id.0][usize::from(side == Side::Response)]
    }

    /// The checker's verdict. `None` for a value that is nested too deep to be checked.
    pub fn accepts(&self, schema: Option<SchemaId>, value: &Value, side: Side) -> Option<bool> {
        let tape = Tape::capture(value).ok()?;
        Some(schema.is_none_or(|id| Checker::new(side).accepts(self.compiled[id.0], tape.root())))
    }

    /// `roots` and what they include, the most derived first. That is the targets of `$ref`, the members of `allOf`,
    /// and the `X` of a union of `X` and `null`.
    pub fn included(&self, roots: &[SchemaId]) -> Vec<SchemaId> {
        let (mut found, mut seen, mut pending) = (Vec::new(), HashSet::new(), roots.to_vec());
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                found.push(id);
                let schema = self.schema(id);
                for branches in [&schema.one_of, &schema.any_of] {
                    if branches.len() == 2 && branches.iter().any(|branch| self.is_null[branch.0]) {
                        pending.extend(branches.iter().filter(|branch| !self.is_null[branch.0]));
                    }
                }
                pending.extend(schema.references.iter().chain(&schema.all_of));
            }
        }
        found
    }

    /// The schemas that may be the branches of a union in `schema`.
    pub fn branches(&self, id: SchemaId) -> Vec<SchemaId> {
        let schema = self.schema(id);
        let mapped = schema.discriminator.iter().flat_map(|it| it.mapping.iter().map(|(_, id)| id).chain(&it.fallback));
        let subtypes = self.subtypes.get(&id).into_iter().flatten();
        schema.one_of.iter().chain(&schema.any_of).chain(mapped).chain(subtypes).copied().collect()
    }

    /// The key of the component that `id` is or refers to.
    pub fn component_name(&self, id: SchemaId) -> Option<&'a str> {
        let mut chain = std::iter::successors(Some(id), |id| self.schema(*id).references.first().copied()).take(8);
        let components = &self.inspection.spec.components;
        chain.find_map(|id| components.iter().find(|(_, component)| *component == id)).map(|(name, _)| name.as_str())
    }
}
