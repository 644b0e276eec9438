//! Why generation failed.

use std::fmt;

use crate::diagnostic::{Diagnostic, count};

/// Past this many, more faults would only bury the first.
const MOST_SHOWN: usize = 100;

/// The faults that stopped generation.
///
/// `Display` and `Debug` both show each with its file, line and source text, so `main` can return it.
#[derive(Clone)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "specbake found {}", count(self.diagnostics.len(), "error"))?;
        for diagnostic in self.diagnostics.iter().take(MOST_SHOWN) {
            write!(f, "\n\n{diagnostic}")?;
        }
        match self.diagnostics.len().saturating_sub(MOST_SHOWN) {
            0 => Ok(()),
            rest => write!(f, "\n\nand {rest} more; `specbake check` shows them all"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
