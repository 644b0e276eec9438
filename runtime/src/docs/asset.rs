//! One file of the bundle, served with compression, an `ETag` and a content security policy.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use axum::body::Body;
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use bytes::Bytes;

/// Nothing is loaded from another host. `connect-src` is open, since "Authorize" posts to the spec's token URL.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; \
                      media-src 'self' blob:; connect-src *; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

/// The generator writes no optional field of gzip's header.
const GZIP_HEADER: usize = 10;
/// The checksum and length of the plain bytes.
const GZIP_TRAILER: usize = 8;

pub(super) struct Asset {
    media_type: &'static str,
    /// The bytes as they are embedded.
    stored: Bytes,
    gzipped: bool,
    /// Inflated for the first client that needs it.
    plain: OnceLock<Option<Bytes>>,
}

impl Asset {
    /// The name under which a file is served, and its asset.
    pub fn named(file: &str, stored: Bytes) -> (String, Arc<Self>) {
        let name = file.strip_suffix(".gz").unwrap_or(file);
        let media_type = match name.rsplit('.').next() {
            Some("html") => "text/html; charset=utf-8",
            Some("css") => "text/css; charset=utf-8",
            Some("js") => "text/javascript; charset=utf-8",
            Some("json") => "application/json",
            Some("yaml") => "application/yaml",
            Some("png") => "image/png",
            _ => "text/plain; charset=utf-8",
        };
        (name.to_owned(), Arc::new(Self { media_type, stored, gzipped: name != file, plain: OnceLock::new() }))
    }

    pub fn answer(&self, request: &HeaderMap) -> Response {
        if !(self.gzipped && takes_gzip(request)) {
            return self.respond(request, &format!("\"{}\"", self.version()), || self.plain());
        }
        let mut response = self.respond(request, &format!("\"{}-gzip\"", self.version()), || Some(self.stored.clone()));
        if response.status() == StatusCode::OK {
            response.headers_mut().insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
        }
        response
    }

    /// Answers with an edit of the text, which must be small: it is not compressed.
    pub fn answer_edited(&self, request: &HeaderMap, edit: impl FnOnce(&str) -> String) -> Response {
        let text = self.plain().map(|plain| Bytes::from(edit(&String::from_utf8_lossy(&plain))));
        self.respond(request, &format!("\"{}\"", digest(text.as_deref().unwrap_or_default())), || text)
    }

    /// Text that changes with the content. A gzip file ends with its checksum and length, so it need not be read.
    fn version(&self) -> String {
        match self.stored.last_chunk::<GZIP_TRAILER>() {
            Some(trailer) if self.gzipped => format!("{:016x}", u64::from_le_bytes(*trailer)),
            _ => digest(&self.stored),
        }
    }

    fn plain(&self) -> Option<Bytes> {
        if !self.gzipped {
            return Some(self.stored.clone());
        }
        let inflate = || miniz_oxide::inflate::decompress_to_vec(self.stored.get(GZIP_HEADER..)?).ok().map(Bytes::from);
        self.plain.get_or_init(inflate).clone()
    }

    /// Answers 304 if the client has `etag`, and only otherwise asks for `body`.
    fn respond(&self, request: &HeaderMap, etag: &str, body: impl FnOnce() -> Option<Bytes>) -> Response {
        // Addresses stay the same from build to build, so a cache must ask each time.
        let caching = [(header::ETAG, etag), (header::CACHE_CONTROL, "no-cache"), (header::VARY, "accept-encoding")];
        if list(request, header::IF_NONE_MATCH).any(|tag| tag == "*" || tag.trim_start_matches("W/") == etag) {
            return (StatusCode::NOT_MODIFIED, caching, Body::empty()).into_response();
        }
        let Some(body) = body() else { return StatusCode::INTERNAL_SERVER_ERROR.into_response() };
        let content = [
            (header::CONTENT_TYPE, self.media_type),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
            (header::CONTENT_SECURITY_POLICY, POLICY),
        ];
        (caching, content, Body::from(body)).into_response()
    }
}

fn digest(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// The members of a header that is a list.
fn list(request: &HeaderMap, name: HeaderName) -> impl Iterator<Item = &str> {
    request
        .get_all(name)
        .into_iter()
        .filter_map(|line| line.to_str().ok())
        .flat_map(|line| line.split(','))
        .map(str::trim)
}

/// Whether `Accept-Encoding` gives gzip a weight above zero. A weight for gzip itself wins over one for `*`.
fn takes_gzip(request: &HeaderMap) -> bool {
    let verdict = |names: &[&str]| {
        list(request, header::ACCEPT_ENCODING).find_map(|member| {
            let (coding, weight) = member.split_once(';').unwrap_or((member, "q=1"));
            let named = names.iter().any(|name| coding.trim_end().eq_ignore_ascii_case(name));
            named.then(|| weight.contains(|digit| matches!(digit, '1'..='9')))
        })
    };
    verdict(&["gzip", "x-gzip"]).or_else(|| verdict(&["*"])).unwrap_or(false)
}
