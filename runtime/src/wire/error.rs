//! What a handler fails with.

use std::fmt;

use http::StatusCode;

use super::BoxError;
use crate::schema::Invalid;

/// The result of a handler, and of a method of `Security`.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure of a handler, or of any function that it calls. The server answers it with a `Refusal`.
///
/// `?` makes one from any error, from a boxed one and from a string. That gives a 500, whose cause
/// is logged and never sent. So that this conversion can exist, it is not a `std::error::Error` itself.
///
/// It needs the cargo feature `http`, which `server` turns on.
///
/// ```
/// use specbake::Error;
///
/// fn title(row: Option<String>) -> specbake::Result<String> {
///     row.ok_or_else(Error::not_found)
/// }
///
/// assert_eq!(title(None).unwrap_err().status(), 404);
/// assert_eq!(Error::new(429, "Try again in a minute.").status(), 429);
/// assert_eq!(Error::from("the disk is full").status(), 500);
/// ```
pub struct Error {
    pub(crate) status: StatusCode,
    pub(crate) message: Option<Box<Message>>,
    pub(crate) cause: Option<BoxError>,
}

/// What an error tells the client.
#[derive(Debug)]
pub(crate) enum Message {
    Detail(String),
    /// The request's body has these violations.
    Invalid(Invalid),
}

impl Error {
    /// Any status from 400 to 599, as a number or a `StatusCode`, with a `detail` that is sent to the client.
    ///
    /// Any other status is a mistake in the program, and gives a logged 500.
    pub fn new(status: impl TryInto<StatusCode>, detail: impl Into<String>) -> Self {
        match status.try_into().ok().filter(|status| status.is_client_error() || status.is_server_error()) {
            Some(status) => Self { status, message: Some(Box::new(Message::Detail(detail.into()))), cause: None },
            None => format!("`Error::new` takes a status from 400 to 599; its detail was: {}", detail.into()).into(),
        }
    }

    /// The request's body breaks a rule that only the handler can check.
    ///
    /// It is answered as a body that breaks its schema is: with 400 or 422, and a fault for each violation.
    pub fn invalid(violations: impl Into<Invalid>) -> Self {
        let message = Some(Box::new(Message::Invalid(violations.into())));
        Self { status: StatusCode::BAD_REQUEST, message, cause: None }
    }

    /// 401: the credential is wrong.
    pub fn unauthorized() -> Self {
        Self::bare(StatusCode::UNAUTHORIZED)
    }

    /// 403: the credential is right, and gives too few rights.
    pub fn forbidden() -> Self {
        Self::bare(StatusCode::FORBIDDEN)
    }

    /// 404: the resource does not exist.
    pub fn not_found() -> Self {
        Self::bare(StatusCode::NOT_FOUND)
    }

    /// 409: the request conflicts with what is stored, as when a name is taken.
    pub fn conflict() -> Self {
        Self::bare(StatusCode::CONFLICT)
    }

    /// 501: the handler is yet to be written.
    pub fn not_implemented() -> Self {
        Self::bare(StatusCode::NOT_IMPLEMENTED)
    }

    fn bare(status: StatusCode) -> Self {
        Self { status, message: None, cause: None }
    }

    /// Attaches the error behind this one, which is logged and never sent.
    #[must_use]
    pub fn with_cause(self, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self { cause: Some(cause.into()), ..self }
    }

    /// The status that it was made with, or 500 if it was converted from another error.
    ///
    /// A [`BodyError`](crate::BodyError) of the request's own body is answered with 400, 408 or 413 instead.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The text that [`Error::new`] was given.
    pub fn detail(&self) -> Option<&str> {
        match self.message.as_deref()? {
            Message::Detail(detail) => Some(detail),
            Message::Invalid(_) => None,
        }
    }

    /// The error that it was made from.
    pub fn cause(&self) -> Option<&(dyn std::error::Error + Send + Sync + 'static)> {
        self.cause.as_deref()
    }
}

impl<E: Into<BoxError>> From<E> for Error {
    fn from(cause: E) -> Self {
        Self::bare(StatusCode::INTERNAL_SERVER_ERROR).with_cause(cause)
    }
}

/// An error with all of its sources.
pub(crate) struct Chain<'a>(pub &'a (dyn std::error::Error + 'static));

impl fmt::Display for Chain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)?;
        std::iter::successors(self.0.source(), |error| error.source()).try_for_each(|source| write!(f, ": {source}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.cause, self.message.as_deref()) {
            (Some(cause), _) => Chain(&**cause).fmt(f),
            (None, Some(Message::Detail(detail))) => write!(f, "{}: {detail}", self.status),
            (None, Some(Message::Invalid(invalid))) => write!(f, "{}: {invalid}", self.status),
            (None, None) => self.status.fmt(f),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("status", &self.status)
            .field("message", &self.message)
            .field("cause", &self.cause)
            .finish()
    }
}
