//! Schemas as Rust types, and as the compiled schemas that check them.
//!
//! `sets` flattens `$ref` and `allOf` into a set of atoms. Each distinct set becomes one compiled schema
//! (`compile`) and one type (`shape` and the modules that it calls). `finish` then works on the
//! whole graph of types: boxes, traits, views and names.

mod array;
mod compile;
pub(crate) mod compiled;
mod constants;
mod constructor;
mod derives;
mod finish;
mod graph;
mod inline_names;
mod labels;
mod object;
mod overlap;
mod patterns;
mod properties;
mod rustdoc;
mod sample;
mod scalar;
mod sets;
mod shape;
mod tags;
mod types;
mod union;
mod validator;
mod values;

use std::collections::HashMap;

use specbake::__private::Kinds;

pub(crate) use constructor::{Argument, Conversion, DefaultImpl, Parameter};
pub(crate) use types::*;

use crate::diagnostic::Report;
use crate::options::Options;
use crate::spec::{SchemaId, Spec};

/// Plans the components at once, and other schemas as operations ask for them.
pub(crate) struct Planner<'a> {
    pub report: &'a mut Report,
    spec: &'a Spec,
    options: &'a Options,
    component_names: HashMap<SchemaId, &'a str>,
    inline_names: inline_names::InlineNames,
    sets: sets::Sets,
    tags: tags::Discriminators,
    patterns: patterns::Patterns,
    compiled_schemas: compile::CompiledSchemas,
    validator: validator::Validator,
    samples: sample::Samples,
    drafts: shape::Drafts,
    /// The type of each component.
    components: Vec<(SchemaId, TypeId)>,
    /// What operations use.
    uses: Vec<TypeUse>,
    fallbacks: Vec<Fallback>,
}

impl<'a> Planner<'a> {
    pub fn new(spec: &'a Spec, options: &'a Options, report: &'a mut Report) -> Self {
        let mut planner = Self {
            report,
            spec,
            options,
            component_names: spec.components.iter().rev().map(|(name, id)| (*id, name.as_str())).collect(),
            inline_names: inline_names::InlineNames::default(),
            sets: sets::Sets::new(spec.schemas.len()),
            tags: tags::Discriminators::default(),
            patterns: patterns::Patterns::default(),
            compiled_schemas: compile::CompiledSchemas::default(),
            validator: validator::Validator::default(),
            samples: sample::Samples::default(),
            drafts: shape::Drafts::default(),
            components: Vec::new(),
            uses: Vec::new(),
            fallbacks: Vec::new(),
        };
        planner.assign_inline_names();
        planner.resolve_discriminators();
        planner.draft_components();
        planner
    }

    /// The type of `schema`. If it needs a name and has none, it is named after `place`.
    pub fn type_of(&mut self, schema: SchemaId, place: &str, view: View) -> TypeUse {
        self.settle_at(schema, place);
        let used = TypeUse { id: self.type_of_all(&[schema], place), view };
        self.uses.push(used.clone());
        used
    }

    /// The kinds of JSON value that `schema` may accept.
    pub fn kinds(&mut self, schema: SchemaId) -> Kinds {
        let set = self.set_of(&[schema]);
        self.kinds_of(&set)
    }

    /// Whether `schema` is a string of raw bytes.
    pub fn is_binary(&mut self, schema: SchemaId) -> bool {
        let set = self.set_of(&[schema]);
        set.kinds.overlaps(Kinds::STRING) && self.locals(&set).any(|local| local.format.as_deref() == Some("binary"))
    }

    /// The schema of the items, if `schema` is a list.
    pub fn items(&mut self, schema: SchemaId) -> Option<SchemaId> {
        let set = self.set_of(&[schema]);
        self.locals(&set).filter_map(|local| local.array.items).last().filter(|_| set.kinds.overlaps(Kinds::ARRAY))
    }

    /// The name of an XML root element for `schema`: `xml.name`, or else the component's key.
    pub fn xml_root(&mut self, schema: SchemaId) -> Option<String> {
        let named = self.annotation(&[schema], |notes| notes.xml.as_ref()?.name.clone());
        named.or_else(|| {
            self.closure(schema).iter().rev().find_map(|id| self.component_names.get(id)).map(|name| (*name).to_owned())
        })
    }
}
