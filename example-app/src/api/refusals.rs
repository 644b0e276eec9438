//! The one place where errors of the database get their HTTP status, so that handlers can just use `?`.

use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};
use sea_orm::{DbErr, SqlErr};
use specbake::{Error, Refusal};

use crate::store::is_transient;

/// The `on_refusal` of an API. `duplicate` is what a broken unique index means there.
pub fn on_refusal(duplicate: &'static str) -> impl Fn(Refusal) -> Response {
    move |refusal| {
        let refusal = match refusal.find_cause().and_then(|cause| meaning(cause, duplicate)) {
            Some(error) => refusal.with_error(error),
            None => refusal,
        };
        let retry = (refusal.status() == StatusCode::SERVICE_UNAVAILABLE).then_some([(RETRY_AFTER, "2")]);
        (retry, refusal).into_response()
    }
}

/// `None` leaves it a 500.
fn meaning(error: &DbErr, duplicate: &str) -> Option<Error> {
    match (error, error.sql_err()) {
        // Only the database can tell of these: a look beforehand would race with other requests.
        (_, Some(SqlErr::UniqueConstraintViolation(_))) => Some(Error::new(409, duplicate)),
        (_, Some(SqlErr::ForeignKeyConstraintViolation(_))) => Some(Error::not_found()),
        (DbErr::RecordNotUpdated | DbErr::RecordNotFound(_), _) => Some(Error::not_found()),
        _ => is_transient(error).then(|| Error::new(503, "The database is busy or away.")),
    }
}
