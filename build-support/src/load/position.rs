//! From a node or a span to a line and a column.

use super::{Data, Document, Documents, Node, steps};
use crate::diagnostic::{Diagnostic, Fault, Location, Position, Site, Span};

/// How many bytes of a long line are kept on each side of a fault.
const MARGIN: usize = 120;

impl Documents {
    pub fn diagnose(&self, fault: Fault) -> Diagnostic {
        let (file, position) = match &fault.site {
            Site::Node(location) => {
                let span = self.span_near(location);
                (span.file, Some(self[span.file].position(span)))
            }
            Site::Text(span) => (span.file, Some(self[span.file].position(*span))),
            Site::File(file) => (*file, None),
        };
        let Fault { severity, message, help, .. } = fault;
        Diagnostic { severity, message, help, file: Some(self[file].path.display().to_string()), position }
    }

    /// The node at `location`, if there is one.
    pub fn node_at(&self, location: &Location) -> Option<&Node> {
        steps(&location.pointer).try_fold(&self[location.file].root, |node, key| node.step(&key))
    }

    /// A scalar as text. A number is as it was written where that is known, so `1.10` keeps its zero.
    pub fn scalar_text(&self, node: &Node) -> Option<String> {
        match &node.data {
            Data::String(text) => Some(text.clone()),
            Data::Bool(flag) => Some(flag.to_string()),
            Data::Number(number) => {
                let written = node.span.and_then(|span| {
                    let rest = self[span.file].text.get((span.start + span.len) as usize..)?;
                    let rest = rest.trim_start_matches(['"', '\'', ':', ' ', '\t', '\n']);
                    rest.split(|c: char| c.is_whitespace() || c == ',' || c == '}').next()
                });
                let written = written.filter(|text| text.parse().ok() == number.as_f64());
                Some(written.map_or_else(|| number.to_string(), str::to_owned))
            }
            _ => None,
        }
    }

    /// The span of the node at `location`, or of the nearest above it that has one.
    fn span_near(&self, location: &Location) -> Span {
        let mut node = &self[location.file].root;
        let mut span = node.span.unwrap_or(Span { file: location.file, start: 0, len: 0 });
        for key in steps(&location.pointer) {
            let Some(child) = node.step(&key) else { break };
            node = child;
            span = node.span.unwrap_or(span);
        }
        span
    }
}

impl Document {
    fn position(&self, span: Span) -> Position {
        let text = self.text.as_str();
        let breaks = self.line_breaks.get_or_init(|| text.match_indices('\n').map(|(offset, _)| offset).collect());
        Position::in_text(text, breaks, span.start as usize, span.len as usize)
    }
}

impl Position {
    /// The place of `length` bytes from `start`, in a text whose line breaks are at `breaks`.
    pub fn in_text(text: &str, breaks: &[usize], start: usize, length: usize) -> Self {
        // A fault at the very end is shown after the last text, not on an empty line.
        let start = text.floor_char_boundary(start.min(text.trim_end().len()));
        let line = breaks.partition_point(|&offset| offset < start);
        let line_start = line.checked_sub(1).map_or(0, |previous| breaks[previous] + 1);
        let line_end = breaks.get(line).copied().unwrap_or(text.len());
        let end = text.ceil_char_boundary((start + length.min(MARGIN)).min(line_end));
        let from = text.floor_char_boundary(start.saturating_sub(MARGIN).max(line_start));
        let to = text.ceil_char_boundary((end + MARGIN).min(line_end));
        Self {
            line: line + 1,
            column: text[line_start..start].chars().count() + 1,
            excerpt: text[from..to].to_owned(),
            marked: start - from..end - from,
        }
    }
}
