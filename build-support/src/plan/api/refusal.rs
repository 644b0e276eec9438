//! How the server's own refusals fit the error responses that a spec declares.
//!
//! A refusal is a problem document. Samples of it are checked against each declared error response. Where they pass,
//! the refusal is sent under the declared media type. Where they do not, only the user can write a fitting body, and
//! one note for the entire spec shows how.

use serde_json::{Value as Json, json};
use specbake::__private::grammar::MediaType;

use super::response::bounds;
use super::{Codec, Context, Media, RefusalBody, Response};
use crate::diagnostic::Location;
use crate::plan::models::View;
use crate::spec::{self, SchemaId, Status};

const PROBLEM: &str = "application/problem+json";

/// A longer sample of the declared body is left out of the note.
const MAX_SHOWN_SAMPLE: usize = 200;

/// A declared response that a refusal of the server's own would break.
pub(super) struct Misfit {
    location: Location,
    status: u16,
    /// The response's schema, if it is JSON.
    schema: Option<SchemaId>,
    view: View,
}

/// The statuses with which the server may refuse a request for `operation`, whatever the handler does.
fn own_statuses(operation: &spec::Operation) -> impl Iterator<Item = u16> {
    let has_body = operation.body.is_some();
    let has_input = has_body || !operation.parameters.is_empty();
    let is_secured = operation.security.iter().any(|alternative| !alternative.is_empty());
    let statuses = [
        (invalid_status(operation), has_input),
        (400, has_input),
        (401, is_secured),
        (403, is_secured),
        (413, has_body),
        (415, has_body),
        (500, true),
    ];
    statuses.into_iter().filter_map(|(status, is_possible)| is_possible.then_some(status))
}

/// The status for a request that is well-formed and breaks a rule.
pub(super) fn invalid_status(operation: &spec::Operation) -> u16 {
    let declares = |code| operation.responses.iter().any(|response| response.status == Status::Code(code));
    if declares(422) && !declares(400) { 422 } else { 400 }
}

/// Documents such as the runtime's `Refusal` writes with a status from `first` to `last`.
fn problem_samples(first: u16, last: u16) -> Vec<Json> {
    let problem = |status: u16, errors: Json| {
        let detail = "The operation has no response in a media type that the request accepts.";
        json!({ "type": "about:blank", "title": "Bad Request", "status": status, "detail": detail, "errors": errors })
    };
    let mut samples = vec![problem(last, json!([]))];
    if let Some(status) = [400, 408, 413, 415, 422].into_iter().find(|status| (first..=last).contains(status)) {
        let faults = json!([
            { "in": "query", "name": "limit", "pointer": "", "keyword": "maximum", "detail": "must be at most 100" },
            { "in": "body", "pointer": "/title", "keyword": "required", "detail": "is required" },
        ]);
        samples.push(problem(status, faults));
    }
    samples
}

impl Context<'_, '_> {
    /// See [`Response::refusal_body`]. `planned` is made from `written`, which is one of `operation`'s responses.
    pub(super) fn refusal_body(
        &mut self,
        operation: &spec::Operation,
        written: &spec::Response,
        planned: &Response,
        view: View,
    ) -> Option<RefusalBody> {
        let content = planned.content.as_ref().filter(|_| planned.last >= 400)?;
        let schema_of = |media: &Media| {
            let essence = |name: &str| name.split(';').next().unwrap_or_default().trim().to_lowercase();
            written.content.iter().find(|entry| essence(&entry.media_type) == essence(&media.name))?.schema
        };
        let mut offers: Vec<_> = content.media.iter().collect();
        offers.sort_by_key(|media| !media.name.starts_with(PROBLEM));
        if let Some(body) = offers.iter().find_map(|media| self.fitting_body(media, schema_of(media), planned, view)) {
            return Some(body).filter(|body| *body != RefusalBody::Problem);
        }
        // A status belongs to the narrowest response that has it.
        let is_answered_here = |status: &u16| {
            let has_status = |other: &Status| (bounds(*other).0..=bounds(*other).1).contains(status);
            operation.responses.iter().map(|other| other.status).filter(has_status).min() == Some(written.status)
        };
        if let Some(status) = own_statuses(operation).find(is_answered_here) {
            let schema =
                offers.iter().find(|media| matches!(media.codec, Codec::Json)).and_then(|media| schema_of(media));
            self.misfits.push(Misfit { location: written.location.clone(), status, schema, view });
        }
        None
    }

    /// How a refusal can be written as `media`, if it can.
    fn fitting_body(
        &mut self,
        media: &Media,
        schema: Option<SchemaId>,
        response: &Response,
        view: View,
    ) -> Option<RefusalBody> {
        let declared = MediaType::parse(&media.name)?;
        let covers = |name: &str| MediaType::parse(name).and_then(|actual| declared.covers(actual)).is_some();
        let problems = || problem_samples(response.first, response.last);
        let (body, samples) = match media.codec {
            Codec::Bytes(..) if covers(PROBLEM) => return Some(RefusalBody::Problem),
            Codec::Json if covers(PROBLEM) => (RefusalBody::Problem, problems()),
            Codec::Json => (RefusalBody::Json(media.sent_as.clone()), problems()),
            // Never HTML or another kind of text, since a fault's pointer holds keys that the request chose.
            Codec::Text if covers("text/plain") => {
                (RefusalBody::Text, vec![json!("The request does not fit the operation.\nbody /title is required")])
            }
            _ => return None,
        };
        let fits = |schema| samples.iter().all(|sample| self.models.accepts_value(schema, sample, view));
        schema.is_none_or(fits).then_some(body)
    }

    /// Gives the one note about all responses that refusals do not fit.
    pub(super) fn note_misfits(&mut self) {
        // A refusal with faults is the one that clients meet most.
        let Some(&Misfit { ref location, status, schema, view }) =
            self.misfits.iter().min_by_key(|misfit| !matches!(misfit.status, 400 | 422))
        else {
            return;
        };
        let others = match self.misfits.len() - 1 {
            0 => String::new(),
            count => format!(", nor do refusals fit {count} more"),
        };
        let message =
            format!("the server's own {status} is a problem document, which does not fit this response{others}");
        let sample = schema.and_then(|schema| self.models.sample(schema, view)).map(|sample| sample.to_string());
        let body = match sample.filter(|sample| sample.len() <= MAX_SHOWN_SAMPLE) {
            Some(sample) => format!("axum::Json(serde_json::json!({sample}))"),
            None => "your_body(&refusal)".to_owned(),
        };
        let help = format!(
            "fill the declared body from `refusal.detail()` and `refusal.faults()`: `routes(api).on_refusal(|refusal| \
             match refusal.status().as_u16() {{ {status} => (refusal.status(), {body}).into_response(), \
             _ => refusal.into_response() }})`"
        );
        self.models.report.note(location, message, help);
    }
}
