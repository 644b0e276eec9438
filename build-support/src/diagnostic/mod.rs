//! Faults in a spec, and where they are.

mod render;

use std::collections::HashSet;
use std::sync::Arc;

pub(crate) use specbake::__private::push_key;

pub use render::{Diagnostic, Position, Severity, count};

/// A file that was read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A node of a file. Its line and column are worked out only if it is shown.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The spec's own file is number 0.
    pub file: FileId,
    /// A JSON pointer.
    pub pointer: Arc<str>,
}

impl Location {
    /// The whole of `file`.
    pub fn root(file: FileId) -> Self {
        Self { file, pointer: "".into() }
    }

    /// The node under `key`. If there is none, the nearest one above is shown.
    pub fn child(&self, key: &str) -> Self {
        let mut pointer = String::with_capacity(self.pointer.len() + key.len() + 1);
        pointer.push_str(&self.pointer);
        push_key(&mut pointer, key);
        Self { file: self.file, pointer: pointer.into() }
    }
}

/// A range of bytes in the text of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub len: u32,
}

/// What a fault points at.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Site {
    Node(Location),
    /// For text that did not become a node.
    Text(Span),
    File(FileId),
}

/// A fault whose line and column are not worked out yet.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Fault {
    pub severity: Severity,
    pub site: Site,
    pub message: String,
    pub help: String,
}

impl Fault {
    pub fn error(site: Site, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { severity: Severity::Error, site, message: message.into(), help: help.into() }
    }

    pub fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }
}

/// Gathers the faults that the stages find. The same fault at the same place counts once.
#[derive(Debug, Default)]
pub(crate) struct Report {
    faults: HashSet<Fault>,
}

impl Report {
    /// No sound code can be made. `help` says how to mend it.
    pub fn error(&mut self, at: &Location, message: impl Into<String>, help: impl Into<String>) {
        self.add(Fault::error(Site::Node(at.clone()), message, help));
    }

    /// Sound code can still be made. `message` says what is wrong and what was done about it.
    pub fn warn(&mut self, at: &Location, message: impl Into<String>, help: impl Into<String>) {
        self.add(Fault::error(Site::Node(at.clone()), message, help).into_warning());
    }

    /// Advice. Use it for anything new that is said about a spec which a release built without a word.
    pub fn note(&mut self, at: &Location, message: impl Into<String>, help: impl Into<String>) {
        self.add(Fault { severity: Severity::Note, ..Fault::error(Site::Node(at.clone()), message, help) });
    }

    pub fn add(&mut self, fault: Fault) {
        self.faults.insert(fault);
    }

    pub fn has_errors(&self) -> bool {
        self.faults.iter().any(|fault| fault.severity == Severity::Error)
    }

    /// In no particular order.
    pub fn into_faults(self) -> impl Iterator<Item = Fault> {
        self.faults.into_iter()
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // A comparison takes the product of the lengths, and nobody types a name this long.
    if word.len() > 200 {
        return None;
    }
    let (word, tolerance) = (word.to_lowercase(), (word.len() / 3).clamp(1, 4));
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A help line: the nearest candidate if there is one, or else `otherwise`.
pub(crate) fn suggest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>, otherwise: &str) -> String {
    nearest(word, candidates).map_or_else(|| otherwise.to_owned(), |meant| format!("did you mean `{meant}`?"))
}
