//! Plans the HTTP side of a spec: its operations, handler traits, routes, mock and client.
//!
//! [`operation`] plans one operation, from its [`route`], [`security`], [`parameter`]s, body ([`content`]) and
//! [`response`]s. Each asks the model planner for the types of its schemas. This module names the operations and
//! groups them into traits. In all of them, `written` is what the spec has, as opposed to what is planned from it.

mod client;
mod content;
mod derives;
mod example;
mod mock;
mod operation;
mod parameter;
mod refusal;
mod response;
mod rivals;
mod route;
mod same_shape;
mod security;
mod status;
mod syntax;
mod types;

use std::collections::{BTreeMap, BTreeSet, HashSet};

pub(crate) use client::{Client, Credential, Servers};
pub(crate) use derives::parameter_derives;
pub(crate) use rivals::Rival;
pub(crate) use types::*;

use super::models::Planner;
use super::names::{Case, NameRequest, Scope};
use crate::options::Options;
use crate::spec::{self, Spec};

/// What every step of planning an operation needs.
struct Context<'a, 'p> {
    spec: &'a Spec,
    options: &'a Options,
    models: &'a mut Planner<'p>,
    /// The declared responses so far that the server's own refusals do not fit.
    misfits: Vec<refusal::Misfit>,
}

pub(super) fn plan(spec: &Spec, options: &Options, models: &mut Planner<'_>) -> Api {
    let mut context = Context { spec, options, models, misfits: Vec::new() };
    let own = context.surface(&spec.operations, &spec.base_path, false);
    let webhooks = (!spec.webhooks.is_empty()).then(|| context.surface(&spec.webhooks, "", true));
    context.note_misfits();
    let mock = options.mock && options.server;
    Api { own, webhooks, server: options.server, mock, calls: mock || options.client }
}

impl Context<'_, '_> {
    fn surface(&mut self, written: &[spec::Operation], base_path: &str, are_webhooks: bool) -> Surface {
        let schemes = security::schemes(self.spec, written);
        let names = self.operation_names(written, are_webhooks);
        let mut operations: Vec<_> = written
            .iter()
            .zip(names)
            .map(|(operation, name)| self.operation(operation, name, &schemes, are_webhooks))
            .collect();
        route::mark_shadowed(&mut operations, written, base_path, self.models.report);
        let traits = self.traits(written, &operations);
        let tags: BTreeSet<&str> = written.iter().flat_map(|operation| &operation.tags).map(String::as_str).collect();
        let constants = assign(Case::Snake, tags.iter().copied()).into_iter().map(|name| name.to_ascii_uppercase());
        let tags = constants.zip(tags).map(|(name, text)| (name, text.to_owned())).collect();
        let client = self.options.client.then(|| client::plan(self.spec, &operations, &schemes, are_webhooks));
        Surface { base_path: base_path.to_owned(), operations, traits, tags, schemes, client }
    }

    /// An operation is named by its id, or else by its method and path. A repeated id gets both.
    fn operation_names(&mut self, written: &[spec::Operation], are_webhooks: bool) -> Vec<String> {
        let mut seen = HashSet::new();
        let mut text_of = |operation: &spec::Operation| {
            let place = format!("{} {}", operation.method.to_lowercase(), operation.path.replace('{', " by "));
            match &operation.id {
                Some(id) if seen.insert(id.clone()) || operation.rust_name.is_some() => id.clone(),
                Some(id) => {
                    let message =
                        format!("another operation has the id `{id}`, so this one's name has its method and path too");
                    self.models.report.warn(
                        &operation.location.child("operationId"),
                        message,
                        "give it an id of its own",
                    );
                    format!("{id} {place}")
                }
                None if are_webhooks && operation.method == "POST" => operation.path.clone(),
                None => place,
            }
        };
        let texts: Vec<String> = written.iter().map(&mut text_of).collect();
        let requests = texts
            .iter()
            .zip(written)
            .map(|(text, operation)| NameRequest { text, fixed: operation.rust_name.as_deref() });
        Scope::new(Case::Snake, &[]).assign(&requests.collect::<Vec<_>>())
    }

    /// One for each first tag. Tags that differ only in case or signs, and so look like one, share theirs.
    fn traits(&self, written: &[spec::Operation], operations: &[Operation]) -> Vec<Trait> {
        let mut by_name: BTreeMap<String, (&str, Vec<usize>)> = BTreeMap::new();
        for (index, operation) in written.iter().enumerate() {
            let tag = operation.tags.first().map_or("default", String::as_str);
            let name = format!("{}Api", super::names::pascal(tag).trim_end_matches('_'));
            by_name.entry(name).or_insert((tag, Vec::new())).1.push(index);
        }
        let functions = assign(Case::Snake, by_name.values().map(|(tag, _)| *tag));
        let traits = by_name.into_iter().zip(functions).map(|((name, (tag, members)), function)| {
            let described = self.spec.tags.iter().find(|(known, _)| known == tag).map(|(_, text)| text.as_str());
            let summary = match members.iter().all(|index| written[*index].tags.is_empty()) {
                true => "The handlers of the operations that have no tag.".to_owned(),
                false => format!("The handlers of the operations whose first tag is `{tag}`."),
            };
            let secured = members.iter().any(|index| !operations[*index].principals.is_empty());
            Trait { name, function, doc: paragraphs([Some(summary.as_str()), described]), secured, operations: members }
        });
        traits.collect()
    }
}

fn assign<'a>(case: Case, texts: impl Iterator<Item = &'a str>) -> Vec<String> {
    Scope::new(case, &[]).assign(&texts.map(|text| NameRequest { text, fixed: None }).collect::<Vec<_>>())
}

fn paragraphs<'a>(texts: impl IntoIterator<Item = Option<&'a str>>) -> String {
    texts.into_iter().flatten().map(str::trim).filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n\n")
}
