//! Plans one operation from its parts.

use super::content::Use;
use super::{Context, Operation, RequestBody, Scheme, paragraphs, refusal, route, security};
use crate::plan::models::View;
use crate::plan::names::pascal;
use crate::spec;

impl Context<'_, '_> {
    pub(super) fn operation(
        &mut self,
        written: &spec::Operation,
        name: String,
        schemes: &[Scheme],
        is_webhook: bool,
    ) -> Operation {
        // The names of its inline schemas start with this.
        let stem = pascal(&name).trim_end_matches('_').to_owned();
        let (route, declared) = match is_webhook {
            true => {
                (route::of_webhook(&written.path), written.parameters.iter().map(std::borrow::Cow::Borrowed).collect())
            }
            false => self.route(written),
        };
        let (security, principals) = security::requirements(written, schemes);
        let (parameters, sections) = self.parameters(&declared, &stem);
        // The views are those of the API's own server, which sends a webhook's body and receives the answer.
        let (input, output) =
            if is_webhook { (View::Response, View::Request) } else { (View::Request, View::Response) };
        let body = written.body.as_ref().map(|body| {
            let view = if written.method == "PATCH" { View::Patch } else { input };
            let usage = Use { place: &format!("{stem}Body"), view, is_output: false, wants_example: false };
            let doc = paragraphs([body.description.as_deref().or(Some("The request's body."))]);
            RequestBody { doc, required: body.required, content: self.content(&body.content, "Body", usage) }
        });
        let (responses, examples) = self.responses(written, &stem, output);
        // A request that succeeds with no body does not depend on what its sender accepts.
        let mut successes =
            responses.iter().filter(|response| (200..300).contains(&response.first) && response.last < 300);
        let negotiates = match successes.clone().next() {
            Some(_) => successes.any(|response| response.content.is_some()),
            None => responses.iter().any(|response| response.content.is_some() && response.first < 400),
        };
        let line = format!("{} {}", written.method, written.path);
        let deprecated = written.deprecated.then_some("**Deprecated.**");
        let description = written.description.as_deref().filter(|text| Some(*text) != written.summary.as_deref());
        Operation {
            name,
            doc: paragraphs([written.summary.as_deref(), Some(&format!("`{line}`")), deprecated, description]),
            id: written.id.clone().unwrap_or(line),
            method: written.method.clone(),
            path: written.path.clone(),
            base_path: written.base_path.clone().filter(|own| !is_webhook && *own != self.spec.base_path),
            route,
            tags: written.tags.clone(),
            parameters,
            sections,
            body,
            responses,
            security,
            principals,
            invalid_status: refusal::invalid_status(written),
            negotiates,
            is_webhook,
            lenient_request: self.options.lenient && is_webhook,
            lenient_responses: self.options.lenient,
            examples,
        }
    }
}
