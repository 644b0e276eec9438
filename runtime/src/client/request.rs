//! A request, with the headers that no parameter stands for.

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
        let stated = head.headers.remove(CONTENT_LENGTH);
        let length = match &body {
            Outgoing::Empty => [Method::POST, Method::PUT, Method::PATCH].contains(&head.method).then(|| 0.into()),
            Outgoing::Whole(bytes) => Some(bytes.len().into()),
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

    /// A copy, and whether it has the body, which a stream cannot give.
    pub fn duplicate(&self) -> (Self, bool) {
        let (body, is_whole) = match &self.body {
            Outgoing::Empty => (Outgoing::Empty, true),
            Outgoing::Whole(bytes) => (Outgoing::Whole(bytes.clone()), true),
            Outgoing::Stream(_) => (Outgoing::Empty, false),
        };
        (Self { url: self.url.clone(), head: self.head.clone(), body }, is_whole)
    }
}

/// Every media type that the operation answers with. The first is wanted most: that of a success, and JSON if it has that.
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
