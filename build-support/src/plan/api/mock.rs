//! The answers that the mock can give to an operation: one for each response, and one for each named example.

use std::collections::HashSet;

use serde_json::Value as Json;

use super::response::bounds;
use super::{Example, Response, Variant};
use crate::spec::{self, Status};

/// The status with which the mock sends the response for `own`, unless the request names one.
///
/// It must be one that no narrower response of `all` is declared for: beside `400`, `4XX` is sent as 401. `default` is
/// 200 if the operation declares no success, and an error otherwise.
pub(super) fn status_of(all: &[&spec::Response], own: Status) -> Option<u16> {
    let covers = |status: Status, code: u16| (bounds(status).0..=bounds(status).1).contains(&code);
    // Codes sort before ranges, and ranges before `default`.
    let narrower = || all.iter().map(|response| response.status).filter(|status| *status < own);
    let has_success = narrower().any(|status| (200..400).contains(&bounds(status).0));
    let start = if own == Status::Default && has_success { 500 } else { 200 };
    let mut codes = (start..600).chain(400..500);
    codes.find(|code| covers(own, *code) && !narrower().any(|status| covers(status, *code)))
}

/// The answers for one response. `headers` has the value of each header that is sent.
pub(super) fn answers(status: u16, headers: &[Option<Json>], response: &Response) -> Vec<Example> {
    let text = |value: Option<&Json>| value.map(Json::to_string).unwrap_or_default();
    let variants: &[Variant] = response.content.as_ref().map_or(&[], |content| &content.variants);
    let answer = |name: Option<&String>| {
        let body = |variant: &Variant| match name {
            Some(name) => text(variant.named_examples.iter().find(|(key, _)| key == name).map(|(_, value)| value)),
            None => text(variant.example.as_ref()),
        };
        let headers = headers.iter().map(|value| text(value.as_ref())).collect();
        Example { status, name: name.cloned(), headers, bodies: variants.iter().map(body).collect() }
    };
    let mut seen = HashSet::new();
    let names = variants.iter().flat_map(|variant| &variant.named_examples).map(|(name, _)| name);
    std::iter::once(None).chain(names.filter(|name| seen.insert(*name)).map(Some)).map(answer).collect()
}
