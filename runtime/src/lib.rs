//! The runtime of code that `specbake-build` generates.

mod format;
#[allow(missing_docs, reason = "reached only through `__private`")]
mod grammar;
#[cfg(feature = "graphql")]
#[allow(missing_docs, reason = "reached only through `__private`")]
mod graphql;
mod include;
#[cfg(feature = "schemars")]
mod json_schema;
#[allow(missing_docs, reason = "most of it is reached only through `__private`")]
mod model;
mod pattern;
#[allow(missing_docs, reason = "most of it is reached only through `__private`")]
mod schema;
#[cfg(feature = "server")]
#[allow(missing_docs, reason = "most of it is reached only through `__private`")]
mod server;
#[allow(missing_docs, reason = "reached only through `__private`")]
mod tape;
#[cfg(feature = "http")]
#[allow(missing_docs, reason = "most of it is reached only through `__private`")]
mod wire;
#[cfg(feature = "http")]
mod xml;

#[cfg(feature = "client")]
pub mod client;
#[cfg(feature = "sea-orm")]
pub mod database;
#[cfg(feature = "server")]
#[doc(hidden)]
pub mod docs;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use model::public::*;
#[cfg(feature = "server")]
pub use server::public::*;
#[cfg(feature = "http")]
pub use wire::public::*;
