//! YAML text to nodes. No other file uses `serde_yaml`.
//!
//! Most of this file works around that parser. Before parsing, `disguise` hides characters that it would refuse,
//! `runaway_brackets` refuses nesting that would make it slow, and `join_surrogates` mends escapes that it cannot read.
//! Afterwards, `repeated_anchor` finds a mistake that it lets pass, and `explain` says in plain words what its error means.

use std::collections::HashMap;

use serde::de::{Deserialize, DeserializeSeed, IgnoredAny};

use super::tree::{self, Tree};
use super::{DEEPEST, Data, Node};
use crate::diagnostic::{Fault, FileId};

/// The tree, unless the text is not YAML, and the faults found. It may edit `text`, and offsets are into the result.
pub(super) fn parse(file: FileId, text: &mut String) -> (Option<Node>, Vec<Fault>) {
    let disguised = disguise(text);
    if let Some(fault) = runaway_brackets(file, text) {
        return (None, vec![fault]);
    }
    join_surrogates(text);
    let text = text.as_str();
    let mut tree = Tree::new(file, text);
    if disguised {
        tree.restore = restore;
    }
    let root = document(&mut tree, text).map_err(|error| {
        if !tree.stopped {
            tree.faults.push(explain(&tree, text, &error));
        }
    });
    if let (Ok(_), Some((offset, name))) = (&root, repeated_anchor(text)) {
        let message = format!("the anchor `&{name}` is defined twice");
        tree.faults.push(Fault::error(tree.site(offset), message, "give each anchor a name of its own"));
    }
    (root.ok(), tree.faults)
}

/// The one document that is not empty.
fn document(tree: &mut Tree<'_>, text: &str) -> Result<Node, serde_yaml::Error> {
    let mut root = Node::from(Data::Null);
    for parser in serde_yaml::Deserializer::from_str(text) {
        let node = tree.deserialize(parser)?;
        if root.is_null() {
            root = node;
        } else if !node.is_null() {
            let site = node.span.map_or_else(|| tree.last_site(), crate::diagnostic::Site::Text);
            let help = "put each in a file of its own, or remove the `---` above";
            tree.faults.push(Fault::error(site, "the file holds more than one YAML document", help));
            break;
        }
    }
    Ok(root)
}

fn explain(tree: &Tree<'_>, text: &str, error: &serde_yaml::Error) -> Fault {
    let message = error.to_string();
    if let Some((offset, _)) = text.match_indices("<<<<<<< ").find(|(at, _)| *at == 0 || text[..*at].ends_with('\n')) {
        return Fault::error(tree.site(offset), "this is the marker of a merge conflict", "finish the merge");
    }
    let offset = text.floor_char_boundary(error.location().map_or(0, |location| location.index()));
    let offset = key_without_colon(text, &message).unwrap_or(offset);
    let site = tree.site(offset);
    let line = &text[text[..offset].rfind('\n').map_or(0, |end| end + 1)..];
    let line = line.split('\n').next().unwrap_or_default();
    let indent = &line[..line.len() - line.trim_start().len()];
    let says = |words: &str| message.contains(words);
    let help = if says("recursion limit") {
        return tree::too_deep(site);
    } else if says("repetition limit") {
        return tree::too_many_aliases(tree.last_site());
    } else if says("invalid type: ") {
        let help = "a value that starts with `{` or `[` must be quoted if it is text";
        return Fault::error(site, "a key must be text, not a mapping or a list", help);
    } else if indent.contains('\t') || says("tab character") {
        return Fault::error(site, "this line is indented with a tab, which YAML forbids", "indent with spaces");
    } else if !indent.is_ascii() {
        return tree::wide_space(site);
    } else if line.starts_with("```") {
        return Fault::error(site, "this is a Markdown code fence, and no part of a spec", "remove both fence lines");
    } else if let Some(colon) = text[..offset].rsplitn(3, '\n').take(2).chain([line]).find_map(wide_colon) {
        let site = tree.site(colon.as_ptr().addr() - text.as_ptr().addr());
        return Fault::error(site, "a non-breaking space follows this colon, so it ends no key", "use a plain space");
    } else if says("expected ':'") {
        "put `: ` after this key, or indent it further if it goes on from the line above"
    } else if says("unknown anchor") {
        "define it with `&name` earlier in this file, or quote the value if it is text"
    } else if says("mapping values are not allowed") {
        "quote a value that holds `: `, or mend the indentation"
    } else if says("cannot start any token") || says("while scanning an alias") {
        "quote a value that starts with this character"
    } else if says("escape") {
        "write `\\\\` for a backslash, or use single quotes"
    } else {
        "check the indentation, quotes and brackets here and on the lines before"
    };
    let problem = message.split(" at line ").next().unwrap_or_default();
    let context = message.split_once(", while ").map(|(_, context)| format!(", while {context}"));
    let problem = if problem.contains(", while ") {
        problem.to_owned()
    } else {
        problem.to_owned() + &context.unwrap_or_default()
    };
    Fault::error(site, format!("this is not valid YAML: {problem}"), help)
}

fn wide_colon(line: &str) -> Option<&str> {
    line.matches(":\u{a0}").next()
}

/// The parser notices a missing colon on a later line, and names the key's own only in its message.
fn key_without_colon(text: &str, message: &str) -> Option<usize> {
    let line: usize = message.split_once("a simple key at line ")?.1.split(' ').next()?.parse().ok()?;
    let start: usize = text.split_inclusive('\n').take(line.checked_sub(1)?).map(str::len).sum();
    Some(text.len() - text[start..].trim_start_matches(' ').len())
}

/// Adding this to a character's code gives its stand-in, which is in a plane for private use.
const STAND_IN: u32 = 0x10_0000;

/// The parser follows YAML 1.1, which refuses these characters or takes them for line breaks. Pasted
/// descriptions have them, so each is replaced by a stand-in before parsing, and restored afterwards.
fn is_awkward(c: char) -> bool {
    matches!(c, '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}')
}

fn stands_for(c: char) -> Option<char> {
    u32::from(c).checked_sub(STAND_IN).and_then(char::from_u32).filter(|&c| is_awkward(c))
}

fn has_awkward(text: &str) -> bool {
    let mut rest = text.as_bytes();
    // These are the characters of `is_awkward` in UTF-8. Without optimisation, decoding each would take far longer.
    loop {
        match rest {
            [] => return false,
            [0x7F, ..] | [0xC2, 0x80..=0x9F, ..] | [0xE2, 0x80, 0xA8 | 0xA9, ..] => return true,
            [_, after @ ..] => rest = after,
        }
    }
}

fn disguise(text: &mut String) -> bool {
    let needed = has_awkward(text) && !text.contains(|c| stands_for(c).is_some());
    if needed {
        let stand_in = |c| char::from_u32(u32::from(c) + STAND_IN).filter(|_| is_awkward(c)).unwrap_or(c);
        *text = text.chars().map(stand_in).collect();
    }
    needed
}

fn restore(text: &str) -> String {
    text.chars().map(|c| stands_for(c).unwrap_or(c)).collect()
}

/// Tools that start from JSON escape an emoji as two UTF-16 units, which the parser refuses. Only it knows
/// which escapes are in double quotes, so each of its complaints mends one string.
fn join_surrogates(text: &mut String) {
    const MOST_STRINGS: usize = 100;
    for _ in 0..MOST_STRINGS {
        let is_suspect = ["\\ud8", "\\uD8"].iter().any(|start| text.contains(start));
        let error = is_suspect.then(|| first_error(text)).flatten();
        let error = error.filter(|error| error.to_string().contains("invalid Unicode character escape"));
        let Some(start) = error.and_then(|error| error.location()?.index().checked_sub(2)) else { return };
        let (mut rest, mut mended) = (text.get(start..).unwrap_or_default(), String::new());
        while let Some(c) = rest.chars().next().filter(|&c| c != '"') {
            let pair = rest.get(..12).filter(|pair| c == '\\' && pair[1..].starts_with('u'));
            let joined = pair.and_then(|pair| serde_json::from_str::<char>(&format!("\"{pair}\"")).ok());
            let length = if joined.is_some() { 12 } else { rest.ceil_char_boundary(1 + usize::from(c == '\\')) };
            mended += &joined.map_or_else(|| rest[..length].to_owned(), String::from);
            rest = &rest[length..];
        }
        let end = text.len() - rest.len();
        if text.get(start..end).is_none_or(|old| old == mended) {
            return;
        }
        text.replace_range(start..end, &mended);
    }
}

fn first_error(text: &str) -> Option<serde_yaml::Error> {
    serde_yaml::Deserializer::from_str(text).find_map(|parser| IgnoredAny::deserialize(parser).err())
}

/// The parser takes quadratic time over nested brackets, before any limit applies. So where they pile
/// up, the text so far is tried alone, which tells real nesting from brackets in strings.
fn runaway_brackets(file: FileId, text: &str) -> Option<Fault> {
    let mut brackets: Vec<_> = ['[', '{', ']', '}'].into_iter().flat_map(|c| text.match_indices(c)).collect();
    brackets.sort_by_key(|(offset, _)| *offset);
    let (mut depth, mut suspicious) = (0_usize, 4 * DEEPEST);
    for (offset, bracket) in brackets {
        depth = if matches!(bracket, "[" | "{") { depth + 1 } else { depth.saturating_sub(1) };
        if depth > suspicious {
            // The line break and padding make the parser give up waiting for the `:` of a key.
            let start = format!("{}\n 0, 0", &text[..offset]);
            let mut tree = Tree::new(file, &start);
            let error = document(&mut tree, &start).err();
            if let Some(error) = error.filter(|error| error.to_string().contains("recursion limit")) {
                return Some(explain(&tree, &start, &error));
            }
            suspicious *= 2;
        }
    }
    None
}

/// The offset and name of an anchor that is defined again, after which the parser mixes aliases up.
fn repeated_anchor(text: &str) -> Option<(usize, &str)> {
    let mut places: HashMap<&str, Vec<usize>> = HashMap::new();
    for (offset, _) in text.match_indices('&') {
        let rest = &text[offset + 1..];
        let name =
            &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '-').unwrap_or(rest.len())];
        let starts_node = text[..offset].trim_end_matches([' ', '\t']).ends_with([':', '-', '[', '{', ',', '\n']);
        if starts_node && !name.is_empty() && rest[name.len()..].starts_with(char::is_whitespace) {
            places.entry(name).or_default().push(offset);
        }
    }
    let mut suspects: Vec<_> = places.into_iter().filter(|(_, offsets)| offsets.len() > 1).collect();
    suspects.sort();
    suspects.into_iter().find_map(|(name, offsets)| {
        let first = first_anchor(text, &offsets)?;
        Some((first_anchor(text, &offsets[offsets.partition_point(|&offset| offset <= first)..])?, name))
    })
}

/// The first `&` among `offsets` that is in no string or comment: an `@` in its place is a syntax error.
fn first_anchor(text: &str, offsets: &[usize]) -> Option<usize> {
    let mut probe = text.to_owned();
    offsets.iter().for_each(|&offset| probe.replace_range(offset..=offset, "@"));
    Some(first_error(&probe)?.location()?.index()).filter(|offset| offsets.contains(offset))
}
