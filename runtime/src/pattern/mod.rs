//! Matching `pattern`s.

/// A pattern that was checked at build time.
#[derive(Debug)]
pub struct Pattern {}
