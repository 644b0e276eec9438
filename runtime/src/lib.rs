//! Spec-first HTTP services: the runtime of the code that [`specbake-build`](https://docs.rs/specbake-build)
//! generates from Swagger 2.0 and OpenAPI 3.x.
//!
//! `build.rs` calls `specbake_build::compile("specs")`. Then [`include_spec!`] gives a module the models,
//! handler traits and router of one spec, and `include_docs!` serves Swagger UI for them all.
//!
//! A value with a rule has a [`Checked`] type, which only a check can make:
//!
//! ```
//! let invalid = "ada".parse::<specbake::Email>().unwrap_err();
//! assert_eq!(invalid.violations()[0].keyword, "format");
//! ```
//!
//! # What is here
//!
//! | For | Items |
//! |---|---|
//! | Making models | [`instantiate`], [`Checked`], [`Extra`], [`File`], and formats such as [`Email`] and [`DateTime`] |
//! | A value that breaks its schema | [`Invalid`], which lists each [`Violation`] |
//! | Handlers | `Result` and `Error`, `Head`, `Status`, `ByteStream`, `ItemStream`; `Token` and `Basic` for credentials |
//! | Routers | `Routes`, `Limits`, `Operation`, `Tag` |
//! | A request that reaches no handler | `Refusal`, which lists each `Fault`: a violation with its place in the message |
//!
//! # Cargo features
//!
//! The models need none.
//!
//! | Feature | Gives | Goes with, in `build.rs` |
//! |---|---|---|
//! | `server` (default) | Handler traits, routers, the mock and the embedded docs, on axum | `server(true)`, the default |
//! | `client` | The module `client`, on reqwest | `client(true)` |
//! | `http` | `ops`: each operation's `Input` and `Output`. `server` and `client` turn it on. | |
//! | `sea-orm` | The module `database`, for SeaORM entities | `tables(true)` |
//! | `graphql` | Models as async-graphql types | `graphql(true)` |
//! | `schemars` | Models that implement `JsonSchema` | `json_schema(true)` |

mod format;
#[allow(missing_docs, reason = "reached only through `__private`")]
mod grammar;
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
#[cfg(feature = "graphql")]
pub mod graphql;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use model::public::*;
#[cfg(feature = "server")]
pub use server::public::*;
#[cfg(feature = "http")]
pub use wire::public::*;
