//! Generated types and how they are read and written.
pub(crate) mod public {}
