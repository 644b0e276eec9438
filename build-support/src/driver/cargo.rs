//! What a build script says to cargo.

use super::Outcome;
use crate::diagnostic::{Severity, count};

/// A vendor's spec can have thousands of warnings, and cargo repeats them at every build.
const MOST_WARNINGS: usize = 10;

/// The instructions for `outcome`. Errors are not among them: the caller decides what becomes of those.
pub fn cargo_lines(outcome: &Outcome) -> String {
    let mut lines = String::new();
    for input in &outcome.inputs {
        // A line break would end the instruction, so the folder above such a name is watched.
        let mut paths = input.ancestors().map(|path| path.to_string_lossy());
        if let Some(path) = paths.find(|path| !path.contains(['\n', '\r', '\u{fffd}'])).filter(|path| !path.is_empty())
        {
            lines += &format!("cargo::rerun-if-changed={path}\n");
        }
    }
    let warnings: Vec<_> = outcome.diagnostics.iter().filter(|it| it.severity == Severity::Warning).collect();
    for warning in warnings.iter().take(MOST_WARNINGS) {
        // Cargo puts its own "warning: " before every line.
        for line in warning.to_string().trim_start_matches("warning: ").lines() {
            lines += &format!("cargo::warning={line}\n");
        }
    }
    if let Some(rest @ 1..) = warnings.len().checked_sub(MOST_WARNINGS) {
        let rest = count(rest, "more warning");
        lines +=
            &format!("cargo::warning=and {rest}, of {} in all; `specbake check` shows every one\n", warnings.len());
    }
    lines
}
