//! Problem documents, with which a server says why it refused a request.

use http::HeaderMap;
use serde_json::Value;

use crate::grammar::media_type::MediaType;
use crate::wire::body::content_type;

/// An `application/problem+json` body (RFC 9457) that no `Output` holds.
///
/// [`Error::problem`](super::Error::problem) gives it where the call failed. Where the spec declares the status with no
/// body, it is in the extensions of [`Call::response`](super::Call::response).
///
/// All of its text is the server's. A member that is missing or has another type is `None`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// `type`: a URI that names the kind of problem.
    pub type_uri: Option<String>,
    /// A short name for that kind.
    pub title: Option<String>,
    /// What went wrong this time.
    pub detail: Option<String>,
    /// The entries of `errors`.
    pub faults: Vec<ProblemFault>,
}

/// One thing that the server found wrong with a request. A specbake server writes it from a [`Fault`](crate::Fault).
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProblemFault {
    /// `in`: the part of the request, such as `query` or `body`.
    pub place: Option<String>,
    /// The parameter's name.
    pub name: Option<String>,
    /// A JSON pointer to the value.
    pub pointer: Option<String>,
    /// The JSON Schema keyword that the value breaks.
    pub keyword: Option<String>,
    /// What the value must be.
    pub detail: Option<String>,
}

impl Problem {
    pub(super) fn is_announced(headers: &HeaderMap) -> bool {
        content_type(headers).and_then(MediaType::parse).is_some_and(|media| media.is("application", "problem+json"))
    }

    pub(super) fn parse(body: &[u8]) -> Option<Self> {
        let document = serde_json::from_slice::<Value>(body).ok().filter(Value::is_object)?;
        let text = |object: &Value, name: &str| object[name].as_str().map(str::to_owned);
        let fault = |entry: &Value| ProblemFault {
            place: text(entry, "in"),
            name: text(entry, "name"),
            pointer: text(entry, "pointer"),
            keyword: text(entry, "keyword"),
            detail: text(entry, "detail"),
        };
        let entries = document["errors"].as_array().into_iter().flatten().filter(|entry| entry.is_object());
        Some(Self {
            type_uri: text(&document, "type"),
            title: text(&document, "title"),
            detail: text(&document, "detail"),
            faults: entries.map(fault).collect(),
        })
    }
}
