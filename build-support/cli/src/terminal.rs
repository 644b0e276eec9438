//! Results go to stdout, and all else to stderr.

use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;

use specbake_build::__private::{Diagnostic, Outcome, Severity, count};

use crate::failure::Failure;

/// Writes to stdout. A reader that has seen enough, such as `head`, is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::unwritable(Path::new("stdout"), &error)),
        _ => Ok(()),
    }
}

/// Writes a line to stderr, where a failure could be told to no one.
pub fn note(line: &str) {
    writeln!(std::io::stderr(), "{line}").ok();
}

/// Whether the environment allows colour on a terminal.
pub fn allows_colour() -> bool {
    let is_declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|value| value == "dumb");
    !is_declined
}

pub fn show(diagnostic: &Diagnostic) {
    note(&(diagnostic.render(std::io::stderr().is_terminal() && allows_colour()) + "\n"));
}

/// Shows the diagnostics of `outcome`, with the errors last, where they are seen.
pub fn show_all(outcome: &Outcome) {
    let [notes, warnings, errors] = [Severity::Note, Severity::Warning, Severity::Error]
        .map(|severity| outcome.diagnostics.iter().filter(|it| it.severity == severity).inspect(|it| show(it)).count());
    if !outcome.diagnostics.is_empty() {
        let notes = if notes == 0 { String::new() } else { format!(", {}", count(notes, "note")) };
        note(&format!("{}, {}{notes}", count(errors, "error"), count(warnings, "warning")));
    }
}
