//! Schemas as Rust types.

use serde_json::Value;
use specbake::__private::Kinds;

use crate::diagnostic::{Location, Report};
use crate::options::Options;
use crate::spec::{SchemaId, Spec};

/// Which side's picture of a schema a type is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum View {
    /// `models`: no `writeOnly` properties.
    Response,
    /// `models::request`: no `readOnly` properties.
    Request,
    /// `models::patch`: as a request, and no defaults.
    Patch,
}

/// A type as an operation uses it. It implements `Model`, `Debug`, `Clone` and `PartialEq`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct TypeUse {}

/// A schema that declares a shape and still became raw JSON.
#[derive(Debug, Clone)]
pub(crate) struct Fallback {
    pub location: Location,
    pub reason: &'static str,
}

/// Every type of a spec.
#[derive(Debug)]
pub(crate) struct Models {
    /// How many schemas declare a shape.
    pub shaped: usize,
    pub fallbacks: Vec<Fallback>,
}

/// Plans the components at once, and other schemas as operations ask for them.
pub(crate) struct Planner<'a> {
    pub report: &'a mut Report,
}

impl<'a> Planner<'a> {
    pub fn new(_spec: &'a Spec, _options: &'a Options, report: &'a mut Report) -> Self {
        Self { report }
    }

    /// The type of `schema`. If it needs a name and has none, it is named after `place`.
    pub fn type_of(&mut self, _schema: SchemaId, _place: &str, _view: View) -> TypeUse {
        TypeUse {}
    }

    /// The kinds of JSON value that `schema` may accept.
    pub fn kinds(&mut self, _schema: SchemaId) -> Kinds {
        Kinds::ANY
    }

    /// Whether `schema` is a string of raw bytes.
    pub fn is_binary(&mut self, _schema: SchemaId) -> bool {
        false
    }

    /// The schema of the items, if `schema` is a list.
    pub fn items(&mut self, _schema: SchemaId) -> Option<SchemaId> {
        None
    }

    /// The component that `schema` is or refers to, and its `xml` object: what names a root element.
    pub fn xml_root(&mut self, _schema: SchemaId) -> Option<String> {
        None
    }

    /// The `default` of `schema`, unless the schema refuses it, which is warned about.
    pub fn default_of(&mut self, _schema: SchemaId) -> Option<Value> {
        None
    }

    /// Whether `schema` accepts `example`. If not, that is warned about.
    pub fn check_example(&mut self, _schema: SchemaId, _example: &crate::spec::Example, _view: View) -> bool {
        false
    }

    /// A value that `schema` accepts: one of its examples, or else one made from its rules.
    pub fn sample(&mut self, _schema: SchemaId, _view: View) -> Option<Value> {
        None
    }

    pub fn finish(self) -> Models {
        Models { shaped: 0, fallbacks: Vec::new() }
    }
}
