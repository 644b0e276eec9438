//! Bodies that are read and written piece by piece, and never buffered.

mod binary;
mod event;
mod file;
pub(crate) mod frames;
mod items;

pub use binary::ByteStream;
pub use event::Event;
pub use items::ItemStream;

use futures_util::stream::BoxStream;

/// The wrapper makes it `Sync`, so that a handler may hold `&input` across an await.
type Boxed<T> = sync_wrapper::SyncWrapper<BoxStream<'static, Result<T, super::rejection::BodyError>>>;
