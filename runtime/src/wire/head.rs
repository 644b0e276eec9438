//! A request's method, URI, headers and extensions.

use std::borrow::Cow;
use std::fmt;

use http::header::ACCEPT;
use http::request::Parts;
use http::{Extensions, HeaderMap, Method, Uri};

use crate::grammar::media_type::preferred;

/// The method, URI, headers and extensions of a request: `input.head`.
///
/// Its `Debug` shows neither the query nor a header's value, since they may hold credentials.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
#[derive(Clone)]
pub struct Head(pub(crate) Parts);

impl Head {
    /// The method. It is `HEAD` where a `GET` handler answers such a request.
    pub fn method(&self) -> &Method {
        &self.0.method
    }

    /// The URI, without the prefix under which the router is nested.
    pub fn uri(&self) -> &Uri {
        &self.0.uri
    }

    /// Every header, declared or not.
    pub fn headers(&self) -> &HeaderMap {
        &self.0.headers
    }

    /// The headers, to change.
    pub fn headers_mut(&mut self) -> &mut HeaderMap {
        &mut self.0.headers
    }

    /// What the server and its layers have attached.
    pub fn extensions(&self) -> &Extensions {
        &self.0.extensions
    }

    /// The extensions, to change.
    pub fn extensions_mut(&mut self) -> &mut Extensions {
        &mut self.0.extensions
    }

    /// The media type that `Accept` wants most, or the first of several that it wants as much.
    pub fn preferred<'a>(&self, offered: &[&'a str]) -> Option<&'a str> {
        preferred(&self.accept(), offered.iter().copied(), |offer| offer)
    }

    /// All lines of `Accept` as one, which is empty if there are none.
    pub(crate) fn accept(&self) -> Cow<'_, str> {
        let mut lines = self.0.headers.get_all(ACCEPT).into_iter().filter_map(|line| line.to_str().ok());
        let first = Cow::Borrowed(lines.next().unwrap_or_default());
        lines.fold(first, |all, line| all + "," + line)
    }

    /// The pairs of every `Cookie` line, as they were sent.
    pub(crate) fn cookies(&self) -> impl Iterator<Item = (&str, &str)> {
        let lines = self.0.headers.get_all(http::header::COOKIE).into_iter();
        let pairs = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
        let pairs = pairs.filter_map(|pair| str::from_utf8(pair).ok()?.split_once('='));
        pairs.map(|(name, value)| (name.trim_ascii(), value.trim_ascii()))
    }

    #[inline]
    pub(crate) fn query(&self) -> &str {
        self.0.uri.query().unwrap_or_default()
    }
}

impl Default for Head {
    #[inline]
    fn default() -> Self {
        Self(http::Request::new(()).into_parts().0)
    }
}

impl From<Parts> for Head {
    fn from(parts: Parts) -> Self {
        Self(parts)
    }
}

/// For running axum's extractors.
impl From<Head> for Parts {
    fn from(head: Head) -> Self {
        head.0
    }
}

impl fmt::Debug for Head {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Head")
            .field("method", &self.0.method)
            .field("path", &self.0.uri.path())
            .field("headers", &self.0.headers.keys().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
