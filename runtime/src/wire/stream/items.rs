//! A stream of checked values.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_util::{Stream, StreamExt, stream};
use tokio::sync::mpsc;

use super::Boxed;
use crate::wire::error::Error;
use crate::wire::rejection::BodyError;

/// A body that is a sequence of values: server-sent events, JSON Lines or a JSON text sequence.
///
/// Make one from a tokio `mpsc::Receiver` with `into()`, from an iterator with `collect()`, or with
/// the functions below. It is a `futures` `Stream` too.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
///
/// ```
/// use specbake::{Event, ItemStream};
///
/// # async fn ticks() -> ItemStream<Event> {
/// let (sender, receiver) = tokio::sync::mpsc::channel(8);
/// // Sending fails once the client has gone.
/// tokio::spawn(async move { while sender.send(Event::new("tick")).await.is_ok() {} });
/// receiver.into()
/// # }
/// ```
pub struct ItemStream<T>(Boxed<T>);

impl<T: 'static> ItemStream<T> {
    /// The items of any stream.
    pub fn new(items: impl Stream<Item = T> + Send + 'static) -> Self {
        Self::fallible(items.map(Ok::<T, BodyError>))
    }

    /// The items of a stream that can fail. An error breaks the transfer off.
    pub fn fallible<E: Into<Error>>(items: impl Stream<Item = Result<T, E>> + Send + 'static) -> Self {
        Self(Boxed::new(items.map(|item| item.map_err(BodyError::local)).fuse().boxed()))
    }

    /// The next item, or `None` at the end.
    ///
    /// # Errors
    ///
    /// If the item breaks its schema, or the body breaks off or passes a limit. No item follows.
    pub async fn item(&mut self) -> Result<Option<T>, BodyError> {
        self.next().await.transpose()
    }
}

impl<T> Stream for ItemStream<T> {
    type Item = Result<T, BodyError>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.0.get_mut().poll_next_unpin(cx)
    }
}

impl<T: Send + 'static> From<mpsc::Receiver<T>> for ItemStream<T> {
    fn from(mut receiver: mpsc::Receiver<T>) -> Self {
        Self::new(stream::poll_fn(move |cx| receiver.poll_recv(cx)))
    }
}

impl<T: Send + 'static> FromIterator<T> for ItemStream<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::new(stream::iter(Vec::from_iter(items)))
    }
}

impl<T> fmt::Debug for ItemStream<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ItemStream").finish_non_exhaustive()
    }
}
