//! Works out the URL of a request, from the spec's servers and the user's settings.
//!
//! A URL has three parts: `https://shop.example` is the *origin*, `/v1` the *base path*, and `/items?page=2` the
//! *target*. The first two are settled when the client is built, and the target comes with each call.
//! No error here repeats a URL, since one may hold a secret.

use reqwest::Url;

use super::rival::{self, Rival};
use super::setting_of;
use crate::grammar::percent::path_literal;
use crate::wire::descriptor::Operation;

/// Where a spec says that it is served.
#[derive(Debug)]
pub struct Servers {
    pub url: Option<&'static str>,
    pub base_path: &'static str,
    /// The operations that name a host of their own.
    pub others: &'static [(&'static Operation, &'static str)],
    /// The operations of a Swagger spec whose own `schemes` allow only one of `http` and `https`.
    pub schemes: &'static [(&'static Operation, &'static str)],
    pub rivals: &'static [Rival],
}

/// The URLs and the base path that the user has set on the builder, not yet parsed.
#[derive(Clone, Default)]
pub(super) struct Overrides {
    pub url: Option<String>,
    pub base_path: Option<String>,
    pub operations: Vec<(&'static Operation, String)>,
}

/// What comes before each operation's path. No text here ends with a slash.
pub(super) struct Addresses {
    /// Only a sender of webhooks may have none.
    pub origin: Option<String>,
    base_path: String,
    /// The operations with a server of their own: its origin and base path.
    operations: Vec<(&'static Operation, String)>,
    /// The operations that are called at `origin` with another scheme, and the origin that results.
    origins: Vec<(&'static Operation, String)>,
    rivals: &'static [Rival],
}

/// Refuses a URL that is not HTTP, or that has a credential in it.
fn checked(url: Url) -> Result<Url, String> {
    if !matches!(url.scheme(), "http" | "https") {
        Err("the URL must start with http:// or https://".to_owned())
    } else if !url.username().is_empty() || url.password().is_some() {
        Err("the URL must not hold a user name or password: give them as a credential or a header".to_owned())
    } else {
        Ok(url)
    }
}

fn parse(url: &str) -> Result<Url, String> {
    checked(Url::parse(url).map_err(|why| format!("the URL must be one such as https://example.com/v1 ({why})"))?)
}

/// The origin and the path of a server's URL.
fn split(url: &str) -> Result<(String, String), String> {
    let url = parse(url)?;
    if url.query().is_some() || url.fragment().is_some() {
        return Err("a server's URL must have no query and no fragment".to_owned());
    }
    Ok((url.origin().ascii_serialization(), url.path().trim_end_matches('/').to_owned()))
}

/// `path` with its signs escaped, a slash at its start and none at its end.
fn escaped(path: &str) -> String {
    path.split('/').filter(|segment| !segment.is_empty()).map(|segment| format!("/{}", path_literal(segment))).collect()
}

/// Applies each operation's own scheme to `origin`, as long as that has the host and port of the spec's.
///
/// An `https` URL that the user has given is never turned into `http`.
fn origins_by_scheme(
    schemes: &[(&'static Operation, &str)],
    origin: &str,
    declared: &str,
    is_from_user: bool,
) -> Vec<(&'static Operation, String)> {
    let [host, declared_host] = [origin, declared].map(|origin| origin.rsplit("://").next().unwrap_or_default());
    let applying = schemes.iter().filter(|(_, scheme)| host == declared_host && (*scheme == "https" || !is_from_user));
    applying.map(|(operation, scheme)| (*operation, format!("{scheme}://{host}"))).collect()
}

impl Addresses {
    /// `servers` is `None` for a sender of webhooks. A service in this process needs no URL.
    pub fn new(servers: Option<&Servers>, overrides: &Overrides, is_service: bool) -> Result<Self, String> {
        let declared = servers.and_then(|servers| split(servers.url?).ok()).map(|(origin, _)| origin);
        let (origin, path) = match &overrides.url {
            Some(url) => split(url).map(|(origin, path)| (Some(origin), path))?,
            None => (declared.clone().or(is_service.then(|| "http://localhost".to_owned())), String::new()),
        };
        if origin.is_none() && servers.is_some() {
            return Err("the spec names no host, so the client needs a URL".to_owned());
        }
        // The user's base path comes first, then the path of the user's URL, then the spec's.
        let base_path = match &overrides.base_path {
            Some(own) => escaped(own),
            None if path.is_empty() => escaped(servers.map_or("", |servers| servers.base_path)),
            None => path,
        };
        // The hosts of single operations count only while the client calls the spec's own origin. Otherwise a
        // client of a test server would send some of its calls to the real ones.
        let others = servers.filter(|_| origin == declared).map_or(&[][..], |servers| servers.others);
        let mut operations: Vec<_> = others.iter().map(|(operation, url)| (*operation, (*url).to_owned())).collect();
        for (operation, url) in &overrides.operations {
            operations.push((operation, split(url).map(|(origin, path)| origin + &path)?));
        }
        let origins = servers.zip(origin.as_deref().zip(declared.as_deref()));
        let origins = origins.map_or_else(Vec::new, |(servers, (origin, declared))| {
            origins_by_scheme(servers.schemes, origin, declared, overrides.url.is_some())
        });
        Ok(Self { origin, base_path, operations, origins, rivals: servers.map_or(&[], |servers| servers.rivals) })
    }

    /// `target` is the operation's own path and query.
    pub fn of_operation(&self, operation: &Operation, target: &http::Uri) -> Result<Url, String> {
        rival::check(self.rivals, operation, target)?;
        let origin = setting_of(&self.origins, operation).or(self.origin.as_ref()).map_or("", String::as_str);
        let target = target.path_and_query().map_or("", |target| target.as_str());
        parse(&match (setting_of(&self.operations, operation), operation.base_path) {
            (Some(server), _) => format!("{server}{target}"),
            (None, Some(own)) => format!("{origin}{}{target}", escaped(own)),
            (None, None) => format!("{origin}{}{target}", self.base_path),
        })
    }

    /// The URL of a webhook. Its receiver has chosen the path, so only the query of `target` is added.
    pub fn of_receiver(&self, receiver: &str, target: &http::Uri) -> Result<Url, String> {
        let mut url = match &self.origin {
            Some(origin) if receiver.starts_with('/') => parse(&format!("{origin}{}{receiver}", self.base_path)),
            _ => parse(receiver),
        }?;
        let query = url.query().into_iter().chain(target.query()).collect::<Vec<_>>().join("&");
        url.set_query(Some(query.as_str()).filter(|query| !query.is_empty()));
        url.set_fragment(None);
        Ok(url)
    }
}
