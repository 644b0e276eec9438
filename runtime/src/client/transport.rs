//! Sends one request, with reqwest or with a tower service. Neither follows redirects here.

use std::future::poll_fn;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use futures_util::future::BoxFuture;
use http_body_util::BodyExt;
use http_body_util::combinators::UnsyncBoxBody;
use tower_service::Service;

use super::error::{Error, ErrorKind};
use super::request::Request;
use crate::wire::BoxError;
use crate::wire::body::Outgoing;
use crate::wire::stream::ByteStream;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);

pub(super) type Response = http::Response<UnsyncBoxBody<Bytes, BoxError>>;

type Answer = BoxFuture<'static, Result<Response, BoxError>>;

#[derive(Clone)]
pub(super) enum Transport {
    Reqwest(reqwest::Client),
    Service(Arc<dyn Fn(http::Request<ByteStream>) -> Answer + Send + Sync>),
}

fn boxed<B>(response: http::Response<B>) -> Response
where
    B: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    response.map(|body| body.map_err(Into::into).boxed_unsync())
}

impl Transport {
    /// The transport of a client whose builder was given none.
    pub fn plain() -> Result<Self, Error> {
        let agent = concat!("specbake/", env!("CARGO_PKG_VERSION"));
        Self::reqwest(reqwest::Client::builder().connect_timeout(CONNECT_TIMEOUT).user_agent(agent))
    }

    pub fn reqwest(builder: reqwest::ClientBuilder) -> Result<Self, Error> {
        let built = builder.redirect(reqwest::redirect::Policy::none()).build();
        built.map(Self::Reqwest).map_err(|why| Error::new(ErrorKind::Setup, "reqwest cannot be set up").caused_by(why))
    }

    pub fn service<S, B>(service: S) -> Self
    where
        S: Service<http::Request<ByteStream>, Response = http::Response<B>, Error: Into<BoxError>, Future: Send>,
        S: Clone + Send + Sync + 'static,
        B: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    {
        Self::Service(Arc::new(move |request| {
            let mut service = service.clone();
            Box::pin(async move {
                poll_fn(|cx| service.poll_ready(cx).map_err(Into::<BoxError>::into)).await?;
                service.call(request).await.map(boxed).map_err(Into::into)
            })
        }))
    }

    pub async fn send(&self, Request { url, mut head, body }: Request) -> Result<Response, Error> {
        head.uri = url.as_str().parse().map_err(|why| Error::new(ErrorKind::Request, format!("the URL: {why}")))?;
        let sent = match self {
            Self::Reqwest(client) => {
                let body = match body {
                    Outgoing::Empty => reqwest::Body::default(),
                    Outgoing::Buffered(bytes) => bytes.into(),
                    Outgoing::Stream(stream) => reqwest::Body::wrap(stream),
                };
                let sending = async { client.execute(http::Request::from_parts(head, body).try_into()?).await };
                sending.await.map(|response| boxed(response.into())).map_err(BoxError::from)
            }
            Self::Service(call) => {
                let body = match body {
                    Outgoing::Empty => ByteStream::default(),
                    Outgoing::Buffered(bytes) => bytes.into(),
                    Outgoing::Stream(stream) => stream,
                };
                call(http::Request::from_parts(head, body)).await
            }
        };
        sent.map_err(|why| Error::new(ErrorKind::Transport, summary(&*why)).caused_by(why))
    }
}

/// The message for a request that failed.
///
/// Without a TLS feature, reqwest says that an `https` URL is invalid. That misleads, so the real cause is named.
fn summary(error: &(dyn std::error::Error + 'static)) -> &'static str {
    let mut chain = std::iter::successors(Some(error), |error| error.source());
    match chain.any(|error| error.to_string().ends_with("scheme is not http")) {
        true => "https needs TLS: add reqwest to Cargo.toml, with its default features or another TLS feature",
        false => "no response arrived",
    }
}
