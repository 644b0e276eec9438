//! What a handler fails with.

use std::fmt;

use http::StatusCode;

use super::BoxError;

/// The result of a handler, and of a method of `Security`.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure that the spec declares no response for.
///
/// `?` makes one from any error, from a boxed one and from a string. That gives a 500, whose cause
/// is logged and never sent. So that this conversion can exist, it is not a `std::error::Error` itself.
///
/// ```
/// use specbake::Error;
///
/// assert_eq!(Error::forbidden().status(), 403);
/// assert_eq!(Error::from("the disk is full").status(), 500);
/// ```
pub struct Error {
    pub(crate) status: StatusCode,
    pub(crate) cause: Option<BoxError>,
}

impl Error {
    /// 401: the credential is wrong.
    pub fn unauthorized() -> Self {
        Self { status: StatusCode::UNAUTHORIZED, cause: None }
    }

    /// 403: the credential is right, and gives too few rights.
    pub fn forbidden() -> Self {
        Self { status: StatusCode::FORBIDDEN, cause: None }
    }

    /// 501: the handler is yet to be written.
    pub fn not_implemented() -> Self {
        Self { status: StatusCode::NOT_IMPLEMENTED, cause: None }
    }

    /// 401, 403 or 501 for the errors above, and 500 for any other.
    ///
    /// A [`BodyError`](crate::BodyError) of the request's own body is answered with a refusal instead.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The error that it was made from.
    pub fn cause(&self) -> Option<&(dyn std::error::Error + Send + Sync + 'static)> {
        self.cause.as_deref()
    }
}

impl<E: Into<BoxError>> From<E> for Error {
    fn from(cause: E) -> Self {
        Self { status: StatusCode::INTERNAL_SERVER_ERROR, cause: Some(cause.into()) }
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
        match &self.cause {
            Some(cause) => Chain(&**cause).fmt(f),
            None => self.status.fmt(f),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error").field("status", &self.status).field("cause", &self.cause).finish()
    }
}
