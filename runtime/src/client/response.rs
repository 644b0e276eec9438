//! Taking a response in, up to where its `Output` can be decoded.

use bytes::Bytes;
use http::response::Parts;

use super::error::{Error, ErrorKind};
use super::problem::Problem;
use super::transport::Response;
use crate::wire::body::source::{RawBody, Source};
use crate::wire::body::{self, Incoming};
use crate::wire::descriptor::Operation;
use crate::wire::limits::Limits;
use crate::wire::message::Reader;
use crate::wire::rejection::Rejection;

pub(super) struct Received {
    pub reader: Reader,
    /// Its headers are with the reader.
    head: Parts,
    /// Kept for the error, since decoding uses the reader's up.
    body: Bytes,
}

impl Received {
    pub fn into_head(mut self) -> Parts {
        self.head.headers = std::mem::take(self.reader.head.headers_mut());
        self.head.extensions.extend(std::mem::take(self.reader.head.extensions_mut()));
        self.head
    }

    /// Why decoding gave nothing.
    pub fn into_error(mut self) -> Error {
        let (rejection, body) = (self.reader.rejection().unwrap_or_else(Rejection::missing), self.body.clone());
        Error::rejected(rejection).with_response(self.into_head(), body)
    }
}

pub(super) async fn receive(
    operation: &'static Operation,
    mut response: Response,
    limits: Limits,
) -> Result<Received, Error> {
    let Some(mut reader) = Reader::response(operation, response.status().as_u16(), http::HeaderMap::new(), limits)
    else {
        let error = Error::new(ErrorKind::UndeclaredStatus, "the spec declares no such response");
        return Err(attach(error, response, limits).await);
    };
    // The reader would refuse this too, but without the body: often a gateway's page that says what went wrong.
    let content = reader.content();
    let is_foreign = |actual| !content.is_empty() && body::select(content, actual).is_none();
    if body::content_type(response.headers()).is_some_and(is_foreign) {
        let error = Error::rejected(Rejection::media_type(content.iter().map(|media| media.name)));
        return Err(attach(error, response, limits).await);
    }
    std::mem::swap(reader.head.headers_mut(), response.headers_mut());
    let (mut head, body) = response.into_parts();
    if content.is_empty() && Problem::is_announced(reader.head.headers()) {
        // The `Output` has no place for it.
        if let Some(problem) = Problem::parse(&start_of(body, reader.head.headers(), limits).await) {
            head.extensions.insert(problem);
        }
    } else {
        reader.receive(body).await;
    }
    let body = if let Incoming::Buffered(bytes) = &reader.body { bytes.clone() } else { Bytes::new() };
    Ok(Received { reader, head, body })
}

/// Gives `error` the response, with the start of its body.
pub(super) async fn attach(error: Error, response: Response, limits: Limits) -> Error {
    let (head, body) = response.into_parts();
    let start = start_of(body, &head.headers, limits).await;
    error.with_response(head, start)
}

/// As much of a body as arrives within the limits.
async fn start_of(body: impl RawBody, headers: &http::HeaderMap, limits: Limits) -> Bytes {
    let (mut source, mut start) = (Source::new(body, headers, &limits), Vec::new());
    while start.len() < limits.buffered_body
        && let Ok(Some(chunk)) = source.next().await
    {
        start.extend_from_slice(&chunk[..chunk.len().min(limits.buffered_body - start.len())]);
    }
    start.into()
}
