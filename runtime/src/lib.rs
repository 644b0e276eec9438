//! The runtime of code that `specbake-build` generates.

mod format;
mod model;
mod pattern;
mod schema;
mod tape;
#[cfg(feature = "http")]
mod xml;

#[cfg(feature = "server")]
pub mod docs;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use model::public::*;
