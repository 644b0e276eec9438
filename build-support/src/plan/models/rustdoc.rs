//! The doc comments of generated types and fields: the spec's description, and then what it leaves unsaid.
//!
//! They differ by view, so they are put together when a view is printed. `Type::docs` and `Field::docs` hold the part
//! that all views share, which tables, GraphQL and JSON Schema use too.

use super::{Access, Field, Models, Presence, TypeId, View};

/// A default that takes more characters is left to the spec.
const LONGEST_DEFAULT: usize = 80;

impl Models {
    /// The doc comment of a type as `view` declares it. If several views declare that name, it says which this is.
    pub fn rustdoc(&self, id: TypeId, view: View) -> String {
        let (ty, name) = (&self[id], &self[id].name);
        let is_in = |view: View| {
            self.modules.iter().any(|module| module.view == view && module.defined.binary_search(&id).is_ok())
        };
        let own = match view {
            View::Response if !is_in(View::Request) && !is_in(View::Patch) => return ty.docs.clone(),
            View::Response if !is_in(View::Request) => "This is the form in responses and requests.",
            View::Response => "This is the form in responses, without `writeOnly` properties.",
            View::Request => "This is the form in requests, without `readOnly` properties.",
            View::Patch => "This is the form in PATCH bodies, without `readOnly` properties and without defaults.",
        };
        let mut docs = format!("{}\n\n{own}", ty.docs);
        let parent = if view == View::Response { "self" } else { "super" };
        for other in [View::Response, View::Request, View::Patch].into_iter().filter(|it| *it != view && is_in(*it)) {
            docs += &match other {
                View::Response => format!("\nResponses have [`models::{name}`]({parent}::{name})."),
                View::Request => format!("\nRequests have [`request::{name}`]({parent}::request::{name})."),
                View::Patch => format!("\nPATCH bodies have [`patch::{name}`]({parent}::patch::{name})."),
            };
        }
        docs
    }
}

impl Field {
    /// The doc comment of the field in `view`, with its name in JSON, its default, and which side has it.
    pub fn rustdoc(&self, view: View) -> String {
        let mut docs = format!("{}\n\nIn JSON: {}.", self.docs, code(&self.property));
        if let Presence::Defaulted(default) = self.presence(view) {
            let default = default.to_string();
            docs += &match default.chars().count() {
                ..=LONGEST_DEFAULT => format!(" Default: {}.", code(&default)),
                _ => " It has a default.".to_owned(),
            };
        }
        docs + match self.access {
            Access::Both => "",
            Access::ReadOnly => " It is `readOnly`: only responses have it.",
            Access::WriteOnly => " It is `writeOnly`: only requests have it.",
        }
    }
}

/// Any text as a Markdown code span of one line.
pub(super) fn code(text: &str) -> String {
    let text = text.replace('`', "\\x60").replace('\n', "\\n").replace('\r', "\\r");
    if text.is_empty() { "`\"\"`".to_owned() } else { format!("`{text}`") }
}
