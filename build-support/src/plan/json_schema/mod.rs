//! The JSON Schema of each model, for its impl of schemars' `JsonSchema`.
//!
//! A schema is written from the compiled schema that checks the type, and not from the spec, so the two cannot
//! disagree. A compiled schema has no names, descriptions or defaults. So the Rust type of the same value, called the
//! *hint*, is walked beside it to supply them.
//!
//! Only schemars' generator knows where a definition will be stored. So a reference is written as a *link*: a `$ref`
//! whose value is an index into a list of Rust types, which the runtime replaces.
//!
//! ```text
//! Note:                                   text:  {"type": "object", "properties": {
//!   properties:                                     "title": {"type": "string", "maxLength": 80},
//!     title: {type: string, maxLength: 80}          "author": {"$ref": 0}}}
//!     author: {$ref: User}                links: [models::User]
//! ```
//!
//! | File | Decides |
//! |---|---|
//! | `keywords` | How each keyword of a compiled schema is written |
//! | `links` | Whether a subschema is written in place or linked to |
//! | `combine` | Which keywords can share one schema object |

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

/// One impl of `JsonSchema`.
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
    /// A *part*: a subschema that is no model and is too large to repeat. It gets a marker type of this name.
    Part(String),
}

/// What a compiled schema means depends on where it is used.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Context {
    view: View,
    /// The properties of this value that the view does not have.
    left_out: Vec<String>,
    /// It is inside `not` or `if`. There a property that is left out counts as absent, and elsewhere as present.
    testing: bool,
}

impl Context {
    fn new(view: View) -> Self {
        Self { view, left_out: Vec::new(), testing: false }
    }
}

/// A part that has been linked to, and whose schema is yet to be written.
struct PendingPart {
    name: String,
    compiled: CompiledId,
    hint: Option<TypeId>,
    context: Context,
}

struct Planner<'a> {
    spec: &'a Spec,
    models: &'a Models,
    /// The models that get an impl, and so can be linked to.
    declared: HashSet<(TypeId, View)>,
    components: HashSet<TypeId>,
    /// The first struct or union that each compiled schema belongs to.
    owners: HashMap<CompiledId, TypeId>,
    /// The name of each part.
    parts: HashMap<(CompiledId, Context), String>,
    part_names: Scope,
    unwritten: VecDeque<PendingPart>,
    /// The compiled schemas that are being written in place, outermost first.
    open: Vec<CompiledId>,
    /// The links of the schema that is being written, each with its index.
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
    // In reverse, so that the first type wins where several share a compiled schema.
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
    while let Some(PendingPart { name, compiled, hint, context }) = planner.unwritten.pop_front() {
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
        let suffix = match view {
            View::Response => "",
            View::Request => "Request",
            View::Patch => "Patch",
        };
        Some(self.finish(Subject::Model(id, view), format!("{}{suffix}", model.name), schema))
    }

    /// Ends a schema, and takes the links that were gathered while it was written.
    fn finish(&mut self, subject: Subject, name: String, schema: combine::Keywords) -> Described {
        let mut links: Vec<_> = self.links.drain().collect();
        links.sort_by_key(|(_, index)| *index);
        let links = links.into_iter().map(|(subject, _)| subject).collect();
        Described { subject, name, text: Value::Object(schema).to_string(), links }
    }

    fn keywords(&self, compiled: CompiledId) -> &'a [Keyword] {
        self.models.compiled_schemas[compiled.0].as_ref().map_or(&[], |compiled| &compiled.keywords)
    }

    /// Skips the wrappers that only add an `xml` object, which JSON Schema has no use for.
    fn bare(&self, mut compiled: CompiledId) -> CompiledId {
        while let [Keyword::Xml(_), Keyword::Also(inner)] = self.keywords(compiled) {
            compiled = *inner;
        }
        compiled
    }
}
