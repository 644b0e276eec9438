//! Runs one request, from its head to its response.
//!
//! The cheap checks come first, so that a request which will be refused costs little: security, `Accept`, the size of
//! the query, and only then the body, the parameters and the handler.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::Request;
use axum::response::{IntoResponse, Response};
use futures_util::future::BoxFuture;
use futures_util::{FutureExt, TryStreamExt};
use http::header::VARY;
use http::{HeaderMap, HeaderValue, StatusCode};
use tracing::Instrument;

use super::challenge::{self, BearerVerdict};
use super::endpoint::{Endpoint, Responding};
use super::refusal::{Refusal, log_failure};
use super::security::{self, Admitted};
use crate::grammar::media_type::quality;
use crate::wire::body::Outgoing;
use crate::wire::descriptor::{Codec, Operation};
use crate::wire::error::{Chain, Result};
use crate::wire::fields::text::has_more_pairs;
use crate::wire::head::Head;
use crate::wire::message::{Decode, Encode, Reader, Writer};
use crate::wire::rejection::{Cause, Rejection};
use crate::wire::stream::ByteStream;

/// A running handler.
pub type Answer<'a> = BoxFuture<'a, Result<http::Response<Outgoing>>>;

/// Decodes the input and starts one handler. After `None`, the call's reader knows why it did not.
pub type Handler<A> = for<'a> fn(&'a A, &mut Call) -> Option<Answer<'a>>;

/// A request on its way to a handler.
pub struct Call {
    operation: &'static Operation,
    reader: Reader,
    principals: Vec<Admitted>,
    /// What `Security` said of each bearer token that was sent.
    bearers: Vec<BearerVerdict>,
    /// `Accept`, if a response has a choice of media types.
    accept: String,
}

impl Call {
    #[inline]
    pub fn input<I: Decode>(&mut self) -> Option<I> {
        I::decode(&mut self.reader)
    }

    /// Takes the principal for the handler's argument at this position.
    pub fn principal<P: 'static>(&mut self, argument: usize) -> Option<P> {
        let position = self.principals.iter().position(|admitted| admitted.argument == argument)?;
        self.principals.swap_remove(position).principal.downcast().ok().map(|principal| *principal)
    }

    /// Wraps the running handler, so that its output is encoded when it is ready.
    #[inline]
    pub fn answer<'a, O: Encode>(
        &mut self,
        handler: impl Future<Output = Result<O>> + Send + 'a,
    ) -> Option<Answer<'a>> {
        let (operation, accept) = (self.operation, std::mem::take(&mut self.accept));
        Some(Box::pin(handler.map(move |output| {
            let mut writer = Writer::new(operation, accept);
            output?.encode(&mut writer);
            Ok(writer.into_response()?)
        })))
    }
}

/// The `Accept` header, or empty text if it decides nothing. It is `None` if it rules out every response.
#[inline]
fn negotiate(operation: &Operation, head: &Head) -> Option<String> {
    let accept = head.accept();
    if accept.is_empty() || accept == "*/*" {
        return Some(String::new());
    }
    let mut offers = operation.responses.iter().flat_map(|response| response.content);
    let acceptable =
        !operation.negotiates || offers.any(|media| media.name == accept || quality(&accept, media.name) > 0);
    acceptable.then(|| if operation.has_choice_of_media() { accept.into_owned() } else { String::new() })
}

impl Operation {
    /// Whether some response has several media types, so that `Accept` may decide which is sent.
    #[inline]
    fn has_choice_of_media(&self) -> bool {
        self.responses.iter().any(|response| response.content.len() > 1)
    }
}

/// Tells caches that another `Accept` may get another answer, unless the handler has said so.
fn vary_by_accept(headers: &mut HeaderMap) {
    let mut names = headers.get_all(VARY).iter().flat_map(|line| line.to_str().unwrap_or_default().split(','));
    if !names.any(|name| name.trim() == "*" || name.trim().eq_ignore_ascii_case("accept")) {
        headers.append(VARY, HeaderValue::from_static("Accept"));
    }
}

/// No bytes, for which axum writes no `Content-Length: 0`.
pub(super) fn empty_of_unknown_length() -> Body {
    Body::from_stream(futures_util::stream::empty::<std::io::Result<bytes::Bytes>>())
}

impl Endpoint {
    pub(super) fn serve(self: Arc<Self>, request: Request) -> Responding {
        let operation = self.operation;
        let span = tracing::info_span!(
            target: "specbake",
            "request",
            operation = operation.id,
            method = request.method().as_str(),
            route = self.route,
            status = tracing::field::Empty,
        );
        let (parts, body) = request.into_parts();
        let mut reader = Reader::request(operation, Head(parts), self.settings.limits);
        reader.base_segments = self.base_segments;
        let mut call = Call { operation, reader, principals: Vec::new(), bearers: Vec::new(), accept: String::new() };
        // Keep this future under 1,000 bytes. For a larger block, glibc first merges all the small ones that are free,
        // which adds about 5% to a small request.
        Box::pin(async move {
            let mut response = match self.run(&mut call, body).instrument(span.clone()).await {
                Ok(response) => self.send(response),
                Err(refusal) => span.in_scope(|| self.refuse(refusal)),
            };
            if matches!(response.status(), StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN) {
                challenge::add(&mut response, operation, &call.bearers);
            }
            if operation.has_choice_of_media() || response.status() == StatusCode::NOT_ACCEPTABLE {
                vary_by_accept(response.headers_mut());
            }
            span.record("status", response.status().as_u16());
            Ok(response)
        })
    }

    async fn run(&self, call: &mut Call, body: Body) -> Result<http::Response<Outgoing>, Refusal> {
        let operation = self.operation;
        let failed = |error| Refusal::of_error(error, Some(operation));
        let rejected = |rejection| Refusal::of_rejection(rejection, Some(operation));
        if !operation.security.is_empty() {
            let authorizing =
                Box::pin(security::authorize(operation, &*self.service, &mut call.reader.head, &mut call.bearers));
            call.principals = authorizing.await.map_err(failed)?;
        }
        let unacceptable = || Refusal::new(StatusCode::NOT_ACCEPTABLE, Some(operation));
        call.accept = negotiate(operation, &call.reader.head).ok_or_else(unacceptable)?;
        if has_more_pairs(call.reader.head.query(), self.settings.limits.fields) {
            let mut rejection =
                Rejection { cause: Cause::Malformed, ..Rejection::too_large(self.settings.limits.fields, "pairs") };
            rejection.faults.iter_mut().for_each(|fault| fault.place = "query");
            return Err(rejected(rejection));
        }
        if !operation.body.is_empty()
            && let Some(opened) = call.reader.open(body).await
        {
            // An upload is not taken in for a request whose parameters are wrong. With the body
            // deferred, the handler gets no further than checking them.
            if matches!(opened.media.codec, Codec::Multipart(..)) {
                drop(self.service.start(call));
                call.reader.rejection().map_or(Ok(()), |rejection| Err(rejected(rejection)))?;
            }
            call.reader.receive_opened(opened).await;
        }
        #[cfg(feature = "sea-orm")]
        let failed = {
            let places = super::nul::Places::in_request(operation, &call.reader);
            move |error| places.blame(failed(error))
        };
        let Some(answer) = self.service.start(call) else {
            return Err(rejected(
                call.reader.rejection().unwrap_or_else(|| Rejection::local("the input was incomplete")),
            ));
        };
        answer.await.map_err(failed)
    }

    #[inline]
    fn send(&self, response: http::Response<Outgoing>) -> Response {
        let operation = self.operation;
        // In these two answers, `Content-Length` is that of the body which a `GET` would have got.
        let stands_for_get = operation.method == "HEAD" || response.status() == StatusCode::NOT_MODIFIED;
        response.map(|body| match body {
            Outgoing::Empty if stands_for_get => empty_of_unknown_length(),
            Outgoing::Empty => Body::empty(),
            Outgoing::Buffered(bytes) => bytes.into(),
            Outgoing::Stream(stream) => {
                // The status has been sent by then, so the log is the only place for the cause.
                let length = stream.length();
                let mut logged = ByteStream::new(stream.inspect_err(move |error| {
                    if !error.of_request {
                        log_failure(operation, error);
                    }
                }));
                logged.length = length;
                Body::new(logged)
            }
        })
    }

    #[cold]
    pub(super) fn refuse(&self, refusal: Refusal) -> Response {
        tracing::debug!(target: "specbake", status = refusal.status().as_u16(), faults = ?refusal.faults(), "refused");
        let cause = refusal.cause.clone();
        let response = match &self.settings.on_refusal {
            Some(reshape) => reshape(refusal),
            None => refusal.into_response(),
        };
        match cause {
            // The application answered its own error with a 4XX, so the server has not failed.
            Some(cause) if response.status().is_client_error() => {
                tracing::debug!(target: "specbake", error = %Chain(&*cause), "the cause of the refusal");
            }
            Some(cause) => log_failure(self.operation, &*cause),
            None => {}
        }
        response
    }

    pub(super) fn refuse_method(&self) -> Response {
        self.refuse(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, None))
    }
}
