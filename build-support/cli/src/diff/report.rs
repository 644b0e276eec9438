//! The changes as they are printed: as text, as Markdown or as JSON.

use std::path::Path;

use serde_json::{Value, json};
use specbake_build::__private::{Diagnostic, Severity, count};

use super::change::{Change, Level, Scope};
use super::source::Source;
use super::versions::{Age, Both};

/// How many operations of a change are named in text and Markdown.
const NAMED: usize = 3;
/// How many characters of an example are shown in text and Markdown.
const SHOWN: usize = 400;

/// A change with its place in a file.
pub struct Entry {
    change: Change,
    at: Diagnostic,
    /// What `--accept` takes.
    pub id: String,
    pub is_accepted: bool,
}

impl Entry {
    fn new(change: Change, sources: Both<&Source>) -> Self {
        let at = sources[change.shown.age].diagnose(&change.shown.location, &change.message());
        // The id leaves out lines, and the name of the spec's own file, so that it outlasts unrelated edits.
        let (source, anchor) = (sources[change.anchor.age], &change.anchor.location);
        let part =
            (anchor.file != source.inspection.spec.location.file).then(|| source.diagnose(anchor, "").file).flatten();
        let part = part.as_deref().and_then(|file| Path::new(file.rsplit(':').next()?).file_name()?.to_str());
        let id = hash(&[change.level.name(), &change.what, part.unwrap_or_default(), &anchor.pointer]);
        Self { change, at, id, is_accepted: false }
    }

    /// Whether it makes the command fail.
    pub fn fails(&self) -> bool {
        self.change.level != Level::Compatible && !self.is_accepted
    }

    fn label(&self) -> &'static str {
        if self.is_accepted { "accepted" } else { self.change.level.name() }
    }

    fn scope(&self) -> &Scope {
        &self.change.scopes[0]
    }

    fn operations(&self) -> Vec<&str> {
        let mut operations: Vec<&str> = self.change.scopes.iter().map(|scope| scope.operation.as_str()).collect();
        operations.dedup();
        operations
    }

    /// The first few operations, each passed through `quote`.
    fn named_operations(&self, quote: impl Fn(&str) -> String) -> String {
        let operations = self.operations();
        let named = operations.iter().take(NAMED).map(|name| quote(name)).collect::<Vec<_>>().join(", ");
        if operations.len() > NAMED { format!("{named} and {} more", operations.len() - NAMED) } else { named }
    }

    /// A sentence that leads up to the example, and the example, cut if it is long.
    fn example(&self) -> Option<(&'static str, String)> {
        let text = self.change.example.as_ref()?.to_string();
        let lead = match Age::of_sender(self.scope().flow.side()) {
            Age::Old => "the old spec allows this, and the new one refuses it",
            Age::New => "the new spec allows this, and the old one refuses it",
        };
        Some(match text.char_indices().nth(SHOWN) {
            Some((end, _)) => (lead, format!("{}... (`--format json` has it all)", &text[..end])),
            None => (lead, text),
        })
    }

    fn position(&self) -> (Option<usize>, Option<usize>) {
        self.at.position.as_ref().map(|position| (position.line, position.column)).unzip()
    }
}

/// FNV-1a, as eight hexadecimal digits. Users store these, so the function must never change.
fn hash(parts: &[&str]) -> String {
    let bytes = parts.iter().flat_map(|part| part.bytes().chain([0]));
    format!("{:08x}", bytes.fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)))
}

/// The worst first, and within a level in the order of the files.
pub fn entries(changes: Vec<Change>, sources: Both<&Source>) -> Vec<Entry> {
    let mut entries: Vec<Entry> = changes.into_iter().map(|change| Entry::new(change, sources)).collect();
    entries.sort_by_cached_key(|it| (it.change.level, it.change.shown.age, it.at.file.clone(), it.position()));
    entries
}

/// Such as "3 changes: 1 breaking, 2 compatible".
fn summary(entries: &[Entry]) -> String {
    let counted = |label: &str| {
        let number = entries.iter().filter(|entry| entry.label() == label).count();
        (number > 0).then(|| format!("{number} {label}"))
    };
    let counts: Vec<String> =
        ["breaking", "undecided", "accepted", "compatible"].into_iter().filter_map(counted).collect();
    if entries.is_empty() {
        "no changes".to_owned()
    } else {
        format!("{}: {}", count(entries.len(), "change"), counts.join(", "))
    }
}

/// The worst come last, where they are seen.
pub fn text(entries: &[Entry], colour: bool) -> String {
    let render = |entry: &Entry| {
        let mut notes = vec![format!("in {}", entry.named_operations(str::to_owned))];
        notes.extend(entry.example().map(|(lead, example)| format!("{lead}: {example}")));
        let (severity, help) = match entry.change.level {
            _ if !entry.fails() => (Severity::Note, String::new()),
            Level::Breaking => (Severity::Error, format!("if this is intended, pass `--accept {}`", entry.id)),
            _ => (
                Severity::Warning,
                format!("no proof was found either way; if it is safe, pass `--accept {}`", entry.id),
            ),
        };
        Diagnostic { severity, help, ..entry.at.clone() }.render_as(entry.label(), &notes, colour) + "\n\n"
    };
    let mut entries_in_order: Vec<&Entry> = entries.iter().collect();
    entries_in_order.sort_by_key(|entry| (entry.fails(), std::cmp::Reverse(entry.change.level)));
    entries_in_order.into_iter().map(render).collect::<String>() + &summary(entries) + "\n"
}

pub fn markdown(entries: &[Entry]) -> String {
    let mut text = format!("## API changes\n\n{}.\n", capitalized(&summary(entries)));
    for label in ["breaking", "undecided", "accepted", "compatible"] {
        let mut section = entries.iter().filter(|entry| entry.label() == label).peekable();
        if section.peek().is_some() {
            text += &format!("\n### {}\n\n", capitalized(label));
        }
        for entry in section {
            let (file, line) = (entry.at.file.as_deref().unwrap_or_default(), entry.position().0.unwrap_or(1));
            text += &format!("- {}: {}", entry.named_operations(code), prose(&entry.at.message));
            text += &format!(" ({})\n", code(&format!("{file}:{line}")));
            if let Some((lead, example)) = entry.example() {
                text += &format!("  - {}: {}\n", capitalized(lead), code(&example));
            }
            if entry.fails() {
                text += &format!("  - To accept it: `--accept {}`\n", entry.id);
            }
        }
    }
    text
}

fn capitalized(text: &str) -> String {
    text.get(..1).map(|first| first.to_uppercase() + &text[1..]).unwrap_or_default()
}

/// `text` as a Markdown code span, whatever it holds.
fn code(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", text.replace(char::is_control, " "))
}

/// A message as Markdown. Its quotations stay code. A backtick in the spec's own text can end one early, so all that is
/// outside them is escaped.
fn prose(message: &str) -> String {
    let escaped = |c: char| match c {
        _ if c.is_control() => " ".to_owned(),
        '\\' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '~' | '|' | '#' | '@' | '$' | '!' | ':' => format!("\\{c}"),
        _ => c.to_string(),
    };
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 if part.is_empty() && index > 0 => " ".to_owned(),
        0 => part.chars().map(escaped).collect(),
        _ => code(if part.is_empty() { " " } else { part }),
    };
    message.split('`').enumerate().map(part).collect::<String>().trim_end().to_owned()
}

pub fn json(entries: &[Entry]) -> String {
    let object = |entry: &Entry| {
        let (line, column) = entry.position();
        json!({
            "level": entry.change.level.name(),
            "operation": entry.scope().operation,
            "side": entry.scope().flow.name(),
            "message": entry.at.message,
            "file": entry.at.file,
            "line": line,
            "column": column,
            "example": entry.change.example,
            "has_example": entry.change.example.is_some(),
            "operations": entry.operations(),
            "id": entry.id,
            "accepted": entry.is_accepted,
        })
    };
    format!("{:#}\n", json!({"changes": entries.iter().map(object).collect::<Value>()}))
}
