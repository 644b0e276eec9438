//! Faults in a spec, and where they are.

use std::sync::Arc;

/// A file that was read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(pub u32);

/// A node of a file. Its line and column are worked out only if it is shown.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Location {
    pub file: FileId,
    /// A JSON pointer.
    pub pointer: Arc<str>,
}

impl Location {
    /// The node under `key`. If there is none, the nearest one above is shown.
    pub fn child(&self, key: &str) -> Self {
        let key = key.replace('~', "~0").replace('/', "~1");
        Self { file: self.file, pointer: format!("{}/{key}", self.pointer).into() }
    }
}

/// Gathers the faults that the stages find. The same fault at the same place counts once.
#[derive(Debug, Default)]
pub(crate) struct Report {
    entries: Vec<(bool, Location, String, String)>,
}

impl Report {
    /// No sound code can be made. `help` says how to mend it.
    pub fn error(&mut self, at: &Location, message: impl Into<String>, help: impl Into<String>) {
        self.entries.push((true, at.clone(), message.into(), help.into()));
    }

    /// Sound code can still be made. `message` says what is wrong and what was done about it.
    pub fn warn(&mut self, at: &Location, message: impl Into<String>, help: impl Into<String>) {
        self.entries.push((false, at.clone(), message.into(), help.into()));
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    candidates
        .into_iter()
        .map(|candidate| (strsim::damerau_levenshtein(word, candidate), candidate))
        .filter(|(distance, _)| *distance <= (word.len() / 3).max(1))
        .min()
        .map(|(_, candidate)| candidate)
}
