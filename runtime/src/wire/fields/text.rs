//! Splitting text that is still escaped.

use crate::grammar::percent::{Escaping, escaped_byte};

/// The pairs of a query or form. A key with no `=` has an empty value.
#[inline]
pub(crate) fn pairs(text: &str, separator: char) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        while !rest.is_empty() {
            let (pair, after) = cut(rest, separator);
            rest = after;
            if !pair.is_empty() {
                return Some(cut(pair, '='));
            }
        }
        None
    })
}

/// The text before and after the first `sign`, which is ASCII. For a few bytes this is quicker than `split_once`.
#[inline]
fn cut(text: &str, sign: char) -> (&str, &str) {
    text.bytes().position(|byte| byte == sign as u8).map_or((text, ""), |at| (&text[..at], &text[at + 1..]))
}

/// The values that the query has under `name`.
#[inline]
pub(crate) fn query_values<'a>(query: &'a str, name: &str) -> impl Iterator<Item = &'a str> {
    let named = move |key: &str| key.len() >= name.len() && Escaping::Form.decode(key).is_ok_and(|key| key == name);
    pairs(query, '&').filter(move |(key, _)| named(key)).map(|(_, value)| value)
}

/// Whether the query has each of the `wanted` pairs. An empty value there asks only for the key.
pub(crate) fn has_pairs(query: &str, wanted: &[(&str, &str)]) -> bool {
    wanted.iter().all(|&(key, value)| {
        query_values(query, key)
            .any(|found| value.is_empty() || Escaping::Form.decode(found).is_ok_and(|found| found == value))
    })
}

/// Whether `text` has more than `limit` pairs.
#[inline]
pub(crate) fn has_more_pairs(text: &str, limit: usize) -> bool {
    text.len() > limit && pairs(text, '&').nth(limit).is_some()
}

/// The items of a list, of which empty text has none.
///
/// A URL cannot hold a space, pipe or tab as it is, so these split even where they are escaped.
pub(crate) fn items(text: &str, delimiter: u8, escaping: Escaping) -> impl Iterator<Item = &str> {
    let even_escaped = escaping != Escaping::None && matches!(delimiter, b' ' | b'|' | b'\t');
    let width = move |rest: &[u8]| match rest[0] {
        byte if byte == delimiter => Some(1),
        b'+' if delimiter == b' ' && escaping == Escaping::Form => Some(1),
        b'%' if even_escaped && escaped_byte(rest) == Some(delimiter) => Some(3),
        _ => None,
    };
    let mut rest = Some(text).filter(|text| !text.is_empty());
    std::iter::from_fn(move || {
        let text = rest?;
        let found = (0..text.len()).find_map(|at| Some((at, width(&text.as_bytes()[at..])?)));
        rest = found.map(|(at, width)| &text[at + width..]);
        let item = found.map_or(text, |(at, _)| &text[..at]);
        // A header may have spaces around its commas.
        Some(if escaping == Escaping::None { item.trim_ascii() } else { item })
    })
}
