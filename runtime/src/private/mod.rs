//! All that generated code and the generator reach for. Nothing here is stable.

mod models;

pub use models::*;
