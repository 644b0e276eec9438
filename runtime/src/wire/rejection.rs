//! Why a message could not be read.
//!
//! A [`Fault`] is one thing that is wrong. A [`Rejection`] is all faults of a message, with the [`Cause`] that decides the
//! answer. A server turns it into a `Refusal`, and a client into its `Error`. A stream, which fails only after its
//! handler has started, gives it as a [`BodyError`].

use std::fmt;

use super::BoxError;
use super::descriptor::Parameter;
use super::error::Error;
use crate::model::internal::JsonError;
use crate::schema::{Invalid, Violation, push_key};

/// One thing that is wrong with a message. It never repeats a submitted value.
///
/// It is a [`Violation`] with its place in the message, or a fault of syntax, size or media type.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// `path`, `query`, `querystring`, `header`, `cookie` or `body`. It is sent as `in`.
    pub place: &'static str,
    /// The parameter's name.
    pub name: Option<&'static str>,
    /// A JSON pointer to the value, or to where a missing one would be.
    pub pointer: String,
    /// The JSON Schema keyword, or else `syntax`, `limit` or `contentType`.
    pub keyword: &'static str,
    /// What the value must be.
    pub detail: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.place)?;
        // A pointer holds submitted keys, which must not start a line of their own in a log.
        let pointer = self.pointer.replace(char::is_control, "\u{FFFD}");
        let words = [self.name.unwrap_or_default(), &pointer, &self.detail];
        words.iter().filter(|word| !word.is_empty()).try_for_each(|word| write!(f, " {word}"))
    }
}

/// The sorts of rejection. Where there are several, the greatest is reported.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// A value is missing, or breaks its schema.
    Invalid,
    /// The text cannot be parsed.
    Malformed,
    /// The media type, charset or coding is not one that is taken.
    MediaType,
    TooLarge,
    /// The body did not arrive in time.
    Silence,
    /// The connection failed.
    Transport,
    /// This side failed, as when a disk is full.
    Local,
}

/// Why a message, or a part of one, was not taken.
#[derive(Debug)]
pub struct Rejection {
    pub cause: Cause,
    pub faults: Vec<Fault>,
    pub source: Option<BoxError>,
}

impl Rejection {
    /// One fault of the entire body. [`Rejection::under`] and [`Rejection::of`] move it to a value or a parameter.
    #[cold]
    pub(crate) fn new(cause: Cause, keyword: &'static str, detail: impl Into<String>) -> Self {
        let fault = Fault { place: "body", name: None, pointer: String::new(), keyword, detail: detail.into() };
        Self { cause, faults: vec![fault], source: None }
    }

    pub(crate) fn malformed(detail: impl Into<String>) -> Self {
        Self::new(Cause::Malformed, "syntax", detail)
    }

    pub(crate) fn missing() -> Self {
        Self::new(Cause::Invalid, "required", "is required")
    }

    pub(crate) fn too_large(limit: impl fmt::Display, unit: &str) -> Self {
        Self::new(Cause::TooLarge, "limit", format!("must have at most {limit} {unit}"))
    }

    pub(crate) fn media_type<'a>(allowed: impl Iterator<Item = &'a str>) -> Self {
        let allowed = allowed.collect::<Vec<_>>().join(" or ");
        Self::new(Cause::MediaType, "contentType", format!("must have the media type {allowed}"))
    }

    pub(crate) fn local(source: impl Into<BoxError>) -> Self {
        Self { cause: Cause::Local, faults: Vec::new(), source: Some(source.into()) }
    }

    /// Puts `key` before each pointer, for the object or list that holds the value.
    pub(crate) fn under(mut self, key: &str) -> Self {
        let mut prefix = String::new();
        push_key(&mut prefix, key);
        self.faults.iter_mut().for_each(|fault| fault.pointer.insert_str(0, &prefix));
        self
    }

    /// Makes the faults those of `parameter`.
    pub(crate) fn of(mut self, parameter: &Parameter) -> Self {
        for fault in &mut self.faults {
            (fault.place, fault.name) = (parameter.place.name(), Some(parameter.name));
        }
        // The other causes would give a status such as 413, which speaks of the body.
        Self { cause: self.cause.min(Cause::Malformed), ..self }
    }
}

impl From<Invalid> for Rejection {
    #[cold]
    fn from(invalid: Invalid) -> Self {
        let fault =
            |Violation { pointer, keyword, detail }| Fault { place: "body", name: None, pointer, keyword, detail };
        Self { cause: Cause::Invalid, faults: invalid.into_iter().map(fault).collect(), source: None }
    }
}

impl From<JsonError> for Rejection {
    fn from(error: JsonError) -> Self {
        match error {
            JsonError::Malformed(detail) => Self::malformed(detail),
            JsonError::Invalid(invalid) => invalid.into(),
        }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.faults[..], &self.source) {
            ([first, rest @ ..], _) => {
                write!(f, "{first}")?;
                rest.iter().try_for_each(|fault| write!(f, "; {fault}"))
            }
            ([], Some(source)) => source.fmt(f),
            ([], None) => f.write_str("the message could not be read"),
        }
    }
}

impl std::error::Error for Rejection {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        let source = self.source.as_deref()?;
        if self.faults.is_empty() { source.source() } else { Some(source) }
    }
}

/// A stream ended badly: it broke off, passed a limit, or had an item that breaks its schema.
///
/// If the stream is a request's body, `?` in a handler turns this into the refusal that fits: 400, 408 or 413.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
#[derive(Debug)]
pub struct BodyError {
    pub(crate) rejection: Rejection,
    /// The client of this server is to blame.
    #[cfg_attr(not(feature = "server"), allow(dead_code))]
    pub(crate) of_request: bool,
}

impl BodyError {
    /// What is wrong with the body. It is empty if the failure is not the sender's.
    pub fn faults(&self) -> &[Fault] {
        &self.rejection.faults
    }

    /// An error of a stream that was made on this side.
    pub(crate) fn local(error: impl Into<Error>) -> Self {
        let mut error = error.into();
        let wrap = |source| Self { rejection: Rejection::local(source), of_request: false };
        error.cause.take().unwrap_or_else(|| error.to_string().into()).downcast().map_or_else(wrap, |own| *own)
    }
}

impl fmt::Display for BodyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rejection.fmt(f)
    }
}

impl std::error::Error for BodyError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.rejection.source()
    }
}

impl From<BodyError> for std::io::Error {
    fn from(error: BodyError) -> Self {
        Self::other(error)
    }
}
