//! Generates checked Rust types, axum handler traits and embedded docs from OpenAPI.

mod diagnostic;
mod emit;
mod load;
mod options;
mod plan;
mod spec;
