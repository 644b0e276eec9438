//! What a call fails with.

use std::fmt;

use bytes::Bytes;
use http::{HeaderMap, StatusCode};

use super::problem::Problem;
use crate::wire::BoxError;
use crate::wire::descriptor::Operation;
use crate::wire::rejection::{Cause, Fault, Rejection};

/// Why a call gave no `Output`, or a client could not be built.
///
/// A response that the spec declares is an `Output`, whatever its status. `Display` and `Debug` show
/// no URL, header or body, since those may hold credentials.
pub struct Error(Box<Inner>);

/// The sorts of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A setting of the builder is unusable.
    Setup,
    /// The input or a credential cannot be put into a request, as with `..` in a path. Nothing was sent.
    Request,
    /// The connection failed, timed out or broke off. The server may have acted on the request.
    Transport,
    /// The spec declares no response for the status, or it is a redirect that is not followed.
    UndeclaredStatus,
    /// The response breaks the spec: see [`Error::faults`].
    InvalidResponse,
    /// The response passes one of the client's [`Limits`](crate::Limits) on size.
    TooLarge,
    /// The function of [`Builder::credential_with`](super::Builder::credential_with) failed, and its error
    /// is the `source()`. Nothing was sent.
    Credential,
}

struct Inner {
    kind: ErrorKind,
    message: String,
    operation: Option<&'static Operation>,
    response: Option<(StatusCode, HeaderMap)>,
    body: Bytes,
    faults: Vec<Fault>,
    source: Option<BoxError>,
    timed_out: bool,
}

impl Error {
    /// Which sort of failure it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The operation that was called.
    pub fn operation(&self) -> Option<&'static Operation> {
        self.0.operation
    }

    /// The status, if a response arrived.
    pub fn status(&self) -> Option<StatusCode> {
        self.0.response.as_ref().map(|(status, _)| *status)
    }

    /// The headers, if a response arrived.
    pub fn headers(&self) -> Option<&HeaderMap> {
        self.0.response.as_ref().map(|(_, headers)| headers)
    }

    /// The body of an undeclared or invalid response, cut off at the limit for a buffered body.
    ///
    /// It is empty where the spec declares a stream or a multipart body.
    pub fn body(&self) -> &[u8] {
        &self.0.body
    }

    /// How the response breaks the spec or a limit.
    pub fn faults(&self) -> &[Fault] {
        &self.0.faults
    }

    /// What the server says is wrong with the request, if the [`body`](Error::body) is a problem document.
    pub fn problem(&self) -> Option<Problem> {
        Problem::is_announced(self.headers()?).then(|| Problem::parse(self.body()))?
    }

    /// Whether one of reqwest's timeouts or the limit on silence ran out.
    pub fn is_timeout(&self) -> bool {
        let reqwest = self.0.source.as_deref().and_then(|source| source.downcast_ref::<reqwest::Error>());
        self.0.timed_out || reqwest.is_some_and(reqwest::Error::is_timeout)
    }

    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Inner {
            kind,
            message: message.into(),
            operation: None,
            response: None,
            body: Bytes::new(),
            faults: Vec::new(),
            source: None,
            timed_out: false,
        }))
    }

    pub(super) fn rejected(rejection: Rejection) -> Self {
        let (kind, summary) = match rejection.cause {
            Cause::Invalid | Cause::Malformed | Cause::MediaType => (ErrorKind::InvalidResponse, "breaks the spec"),
            Cause::TooLarge => (ErrorKind::TooLarge, "is too large"),
            Cause::Silence | Cause::Transport | Cause::Local => (ErrorKind::Transport, "was not received"),
        };
        let mut error = Self::new(kind, format!("the response {summary}: {rejection}"));
        (error.0.timed_out, error.0.source) = (rejection.cause == Cause::Silence, rejection.source);
        if kind != ErrorKind::Transport {
            error.0.faults = rejection.faults;
        }
        error
    }

    /// reqwest's errors show their URL, whose query may hold a key.
    pub(super) fn caused_by(mut self, source: impl Into<BoxError>) -> Self {
        let reqwest = source.into().downcast::<reqwest::Error>();
        self.0.source = Some(reqwest.map_or_else(|other| other, |error| error.without_url().into()));
        self
    }

    pub(super) fn with_response(mut self, head: http::response::Parts, body: Bytes) -> Self {
        (self.0.response, self.0.body) = (Some((head.status, head.headers)), body);
        self
    }

    pub(super) fn of(mut self, operation: &'static Operation) -> Self {
        self.0.operation = Some(operation);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0.operation, self.status()) {
            (Some(operation), Some(status)) => write!(f, "{} answered {}: ", operation.id, status.as_u16()),
            (Some(operation), None) => write!(f, "{}: ", operation.id),
            (None, _) => Ok(()),
        }?;
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Error");
        shown.field("kind", &self.0.kind).field("message", &self.to_string());
        if let Some(source) = &self.0.source {
            shown.field("source", source);
        }
        shown.finish_non_exhaustive()
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}
