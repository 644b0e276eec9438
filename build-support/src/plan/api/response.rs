//! The variants of `Output`.

use std::collections::BTreeSet;

use super::content::Use;
use super::same_shape::are_twins;
use super::{Context, Example, Response, paragraphs, status};
use crate::plan::models::View;
use crate::spec::{self, SchemaId, Spec, Status};

/// The server sets these from the body.
const FRAMING_HEADERS: [&str; 2] = ["content-length", "transfer-encoding"];

fn bounds(status: Status) -> (u16, u16) {
    match status {
        Status::Code(code) => (code, code),
        Status::Range(digit) => (u16::from(digit) * 100, u16::from(digit) * 100 + 99),
        Status::Default => (200, 599),
    }
}

/// The status with which the mock answers, and its response: the lowest status that is declared, a success if there is one.
fn mocked(responses: &[&spec::Response]) -> Option<(usize, u16)> {
    let has_status = |status| responses.iter().position(|response| response.status == status);
    let lowest = |range: std::ops::Range<u16>| {
        let codes = responses.iter().enumerate().map(|(position, response)| (position, bounds(response.status).0));
        codes
            .filter(|(position, code)| range.contains(code) && responses[*position].status != Status::Default)
            .min_by_key(|(_, code)| *code)
    };
    lowest(200..400).or_else(|| Some((has_status(Status::Default)?, 200))).or_else(|| lowest(400..600))
}

impl Context<'_, '_> {
    pub(super) fn responses(
        &mut self,
        operation: &spec::Operation,
        stem: &str,
        view: View,
    ) -> (Vec<Response>, Option<Example>) {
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
        let mocked = mocked(&written).filter(|_| self.options.mock);
        let (mut responses, mut example) = (Vec::<Response>::new(), None);
        let all = &written;
        for (position, written) in all.iter().enumerate() {
            let is_head = operation.method == "HEAD";
            let is_framing =
                |header: &&spec::Parameter| FRAMING_HEADERS.iter().any(|name| header.name.eq_ignore_ascii_case(name));
            let headers: Vec<_> = written.headers.iter().filter(|header| is_head || !is_framing(header)).collect();
            let status = mocked.filter(|(chosen, _)| *chosen == position).map(|(_, status)| status);
            let mut response = self.response(written, &headers, stem, view, is_head, status.is_some());
            response.looks =
                all[..position].iter().position(|earlier| look_alike(self.spec, earlier, written)).unwrap_or(position);
            if let Some(status) = status {
                let text = |value: Option<&serde_json::Value>| value.map(ToString::to_string).unwrap_or_default();
                let headers = headers.iter().map(|header| text(self.header_example(header).as_ref())).collect();
                let variants = response.content.iter().flat_map(|content| &content.variants);
                example = Some(Example {
                    status,
                    headers,
                    bodies: variants.map(|variant| text(variant.example.as_ref())).collect(),
                });
            }
            responses.push(response);
        }
        (responses, example)
    }

    fn response(
        &mut self,
        written: &spec::Response,
        headers: &[&spec::Parameter],
        stem: &str,
        view: View,
        is_head: bool,
        wants_example: bool,
    ) -> Response {
        let (name, (first, last)) = (status::variant(written.status), bounds(written.status));
        let place = format!("{stem}{}", if written.status == Status::Code(200) { "Response" } else { &name });
        let is_bodiless = last < 200 || matches!((first, last), (204, 204) | (205, 205) | (304, 304));
        let has_shape = |schema| self.models.kinds(schema) != specbake::__private::Kinds::ANY;
        if is_bodiless && written.content.iter().filter_map(|media| media.schema).any(has_shape) {
            let message = format!("a response with the status {first} has no body in HTTP, so its content is left out");
            self.models.report.warn(&written.location, message, "remove the content, or use the status 200");
        }
        let usage = Use { place: &place, view, is_output: true, wants_example };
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
        Response { headers_name: format!("{name}Headers"), name, doc, first, last, content, headers, looks: 0 }
    }
}

/// Whether a client that expects one would take the other.
fn look_alike(spec: &Spec, left: &spec::Response, right: &spec::Response) -> bool {
    let same = |left: Option<SchemaId>, right: Option<SchemaId>| {
        left.zip(right).map_or(left == right, |(left, right)| are_twins(spec, left, right))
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
