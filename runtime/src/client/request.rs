//! A request on its way out, and the headers that the client adds: `Content-Length`, `Accept` and the defaults.

use http::header::{ACCEPT, CONNECTION, CONTENT_LENGTH, HOST, TRANSFER_ENCODING};
use http::request::Parts;
use http::{HeaderMap, HeaderValue, Method};
use reqwest::Url;

use crate::wire::body::Outgoing;
use crate::wire::descriptor::Operation;

pub(super) struct Request {
    pub url: Url,
    /// Its URI is not used.
    pub head: Parts,
    pub body: Outgoing,
}

impl Request {
    pub fn new(operation: &Operation, url: Url, written: http::Request<Outgoing>, defaults: &HeaderMap) -> Self {
        let (mut head, body) = written.into_parts();
        // An input that a handler passes on still describes the connection that it came over.
        head.version = http::Version::default();
        for name in [CONNECTION, HOST, TRANSFER_ENCODING] {
            head.headers.remove(name);
        }
        // The length is that of the body which is sent now. A stated one counts only for a stream of unknown
        // length, and only if the spec declares `Content-Length` as a parameter.
        let stated = head.headers.remove(CONTENT_LENGTH);
        let length = match &body {
            Outgoing::Empty => [Method::POST, Method::PUT, Method::PATCH].contains(&head.method).then(|| 0.into()),
            Outgoing::Buffered(bytes) => Some(bytes.len().into()),
            Outgoing::Stream(stream) => stream.length().map(HeaderValue::from).or(stated.filter(|_| {
                operation.parameters.iter().any(|known| known.name.eq_ignore_ascii_case(CONTENT_LENGTH.as_str()))
            })),
        };
        head.headers.extend(length.map(|length| (CONTENT_LENGTH, length)));
        for (name, value) in defaults {
            head.headers.entry(name).or_insert_with(|| value.clone());
        }
        if !head.headers.contains_key(ACCEPT) {
            head.headers.extend(accept(operation).map(|accept| (ACCEPT, accept)));
        }
        Self { url, head, body }
    }

    /// A copy for a redirect, and whether it has the same body. A stream cannot be copied, so then it has none.
    pub fn duplicate(&self) -> (Self, bool) {
        let (body, has_body) = match &self.body {
            Outgoing::Empty => (Outgoing::Empty, true),
            Outgoing::Buffered(bytes) => (Outgoing::Buffered(bytes.clone()), true),
            Outgoing::Stream(_) => (Outgoing::Empty, false),
        };
        (Self { url: self.url.clone(), head: self.head.clone(), body }, has_body)
    }
}

/// `Accept`, with every media type of the operation's responses.
///
/// The first is preferred. The generator lists successful responses first, and JSON first within each.
fn accept(operation: &Operation) -> Option<HeaderValue> {
    let mut names: Vec<&str> = Vec::new();
    for media in operation.responses.iter().flat_map(|response| response.content) {
        if !names.contains(&media.name) {
            names.push(media.name);
        }
    }
    let (first, rest) = names.split_first()?;
    rest.iter().fold((*first).to_owned(), |all, name| all + ", " + name + ";q=0.9").try_into().ok()
}
