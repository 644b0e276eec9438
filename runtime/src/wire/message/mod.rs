//! Between an `Input` or `Output` and its message. Generated code only lists the parts.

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
