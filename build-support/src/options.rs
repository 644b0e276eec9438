//! What the `Builder` tells the stages.

use std::collections::BTreeMap;

/// The choices that shape generated code.
#[derive(Debug, Clone)]
pub(crate) struct Options {
    pub docs: bool,
    /// Handler traits and `router`.
    pub server: bool,
    pub mock: bool,
    pub client: bool,
    pub builders: bool,
    pub tables: bool,
    pub table_settings: Vec<crate::tables::Table>,
    pub graphql: bool,
    /// As given, and not yet checked.
    pub graphql_prefix: String,
    pub json_schema: bool,
    pub keep_unknown_fields: bool,
    /// Other tools' `x-` keys and path notations are read.
    pub vendor_extensions: bool,
    /// Responses and webhook payloads are taken even if they depart from the spec.
    pub lenient: bool,
    pub infer_types: bool,
    pub assert_formats: bool,
    pub formats: Vec<CustomFormat>,
    /// The Rust path of the user's type for each format, known to parse.
    pub format_types: BTreeMap<String, String>,
    pub derives: Vec<Derive>,
    pub filter: Filter,
}

/// The operations to generate: those with one of the tags or names, or all if there are none.
#[derive(Debug, Clone, Default)]
pub(crate) struct Filter {
    pub tags: Vec<String>,
    /// Each is an `operationId` as written, or `"GET /path"`.
    pub operations: Vec<String>,
}

impl Filter {
    pub fn keeps_all(&self) -> bool {
        self.tags.is_empty() && self.operations.is_empty()
    }

    pub fn keeps(&self, id: Option<&str>, method: &str, path: &str, tags: &[String]) -> bool {
        self.keeps_all()
            || tags.iter().any(|tag| self.tags.contains(tag))
            || self
                .operations
                .iter()
                .any(|name| Some(name.as_str()) == id || name.split_once(' ') == Some((method, path)))
    }
}

/// A string format of the user's own.
#[derive(Debug, Clone)]
pub(crate) struct CustomFormat {
    pub name: String,
    /// The Rust path of a `fn(&str) -> bool`, known to parse.
    pub function: String,
}

/// A derive to add to generated structs and enums.
#[derive(Debug, Clone)]
pub(crate) struct Derive {
    /// The Rust name of the one type that gets it, or `None` for all.
    pub only: Option<String>,
    /// The Rust path of the derive macro, known to parse.
    pub path: String,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            docs: true,
            server: true,
            mock: false,
            client: false,
            builders: false,
            tables: false,
            table_settings: Vec::new(),
            graphql: false,
            graphql_prefix: String::new(),
            json_schema: false,
            keep_unknown_fields: false,
            vendor_extensions: false,
            lenient: false,
            infer_types: true,
            assert_formats: true,
            formats: Vec::new(),
            format_types: BTreeMap::new(),
            derives: Vec::new(),
            filter: Filter::default(),
        }
    }
}
