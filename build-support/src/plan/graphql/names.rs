//! GraphQL names, which follow from the Rust ones so that they are as stable.

use std::collections::HashMap;

use heck::{ToLowerCamelCase, ToShoutySnakeCase};

use crate::plan::models::View;
use crate::plan::names::{Case, Scope, snake};

/// The names of GraphQL itself, of async-graphql, and of the runtime's scalars.
const RESERVED: &[&str] = &[
    "BigInt",
    "Boolean",
    "Date",
    "DateTime",
    "Float",
    "ID",
    "Int",
    "JSON",
    "JSONObject",
    "Mutation",
    "Query",
    "String",
    "Subscription",
    "UUID",
    "Upload",
];

pub(super) fn is_prefix(text: &str) -> bool {
    text.chars().next().is_none_or(|first| first.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// A Rust name in what GraphQL allows. Only `x-rust-name` can give one that needs a change.
fn plain(rust: &str) -> String {
    let mut name = deunicode::deunicode(rust.trim_start_matches("r#").trim_start_matches('_'));
    name.retain(|c| c.is_ascii_alphanumeric() || c == '_');
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("N{name}") }
}

/// Names types. No Rust name that the generator makes has an underscore inside, so one that is
/// joined by it is free, whatever schemas are added.
pub(super) struct TypeNames<'a> {
    prefix: &'a str,
    types: Scope,
    statics: Scope,
}

impl<'a> TypeNames<'a> {
    pub fn new(prefix: &'a str) -> Self {
        Self { prefix, types: Scope::new(Case::Pascal, &[]), statics: Scope::new(Case::Snake, &[]) }
    }

    /// The name of the type for the model `rust` in `view`, and of its static.
    pub fn take(&mut self, rust: &str, view: View) -> (String, String) {
        let name = format!("{}{}", self.prefix, plain(rust));
        let suffix = match view {
            View::Response if name.ends_with("Input") || RESERVED.contains(&name.as_str()) => "_",
            View::Response => "",
            View::Request => "Input",
            View::Patch => "_PatchInput",
        };
        let name = self.types.take(&(name + suffix));
        let static_name = self.statics.take(&name.to_shouty_snake_case());
        (name, static_name)
    }
}

/// The names of fields, from their Rust names: `created_at` is `createdAt`.
pub(super) fn fields<'a>(rust: impl Iterator<Item = &'a str>) -> Vec<String> {
    distinct(rust.map(plain).map(|name| (name.to_lower_camel_case(), name)).collect())
}

/// The names of an enum's values, from their text and their Rust name: `in-review` is `IN_REVIEW`.
pub(super) fn choices<'a>(constants: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<String> {
    let upper = |text: &str| snake(text).trim_end_matches('_').to_ascii_uppercase();
    distinct(constants.map(|(text, rust)| (upper(text), plain(rust).to_shouty_snake_case())).collect())
}

/// The first name of each pair, or the second where several want the first.
fn distinct(requests: Vec<(String, String)>) -> Vec<String> {
    let mut wanted: HashMap<&str, usize> = HashMap::new();
    requests.iter().for_each(|(first, _)| *wanted.entry(first).or_default() += 1);
    let mut scope = Scope::new(Case::Snake, &[]);
    let alone: Vec<_> =
        requests.iter().map(|(first, _)| (wanted[first.as_str()] == 1).then(|| scope.take(first))).collect();
    alone.into_iter().zip(&requests).map(|(name, (_, second))| name.unwrap_or_else(|| scope.take(second))).collect()
}
