//! The traits that the types of an operation derive.

use super::{Content, Operation, Parameter, Payload};

impl Content {
    /// A stream can be neither cloned nor compared.
    fn streams(&self) -> bool {
        self.variants.iter().any(|variant| !matches!(variant.payload, Payload::Buffered(_)))
    }

    /// For the enum of a body with several variants.
    pub fn derives(&self) -> &'static [&'static str] {
        if self.streams() { &["Debug"] } else { &["Debug", "Clone", "PartialEq"] }
    }
}

impl Operation {
    /// An `Input` has a head, which cannot be compared.
    pub fn input_derives(&self) -> &'static [&'static str] {
        if self.body.as_ref().is_some_and(|body| body.content.streams()) { &["Debug"] } else { &["Debug", "Clone"] }
    }

    pub fn output_derives(&self) -> &'static [&'static str] {
        let streams = self.responses.iter().flat_map(|response| &response.content).any(Content::streams);
        if streams { &["Debug"] } else { &["Debug", "Clone", "PartialEq"] }
    }
}

/// For the struct that holds `parameters`. With a credential among them, its `Debug` is written out and not derived.
pub(crate) fn parameter_derives(parameters: &[Parameter]) -> Vec<&'static str> {
    let debug = parameters.iter().all(|parameter| !parameter.secret).then_some("Debug");
    let default = parameters.iter().all(Parameter::is_optional).then_some("Default");
    debug.into_iter().chain(["Clone", "PartialEq"]).chain(default).collect()
}
