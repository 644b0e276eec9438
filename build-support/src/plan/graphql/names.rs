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

/// A Rust name, reduced to the characters that GraphQL allows. Only a name from `x-rust-name` can have others.
fn plain(rust: &str) -> String {
    let mut name = deunicode::deunicode(rust.trim_start_matches("r#").trim_start_matches('_'));
    name.retain(|c| c.is_ascii_alphanumeric() || c == '_');
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("N{name}") }
}

/// Gives each GraphQL type a name of its own.
///
/// The generator never puts an underscore inside the name of a Rust type. So a GraphQL name that has one, such as
/// `Note_PatchInput`, cannot collide with that of a schema which is added later.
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
    distinct(rust.map(plain).map(|name| Candidates { usual: name.to_lower_camel_case(), fallback: name }).collect())
}

/// The names of an enum's values, from their text and their Rust name: `in-review` is `IN_REVIEW`.
pub(super) fn choices<'a>(constants: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<String> {
    let upper = |text: &str| snake(text).trim_end_matches('_').to_ascii_uppercase();
    let candidates = |(text, rust)| Candidates { usual: upper(text), fallback: plain(rust).to_shouty_snake_case() };
    distinct(constants.map(candidates).collect())
}

/// The names that a field or an enum value could have.
struct Candidates {
    usual: String,
    /// For when another has the same usual name.
    fallback: String,
}

/// A different name for each. If several have the same usual name, none of them gets it, so their order does not matter.
fn distinct(requests: Vec<Candidates>) -> Vec<String> {
    let mut wanted: HashMap<&str, usize> = HashMap::new();
    requests.iter().for_each(|names| *wanted.entry(&names.usual).or_default() += 1);
    let mut scope = Scope::new(Case::Snake, &[]);
    let alone: Vec<_> =
        requests.iter().map(|names| (wanted[names.usual.as_str()] == 1).then(|| scope.take(&names.usual))).collect();
    alone.into_iter().zip(&requests).map(|(name, names)| name.unwrap_or_else(|| scope.take(&names.fallback))).collect()
}
