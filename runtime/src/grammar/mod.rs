//! The small grammars of HTTP that the generator needs as well, and so have no dependencies.

pub mod charset;
pub mod media_type;
pub mod percent;
pub mod route;
