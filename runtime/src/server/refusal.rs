//! The answer to a request that was turned away, or whose handler failed.

use std::error::Error as StdError;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::{fmt, io};

use axum::body::Body;
use axum::response::{IntoResponse, Response};
use http::header::CONTENT_TYPE;
use http::{HeaderValue, StatusCode};
use serde_json::json;

use crate::schema::Invalid;
use crate::wire::descriptor::{Operation, RefusalBody};
use crate::wire::error::{Chain, Error, Message};
use crate::wire::rejection::{BodyError, Cause, Fault, Rejection};

/// Why a request was refused or failed. All that it holds is safe to send, except its [`cause`](Refusal::cause).
///
/// [`Routes::on_refusal`](crate::Routes::on_refusal) gives it another shape. Its own `into_response`
/// is a problem document (RFC 9457). It is sent as `application/problem+json`, unless the operation declares another
/// JSON media type, plain text or no body for the status, and the refusal fits that.
///
/// It needs the cargo feature `server`.
#[derive(Clone)]
pub struct Refusal {
    status: StatusCode,
    /// The application's own text, in place of the usual one for the status.
    detail: Option<String>,
    faults: Vec<Fault>,
    operation: Option<&'static Operation>,
    pub(super) cause: Option<Arc<dyn StdError + Send + Sync>>,
}

// The cause is only ever read, so a panic cannot leave it half changed.
impl UnwindSafe for Refusal {}
impl RefUnwindSafe for Refusal {}

impl Refusal {
    /// The status that fits.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// One sentence on what is wrong: the one that [`Error::new`] was given, or else the usual one for the status.
    pub fn detail(&self) -> &str {
        self.detail.as_deref().unwrap_or(match self.status.as_u16() {
            401 => "The request has no valid credentials.",
            403 => "The credentials do not allow this.",
            404 if self.operation.is_some() => "The resource does not exist.",
            404 => "No operation has this path.",
            405 => "The path has no operation with this method.",
            406 => "The operation has no response in a media type that the request accepts.",
            408 => "The body did not arrive in time.",
            409 => "The request conflicts with the state of the resource.",
            413 => "The body is too large.",
            415 => "The operation does not take a body of this media type.",
            501 => "The operation is not implemented.",
            500.. => "The server failed.",
            _ => "The request does not fit the operation.",
        })
    }

    /// What is wrong with the parameters and the body. It is sent as `errors`.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The operation, unless the request reached none.
    pub fn operation(&self) -> Option<&'static Operation> {
        self.operation
    }

    /// The error that a handler or a method of `Security` failed with. Its text may not be safe to send.
    pub fn cause(&self) -> Option<&(dyn StdError + Send + Sync + 'static)> {
        self.cause.as_deref()
    }

    /// The first error of the type `E` among the [`cause`](Refusal::cause) and its sources.
    pub fn find_cause<E: StdError + 'static>(&self) -> Option<&E> {
        let mut chain = std::iter::successors(Some(self.cause()? as &dyn StdError), |&error| {
            // `io::Error::source` skips the error that it wraps.
            let wrapped = error.downcast_ref::<io::Error>().and_then(io::Error::get_ref);
            wrapped.map_or_else(|| error.source(), |wrapped| Some(wrapped))
        });
        chain.find_map(|error| error.downcast_ref())
    }

    /// The refusal that the same operation would have got, had its handler failed with `error`.
    ///
    /// ```
    /// use specbake::{Error, Refusal};
    ///
    /// fn reshape(refusal: Refusal) -> Refusal {
    ///     match refusal.find_cause::<std::io::Error>().map(std::io::Error::kind) {
    ///         Some(std::io::ErrorKind::NotFound) => refusal.with_error(Error::not_found()),
    ///         _ => refusal,
    ///     }
    /// }
    /// ```
    #[must_use]
    pub fn with_error(self, error: Error) -> Self {
        let replaced = Self::of_error(error, self.operation);
        Self { cause: replaced.cause.or(self.cause), ..replaced }
    }

    pub(super) fn new(status: StatusCode, operation: Option<&'static Operation>) -> Self {
        Self { status, detail: None, faults: Vec::new(), operation, cause: None }
    }

    pub(super) fn of_faults(cause: Cause, faults: Vec<Fault>, operation: Option<&'static Operation>) -> Self {
        let wants_422 = operation.is_some_and(|operation| operation.invalid_status == 422);
        let status = match cause {
            Cause::Invalid if wants_422 => StatusCode::UNPROCESSABLE_ENTITY,
            Cause::Invalid | Cause::Malformed | Cause::Transport => StatusCode::BAD_REQUEST,
            Cause::MediaType => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Cause::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Cause::Silence => StatusCode::REQUEST_TIMEOUT,
            Cause::Local => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self { faults, ..Self::new(status, operation) }
    }

    pub(super) fn of_rejection(rejection: Rejection, operation: Option<&'static Operation>) -> Self {
        match rejection.cause {
            Cause::Local => Self::of_error(rejection.into(), operation),
            cause => Self::of_faults(cause, rejection.faults, operation),
        }
    }

    pub(super) fn of_error(error: Error, operation: Option<&'static Operation>) -> Self {
        let plain = Self { cause: error.cause.map(Arc::from), ..Self::new(error.status, operation) };
        match error.message.map(|message| *message) {
            Some(Message::Detail(detail)) => Self { detail: Some(detail), ..plain },
            Some(Message::Invalid(invalid)) => {
                Self { cause: plain.cause, ..Self::of_rejection(invalid.into(), operation) }
            }
            None if error.status == StatusCode::INTERNAL_SERVER_ERROR => plain.blamed_on_request().unwrap_or(plain),
            None => plain,
        }
    }

    /// The refusal to send in place of a 500, if `?` passed on an error for which the request is to blame.
    fn blamed_on_request(&self) -> Option<Self> {
        if let Some(invalid) = self.find_cause::<Invalid>().filter(|invalid| invalid.is_refused_by_table) {
            let operation = self.operation?;
            let faults = Rejection::from(invalid.clone()).faults.into_iter().map(|fault| locate(fault, operation));
            return Some(Self::of_faults(Cause::Invalid, faults.collect::<Option<_>>()?, self.operation));
        }
        let BodyError { rejection, of_request: true } = self.find_cause()? else { return None };
        Some(Self::of_faults(rejection.cause, rejection.faults.clone(), self.operation))
    }
}

/// Finds where in the request a value that a table refused came from: the body or, if the operation takes none, the
/// parameter with the property's name. `None` means that the handler made the value itself.
fn locate(fault: Fault, operation: &Operation) -> Option<Fault> {
    if !operation.body.is_empty() {
        return Some(fault);
    }
    let parameter = operation.parameters.iter().find(|it| fault.pointer.strip_prefix('/') == Some(it.name))?;
    Some(Fault { place: parameter.place.name(), name: Some(parameter.name), pointer: String::new(), ..fault })
}

/// Leaves the cause out.
impl fmt::Debug for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Refusal")
            .field("status", &self.status)
            .field("detail", &self.detail())
            .field("faults", &self.faults)
            .field("operation", &self.operation)
            .finish_non_exhaustive()
    }
}

/// With no subscriber the cause would be lost, so then it goes to standard error.
pub(super) fn log_failure(operation: &Operation, cause: &(dyn std::error::Error + 'static)) {
    tracing::error!(target: "specbake", operation = operation.id, error = %Chain(cause), "the operation failed");
    if tracing::dispatcher::get_default(|current| current.is::<tracing::subscriber::NoSubscriber>()) {
        let line = format!("specbake: {} failed: {}", operation.id, Chain(cause));
        let _ = io::Write::write_all(&mut io::stderr(), (line.replace(char::is_control, " ") + "\n").as_bytes());
    }
}

impl Refusal {
    /// The refusal as RFC 9457 writes it.
    fn problem_document(&self) -> String {
        // Not a `json!` object, whose members would be sorted or not by a feature of serde_json.
        let entry = |Fault { place, name, pointer, keyword, detail }: &Fault| {
            let name = name.map(|name| format!(r#""name":{},"#, json!(name))).unwrap_or_default();
            let (pointer, keyword, detail) = (json!(pointer), json!(keyword), json!(detail));
            format!(r#"{{"in":"{place}",{name}"pointer":{pointer},"keyword":{keyword},"detail":{detail}}}"#)
        };
        // A schema wants a string, also for a status that has no name.
        let title = json!(self.status.canonical_reason().unwrap_or("Error"));
        let (status, detail) = (self.status.as_u16(), json!(self.detail()));
        let errors = self.faults.iter().map(entry).collect::<Vec<_>>().join(",");
        format!(r#"{{"type":"about:blank","title":{title},"status":{status},"detail":{detail},"errors":[{errors}]}}"#)
    }

    /// The detail, and then a line for each fault.
    fn plain_text(&self) -> String {
        self.faults.iter().fold(self.detail().to_owned(), |text, fault| format!("{text}\n{fault}"))
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let declared =
            self.operation.and_then(|operation| operation.responses.get(operation.response_for(self.status.as_u16())?));
        let (media_type, body) = match declared.map_or(RefusalBody::Problem, |response| response.refusal_body) {
            RefusalBody::Empty if self.faults.is_empty() && self.detail.is_none() => {
                return self.status.into_response();
            }
            RefusalBody::Empty | RefusalBody::Problem => ("application/problem+json", self.problem_document()),
            RefusalBody::Json(media_type) => (media_type, self.problem_document()),
            RefusalBody::Text => ("text/plain; charset=utf-8", self.plain_text()),
        };
        (self.status, [(CONTENT_TYPE, HeaderValue::from_static(media_type))], Body::from(body)).into_response()
    }
}
