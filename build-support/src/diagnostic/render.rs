//! A fault as people read it.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

/// Whether a fault stops generation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// No sound code can be made.
    Error,
    /// Sound code was made all the same.
    Warning,
    /// Advice about a spec that has no defect. `deny_warnings` leaves it alone.
    Note,
}

impl Severity {
    /// The word that a diagnostic starts with.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// A place in a file, with the text around it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Position {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The line, or a part of it if it is very long.
    pub(crate) excerpt: String,
    /// What to underline in `excerpt`.
    pub(crate) marked: Range<usize>,
}

/// A fault, ready to be shown.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops generation.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: String,
    /// The file, unless the fault is in the call.
    pub file: Option<String>,
    /// Where in the file, unless it is about the whole.
    pub position: Option<Position>,
}

impl Diagnostic {
    /// An error that is in no file.
    pub fn error(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), help: help.into(), file: None, position: None }
    }

    /// The text, with no newline at the end, and with ANSI colours if `colour` is set.
    pub fn render(&self, colour: bool) -> String {
        self.render_as(self.severity.name(), &[], colour)
    }

    /// As [`Self::render`], with `name` in place of the severity's, and with `notes` before the help.
    pub fn render_as(&self, name: &str, notes: &[String], colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.with_name(name).primary_title(printable(&self.message)));
        match (self.file.as_deref().map(printable), &self.position) {
            (Some(file), Some(Position { line, column, excerpt, marked })) => {
                let snippet = Snippet::source(excerpt).line_start(*line);
                let snippet = snippet.annotation(AnnotationKind::Primary.span(marked.clone()));
                // The renderer counts columns in the excerpt, which is wrong for one that was cut.
                group = if excerpt[..marked.start].chars().count() + 1 == *column {
                    group.element(snippet.path(file))
                } else {
                    group.element(Origin::path(file).line(*line).char_column(*column)).element(snippet)
                };
            }
            (Some(file), None) => group = group.element(Origin::path(file)),
            (None, _) => {}
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let notes = notes.iter().map(|note| Level::NOTE.message(printable(note)));
        let help = (!self.help.is_empty()).then(|| Level::HELP.message(printable(&self.help)));
        renderer.render(&[group.elements(notes.chain(help))])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// Messages quote the spec, whose control characters must reach neither a terminal nor cargo.
fn printable(text: &str) -> String {
    const LONGEST: usize = 600;
    let mut shown = String::new();
    for c in text.chars().take(LONGEST) {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    if text.chars().nth(LONGEST).is_some() {
        shown.push_str("...");
    }
    shown
}

/// "1 error", "2 errors".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
