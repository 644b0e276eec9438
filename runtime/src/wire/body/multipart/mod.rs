//! `multipart/form-data`. [`parts`] cuts the bytes up, [`mod@read`] makes a value of the parts, and [`spool`] holds a file.

mod parts;
mod read;
mod spool;
mod write;

pub(super) use read::read;
pub(crate) use write::write;
