//! Writes YAML that 1.1 and 1.2 parsers read alike, which `serde_yaml` does not for dates and `1e3`.

use crate::load::{Data, Node};

/// A longer key must be introduced by `?`.
const LONGEST_KEY: usize = 1000;

pub(crate) fn write(root: &Node) -> String {
    let mut out = String::new();
    value(&mut out, root, 0);
    out
}

fn has_children(node: &Node) -> bool {
    !node.entries().is_empty() || !node.items().is_empty()
}

/// Indents a new line. After `- `, the line is already under way.
fn indent(out: &mut String, depth: usize) {
    if out.ends_with('\n') {
        (0..depth).for_each(|_| out.push_str("  "));
    }
}

/// Writes `node` and a line break.
fn value(out: &mut String, node: &Node, depth: usize) {
    for item in node.items() {
        indent(out, depth);
        out.push_str("- ");
        value(out, item, depth + 1);
    }
    for (key, child) in node.entries() {
        indent(out, depth);
        let start = out.len();
        scalar(out, key);
        if out.len() - start > LONGEST_KEY {
            out.insert_str(start, "? ");
            out.push('\n');
            indent(out, depth);
        }
        out.push_str(if has_children(child) { ":\n" } else { ": " });
        value(out, child, depth + 1);
    }
    match &node.data {
        _ if has_children(node) => return,
        Data::Null => out.push_str("null"),
        Data::Bool(flag) => out.push_str(if *flag { "true" } else { "false" }),
        Data::Number(number) => out.push_str(&number_text(&number.to_string())),
        Data::String(text) if suits_block(text) => return block(out, text, depth),
        Data::String(text) => scalar(out, text),
        Data::List(_) => out.push_str("[]"),
        Data::Map(_) => out.push_str("{}"),
    }
    out.push('\n');
}

/// YAML 1.1 wants a point and a sign with an exponent.
fn number_text(json: &str) -> String {
    let Some((mantissa, exponent)) = json.split_once('e') else { return json.to_owned() };
    let point = if mantissa.contains('.') { "" } else { ".0" };
    format!("{mantissa}{point}e{}{exponent}", if exponent.starts_with(['+', '-']) { "" } else { "+" })
}

fn needs_escape(c: char) -> bool {
    matches!(c, '\0'..='\u{1f}' | '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Whether `text` has several lines, and reads back the same from a `|` block.
fn suits_block(text: &str) -> bool {
    let body = text.strip_suffix('\n').unwrap_or(text);
    body.contains('\n')
        && !body.starts_with(char::is_whitespace)
        && !body.ends_with(char::is_whitespace)
        && !body.contains(|c| c != '\n' && needs_escape(c))
}

fn block(out: &mut String, text: &str, depth: usize) {
    out.push_str(if text.ends_with('\n') { "|\n" } else { "|-\n" });
    for line in text.lines() {
        indent(out, if line.is_empty() { 0 } else { depth.max(1) });
        out.push_str(line);
        out.push('\n');
    }
}

/// Writes `text` on one line, in quotes if a parser could take it for anything but a string.
fn scalar(out: &mut String, text: &str) {
    const WORDS: [&str; 9] = ["true", "false", "null", "yes", "no", "on", "off", "y", "n"];
    let is_plain = text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/' || c == '$')
        && !text.ends_with([' ', ':'])
        && !(text.len() <= 5 && WORDS.iter().any(|word| word.eq_ignore_ascii_case(text)))
        && !(text.contains(": ") || text.contains(" #") || text.contains(needs_escape));
    if is_plain {
        return out.push_str(text);
    }
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            _ if needs_escape(c) => out.push_str(&format!("\\u{:04x}", u32::from(c))),
            _ => out.push(c),
        }
    }
    out.push('"');
}
