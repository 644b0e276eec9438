//! A stream of raw bytes.

use std::path::Path;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::{fmt, io};

use bytes::{Bytes, BytesMut};
use futures_util::{Stream, StreamExt, stream};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};

use super::Boxed;
use crate::wire::error::Error;
use crate::wire::rejection::BodyError;

const CHUNK: usize = 64 << 10;

/// A body of raw bytes, which arrives or leaves in chunks.
///
/// Make one from `Bytes`, a `Vec<u8>` or text with `into()`, or with the functions below. It is a
/// `futures` `Stream` too.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
pub struct ByteStream {
    chunks: Boxed<Bytes>,
    pub(crate) content_type: Option<String>,
    pub(crate) length: Option<u64>,
}

impl ByteStream {
    /// The chunks of any stream. An error breaks the transfer off.
    pub fn new<C, E>(chunks: impl Stream<Item = Result<C, E>> + Send + 'static) -> Self
    where
        C: Into<Bytes>,
        E: Into<Error>,
    {
        let chunks = chunks.map(|chunk| chunk.map(Into::into).map_err(BodyError::local)).fuse();
        Self { chunks: Boxed::new(chunks.boxed()), content_type: None, length: None }
    }

    /// All that `reader` gives.
    pub fn from_reader(reader: impl AsyncRead + Send + 'static) -> Self {
        Self::new(stream::try_unfold(Box::pin(reader), |mut reader| async {
            let mut chunk = BytesMut::with_capacity(CHUNK);
            let count = reader.read_buf(&mut chunk).await?;
            io::Result::Ok((count > 0).then_some((chunk, reader)))
        }))
    }

    /// The content of a file, with its length.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened.
    pub async fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let file = tokio::fs::File::open(path).await?;
        let metadata = file.metadata().await?;
        Ok(match metadata.is_file() {
            true => Self::from_reader(file.take(metadata.len())).with_length(metadata.len()),
            false => Self::from_reader(file),
        })
    }

    /// Sets the media type, which is needed where the spec allows several or a range such as `image/*`.
    #[must_use]
    pub fn with_content_type(self, content_type: impl Into<String>) -> Self {
        Self { content_type: Some(content_type.into()), ..self }
    }

    /// Sets the length, which is sent as `Content-Length` and must be right.
    #[must_use]
    pub fn with_length(self, length: u64) -> Self {
        Self { length: Some(length), ..self }
    }

    /// The media type.
    pub fn content_type(&self) -> Option<&str> {
        self.content_type.as_deref()
    }

    /// How many bytes are still to come, if that is known.
    pub fn length(&self) -> Option<u64> {
        self.length
    }

    /// The next chunk, or `None` at the end.
    ///
    /// # Errors
    ///
    /// If the body breaks off or passes a limit.
    pub async fn chunk(&mut self) -> Result<Option<Bytes>, BodyError> {
        self.next().await.transpose()
    }

    /// Reads the rest into memory.
    ///
    /// # Errors
    ///
    /// As [`ByteStream::chunk`].
    pub async fn bytes(mut self) -> Result<Bytes, BodyError> {
        let mut all = Vec::new();
        while let Some(chunk) = self.chunk().await? {
            all.extend_from_slice(&chunk);
        }
        Ok(all.into())
    }

    /// Writes the rest to `writer`, flushes it, and returns how many bytes that was.
    ///
    /// # Errors
    ///
    /// If the body or the writer fails.
    pub async fn write_to(mut self, mut writer: impl AsyncWrite + Unpin) -> Result<u64, BodyError> {
        let mut count = 0;
        while let Some(chunk) = self.chunk().await? {
            writer.write_all(&chunk).await.map_err(BodyError::local)?;
            count += chunk.len() as u64;
        }
        writer.flush().await.map_err(BodyError::local)?;
        Ok(count)
    }
}

impl Stream for ByteStream {
    type Item = Result<Bytes, BodyError>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let polled = self.chunks.get_mut().poll_next_unpin(cx);
        if let (Poll::Ready(Some(Ok(chunk))), Some(length)) = (&polled, &mut self.length) {
            *length = length.saturating_sub(chunk.len() as u64);
        }
        polled
    }
}

impl http_body::Body for ByteStream {
    type Data = Bytes;
    type Error = BodyError;

    fn poll_frame(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<Result<http_body::Frame<Bytes>, BodyError>>> {
        self.poll_next(cx).map_ok(http_body::Frame::data)
    }

    fn size_hint(&self) -> http_body::SizeHint {
        self.length.map(http_body::SizeHint::with_exact).unwrap_or_default()
    }
}

impl From<Bytes> for ByteStream {
    fn from(bytes: Bytes) -> Self {
        let length = bytes.len() as u64;
        Self::new(stream::iter((length > 0).then_some(Ok::<_, BodyError>(bytes)))).with_length(length)
    }
}

macro_rules! through_bytes {
    ($($source:ty),*) => {$(
        impl From<$source> for ByteStream {
            fn from(source: $source) -> Self {
                Bytes::from(source).into()
            }
        }
    )*};
}

through_bytes!(Vec<u8>, String, &'static [u8], &'static str);

impl Default for ByteStream {
    fn default() -> Self {
        Bytes::new().into()
    }
}

impl fmt::Debug for ByteStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteStream")
            .field("content_type", &self.content_type)
            .field("length", &self.length)
            .finish_non_exhaustive()
    }
}
