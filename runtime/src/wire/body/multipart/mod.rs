//! `multipart/form-data`.

mod parts;
mod read;
mod spool;
mod write;

pub(super) use read::read;
pub(crate) use write::write;
