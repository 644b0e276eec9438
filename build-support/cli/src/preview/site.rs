//! What the preview serves.

use std::hash::{DefaultHasher, Hash, Hasher};

use axum::Router;
use axum::body::Bytes;
use axum::routing::get;
use serde_json::{Value, json};
use specbake_build::__private::{Module, Outcome, docs_files};

use crate::check::diagnostic_as_json;
use crate::terminal;

#[derive(Default)]
pub struct Site {
    /// Each spec as it last was without an error. It stays on the page, below the errors of a later save.
    modules: Vec<Module>,
}

fn digest(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

impl Site {
    /// Takes in a new run, and gives the router that shows it.
    pub fn show(&mut self, mut outcome: Outcome) -> Router {
        terminal::show_all(&outcome);
        let failed = outcome.failed();
        self.modules.retain(|old| failed && outcome.modules.iter().all(|new| new.name != old.name));
        self.modules.append(&mut outcome.modules);
        self.modules.sort_by(|a, b| a.name.cmp(&b.name));
        let mut files = docs_files(&self.modules).map_err(|error| terminal::show(&error)).unwrap_or_default();

        // The page reloads when the list of specs changes, and fetches only the document when that changes.
        let versions = json!({
            "page": digest(self.modules.iter().map(|module| (&module.name, &module.title)).collect::<Vec<_>>()),
            "documents": digest(self.modules.iter().map(|module| &module.document).collect::<Vec<_>>()),
        });
        files.push(("preview.js".to_owned(), format!("{}({versions});\n", include_str!("preview.js")).into_bytes()));
        let diagnostics: Value = outcome.diagnostics.iter().map(diagnostic_as_json).collect();
        let state = json!({"versions": versions, "diagnostics": diagnostics}).to_string();
        let headers = [("content-type", "application/json"), ("cache-control", "no-store")];
        let state = Bytes::from(state);
        specbake::docs::router(files.into_iter().map(|(name, bytes)| (name, Bytes::from(bytes))), "/")
            .route("/preview/state", get(async move || (headers, state)))
    }
}
