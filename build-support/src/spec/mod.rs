//! Stage 2: one model for Swagger 2.0 and OpenAPI 3.0, 3.1 and 3.2.

#[allow(missing_docs, reason = "public only to the command")]
pub(crate) mod api;
mod graph;
mod lower;
#[allow(missing_docs, reason = "public only to the command")]
pub(crate) mod schema;

pub(crate) use api::*;
pub(crate) use lower::{Lowered, Version, lower};
pub(crate) use schema::*;
