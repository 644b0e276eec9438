//! A body's bytes, under the limits on size and time.

use std::future::poll_fn;
use std::ops::RangeInclusive;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use bytes::Bytes;
use futures_util::{StreamExt, stream};
use http::HeaderMap;
use http::header::CONTENT_LENGTH;
use tokio::time::{Instant, Sleep};

use crate::wire::BoxError;
use crate::wire::limits::Limits;
use crate::wire::rejection::{BodyError, Cause, Rejection};
use crate::wire::stream::ByteStream;

/// The body type of any server or client.
pub trait RawBody: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Unpin + Send + 'static {}

impl<B: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Unpin + Send + 'static> RawBody for B {}

/// Gives out the chunks of a body, and fails when it passes a limit.
pub(crate) struct Source<B> {
    /// It is dropped at its end, or at an error.
    body: Option<B>,
    /// A chunk that was read to see whether the body is empty.
    peeked: Option<Bytes>,
    /// `Content-Length`.
    announced: Option<u64>,
    received: u64,
    limit: u64,
    /// `minLength` and `maxLength`.
    lengths: RangeInclusive<u64>,
    silence: Duration,
    deadline: Option<Duration>,
    /// How long the chunks so far were awaited, together.
    waited: Duration,
    /// There is one only while a chunk is awaited, so a slow reader is not taken for a slow sender.
    wait: Option<Wait>,
}

/// The wait for one chunk.
struct Wait {
    start: Instant,
    timer: Pin<Box<Sleep>>,
}

impl<B: RawBody> Source<B> {
    pub fn new(body: B, headers: &HeaderMap, limits: &Limits) -> Self {
        let announced = body.size_hint().exact().or_else(|| headers.get(CONTENT_LENGTH)?.to_str().ok()?.parse().ok());
        Self {
            body: Some(body),
            peeked: None,
            announced,
            received: 0,
            limit: u64::MAX,
            lengths: 0..=u64::MAX,
            silence: limits.silence,
            deadline: limits.body_deadline,
            waited: Duration::ZERO,
            wait: None,
        }
    }

    /// Sets the limits, and refuses at once a body that is announced to pass them.
    pub fn bound(&mut self, limit: u64, lengths: RangeInclusive<u64>) -> Result<(), Rejection> {
        (self.limit, self.lengths) = (limit, lengths);
        self.check(self.announced.unwrap_or(0).max(self.received), self.announced.is_some())
    }

    /// Checks the `length` so far, or the final one if it `is_all`.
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

    /// It reads only if no length is announced, since reading tells a client that awaits `100 Continue` to send.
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
                let detail = ready!(self.poll_timeout(cx));
                self.body = None;
                return Poll::Ready(Err(Rejection::new(Cause::Silence, "limit", detail)));
            };
            let outcome = match frame.map(|frame| frame.map(|frame| frame.into_data().unwrap_or_default())) {
                Some(Ok(chunk)) if chunk.is_empty() => continue,
                Some(Ok(chunk)) => {
                    self.waited += self.wait.take().map_or(Duration::ZERO, |wait| wait.start.elapsed());
                    self.received += chunk.len() as u64;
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

    /// It is ready, with the fault's detail, when the chunk at hand has been awaited for too long.
    fn poll_timeout(&mut self, cx: &mut Context<'_>) -> Poll<String> {
        let left = |deadline: Duration| deadline.saturating_sub(self.waited);
        let near_deadline = self.deadline.filter(|deadline| left(*deadline) < self.silence);
        // Outside tokio there is no timer, and so no limit on time.
        if self.wait.is_none() && tokio::runtime::Handle::try_current().is_ok() {
            let timer = Box::pin(tokio::time::sleep(near_deadline.map_or(self.silence, left)));
            self.wait = Some(Wait { start: Instant::now(), timer });
        }
        ready!(self.wait.as_mut().map_or(Poll::Pending, |wait| wait.timer.as_mut().poll(cx)));
        Poll::Ready(match near_deadline {
            Some(deadline) => format!("must arrive within {deadline:?}"),
            None => format!("must not pause for more than {:?}", self.silence),
        })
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
