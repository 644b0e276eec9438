//! The builders of `Builder::builders(true)`: their setters, and which of those are required.
//!
//! There are four sorts, which differ only in where their fields come from and in what `build` makes:
//!
//! | Starts with | Fields | Planned in |
//! |---|---|---|
//! | `Note::builder()` | Those of a struct, in one view | This file |
//! | `Input::builder()` | An operation's parameters and body | `inputs` |
//! | `ActiveModel::builder()` | A table's columns | `rows` |
//! | `row.to_model_builder()` | The properties that have no column | `rows` |
//!
//! The runtime's `model/builder.rs` explains how a missing field fails to compile.

mod inputs;
mod rows;

use std::collections::BTreeSet;

use serde_json::Value;
use specbake::__private::push_key;

pub(crate) use rows::{RowBuilders, Start};

use super::api::Api;
use super::database::Database;
use super::models::{self, Argument, Body, Field, Models, Struct, TypeId, TypeUse, View};
use super::names::{Case, Scope};
use crate::options::Options;

/// Every builder of a spec.
#[derive(Debug)]
pub(crate) struct Builders {
    pub models: Vec<ModelBuilder>,
    /// One for each of the spec's own operations, in their order. The body's setter comes after the parameters'.
    pub inputs: Vec<Builder>,
    pub webhook_inputs: Vec<Builder>,
    /// One for each table, in their order.
    pub rows: Vec<RowBuilders>,
    /// The names of all required setters. Each gets a marker type, which the compiler's error shows.
    pub markers: BTreeSet<String>,
}

#[derive(Debug)]
pub(crate) struct ModelBuilder {
    pub model: TypeUse,
    /// The struct with the fields: `model` itself, or the one inside it if it has rules across its fields.
    pub fields: TypeId,
    /// Its setters are in the order of the fields.
    pub builder: Builder,
}

#[derive(Debug)]
pub(crate) struct Builder {
    pub name: String,
    pub doc: String,
    pub setters: Vec<Setter>,
}

#[derive(Debug)]
pub(crate) struct Setter {
    pub name: String,
    /// The name of the setter that takes an `Option`. It is empty for a required field, which has none.
    pub maybe_name: String,
    /// What the pointers of its violations start with.
    pub pointer: String,
    pub presence: Presence,
    pub takes: Takes,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Presence {
    Required,
    /// Required, unless the model that the builder starts from has filled it.
    Tracked,
    Optional,
    Defaulted(Value),
}

/// The parameter of a setter.
#[derive(Debug)]
pub(crate) enum Takes {
    /// The plain form of the model `ty`, as `new` takes it.
    Plain { ty: TypeUse, argument: Argument },
    /// A type of the user's own, `plain`, whose checked form is the model `via`.
    Foreign { via: TypeUse, plain: TypeId },
    /// `impl Into<String>`, for a `String` that is no model.
    Text,
    /// The type that the parameter, body or column has.
    Own,
}

impl Setter {
    /// A setter whose names are yet to be settled by [`Builder::new`]. `path` leads to its field.
    fn new(name: &str, path: &[&str], presence: Presence, takes: Takes) -> Self {
        let mut pointer = String::new();
        path.iter().for_each(|key| push_key(&mut pointer, key));
        Self { name: name.to_owned(), maybe_name: String::new(), pointer, presence, takes }
    }

    fn of_field(field: &Field, view: View) -> Self {
        let presence = match field.presence(view) {
            models::Presence::Required | models::Presence::RequiredOr(_) => Presence::Required,
            models::Presence::Optional => Presence::Optional,
            models::Presence::Defaulted(default) => Presence::Defaulted(default.clone()),
        };
        let takes = match field.via {
            Some(via) => Takes::Foreign { via: TypeUse { id: via, view }, plain: field.ty },
            None => Takes::Plain { ty: TypeUse { id: field.ty, view }, argument: field.argument },
        };
        Self::new(&field.name, &[&field.property], presence, takes)
    }

    /// Whether it has a leaf in the builder's state.
    pub fn is_required(&self) -> bool {
        matches!(self.presence, Presence::Required | Presence::Tracked)
    }
}

impl Builder {
    /// Gives each setter a name of its own. A field called `build` gets `build_`, as a keyword would.
    fn new(name: String, doc: String, mut setters: Vec<Setter>) -> Self {
        let mut scope = Scope::new(Case::Snake, &["build"]);
        let is_free: Vec<bool> = setters.iter().map(|setter| scope.try_take(&setter.name).is_some()).collect();
        for (setter, _) in setters.iter_mut().zip(is_free).filter(|(_, is_free)| !is_free) {
            setter.name = scope.take(&format!("{}_", setter.name.trim_start_matches("r#")));
        }
        for setter in setters.iter_mut().filter(|setter| !setter.is_required()) {
            setter.maybe_name = scope.take(&format!("maybe_{}", setter.name.trim_start_matches("r#")));
        }
        Self { name, doc, setters }
    }

    pub fn required(&self) -> impl Iterator<Item = &Setter> {
        self.setters.iter().filter(|setter| setter.is_required())
    }
}

/// It is `None` unless the option is on.
pub(super) fn plan(options: &Options, models: &Models, api: &Api, database: Option<&Database>) -> Option<Builders> {
    options.builders.then_some(())?;
    let of_model = |(id, view): (TypeId, View)| {
        let (fields, body) = fields_of(models, id)?;
        let name = models[id].name.trim_start_matches("r#");
        let setters = body.fields_in(view).map(|field| Setter::of_field(field, view)).collect();
        let builder = Builder::new(format!("{name}Builder"), format!("Builds a `{name}`."), setters);
        Some(ModelBuilder { model: TypeUse { id, view }, fields, builder })
    };
    let mut builders = Builders {
        models: models.checked_types().into_iter().filter_map(of_model).collect(),
        inputs: inputs::plan(models, &api.own),
        webhook_inputs: api.webhooks.as_ref().map_or_else(Vec::new, |webhooks| inputs::plan(models, webhooks)),
        rows: database.iter().flat_map(|database| &database.entities).map(|table| rows::plan(models, table)).collect(),
        markers: BTreeSet::new(),
    };
    let of_rows = builders.rows.iter().flat_map(|row| [Some(&row.insert), row.to_model.as_ref()]).flatten();
    let all =
        builders.models.iter().map(|model| &model.builder).chain(&builders.inputs).chain(&builders.webhook_inputs);
    builders.markers = all.chain(of_rows).flat_map(Builder::required).map(|setter| setter.name.clone()).collect();
    Some(builders)
}

/// The struct that has the fields of the model `id`, if it is an object with properties.
pub(crate) fn fields_of(models: &Models, id: TypeId) -> Option<(TypeId, &Struct)> {
    match &models[id].body {
        Body::Closed { open, .. } => fields_of(models, *open),
        Body::Struct(body) => Some((id, body)),
        _ => None,
    }
}
