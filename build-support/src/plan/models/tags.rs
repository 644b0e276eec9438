//! Discriminators: which tag picks which schema.
//!
//! A *tag* is a value of the discriminator's property. A discriminator beside `oneOf` or `anyOf` picks among the branches.
//! On any other schema, the *parent*, it picks among the *children*, the schemas that include the parent by `allOf`,
//! and the parent itself.
//!
//! ```yaml
//! Shape:
//!   oneOf:
//!     - $ref: "#/components/schemas/Circle"
//!     - $ref: "#/components/schemas/Square"
//!     - {required: [kind], properties: {kind: {const: dot}}}
//!   discriminator: {propertyName: kind, mapping: {round: "#/components/schemas/Circle"}}
//! ```
//!
//! | Variant | Tag | From | Narrowing |
//! |---|---|---|---|
//! | `Circle` | `round` | `mapping` | `Tag(kind is "round")` |
//! | `Square` | `Square` | Its name, since `mapping` does not list it | `Tag(kind is "Square")` |
//! | The inline branch | `dot` | Its constant, since it has no name | None |
//!
//! `Circle` and `Square` allow any string as `kind`, so a value of either could carry another variant's tag. The
//! *narrowing* is the atom that is added to the variant's set to rule that out. If a branch gets no tag, the
//! discriminator is not used, with a warning, and the union is treated as if it had none.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::Value;
use specbake::__private::{Kinds, Side};

use super::Planner;
use super::inherited_tags::InheritedTags;
use super::sets::{Atom, Set, own_atoms};
use crate::spec::{Discriminator, SchemaId};

/// Every discriminator of a spec.
#[derive(Debug, Default)]
pub(super) struct Discriminators {
    /// For each union atom, the schemas that include its owner and are one of its variants.
    children: HashMap<Atom, Vec<SchemaId>>,
    /// The tags of each union atom, or `None` if its discriminator cannot be used.
    resolved: HashMap<Atom, Option<Rc<Tags>>>,
    /// For the unions that have no discriminator of their own, and use that of their branches' parent.
    pub inherited: HashMap<Atom, Rc<InheritedTags>>,
    pub rules: Vec<TagRule>,
}

/// An index into [`Discriminators::rules`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TagRuleId(pub usize);

/// What a `Tag`, `NotTag` or `TagValue` atom is about: a property, and some of its tags.
#[derive(Debug)]
pub(super) struct TagRule {
    pub property: String,
    pub values: Vec<Value>,
}

/// A discriminator that can be used.
#[derive(Debug)]
pub(super) struct Tags {
    pub property: String,
    pub variants: Vec<TaggedVariant>,
    /// The index of the variant for an absent or unknown tag, from `defaultMapping`.
    pub fallback: Option<usize>,
}

#[derive(Debug)]
pub(super) struct TaggedVariant {
    pub schema: SchemaId,
    /// The tags that pick it.
    pub values: Vec<Value>,
    /// The atom that keeps a wrong tag out of the variant's type, if its schema does not.
    pub narrowing: Option<Atom>,
}

impl Discriminators {
    pub fn add_rule(&mut self, property: String, values: Vec<Value>) -> TagRuleId {
        self.rules.push(TagRule { property, values });
        TagRuleId(self.rules.len() - 1)
    }
}

impl Tags {
    /// Each tag, with the index of its variant.
    pub fn entries(&self) -> Vec<(Value, usize)> {
        let variants = self.variants.iter().enumerate();
        variants.flat_map(|(index, variant)| variant.values.iter().map(move |tag| (tag.clone(), index))).collect()
    }
}

impl Planner<'_> {
    /// Works out the tags of every discriminator.
    ///
    /// It runs before any type is drafted. A compiled schema that was filled in the middle of it would see a
    /// discriminator as unusable, and keep that view.
    pub(super) fn resolve_discriminators(&mut self) {
        self.find_children();
        for (index, schema) in self.spec.schemas.iter().enumerate().filter(|(_, schema)| schema.discriminator.is_some())
        {
            own_atoms(SchemaId(index), schema).for_each(|atom| drop(self.tags_of(atom)));
        }
    }

    /// Finds the schemas that inherit from a union or from a parent with a discriminator.
    fn find_children(&mut self) {
        let spec = self.spec;
        let mut candidates: Vec<(Atom, SchemaId)> = Vec::new();
        for (index, schema) in spec.schemas.iter().enumerate() {
            for atom in own_atoms(SchemaId(index), schema).filter(|atom| atom.is_union()) {
                let mapped = schema.discriminator.iter().flat_map(mapped_schemas);
                candidates.extend(self.branches(atom).iter().copied().chain(mapped).map(|branch| (atom, branch)));
            }
        }
        for &(_, id) in &spec.components {
            // A bare `$ref` is another name for the parent, and not a child.
            if !spec[id].all_of.is_empty() || own_atoms(id, &spec[id]).next().is_some() {
                let closure = self.closure(id);
                let parents = closure.iter().filter(|part| spec[**part].discriminator.is_some());
                let parents =
                    parents.filter(|part| own_atoms(**part, &spec[**part]).any(|atom| atom == Atom::Subtypes(**part)));
                candidates.extend(parents.map(|parent| (Atom::Subtypes(*parent), id)));
            }
        }
        for (atom, branch) in candidates {
            let child = self.target(branch);
            if atom.schema().is_some_and(|parent| parent != child && self.closure(child).contains(&parent)) {
                let children = self.tags.children.entry(atom).or_default();
                if !children.contains(&child) {
                    children.push(child);
                }
            }
        }
    }

    /// Whether one of `schemas` is a child of the union `atom`.
    pub(super) fn has_child_among(&self, atom: Atom, schemas: &[SchemaId]) -> bool {
        self.tags.children.get(&atom).is_some_and(|children| children.iter().any(|child| schemas.contains(child)))
    }

    pub(super) fn has_children(&self, atom: Atom) -> bool {
        self.tags.children.contains_key(&atom)
    }

    /// The tags of a union atom, if it has a discriminator that can tell its variants apart.
    pub(super) fn tags_of(&mut self, atom: Atom) -> Option<Rc<Tags>> {
        if let Some(known) = self.tags.resolved.get(&atom) {
            return known.clone();
        }
        let owner = atom.schema().filter(|_| atom.is_union())?;
        let discriminator = self.spec[owner].discriminator.as_ref()?;
        // With both, the discriminator is that of `oneOf`.
        if atom == Atom::AnyOf(owner) && !self.spec[owner].one_of.is_empty() {
            return None;
        }
        // Cache `None` first, so that a union which is one of its own variants ends.
        self.tags.resolved.insert(atom, None);
        let tags = self.resolve(atom, owner, discriminator).map(Rc::new).map_err(|why| {
            self.report.warn(
                &self.spec[owner].location.child("discriminator"),
                format!("the discriminator is not used, because {why}"),
                "give every variant a tag of its own in `mapping`, and declare the tag as one of its properties",
            );
        });
        self.tags.resolved.insert(atom, tags.clone().ok());
        tags.ok()
    }

    /// Lists the variants and gives each its tags. The error says why the discriminator cannot be used.
    fn resolve(&mut self, atom: Atom, owner: SchemaId, discriminator: &Discriminator) -> Result<Tags, &'static str> {
        let is_parent = atom == Atom::Subtypes(owner);
        let children = self.tags.children.get(&atom).filter(|_| is_parent).cloned().unwrap_or_default();
        let listed = self.branches(atom).iter().copied().chain(children).chain(mapped_schemas(discriminator));
        let mut variants: Vec<TaggedVariant> = Vec::new();
        for schema in listed.chain(is_parent.then_some(owner)).collect::<Vec<_>>() {
            let (kinds, target) = (self.kinds(schema).without(Kinds::NULL), self.target(schema));
            if kinds != Kinds::NONE && !kinds.overlaps(Kinds::OBJECT) {
                return Err("a variant is not an object");
            }
            if kinds != Kinds::NONE && !variants.iter().any(|variant| self.target(variant.schema) == target) {
                variants.push(TaggedVariant { schema, values: Vec::new(), narrowing: None });
            }
        }
        let fallback = discriminator.fallback.map(|schema| self.target(schema));
        self.assign_tags(atom, discriminator, &mut variants);
        // A child without a tag is only left out, but a branch without one could never be picked.
        let listed = variants.len();
        variants.retain(|variant| !variant.values.is_empty() || Some(self.target(variant.schema)) == fallback);
        if !is_parent && variants.len() < listed {
            return Err("a variant has no tag of its own");
        }
        if is_parent && variants.iter().all(|variant| self.target(variant.schema) == owner) {
            return Err("no schema with a tag of its own inherits from this one");
        }
        let fallback = variants.iter().position(|variant| Some(self.target(variant.schema)) == fallback);
        let mut tags = Tags { property: discriminator.property.clone(), variants, fallback };
        for index in 0..tags.variants.len() {
            tags.variants[index].narrowing = self.narrowing(atom, &tags, index);
        }
        Ok(tags)
    }

    /// A variant's tags are its keys in `mapping`, or else its name, or else the constants of its tag property.
    fn assign_tags(&mut self, atom: Atom, discriminator: &Discriminator, variants: &mut [TaggedVariant]) {
        let property = &discriminator.property;
        // The index of each variant that is left without a tag, and its constants.
        let mut unnamed: Vec<(usize, Vec<Value>)> = Vec::new();
        for (index, variant) in variants.iter_mut().enumerate() {
            let target = self.target(variant.schema);
            let object = self.variant_set(atom, variant.schema);
            let tag = self.property_set(&object, property);
            let inner = self.inner_tags(&object, property);
            let mapping = discriminator.mapping.iter().filter(|(_, schema)| self.target(*schema) == target);
            let mut written: Vec<&str> = mapping.map(|(key, _)| key.as_str()).collect();
            let is_mapped = !written.is_empty();
            if !is_mapped && inner.is_none() {
                let name = self.component_names.get(&target).copied().or(self.spec[target].referred_as.as_deref());
                written.extend(name.filter(|name| discriminator.mapping.iter().all(|(key, _)| key != name)));
            }
            for text in written {
                // A mapping's keys are strings even where the tag is a number.
                let readings =
                    [Some(Value::from(text)), text.parse::<Value>().ok().filter(|v| v.is_number() || v.is_boolean())];
                match readings.into_iter().flatten().find(|value| self.accepts(&tag, value, Side::Response)) {
                    Some(value) => variant.values.push(value),
                    None if is_mapped => self.report.warn(
                        &self.spec[variant.schema].location,
                        format!("`{property}` does not accept `{text}`, which the discriminator maps here, so that tag is refused"),
                        "make the key in `mapping` one of the property's values",
                    ),
                    None => {}
                }
            }
            if variant.values.is_empty() && Some(target) != atom.schema() {
                unnamed.push((index, inner.or_else(|| self.constants(&tag)).unwrap_or_default()));
            }
        }
        // A constant is a tag only if no other variant has it too.
        let mut claims: HashMap<Value, usize> = HashMap::new();
        let claimed = variants.iter().map(|variant| &variant.values).chain(unnamed.iter().map(|(_, values)| values));
        claimed.flatten().for_each(|value| *claims.entry(value.clone()).or_default() += 1);
        for (index, values) in unnamed {
            variants[index].values =
                values.into_iter().filter(|value| claims[value] == 1 && !value.is_null()).collect();
        }
    }

    /// The tags of a variant that is itself a union on the same property.
    fn inner_tags(&mut self, object: &Set, property: &str) -> Option<Vec<Value>> {
        let mut unions = object.atoms.iter().filter(|atom| matches!(atom, Atom::OneOf(_) | Atom::AnyOf(_)));
        let tags = unions.find_map(|atom| self.tags_of(*atom).filter(|tags| tags.property == property))?;
        Some(tags.entries().into_iter().map(|(tag, _)| tag).collect())
    }

    /// A variant's own set, without the union that it is picked from.
    pub(super) fn variant_set(&mut self, atom: Atom, variant: SchemaId) -> Set {
        let mut set = self.set_of(&[variant]).not_null().without(atom);
        // The tag has picked this very schema, and not one of its own children.
        let property = |id: Option<SchemaId>| Some(&self.spec[id?].discriminator.as_ref()?.property);
        let picked_by = property(atom.schema());
        set.atoms.retain(
            |other| !matches!((atom, other), (Atom::Subtypes(_), Atom::Subtypes(id)) if property(Some(*id)) == picked_by),
        );
        set
    }

    /// The atom that limits a variant to its own tags, or `None` if its schema requires one of them already.
    fn narrowing(&mut self, atom: Atom, tags: &Tags, index: usize) -> Option<Atom> {
        let (variant, property) = (&tags.variants[index], tags.property.clone());
        if tags.fallback == Some(index) {
            let others = tags.entries().into_iter().filter(|(_, other)| *other != index);
            return Some(Atom::NotTag(self.tags.add_rule(property, others.map(|(tag, _)| tag).collect())));
        }
        let object = self.variant_set(atom, variant.schema);
        let allowed = self.inner_tags(&object, &property).or_else(|| {
            let declared = self.properties(&object).into_iter().find(|declared| declared.name == property)?;
            let tag = self.set_of(&declared.schemas);
            (declared.required && declared.access == super::Access::Both).then(|| self.constants(&tag))?
        });
        if allowed.is_some_and(|allowed| allowed.iter().all(|value| variant.values.contains(value))) {
            return None;
        }
        Some(Atom::Tag(self.tags.add_rule(property, variant.values.clone())))
    }
}

fn mapped_schemas(discriminator: &Discriminator) -> impl Iterator<Item = SchemaId> + '_ {
    discriminator.mapping.iter().map(|(_, schema)| *schema).chain(discriminator.fallback)
}
