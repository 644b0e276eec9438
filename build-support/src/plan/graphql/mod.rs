//! The GraphQL types of the models, for async-graphql.
//!
//! The plan has two lists. A *definition* is a named GraphQL type. A *binding* says which GraphQL type a Rust model
//! has, as an output or as an input. Several models can be bound to one scalar, and one model to two definitions:
//!
//! ```text
//! models::Note            output    Note          object { id: BigInt!, title: String! }
//! models::request::Note   input     NoteInput     input { title: String! }
//! models::NoteTitle       both      String
//! ```
//!
//! `uses` finds the type for a model, `definitions` fills in the fields of each named type, and `names` names them.
//! Most types here mirror those of the runtime's `graphql/descriptor.rs`, which describes their variants.

mod definitions;
mod names;
mod uses;

use std::collections::{HashMap, VecDeque};

use serde_json::Value;

use super::models::compiled::CompiledId;
use super::models::{Body, Models, TypeId, View};
use crate::diagnostic::Report;
use crate::options::Options;
use crate::spec::Spec;

/// The GraphQL types of one spec.
#[derive(Debug)]
pub(crate) struct Graphql {
    pub definitions: Vec<Definition>,
    pub bindings: Vec<Binding>,
}

/// A model and its GraphQL type: an output type in the response view, and an input type in the others.
#[derive(Debug)]
pub(crate) struct Binding {
    pub model: TypeId,
    pub view: View,
    pub ty: Ty,
    pub implementor: Implementor,
}

/// What implements async-graphql's traits for a model. Each is an arm of the runtime's `output!` and `input!`.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Implementor {
    /// The marker of a checked type.
    Rule,
    /// An output struct, which a user's type can also flatten.
    Object,
    Model,
}

/// A type where it is used. It is not nullable unless it says so.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Ty {
    Leaf(Leaf),
    /// An index into the definitions.
    Named(usize),
    List(Box<Ty>),
    Nullable(Box<Ty>),
}

/// A GraphQL scalar.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leaf {
    Boolean,
    Int,
    BigInt,
    Float,
    Digits,
    String,
    Date,
    DateTime,
    Uuid,
    Json,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub name: String,
    /// The name of the static that holds its descriptor.
    pub static_name: String,
    pub docs: String,
    pub kind: Kind,
}

/// What a named type is. A union names the model, and for an input its view, that knows how to pick a variant.
#[derive(Debug)]
pub(crate) enum Kind {
    Enum(Vec<Choice>),
    Object(Vec<Field>),
    Union(TypeId, Vec<usize>),
    Input(Vec<Field>, Option<(String, Value)>),
    OneOf(TypeId, View, Vec<Field>),
}

#[derive(Debug)]
pub(crate) struct Choice {
    pub name: String,
    pub value: String,
    pub docs: String,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub name: String,
    pub source: Source,
    pub ty: Ty,
    pub docs: String,
    pub default: Option<Value>,
    pub is_deprecated: bool,
    pub is_secret: bool,
}

/// The part of a model's JSON that a field stands for.
#[derive(Debug)]
pub(crate) enum Source {
    Property(String),
    Rest,
    Whole,
    Branch(Option<CompiledId>),
    Nothing,
}

struct Planner<'a> {
    spec: &'a Spec,
    models: &'a Models,
    names: names::TypeNames<'a>,
    definitions: Vec<Definition>,
    /// The index of the definition that a model has in a view.
    known: HashMap<(TypeId, View), usize>,
    /// The definitions that have an index and no fields yet. Those come later, since a type can contain itself.
    unfilled: VecDeque<(usize, TypeId, View)>,
    /// The scalar that each union is, if it is one.
    scalar_unions: HashMap<TypeId, Option<Leaf>>,
}

pub(super) fn plan(spec: &Spec, options: &Options, models: &Models, report: &mut Report) -> Option<Graphql> {
    if !options.graphql {
        return None;
    }
    let prefix = options.graphql_prefix.as_str();
    if !names::is_prefix(prefix) {
        let help = "start it with an ASCII letter, and go on with letters, digits or `_`";
        report.error(&spec.location, format!("a GraphQL name cannot start with the prefix `{prefix}`"), help);
        return None;
    }
    let (definitions, known, unfilled, scalar_unions) = Default::default();
    let names = names::TypeNames::new(prefix);
    let mut planner = Planner { spec, models, names, definitions, known, unfilled, scalar_unions };
    let mut bindings = Vec::new();
    let private = super::database::private_models(spec, options, models);
    for (model, declared_in) in models.checked_types().into_iter().filter(|(model, _)| !private.contains(model)) {
        // A type that is the same in requests is declared once, and must then be both an output and an input.
        let is_shared = declared_in == View::Response && !models[model].differs_in_request;
        for view in [declared_in].into_iter().chain(is_shared.then_some(View::Request)) {
            let ty = planner.ty(model, view);
            let is_named_output = view == View::Response && matches!(ty, Ty::Named(_));
            let implementor = match models[model].body {
                Body::Checked { .. } => Implementor::Rule,
                Body::Struct(_) | Body::Closed { .. } | Body::AnyOf { .. } if is_named_output => Implementor::Object,
                _ => Implementor::Model,
            };
            bindings.push(Binding { model, view, ty, implementor });
        }
    }
    while let Some((index, model, view)) = planner.unfilled.pop_front() {
        planner.definitions[index].kind = planner.kind(model, view);
    }
    Some(Graphql { definitions: planner.definitions, bindings })
}
