//! The variants of `Output`.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::content::Use;
use super::same_shape::have_same_shape;
use super::{Context, Example, RefusalBody, Response, mock, paragraphs, status};
use crate::plan::models::View;
use crate::spec::{self, SchemaId, Spec, Status};

/// The server sets these from the body.
const FRAMING_HEADERS: [&str; 2] = ["content-length", "transfer-encoding"];

/// The first and last status that a response is declared for.
pub(super) fn bounds(status: Status) -> (u16, u16) {
    match status {
        Status::Code(code) => (code, code),
        Status::Range(digit) => (u16::from(digit) * 100, u16::from(digit) * 100 + 99),
        Status::Default => (200, 599),
    }
}

impl Context<'_, '_> {
    pub(super) fn responses(
        &mut self,
        operation: &spec::Operation,
        stem: &str,
        view: View,
    ) -> (Vec<Response>, Vec<Example>) {
        let anything = spec::Response {
            location: operation.location.clone(),
            status: Status::Default,
            description: Some("The spec declares no response.".to_owned()),
            headers: Vec::new(),
            content: Vec::new(),
        };
        let mut written: Vec<_> = operation.responses.iter().collect();
        written.sort_by_key(|response| response.status);
        written.dedup_by_key(|response| response.status);
        written.extend(written.is_empty().then_some(&anything));
        let (mut responses, mut examples) = (Vec::<Response>::new(), Vec::new());
        let all = &written;
        for (position, written) in all.iter().enumerate() {
            let is_head = operation.method == "HEAD";
            let is_framing =
                |header: &&spec::Parameter| FRAMING_HEADERS.iter().any(|name| header.name.eq_ignore_ascii_case(name));
            let headers: Vec<_> = written.headers.iter().filter(|header| is_head || !is_framing(header)).collect();
            let mut response = self.response(written, &headers, stem, view, is_head);
            response.except = other_forms(self.spec, written, &all[..position]);
            if operation.responses.is_empty() {
                // The spec says nothing of this response, and so does not say that it has no body.
                response.refusal_body = Some(RefusalBody::Problem);
            } else if self.options.server {
                response.refusal_body = self.refusal_body(operation, written, &response, view);
            }
            if self.options.mock
                && let Some(status) = mock::status_of(all, written.status)
            {
                let headers: Vec<_> = headers.iter().map(|header| self.header_example(header)).collect();
                examples.extend(mock::answers(status, &headers, &response));
            }
            responses.push(response);
        }
        // The mock's usual answer is the first: that of the lowest status, with no name.
        examples.sort_by_key(|example| example.status);
        (responses, examples)
    }

    fn response(
        &mut self,
        written: &spec::Response,
        headers: &[&spec::Parameter],
        stem: &str,
        view: View,
        is_head: bool,
    ) -> Response {
        let (name, (first, last)) = (status::variant(written.status), bounds(written.status));
        let place = format!("{stem}{}", if written.status == Status::Code(200) { "Response" } else { &name });
        let is_bodiless = last < 200 || matches!((first, last), (204, 204) | (205, 205) | (304, 304));
        let has_shape = |schema| self.models.kinds(schema) != specbake::__private::Kinds::ANY;
        if is_bodiless && written.content.iter().filter_map(|media| media.schema).any(has_shape) {
            let message = format!("a response with the status {first} has no body in HTTP, so its content is left out");
            self.models.report.warn(&written.location, message, "remove the content, or use the status 200");
        }
        let usage = Use { place: &place, view, is_output: true, wants_example: self.options.mock };
        let has_body = !is_bodiless && !is_head && !written.content.is_empty();
        let content = has_body.then(|| self.content(&written.content, &format!("{name}Body"), usage));
        let label = match written.status {
            Status::Code(code) => format!("{code}:"),
            Status::Range(digit) => format!("{digit}XX:"),
            Status::Default => "Any other status:".to_owned(),
        };
        let doc = format!("{label} {}", paragraphs([written.description.as_deref()]));
        let headers = self.fields(headers, &place, View::Response);
        let doc = doc.trim_end().trim_end_matches(':').to_owned();
        Response {
            headers_name: format!("{name}Headers"),
            name,
            doc,
            first,
            last,
            content,
            headers,
            except: Vec::new(),
            refusal_body: None,
        }
    }
}

/// The statuses in the range of `own` for which a client expects another form. `narrower` are the responses before it.
fn other_forms(spec: &Spec, own: &spec::Response, narrower: &[&spec::Response]) -> Vec<RangeInclusive<u16>> {
    let (first, last) = bounds(own.status);
    if first == last {
        return Vec::new();
    }
    let owners: Vec<_> = narrower.iter().map(|other| (bounds(other.status), look_alike(spec, other, own))).collect();
    let is_taken = |status: &u16| {
        let owner = owners.iter().find(|((first, last), _)| (first..=last).contains(&status));
        owner.is_some_and(|(_, is_alike)| !is_alike)
    };
    let mut ranges: Vec<RangeInclusive<u16>> = Vec::new();
    for status in (first..=last).filter(is_taken) {
        match ranges.last_mut() {
            Some(range) if range.end() + 1 == status => *range = *range.start()..=status,
            _ => ranges.push(status..=status),
        }
    }
    ranges
}

/// Whether a client that expects one would take the other.
fn look_alike(spec: &Spec, left: &spec::Response, right: &spec::Response) -> bool {
    let same = |left: Option<SchemaId>, right: Option<SchemaId>| {
        left.zip(right).map_or(left == right, |(left, right)| have_same_shape(spec, left, right))
    };
    let same_media = |(left, right): (&spec::Media, &spec::Media)| {
        left.media_type == right.media_type
            && same(left.schema, right.schema)
            && same(left.item_schema, right.item_schema)
    };
    let required = |response: &spec::Response| {
        response
            .headers
            .iter()
            .filter(|header| header.required)
            .map(|header| header.name.to_lowercase())
            .collect::<BTreeSet<_>>()
    };
    left.content.len() == right.content.len()
        && left.content.iter().zip(&right.content).all(same_media)
        && required(left) == required(right)
}
