//! Serving operations through axum.

mod dispatch;
pub(crate) mod endpoint;
pub(crate) mod exchange;
pub(crate) mod mock;
mod refusal;
pub(crate) mod routes;
pub(crate) mod security;

/// What the crate's root exports.
pub(crate) mod public {
    pub use super::mock::MockCall;
    pub use super::refusal::Refusal;
    pub use super::routes::{RouteLayer, Routes, Tag};
}
