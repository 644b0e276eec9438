//! The page, whose links depend on the address that it was asked for.

use std::sync::Arc;

use axum::http::HeaderMap;
use axum::response::Response;

use super::asset::Asset;

pub(super) struct Page {
    pub template: Arc<Asset>,
    /// How many segments lie between the service's root and the docs' files.
    pub depth: usize,
    /// Whether the `preview` command added its script.
    pub preview: bool,
}

impl Page {
    /// Fills in the template's placeholders. Links are relative, so that they work behind any prefix: from `/swagger`
    /// they start with `./swagger/`, and from `/swagger/` with `./`.
    pub fn answer(&self, path: &str, request: &HeaderMap) -> Response {
        let folder = match path.rsplit('/').next() {
            None | Some("" | "index.html") => "./".to_owned(),
            Some(last) => format!("./{}/", encoded(last)),
        };
        let scripts = if self.preview { r#"<script src="<folder>preview.js"></script>"# } else { "" };
        self.template.answer_edited(request, |html| {
            html.replace("<scripts>", scripts).replace("<depth>", &self.depth.to_string()).replace("<folder>", &folder)
        })
    }
}

/// A path segment as a browser sends it, and with nothing that means something in HTML: if the docs are nested
/// under a path parameter, the last segment is the client's own text.
pub(super) fn encoded(segment: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~%!$()*+,;=:@".contains(&byte);
    segment
        .bytes()
        .map(|byte| if plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") })
        .collect()
}
