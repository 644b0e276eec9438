//! A file's content as a stream.

use futures_util::{TryStreamExt, stream};

use super::ByteStream;
use crate::tape::File;
use crate::wire::rejection::BodyError;

impl File {
    /// The content in chunks, with its length and media type. It needs the cargo feature `http`.
    pub fn stream(&self) -> ByteStream {
        let mut chunks = match self.path().map(ToOwned::to_owned) {
            // Bytes in memory are read without blocking, and without fail.
            None => self.read_blocking().unwrap_or_default().into(),
            Some(path) => {
                let file = self.clone();
                let opening = async move {
                    let chunks = ByteStream::open(path).await.map_err(BodyError::local)?;
                    // A temporary file is removed with its last clone, so the stream keeps one.
                    Ok::<_, BodyError>(chunks.inspect_ok(move |_| _ = &file))
                };
                ByteStream::new(stream::once(opening).try_flatten()).with_length(self.len())
            }
        };
        chunks.content_type = self.content_type().map(str::to_owned);
        chunks
    }
}
