//! The small grammars of HTTP. The generator uses them too, so they depend on no HTTP crate.

pub(crate) mod byte_set;
pub mod charset;
pub mod media_type;
pub mod percent;
pub mod route;
