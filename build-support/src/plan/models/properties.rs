//! The properties of a flattened object schema.

use std::collections::{HashMap, HashSet};

use super::sets::{Atom, Set};
use super::{Access, Planner};
use crate::spec::{Schema, SchemaId};

/// A property that `properties`, `required` or a discriminator names.
#[derive(Debug)]
pub(super) struct Property {
    pub name: String,
    /// All that apply to its value, the most derived last.
    pub schemas: Vec<SchemaId>,
    /// It is under `properties`.
    pub declared: bool,
    pub required: bool,
    pub access: Access,
    /// If it is the tag of a discriminator, the `TagValue` atoms that limit its value.
    pub tags: Vec<Atom>,
}

/// The properties that `oneOf`, `anyOf`, `if` and the `dependent*` keywords mention, whose subschemas apply to some
/// values only.
#[derive(Debug, Default)]
pub(super) struct Conditional<'a> {
    /// Each name, with its schema if it is under `properties` there, and `None` if it is only required or a trigger.
    pub names: Vec<(&'a str, Option<SchemaId>)>,
    /// One of the subschemas has `additionalProperties` or the like, and so has rules for properties of any name.
    pub is_open: bool,
}

impl<'a> Planner<'a> {
    /// The properties of `set`, in the order written.
    pub(super) fn properties(&mut self, set: &Set) -> Vec<Property> {
        let mut list = Listing::default();
        let locals = self.locals(set);
        for (name, _) in locals.clone().flat_map(|local| &local.object.properties) {
            list.entry(name).declared = true;
        }
        for name in locals.clone().flat_map(|local| &local.object.required) {
            list.entry(name).required = true;
        }
        for atom in &set.atoms {
            if let Atom::Tag(rule) = *atom {
                let property = list.entry(&self.tags.rules[rule.0].property);
                property.required = true;
                property.tags.push(Atom::TagValue(rule));
            }
        }
        for local in locals {
            let named: HashMap<&str, SchemaId> =
                local.object.properties.iter().map(|(name, id)| (name.as_str(), *id)).collect();
            for property in &mut list.properties {
                let own = named.get(property.name.as_str()).copied();
                if !(property.declared && own.is_none() && self.is_sealed_leniently(local, &property.name)) {
                    self.add_applying(local, &property.name, own, &mut property.schemas);
                }
            }
        }
        for property in list.properties.iter_mut().filter(|property| property.tags.is_empty()) {
            property.access = self.access(&property.schemas);
        }
        list.properties
    }

    /// Adds the schemas of `local` that judge the property `name`. `own` is its entry in `properties`.
    fn add_applying(&mut self, local: &'a Schema, name: &str, own: Option<SchemaId>, schemas: &mut Vec<SchemaId>) {
        let (patterned, other) = self.undeclared_rules(local);
        let before = schemas.len();
        schemas.extend(
            patterned.into_iter().filter(|(pattern, _)| self.matcher(*pattern).is_match(name)).map(|(_, id)| id),
        );
        schemas.extend(own);
        if schemas.len() == before {
            schemas.extend(other);
        }
    }

    /// The schemas of `set` that judge the property `name`.
    pub(super) fn applying(&mut self, set: &Set, name: &str) -> Vec<SchemaId> {
        let mut schemas = Vec::new();
        let declaration =
            |local: &Schema| local.object.properties.iter().find(|(known, _)| known == name).map(|(_, id)| *id);
        let is_declared = self.locals(set).any(|local| declaration(local).is_some());
        for local in self.locals(set) {
            let own = declaration(local);
            if !(is_declared && own.is_none() && self.is_sealed_leniently(local, name)) {
                self.add_applying(local, name, own, &mut schemas);
            }
        }
        schemas
    }

    pub(super) fn property_set(&mut self, set: &Set, name: &str) -> Set {
        let schemas = self.applying(set, name);
        self.set_of(&schemas)
    }

    /// The set of the value of `property`.
    pub(super) fn value_set(&mut self, property: &Property) -> Set {
        let set = self.set_of(&property.schemas);
        property.tags.iter().fold(set, |set, tag| set.not_null().with(*tag))
    }

    fn access(&mut self, schemas: &[SchemaId]) -> Access {
        let read_only = self.annotation(schemas, |notes| notes.read_only.then_some(()));
        match (read_only, self.annotation(schemas, |notes| notes.write_only.then_some(()))) {
            (Some(()), None) => Access::ReadOnly,
            (None, Some(())) => Access::WriteOnly,
            _ => Access::Both,
        }
    }

    /// The properties that the conditional subschemas of `set` mention. A struct must keep each, or the rule would judge
    /// the value differently once it is written back.
    pub(super) fn conditional(&mut self, set: &Set) -> Conditional<'a> {
        let spec = self.spec;
        let mut found = Conditional::default();
        let mut seen: HashSet<Atom> = set.atoms.iter().copied().collect();
        let mut queue: Vec<Atom> = set.atoms.clone();
        let mut next = 0;
        while let Some(&atom) = queue.get(next) {
            // The queue starts with the set's own atoms. All after them come from conditional subschemas.
            let is_conditional = next >= set.atoms.len();
            next += 1;
            let Some(schema) = atom.schema().map(|id| &spec[id]) else { continue };
            let mut subschemas = self.branches(atom).to_vec();
            match (atom, &schema.condition) {
                (Atom::If(_), Some(rule)) => {
                    subschemas.extend([Some(rule.test), rule.then, rule.otherwise].into_iter().flatten())
                }
                (Atom::Local(_), _) => {
                    let object = &schema.object;
                    subschemas.extend(object.dependent_schemas.iter().map(|(_, id)| *id));
                    let triggers = object.dependent_schemas.iter().map(|(name, _)| name);
                    let dependent =
                        object.dependent_required.iter().flat_map(|(name, names)| [name].into_iter().chain(names));
                    if is_conditional {
                        found.names.extend(object.properties.iter().map(|(name, id)| (name.as_str(), Some(*id))));
                        found.names.extend(object.required.iter().map(|name| (name.as_str(), None)));
                        let others = object.additional_properties.or(object.unevaluated_properties);
                        found.is_open |=
                            !object.pattern_properties.is_empty() || others.is_some_and(|id| !self.is_false(id));
                    }
                    found.names.extend(triggers.chain(dependent).map(|name| (name.as_str(), None)));
                }
                _ => {}
            }
            for subschema in subschemas {
                queue.extend(self.set_of(&[subschema]).atoms.into_iter().filter(|atom| seen.insert(*atom)));
            }
        }
        found
    }

    /// Whether `schema` plainly accepts nothing.
    pub(super) fn is_false(&mut self, schema: SchemaId) -> bool {
        self.kinds(schema) == specbake::__private::Kinds::NONE
    }
}

/// Properties by name, in the order of their first mention.
#[derive(Default)]
struct Listing {
    positions: HashMap<String, usize>,
    properties: Vec<Property>,
}

impl Listing {
    fn entry(&mut self, name: &str) -> &mut Property {
        let position = self.positions.get(name).copied().unwrap_or_else(|| {
            self.positions.insert(name.to_owned(), self.properties.len());
            self.properties.push(Property {
                name: name.to_owned(),
                schemas: Vec::new(),
                declared: false,
                required: false,
                access: Access::Both,
                tags: Vec::new(),
            });
            self.properties.len() - 1
        });
        &mut self.properties[position]
    }
}
