//! Credentials: which of a client's go with an operation, and where in the request each one is put.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use futures_util::future::BoxFuture;
use http::header::{AUTHORIZATION, COOKIE};
use http::{HeaderMap, HeaderName, HeaderValue};

use super::error::{Error, ErrorKind};
use super::request::Request;
use crate::grammar::percent::{Escaping, encode};
use crate::wire::BoxError;
use crate::wire::descriptor::{Carrier, Operation, Place, Requirement};

/// A credential for one security scheme of the client `C`. `Debug` does not show it.
///
/// A spec's `credentials` module has a function for each scheme, which makes one.
#[must_use = "give it to `Builder::credential`"]
pub struct Credential<C> {
    pub(super) secret: Secret,
    client: PhantomData<fn() -> C>,
}

#[derive(Clone)]
pub(super) struct Secret {
    /// The position of its scheme among the spec's.
    pub scheme: usize,
    username: String,
    /// A token, or the password.
    text: String,
}

impl<C> Credential<C> {
    #[doc(hidden)]
    pub fn __new(scheme: usize, username: String, text: String) -> Self {
        Self { secret: Secret { scheme, username, text }, client: PhantomData }
    }
}

impl<C> Clone for Credential<C> {
    fn clone(&self) -> Self {
        Self { secret: self.secret.clone(), client: PhantomData }
    }
}

impl<C> fmt::Debug for Credential<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Credential").finish_non_exhaustive()
    }
}

/// Gets a secret for one call.
pub(super) type Fetch = Arc<dyn Fn() -> BoxFuture<'static, Result<Secret, BoxError>> + Send + Sync>;

/// Where the secret of a scheme comes from.
#[derive(Clone)]
pub(super) enum Source {
    Fixed(Secret),
    Fetched(Fetch),
}

/// A client's credentials, by the position of their scheme among the spec's.
#[derive(Clone, Default)]
pub(super) struct Keyring(pub BTreeMap<usize, Source>);

impl Keyring {
    /// Of the alternatives that the client can meet, the first with the most schemes.
    ///
    /// If it can meet none, the first for which it has some credential: the other schemes of that
    /// alternative may be met by a header or a client certificate.
    fn choose(&self, operation: &Operation) -> &'static [Requirement] {
        let holds = |needed: &Requirement| self.0.contains_key(&needed.scheme.index);
        let mut partly_met = operation.security.iter().copied().filter(|alternative| alternative.iter().any(holds));
        let met = partly_met.clone().filter(|alternative| alternative.iter().all(holds));
        // `max_by_key` takes the last of equals, hence `rev`.
        met.rev().max_by_key(|alternative| alternative.len()).or_else(|| partly_met.next()).unwrap_or_default()
    }

    /// The secrets for one call of `operation`. Only those that it needs are fetched.
    pub async fn secrets(&self, operation: &Operation) -> Result<Secrets, Error> {
        let mut secrets = Vec::new();
        for Requirement { scheme, .. } in self.choose(operation) {
            let secret = match self.0.get(&scheme.index) {
                Some(Source::Fixed(secret)) => secret.clone(),
                Some(Source::Fetched(fetch)) => fetch()
                    .await
                    .map_err(|why| Error::new(ErrorKind::Credential, "no credential could be had").caused_by(why))?,
                None => continue,
            };
            secrets.push((scheme.carrier, secret));
        }
        Ok(Secrets(secrets))
    }
}

/// The secrets of one call, each with its place in the request.
pub(super) struct Secrets(Vec<(Carrier, Secret)>);

impl Secrets {
    /// Puts the credentials in, in place of what the request has under their names.
    pub fn sign(&self, request: &mut Request) -> Result<(), String> {
        let mut headers = HeaderMap::new();
        for (carrier, Secret { username, text, .. }) in &self.0 {
            let (name, value) = match *carrier {
                Carrier::Basic if username.contains(':') => return Err("a user name cannot hold `:`".to_owned()),
                Carrier::Basic => (AUTHORIZATION, format!("Basic {}", STANDARD.encode(format!("{username}:{text}")))),
                _ if text.is_empty() => return Err("a token or API key is empty".to_owned()),
                Carrier::Authorization(word) => (AUTHORIZATION, format!("{word} {text}")),
                Carrier::Key(Place::Header, name) => {
                    (HeaderName::try_from(name).map_err(|error| error.to_string())?, text.clone())
                }
                Carrier::Key(Place::Cookie, name) => {
                    set_cookie(&mut request.head.headers, name, text)?;
                    continue;
                }
                Carrier::Key(_, name) => {
                    set_pair(&mut request.url, name, text);
                    continue;
                }
                Carrier::Nowhere => continue,
            };
            headers.append(name, sensitive(value.as_bytes())?);
        }
        request.head.headers.extend(headers);
        Ok(())
    }
}

/// A header value that `Debug` hides, and that HTTP/2 does not compress.
fn sensitive(text: &[u8]) -> Result<HeaderValue, &'static str> {
    let value = HeaderValue::from_bytes(text);
    let mut value = value.map_err(|_| "a token or API key holds a control character, such as a line break")?;
    value.set_sensitive(true);
    Ok(value)
}

/// Sets one cookie, and keeps the others.
fn set_cookie(headers: &mut HeaderMap, name: &str, key: &str) -> Result<(), &'static str> {
    if key.contains(';') {
        return Err("an API key in a cookie cannot hold `;`");
    }
    let (start, own) = (format!("{name}="), format!("{name}={key}"));
    let pairs = headers.get_all(COOKIE).into_iter().flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
    let others = pairs.map(<[u8]>::trim_ascii).filter(|pair| !pair.is_empty() && !pair.starts_with(start.as_bytes()));
    let line = others.chain([own.as_bytes()]).collect::<Vec<_>>().join(&b"; "[..]);
    headers.insert(COOKIE, sensitive(&line)?);
    Ok(())
}

/// Sets one pair of the query, and keeps the others.
fn set_pair(url: &mut reqwest::Url, name: &str, key: &str) {
    let own = format!("{}={}", encode(name, "-._~"), encode(key, "-._~"));
    let is_own = |pair: &str| Escaping::Form.decode(pair.split('=').next().unwrap_or(pair)).is_ok_and(|it| it == name);
    let others = url.query().unwrap_or_default().split('&').filter(|pair| !pair.is_empty() && !is_own(pair));
    url.set_query(Some(&others.chain([own.as_str()]).collect::<Vec<_>>().join("&")));
}
