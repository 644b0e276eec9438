//! What a build script says to cargo.

use super::Outcome;
use crate::diagnostic::{Severity, count};

/// A vendor's spec can have thousands of warnings, and cargo repeats them at every build. Notes are counted apart.
const MOST_SHOWN: usize = 10;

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
    for severity in [Severity::Warning, Severity::Note] {
        let found: Vec<_> = outcome.diagnostics.iter().filter(|it| it.severity == severity).collect();
        for diagnostic in found.iter().take(MOST_SHOWN) {
            // A build script can show text only as a warning, and cargo puts its own "warning: " before every line.
            for line in diagnostic.to_string().trim_start_matches("warning: ").lines() {
                lines += &format!("cargo::warning={line}\n");
            }
        }
        if let Some(rest @ 1..) = found.len().checked_sub(MOST_SHOWN) {
            let rest = count(rest, &format!("more {}", severity.name()));
            lines +=
                &format!("cargo::warning=and {rest}, of {} in all; `specbake check` shows every one\n", found.len());
        }
    }
    lines
}
