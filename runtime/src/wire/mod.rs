//! Requests and responses on the wire, in both directions. Nothing here knows of a server or a client.
//!
//! Generated code describes each operation with a static [`descriptor`], and lists the parts of its `Input` and
//! `Output` to a [`message::Reader`] or [`message::Writer`]. Those do the work, by the descriptor: [`path`] and
//! [`fields`] for parameters and forms, [`body`] and [`stream`] for bodies. What cannot be read is a [`rejection`].

pub(crate) mod body;
pub(crate) mod credential;
pub(crate) mod departures;
pub(crate) mod descriptor;
pub(crate) mod error;
pub(crate) mod fields;
pub(crate) mod head;
pub(crate) mod limits;
pub(crate) mod message;
pub(crate) mod path;
pub(crate) mod rejection;
mod status;
pub(crate) mod stream;

pub(crate) type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// What the crate's root exports.
pub(crate) mod public {
    pub use bytes::Bytes;
    pub use http;

    pub use super::credential::{Basic, Token};
    pub use super::departures::Departures;
    pub use super::descriptor::Operation;
    pub use super::error::{Error, Result};
    pub use super::head::Head;
    pub use super::limits::Limits;
    pub use super::rejection::{BodyError, Fault};
    pub use super::status::Status;
    pub use super::stream::{ByteStream, Event, ItemStream};
}

/// A number that cannot be guessed from outside the process.
fn unguessable() -> u128 {
    use std::hash::{BuildHasher, RandomState};
    let keys = RandomState::new();
    u128::from(keys.hash_one(0)) << 64 | u128::from(keys.hash_one(1))
}
