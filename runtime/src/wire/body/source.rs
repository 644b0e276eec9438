//! A body's bytes, under the limits on size and silence.

use std::future::poll_fn;
use std::ops::RangeInclusive;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use bytes::Bytes;
use futures_util::{StreamExt, stream};
use http::HeaderMap;
use http::header::CONTENT_LENGTH;
use tokio::time::Sleep;

use crate::wire::BoxError;
use crate::wire::rejection::{BodyError, Cause, Rejection};
use crate::wire::stream::ByteStream;

/// The body type of any server or client.
pub trait RawBody: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Unpin + Send + 'static {}

impl<B: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Unpin + Send + 'static> RawBody for B {}

pub(crate) struct Source<B> {
    /// It is dropped at its end, or at an error.
    body: Option<B>,
    peeked: Option<Bytes>,
    announced: Option<u64>,
    received: u64,
    limit: u64,
    /// `minLength` and `maxLength`.
    lengths: RangeInclusive<u64>,
    silence: Duration,
    /// It runs only while a chunk is awaited, so a slow reader is not taken for a silent sender.
    timer: Option<Pin<Box<Sleep>>>,
}

impl<B: RawBody> Source<B> {
    pub fn new(body: B, headers: &HeaderMap, silence: Duration) -> Self {
        let announced = body.size_hint().exact().or_else(|| headers.get(CONTENT_LENGTH)?.to_str().ok()?.parse().ok());
        let (limit, lengths) = (u64::MAX, 0..=u64::MAX);
        Self { body: Some(body), peeked: None, announced, received: 0, limit, lengths, silence, timer: None }
    }

    /// Sets the limits, and refuses at once a body that is announced to pass them.
    pub fn bound(&mut self, limit: u64, lengths: RangeInclusive<u64>) -> Result<(), Rejection> {
        (self.limit, self.lengths) = (limit, lengths);
        self.check(self.announced.unwrap_or(0).max(self.received), self.announced.is_some())
    }

    fn check(&self, length: u64, is_all: bool) -> Result<(), Rejection> {
        let (least, most) = (*self.lengths.start(), *self.lengths.end());
        if length > self.limit {
            Err(Rejection::too_large(self.limit, "bytes"))
        } else if length > most {
            Err(Rejection::new(Cause::Invalid, "maxLength", format!("must have at most {most} bytes")))
        } else if is_all && length < least {
            Err(Rejection::new(Cause::Invalid, "minLength", format!("must have at least {least} bytes")))
        } else {
            Ok(())
        }
    }

    /// An announced length settles it, and then a client that awaits `100 Continue` is not yet asked to send.
    pub async fn is_empty(&mut self) -> Result<bool, Rejection> {
        if let Some(length) = self.announced {
            return Ok(length == 0);
        }
        self.peeked = self.next().await?;
        self.announced = self.peeked.is_none().then_some(0);
        Ok(self.peeked.is_none())
    }

    fn poll_chunk(&mut self, cx: &mut Context<'_>) -> Poll<Result<Option<Bytes>, Rejection>> {
        if let Some(chunk) = self.peeked.take() {
            return Poll::Ready(Ok(Some(chunk)));
        }
        while let Some(body) = &mut self.body {
            let Poll::Ready(frame) = Pin::new(body).poll_frame(cx) else {
                ready!(self.poll_silence(cx));
                self.body = None;
                let detail = format!("must not pause for more than {:?}", self.silence);
                return Poll::Ready(Err(Rejection::new(Cause::Silence, "limit", detail)));
            };
            let outcome = match frame.map(|frame| frame.map(|frame| frame.into_data().unwrap_or_default())) {
                Some(Ok(chunk)) if chunk.is_empty() => continue,
                Some(Ok(chunk)) => {
                    (self.timer, self.received) = (None, self.received + chunk.len() as u64);
                    self.check(self.received, false).map(|()| Some(chunk))
                }
                Some(Err(error)) => Err(Rejection {
                    source: Some(error.into()),
                    ..Rejection::new(Cause::Transport, "syntax", "broke off")
                }),
                None => self.check(self.received, true).map(|()| None),
            };
            if !matches!(outcome, Ok(Some(_))) {
                self.body = None;
            }
            return Poll::Ready(outcome);
        }
        Poll::Ready(Ok(None))
    }

    fn poll_silence(&mut self, cx: &mut Context<'_>) -> Poll<()> {
        if self.timer.is_none() && tokio::runtime::Handle::try_current().is_ok() {
            self.timer = Some(Box::pin(tokio::time::sleep(self.silence)));
        }
        self.timer.as_mut().map_or(Poll::Pending, |timer| timer.as_mut().poll(cx))
    }

    /// The next chunk, which is never empty.
    pub fn next(&mut self) -> impl Future<Output = Result<Option<Bytes>, Rejection>> {
        poll_fn(|cx| self.poll_chunk(cx))
    }

    /// A body of one chunk is not copied.
    pub async fn collect(&mut self) -> Result<Bytes, Rejection> {
        let Some(first) = self.next().await? else { return Ok(Bytes::new()) };
        let Some(second) = self.next().await? else { return Ok(first) };
        let mut all = [first, second].concat();
        while let Some(chunk) = self.next().await? {
            all.extend_from_slice(&chunk);
        }
        Ok(all.into())
    }

    pub fn into_stream(mut self, content_type: Option<&str>, of_request: bool) -> ByteStream {
        let length = self.announced;
        let chunks = stream::poll_fn(move |cx| self.poll_chunk(cx).map(Result::transpose));
        let mut stream =
            ByteStream::new(chunks.map(move |chunk| chunk.map_err(|rejection| BodyError { rejection, of_request })));
        (stream.length, stream.content_type) = (length, content_type.map(str::to_owned));
        stream
    }
}
