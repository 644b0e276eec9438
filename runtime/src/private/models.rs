//! What generated models call.

pub use crate::format::Format;
pub use crate::pattern::*;
pub use crate::schema::*;
