//! The path parameters of a request, for a layer.

use std::borrow::Cow;
use std::fmt;

use http::Uri;

use super::endpoint::Endpoint;
use crate::grammar::percent::Escaping;
use crate::wire::descriptor::{Operation, Place};
use crate::wire::path;

/// The path parameters of a request, by the spec's own names.
///
/// A layer added through [`Routes`](crate::Routes) finds it in the request's extensions. axum's `Path` does not serve
/// there: it has the names of the first router with that route, and knows nothing of `{name}.{ext}`.
///
/// The values are text with its escapes decoded. They are not yet checked against their schemas.
///
/// It needs the cargo feature `server`.
///
/// ```
/// use axum::extract::Request;
/// use specbake::PathParameters;
///
/// fn tenant(request: &Request) -> Option<String> {
///     Some(request.extensions().get::<PathParameters>()?.get("tenantId")?.into_owned())
/// }
/// ```
#[derive(Clone)]
pub struct PathParameters {
    operation: &'static Operation,
    base_segments: usize,
    uri: Uri,
}

impl PathParameters {
    pub(super) fn new(endpoint: &Endpoint, uri: Uri) -> Self {
        Self { operation: endpoint.operation, base_segments: endpoint.base_segments, uri }
    }

    /// The value of the parameter `name`. It is `None` if there is none, or if its escapes are malformed, which the
    /// operation then refuses.
    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        let raw = path::capture(self.operation.segments, self.uri.path(), self.base_segments, name)?;
        Escaping::Percent.decode(raw).ok()
    }

    /// Each name with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Cow<'_, str>)> {
        let declared = self.operation.parameters.iter().filter(|parameter| parameter.place == Place::Path);
        declared.filter_map(|parameter| Some((parameter.name, self.get(parameter.name)?)))
    }
}

impl fmt::Debug for PathParameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
