//! JSON text to nodes.

use serde::de::DeserializeSeed;

use super::Node;
use super::tree::Tree;
use crate::diagnostic::{Fault, FileId};

/// The tree, unless the text is not JSON, and the faults found.
pub(super) fn parse(file: FileId, text: &str) -> (Option<Node>, Vec<Fault>) {
    let mut tree = Tree::new(file, text);
    let mut parser = serde_json::Deserializer::from_str(text);
    parser.disable_recursion_limit();
    let result = tree.deserialize(&mut parser).and_then(|node| parser.end().map(|()| node));
    if let (Err(error), false) = (&result, tree.stopped) {
        let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let offset = text.floor_char_boundary(line_start + error.column().saturating_sub(1));
        let message = error.to_string();
        let problem = message.split(" at line ").next().unwrap_or_default();
        let help = match text[offset..].chars().next() {
            _ if error.is_eof() => "the file ends too soon: look for an unclosed bracket or quote",
            _ if problem == "trailing comma" => "remove the comma before this",
            Some('N' | 'I') => "JSON has no NaN or Infinity, and text needs quotes",
            Some('/' | '#') => "JSON has no comments: remove it, or write the spec in YAML",
            Some('\'' | '\u{201c}' | '\u{201d}') => "JSON takes only straight double quotes",
            Some(c) if c.is_whitespace() && !c.is_ascii() => {
                "this is a non-breaking space or the like: use a plain one"
            }
            _ => "look for a missing comma, quote or bracket here or just before",
        };
        tree.faults.push(Fault::error(tree.site(offset), format!("this is not valid JSON: {problem}"), help));
    }
    (result.ok(), tree.faults)
}
