//! The builder of a client. A setter never fails: the first error is kept for `build` to return.

use std::fmt;
use std::sync::Arc;

use bytes::Bytes;
use http::{HeaderMap, HeaderName, HeaderValue};
use tower_service::Service;

use super::address::{Addresses, Overrides, Servers};
use super::call::Caller;
use super::credential::{Credential, Fetch, Keyring, Source};
use super::error::{Error, ErrorKind};
use super::transport::Transport;
use crate::wire::BoxError;
use crate::wire::descriptor::Operation;
use crate::wire::limits::Limits;
use crate::wire::stream::ByteStream;

/// All that a client keeps of its builder, so that `to_builder` can start from it.
#[derive(Clone, Default)]
pub(super) struct Settings {
    pub servers: Option<&'static Servers>,
    pub overrides: Overrides,
    pub keyring: Keyring,
    pub headers: HeaderMap,
    pub limits: Limits,
    pub operation_limits: Vec<(&'static Operation, Limits)>,
}

/// The settings of the generated client `C`: `Client::builder()`, or `client.to_builder()`.
///
/// They are here and not on `Client`, so that none can take the name of an operation.
#[must_use]
pub struct Builder<C> {
    settings: Settings,
    transport: Option<Transport>,
    /// The first setting that could not be taken.
    failure: Option<Error>,
    /// The constructor of the generated `Client`.
    wrap: fn(Caller) -> C,
}

impl<C> Builder<C> {
    pub(super) fn new(settings: Settings, transport: Option<Transport>, wrap: fn(Caller) -> C) -> Self {
        Self { settings, transport, failure: None, wrap }
    }

    /// The server to call, in place of the spec's first.
    ///
    /// A URL with a path, such as `https://example.com/v2`, replaces the spec's base path. One without keeps it.
    pub fn url(mut self, url: impl AsRef<str>) -> Self {
        self.settings.overrides.url = Some(url.as_ref().to_owned());
        self
    }

    /// Calls under `path`, whatever the spec and the URL say. An operation with `servers` of its own keeps theirs.
    pub fn base_path(mut self, path: &str) -> Self {
        self.settings.overrides.base_path = Some(path.to_owned());
        self
    }

    /// The server of one operation, with its base path.
    pub fn operation_url(mut self, operation: &'static Operation, url: impl AsRef<str>) -> Self {
        self.settings.overrides.operations.push((operation, url.as_ref().to_owned()));
        self
    }

    /// Sends with a reqwest client that has your TLS, timeouts and proxies.
    ///
    /// It takes the builder, in order to replace its redirect policy: a finished `reqwest::Client`
    /// would carry an API key to whatever host a redirect names.
    pub fn reqwest(mut self, builder: reqwest::ClientBuilder) -> Self {
        match Transport::reqwest(builder) {
            Ok(transport) => self.transport = Some(transport),
            Err(error) => drop(self.failure.get_or_insert(error)),
        }
        self
    }

    /// Sends to a tower service. With an `axum::Router`, no socket is opened and no URL is needed.
    ///
    /// The service gets absolute URIs and the credentials. It must not follow redirects itself.
    pub fn service<S, B>(mut self, service: S) -> Self
    where
        S: Service<http::Request<ByteStream>, Response = http::Response<B>> + Clone + Send + Sync + 'static,
        S::Error: Into<BoxError>,
        S::Future: Send,
        B: http_body::Body<Data = Bytes> + Send + 'static,
        B::Error: Into<BoxError>,
    {
        self.transport = Some(Transport::service(service));
        self
    }

    /// Adds a credential from the spec's `credentials` module, in place of an earlier one for its scheme.
    ///
    /// It is sent only with the operations that ask for that scheme.
    pub fn credential(mut self, credential: Credential<C>) -> Self {
        self.settings.keyring.0.insert(credential.secret.scheme, Source::Fixed(credential.secret));
        self
    }

    /// Adds a credential that `token` gets anew for each call, as for a token that expires.
    ///
    /// `scheme` is a function of the spec's `credentials` module. `token` runs only for the operations
    /// that are sent with that scheme. Its result is not kept, so it should cache a token that is costly
    /// to get. If it fails, the call fails with [`ErrorKind::Credential`].
    ///
    /// ```
    /// # use specbake::client::{Builder, Credential};
    /// # async fn current_token() -> std::io::Result<String> { Ok("token".to_owned()) }
    /// # fn example<C: 'static>(builder: Builder<C>, bearer: fn(String) -> Credential<C>) {
    /// let builder = builder.credential_with(bearer, || current_token());
    /// # }
    /// ```
    pub fn credential_with<T, E>(
        mut self,
        scheme: impl Fn(String) -> Credential<C> + Clone + Send + Sync + 'static,
        token: impl Fn() -> T + Send + Sync + 'static,
    ) -> Self
    where
        T: Future<Output = Result<String, E>> + Send + 'static,
        E: Into<BoxError>,
    {
        // The generated function tells which scheme it is for only through the credential that it makes.
        let position = scheme(String::new()).secret.scheme;
        let fetch: Fetch = Arc::new(move || {
            let (scheme, token) = (scheme.clone(), token());
            Box::pin(async move { Ok(scheme(token.await.map_err(Into::into)?).secret) })
        });
        self.settings.keyring.0.insert(position, Source::Fetched(fetch));
        self
    }

    /// Sets a header for every request that does not have one of that name. `Debug` never shows its value.
    pub fn header(mut self, name: impl AsRef<str>, value: impl AsRef<[u8]>) -> Self {
        let name = name.as_ref();
        let problem = match (HeaderName::try_from(name), HeaderValue::from_bytes(value.as_ref())) {
            (Ok(name), Ok(mut value)) => {
                value.set_sensitive(true);
                self.settings.headers.insert(name, value);
                return self;
            }
            (Ok(_), Err(_)) => format!("the header {name} cannot hold a control character"),
            (Err(_), _) => "a header's name has a character that HTTP does not allow there".to_owned(),
        };
        self.failure.get_or_insert(Error::new(ErrorKind::Setup, problem));
        self
    }

    /// Sets the limits of every operation's responses.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    /// Sets the limits of one operation's responses, which win over [`Builder::limits`].
    pub fn operation_limits(mut self, operation: &'static Operation, limits: Limits) -> Self {
        self.settings.operation_limits.push((operation, limits));
        self
    }

    /// The client.
    ///
    /// # Errors
    ///
    /// If a URL or header is malformed, if there is no URL to call, or if reqwest cannot build its client.
    pub fn build(self) -> Result<C, Error> {
        let Self { settings, transport, failure, wrap } = self;
        failure.map_or(Ok(()), Err)?;
        let is_service = matches!(transport, Some(Transport::Service(_)));
        let addresses = Addresses::new(settings.servers, &settings.overrides, is_service);
        let addresses = addresses.map_err(|problem| Error::new(ErrorKind::Setup, problem))?;
        Ok(wrap(Caller::new(settings, addresses, transport.map_or_else(Transport::plain, Ok)?)))
    }
}

impl<C> fmt::Debug for Builder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("limits", &self.settings.limits).finish_non_exhaustive()
    }
}
