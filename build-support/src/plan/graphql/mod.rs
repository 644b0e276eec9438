//! GraphQL types, for async-graphql.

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
    pub is_object: bool,
}

/// The runtime's `Ty`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Ty {
    Leaf(Leaf),
    /// An index into the definitions.
    Named(usize),
    List(Box<Ty>),
    Nullable(Box<Ty>),
}

/// The variants have the names of the runtime's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leaf {
    Boolean,
    Int,
    BigInt,
    Float,
    String,
    Date,
    DateTime,
    Uuid,
    Json,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub name: String,
    pub static_name: String,
    pub docs: String,
    pub kind: Kind,
}

/// The runtime's `Kind`. A union picks its variant as the model in that view does.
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

/// The runtime's `Source`.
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
    known: HashMap<(TypeId, View), usize>,
    /// Definitions are numbered when first asked for and filled in later, since they can hold themselves.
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
    for (model, home) in models.checked_types() {
        let is_shared = home == View::Response && !models[model].differs_in_request;
        for view in [home].into_iter().chain(is_shared.then_some(View::Request)) {
            let ty = planner.ty(model, view);
            let is_object = view == View::Response
                && matches!(ty, Ty::Named(_))
                && matches!(models[model].body, Body::Struct(_) | Body::Closed { .. } | Body::AnyOf { .. });
            bindings.push(Binding { model, view, ty, is_object });
        }
    }
    while let Some((index, model, view)) = planner.unfilled.pop_front() {
        planner.definitions[index].kind = planner.kind(model, view);
    }
    Some(Graphql { definitions: planner.definitions, bindings })
}
