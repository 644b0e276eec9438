//! One call, from an `Input` to an `Output`.
//!
//! The `Input` is written to a request at once. The future then adds the credentials, sends the request, follows
//! redirects, receives the body and decodes the `Output`. Only the first and last steps are generic, so the rest is
//! compiled once and not for each operation.

use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use futures_util::FutureExt;
use futures_util::future::BoxFuture;

use super::address::{Addresses, Servers};
use super::builder::{Builder, Settings};
use super::error::{Error, ErrorKind};
use super::request::Request;
use super::response::{self, Received};
use super::transport::Transport;
use super::{redirect, setting_of};
use crate::schema::Side;
use crate::wire::descriptor::Operation;
use crate::wire::message::{Decode, Encode, Reader, Writer};

/// What a generated `Client` holds.
#[derive(Clone)]
pub struct Caller(Arc<Shared>);

struct Shared {
    settings: Settings,
    addresses: Addresses,
    transport: Transport,
}

#[allow(missing_docs, reason = "reached only through `__private`")]
impl Caller {
    pub(super) fn new(settings: Settings, addresses: Addresses, transport: Transport) -> Self {
        Self(Arc::new(Shared { settings, addresses, transport }))
    }

    /// A sender of webhooks has no `servers`.
    pub fn builder<C>(servers: Option<&'static Servers>, wrap: fn(Self) -> C) -> Builder<C> {
        Builder::new(Settings { servers, ..Settings::default() }, None, wrap)
    }

    pub fn to_builder<C>(&self, wrap: fn(Self) -> C) -> Builder<C> {
        Builder::new(self.0.settings.clone(), Some(self.0.transport.clone()), wrap)
    }

    pub fn call<O: Decode>(&self, operation: &'static Operation, input: impl Encode) -> Call<O> {
        let writer = write(operation, input);
        Call { operation, receiving: self.start(operation, None, writer), decode: O::decode }
    }

    /// As [`Caller::call`], for a webhook.
    pub fn call_at<O: Decode>(&self, operation: &'static Operation, url: &str, input: impl Encode) -> Call<O> {
        let writer = write(operation, input);
        Call { operation, receiving: self.start(operation, Some(url), writer), decode: O::decode }
    }

    /// Makes the future of a call. If the input cannot be sent, that future returns the error.
    fn start(&self, operation: &'static Operation, receiver: Option<&str>, writer: Writer) -> Receiving {
        let shared = self.0.clone();
        let request = writer.into_request("").map_err(|why| why.to_string()).and_then(|written| {
            let url = match receiver {
                Some(receiver) => shared.addresses.of_receiver(receiver, written.uri()),
                None => shared.addresses.of_operation(operation, written.uri()),
            };
            Ok(Request::new(operation, url?, written, &shared.settings.headers))
        });
        Box::pin(async move {
            let Shared { settings, transport, .. } = &*shared;
            let request = request.map_err(|problem| Error::new(ErrorKind::Request, problem))?;
            let limits = *setting_of(&settings.operation_limits, operation).unwrap_or(&settings.limits);
            let response = redirect::send(operation, request, &settings.keyring, transport, limits).await?;
            response::receive(operation, response, limits).await
        })
    }
}

impl fmt::Debug for Caller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only the origin is shown, since some APIs have their token in the base path.
        self.0.addresses.origin.as_deref().unwrap_or_default().fmt(f)
    }
}

type Receiving = BoxFuture<'static, Result<Received, Error>>;

/// The future of an operation's `Output`.
///
/// Nothing is sent until it is awaited, and dropping it cancels the call. It is `Send` and does
/// not borrow the client, so it can be spawned as it is.
#[must_use = "nothing is sent until the call is awaited"]
pub struct Call<O> {
    operation: &'static Operation,
    receiving: Receiving,
    decode: fn(&mut Reader) -> Option<O>,
}

impl<O> Call<O> {
    /// The output together with the status and every header, declared or not.
    ///
    /// # Errors
    ///
    /// As the call itself.
    pub async fn response(mut self) -> Result<http::Response<O>, Error> {
        let received = (&mut self.receiving).await;
        self.finish(received).map(|(output, received)| http::Response::from_parts(received.into_head(), output))
    }

    fn finish(&self, received: Result<Received, Error>) -> Result<(O, Received), Error> {
        let mut received = received.map_err(|error| error.of(self.operation))?;
        match (self.decode)(&mut received.reader) {
            Some(output) => Ok((output, received)),
            None => Err(received.into_error().of(self.operation)),
        }
    }
}

impl<O> Future for Call<O> {
    type Output = Result<O, Error>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        self.receiving.poll_unpin(cx).map(|received| Ok(self.finish(received)?.0))
    }
}

impl<O> fmt::Debug for Call<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Call").field(&self.operation.id).finish()
    }
}

fn write(operation: &'static Operation, input: impl Encode) -> Writer {
    let _side = (!operation.is_webhook).then(Side::request_in_transit);
    let mut writer = Writer::new(operation, String::new());
    input.encode(&mut writer);
    writer
}
