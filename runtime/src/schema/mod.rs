//! Schemas as static tables, and the checker that runs them.

mod kinds;
mod table;

pub use kinds::Kinds;
pub use table::*;
