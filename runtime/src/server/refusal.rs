//! The answers that no handler gives.

use std::io;

use axum::body::Body;
use axum::response::{IntoResponse, Response};
use http::header::CONTENT_TYPE;
use http::{HeaderValue, StatusCode};
use serde_json::json;

use crate::wire::descriptor::Operation;
use crate::wire::error::{Chain, Error};
use crate::wire::rejection::{BodyError, Cause, Fault, Rejection};

/// Why a request was refused or failed. All that it holds is safe to send.
///
/// [`Routes::on_refusal`](crate::Routes::on_refusal) gives it another shape. Its own `into_response`
/// is `application/problem+json`.
#[derive(Debug, Clone)]
pub struct Refusal {
    status: StatusCode,
    faults: Vec<Fault>,
    operation: Option<&'static Operation>,
}

impl Refusal {
    /// The status that fits.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// One sentence on what is wrong.
    pub fn detail(&self) -> &str {
        match self.status.as_u16() {
            401 => "The request has no valid credentials.",
            403 => "The credentials do not allow this.",
            404 => "No operation has this path.",
            405 => "The path has no operation with this method.",
            406 => "The operation has no response in a media type that the request accepts.",
            408 => "The body did not arrive in time.",
            413 => "The body is too large.",
            415 => "The operation does not take a body of this media type.",
            501 => "The operation is not implemented.",
            500.. => "The server failed.",
            _ => "The request does not fit the operation.",
        }
    }

    /// What is wrong with the parameters and the body. It is sent as `errors`.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The operation, unless the request reached none.
    pub fn operation(&self) -> Option<&'static Operation> {
        self.operation
    }

    pub(super) fn new(status: StatusCode, operation: Option<&'static Operation>) -> Self {
        Self { status, faults: Vec::new(), operation }
    }

    fn of_faults(cause: Cause, faults: Vec<Fault>, operation: &'static Operation) -> Self {
        let status = match cause {
            Cause::Invalid if operation.invalid_status == 422 => StatusCode::UNPROCESSABLE_ENTITY,
            Cause::Invalid | Cause::Malformed | Cause::Transport => StatusCode::BAD_REQUEST,
            Cause::MediaType => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Cause::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Cause::Silence => StatusCode::REQUEST_TIMEOUT,
            Cause::Local => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self { status, faults, operation: Some(operation) }
    }

    pub(super) fn of_rejection(rejection: Rejection, operation: &'static Operation) -> Self {
        match rejection.cause {
            Cause::Local => Self::of_error(&rejection.into(), operation),
            cause => Self::of_faults(cause, rejection.faults, operation),
        }
    }

    /// Logs the cause, unless it is the request's own body.
    pub(super) fn of_error(error: &Error, operation: &'static Operation) -> Self {
        let Some(cause) = error.cause() else { return Self::new(error.status, Some(operation)) };
        let mut chain = std::iter::successors(Some(cause as &dyn std::error::Error), |error| {
            // `io::Error::source` skips the error that it wraps.
            let wrapped = error.downcast_ref::<io::Error>().and_then(io::Error::get_ref);
            wrapped.map_or_else(|| error.source(), |wrapped| Some(wrapped))
        });
        if let Some(BodyError { rejection, of_request: true }) = chain.find_map(|error| error.downcast_ref()) {
            return Self::of_faults(rejection.cause, rejection.faults.clone(), operation);
        }
        log_failure(operation, cause);
        Self::new(error.status, Some(operation))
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

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        // Not a `json!` object, whose members would be sorted or not by a feature of serde_json.
        let entry = |Fault { place, name, pointer, keyword, detail }: &Fault| {
            let name = name.map(|name| format!(r#""name":{},"#, json!(name))).unwrap_or_default();
            let (pointer, keyword, detail) = (json!(pointer), json!(keyword), json!(detail));
            format!(r#"{{"in":"{place}",{name}"pointer":{pointer},"keyword":{keyword},"detail":{detail}}}"#)
        };
        let (title, status, detail) =
            (json!(self.status.canonical_reason()), self.status.as_u16(), json!(self.detail()));
        let errors = self.faults.iter().map(entry).collect::<Vec<_>>().join(",");
        let problem = format!(
            r#"{{"type":"about:blank","title":{title},"status":{status},"detail":{detail},"errors":[{errors}]}}"#
        );
        let media = [(CONTENT_TYPE, HeaderValue::from_static("application/problem+json"))];
        (self.status, media, Body::from(problem)).into_response()
    }
}
