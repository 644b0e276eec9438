//! Responses and their headers.

use crate::load::At;
use crate::spec::lower::object::Object;
use crate::spec::lower::{Lowerer, Version, keys};
use crate::spec::{Parameter, Place, Response, Status};

fn status(key: &str) -> Option<Status> {
    match key.to_ascii_lowercase().as_bytes() {
        b"default" => Some(Status::Default),
        [first @ b'1'..=b'5', b'x', b'x'] => Some(Status::Range(first - b'0')),
        [b'1'..=b'5', _, _] => key.parse().ok().map(Status::Code),
        _ => None,
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn responses(&mut self, operation: &Object<'a>, produces: &[String]) -> Vec<Response> {
        let mut responses: Vec<Response> = Vec::new();
        for (key, at) in self.entries(operation, "responses").into_iter().filter(|(key, _)| !key.starts_with("x-")) {
            match status(key) {
                None => {
                    let help = "write a code from 100 to 599, a range such as `4XX`, or `default`";
                    self.report.warn(
                        &at.location,
                        format!("`{key}` is not a status, so this response is left out"),
                        help,
                    );
                }
                Some(status) if responses.iter().any(|known| known.status == status) => {
                    let message = format!("`{key}` is declared twice, so this response is left out");
                    self.report.warn(&at.location, message, "remove one of the two");
                }
                Some(status) => responses.push(self.response(status, at, produces)),
            }
        }
        responses
    }

    fn response(&mut self, status: Status, at: At<'a>, produces: &[String]) -> Response {
        let location = at.location.clone();
        let Some(response) = self.object(at, &keys::RESPONSE) else {
            return Response { location, status, description: None, headers: Vec::new(), content: Vec::new() };
        };
        let is_swagger = self.version == Version::Swagger;
        Response {
            status,
            description: self.text(&response, "description").or_else(|| self.text(&response, "summary")),
            headers: self.headers(&response),
            content: if is_swagger { self.swagger_content(&response, produces) } else { self.content(&response) },
            location: response.location,
        }
    }

    /// The headers of a response or a part. `Content-Type` is said by the media type.
    pub(super) fn headers(&mut self, holder: &Object<'a>) -> Vec<Parameter> {
        let mut headers: Vec<Parameter> = Vec::new();
        for (name, at) in self.entries(holder, "headers") {
            if headers.iter().any(|known| known.name.eq_ignore_ascii_case(name)) {
                let message = format!("the header `{name}` is declared twice, and the first is used");
                self.report.warn(&at.location, message, "remove one: the case of a header's name does not count");
            } else if !name.eq_ignore_ascii_case("content-type") && self.is_header_name(name, &at.location) {
                headers.extend(self.parameter_object(at).map(|header| self.parameter(name, Place::Header, &header)));
            }
        }
        headers
    }
}
