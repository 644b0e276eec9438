//! Turns a message into an `Input` or `Output`, and back.
//!
//! Generated code implements [`Decode`] and [`Encode`] by naming each parameter's position in the descriptor. The
//! [`Reader`] and [`Writer`] keep every failure until the end, so that code needs no error handling.

mod payload;
mod reader;
mod request;
mod writer;

pub use payload::Payload;
pub use reader::Reader;
#[cfg(feature = "server")]
pub use writer::Recording;
pub use writer::Writer;

/// An `Input` that a server reads, or an `Output` that a client reads.
pub trait Decode: Sized {
    /// After `None`, the reader knows why.
    fn decode(reader: &mut Reader) -> Option<Self>;
}

/// An `Output` that a server writes, or an `Input` that a client writes.
pub trait Encode {
    fn encode(self, writer: &mut Writer);
}
