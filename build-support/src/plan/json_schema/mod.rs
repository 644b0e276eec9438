//! `JsonSchema` impls, for schemars.
//!
//! A schema is written from the compiled schema that checks the type, so that the two agree. The type is
//! walked beside it, for the names, descriptions and defaults that a compiled schema does not have.

mod combine;
mod keywords;
mod links;

use std::collections::{HashMap, HashSet, VecDeque};

use serde_json::Value;

use super::models::compiled::{CompiledId, Keyword};
use super::models::{Body, Models, TypeId, View};
use super::names::{Case, Scope};
use crate::diagnostic::Report;
use crate::options::Options;
use crate::spec::Spec;

/// The schemas of one spec.
#[derive(Debug)]
pub(crate) struct JsonSchemas {
    pub schemas: Vec<Described>,
}

#[derive(Debug)]
pub(crate) struct Described {
    pub subject: Subject,
    /// Its key among the definitions.
    pub name: String,
    /// JSON, in which a `$ref` that is a number is an index into `links`.
    pub text: String,
    pub links: Vec<Subject>,
}

/// The Rust type that a schema belongs to.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// With the view that declares it.
    Model(TypeId, View),
    /// A marker of this name, for a part that is no model and is too large to repeat.
    Part(String),
}

/// What the meaning of a compiled schema depends on.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Context {
    view: View,
    /// The properties of this value that the view does not have.
    left_out: Vec<String>,
    /// Within `not` or `if`, where a property that is left out counts as absent.
    testing: bool,
}

impl Context {
    fn new(view: View) -> Self {
        Self { view, left_out: Vec::new(), testing: false }
    }
}

struct Planner<'a> {
    spec: &'a Spec,
    models: &'a Models,
    declared: HashSet<(TypeId, View)>,
    components: HashSet<TypeId>,
    /// The first struct or union that each compiled schema belongs to.
    owners: HashMap<CompiledId, TypeId>,
    parts: HashMap<(CompiledId, Context), String>,
    part_names: Scope,
    unwritten: VecDeque<(String, CompiledId, Option<TypeId>, Context)>,
    /// Of the schema that is being written: the compiled schemas that are open, and its links.
    open: Vec<CompiledId>,
    links: HashMap<Subject, usize>,
}

pub(super) fn plan(spec: &Spec, options: &Options, models: &Models, _: &mut Report) -> Option<JsonSchemas> {
    if !options.json_schema {
        return None;
    }
    let types = models.checked_types();
    let is_shaped = |id: &TypeId| {
        matches!(models[*id].body, Body::Struct(_) | Body::Closed { .. } | Body::Union { .. } | Body::AnyOf { .. })
    };
    let shaped = types.iter().rev().map(|(id, _)| *id).filter(is_shaped);
    let (parts, unwritten, open, links) = Default::default();
    let mut planner = Planner {
        spec,
        models,
        declared: types.iter().copied().collect(),
        components: models.components.iter().map(|(_, id)| *id).collect(),
        owners: shaped.filter_map(|id| Some((models[id].compiled?, id))).collect(),
        part_names: Scope::new(Case::Pascal, &[]),
        parts,
        unwritten,
        open,
        links,
    };
    let mut schemas: Vec<Described> = types.iter().filter_map(|(id, view)| planner.model(*id, *view)).collect();
    while let Some((name, compiled, hint, context)) = planner.unwritten.pop_front() {
        let schema = planner.written_out(compiled, hint, &context);
        schemas.push(planner.finish(Subject::Part(name.clone()), name, schema));
    }
    Some(JsonSchemas { schemas })
}

impl<'a> Planner<'a> {
    fn model(&mut self, id: TypeId, view: View) -> Option<Described> {
        let model = &self.models[id];
        let mut schema = self.written_out(self.bare(model.compiled?), Some(id), &Context::new(view));
        if let Some(notes) = model.origin.map(|origin| &self.spec[origin].notes) {
            combine::annotate(&mut schema, notes, view != View::Patch);
        }
        let suffix = if view == View::Response { String::new() } else { format!("{view:?}") };
        Some(self.finish(Subject::Model(id, view), format!("{}{suffix}", model.name), schema))
    }

    fn finish(&mut self, subject: Subject, name: String, schema: combine::Keywords) -> Described {
        let mut links: Vec<_> = self.links.drain().collect();
        links.sort_by_key(|(_, index)| *index);
        let links = links.into_iter().map(|(subject, _)| subject).collect();
        Described { subject, name, text: Value::Object(schema).to_string(), links }
    }

    fn keywords(&self, compiled: CompiledId) -> &'a [Keyword] {
        self.models.compiled_schemas[compiled.0].as_ref().map_or(&[], |compiled| &compiled.keywords)
    }

    /// The compiled schema inside those that only add an `xml` object.
    fn bare(&self, mut compiled: CompiledId) -> CompiledId {
        while let [Keyword::Xml(_), Keyword::Also(inner)] = self.keywords(compiled) {
            compiled = *inner;
        }
        compiled
    }
}
