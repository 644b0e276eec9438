//! Keeps a call from reaching another operation.
//!
//! With `/files/secret` beside `/files/{name}`, a server gives `/files/secret` to the first, since a
//! literal wins over a parameter. Escaping a letter would not help: servers decode it before they route.
//! So `name = "secret"` cannot be sent at all.

use crate::wire::descriptor::Operation;
use crate::wire::fields::text::has_pairs;
use crate::wire::path::{self, Segment};

/// A path that a server tries before that of `operation`, and that some of its requests would match.
#[derive(Debug)]
pub struct Rival {
    pub operation: &'static Operation,
    /// As the spec writes it.
    pub path: &'static str,
    pub segments: &'static [Segment],
    /// The pairs that a path such as `/objects?uploads` demands of the query.
    pub fixed_query: &'static [(&'static str, &'static str)],
}

impl Rival {
    fn matches(&self, target: &http::Uri) -> bool {
        path::matches(self.segments, target.path()) && has_pairs(target.query().unwrap_or_default(), self.fixed_query)
    }
}

/// Fails if a server would route `target`, a path and query without the base path, to another operation.
pub(super) fn check(rivals: &[Rival], operation: &Operation, target: &http::Uri) -> Result<(), String> {
    match rivals.iter().find(|rival| std::ptr::eq(rival.operation, operation) && rival.matches(target)) {
        Some(rival) => Err(format!("with these parameters the request would reach the operation of {}", rival.path)),
        None => Ok(()),
    }
}
