//! The builder of each operation's `Input`, with one setter for each parameter, whatever its place.

use super::{Builder, Presence, Setter, Takes};
use crate::plan::api::{Operation, Payload, Surface, Value};
use crate::plan::models::{Models, UseArgument};

pub(super) fn plan(models: &Models, surface: &Surface) -> Vec<Builder> {
    let builder = |operation: &Operation| {
        let doc = format!("Builds the `Input` of `{}`.", operation.name);
        Builder::new("InputBuilder".to_owned(), doc, setters(models, operation))
    };
    surface.operations.iter().map(builder).collect()
}

fn setters(models: &Models, operation: &Operation) -> Vec<Setter> {
    let mut setters = Vec::new();
    for section in &operation.sections {
        for parameter in &operation.parameters[section.parameters.clone()] {
            // All parameters that share a name get their place before it, and none keeps the short name.
            // So when a spec adds a second `id`, a call of `.id(..)` stops compiling and cannot set the wrong one.
            let namesakes = operation.parameters.iter().filter(|other| other.field == parameter.field).count();
            let name = match namesakes > 1 || parameter.field == "body" {
                true => format!("{}_{}", section.field, parameter.field.trim_start_matches("r#")),
                false => parameter.field.clone(),
            };
            let presence = match &parameter.default {
                Some(default) => Presence::Defaulted(default.clone()),
                None if parameter.required => Presence::Required,
                None => Presence::Optional,
            };
            setters.push(Setter::new(
                &name,
                &[section.field, &parameter.name],
                presence,
                takes(models, &parameter.value),
            ));
        }
    }
    if let Some(body) = &operation.body {
        let takes = match &body.content.variants[..] {
            [only] if let Payload::Buffered(value) = &only.payload => takes(models, value),
            _ => Takes::Own,
        };
        let presence = if body.required { Presence::Required } else { Presence::Optional };
        setters.push(Setter::new("body", &["body"], presence, takes));
    }
    setters
}

fn takes(models: &Models, value: &Value) -> Takes {
    match value {
        Value::Model(used) => match models.use_arguments[&used.id] {
            UseArgument::Plain(argument) => Takes::Plain { ty: used.clone(), argument },
            UseArgument::Foreign(plain) => Takes::Foreign { via: used.clone(), plain },
        },
        Value::Text => Takes::Text,
        _ => Takes::Own,
    }
}
