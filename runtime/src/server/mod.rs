//! Serves operations through axum.
//!
//! At start-up, [`routes`] gathers the handlers and their settings, and [`router`] turns them into axum's routes.
//! A request then passes [`dispatch`], which picks its operation, the operation's layers, and [`exchange`], which
//! checks its [`security`], decodes it, calls the handler and encodes the answer. Whatever stops it on the way
//! becomes a [`refusal`].

mod challenge;
mod dispatch;
pub(crate) mod endpoint;
pub(crate) mod exchange;
pub(crate) mod mock;
#[cfg(feature = "sea-orm")]
mod nul;
mod path_parameters;
mod prefer;
mod refusal;
mod router;
pub(crate) mod routes;
pub(crate) mod security;
mod shared_routes;
mod template;

/// What the crate's root exports.
pub(crate) mod public {
    pub use super::mock::MockCall;
    pub use super::path_parameters::PathParameters;
    pub use super::refusal::Refusal;
    pub use super::routes::{RouteLayer, Routes, Tag};
}
