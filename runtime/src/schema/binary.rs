//! Tells apart the branches of a union that differ in `format: binary`.
//!
//! To JSON Schema a file is a string, so in `oneOf: [{format: binary}, {format: uri}]` both branches match an uploaded
//! file, and both match a URL. Such a tie goes to the branch that has files where the value has them, and text where
//! the value has text.

use super::{Keyword, Schema, TypeHints};
use crate::tape::{Content, Node, Scalar};

/// A file is a part of a multipart body. Seen from the body, that is a property or an item of one.
const MAX_DEPTH: u8 = 2;

/// The positions of the `branches` that suit `value` in this way. There are none if all do, which decides nothing.
#[cold]
pub(crate) fn suited_branches(branches: &[&'static Schema], value: Node<'_>) -> Vec<usize> {
    let suited: Vec<_> = (0..branches.len()).filter(|at| suits(&TypeHints::new(branches[*at]), value, 0)).collect();
    if suited.len() == branches.len() { Vec::new() } else { suited }
}

/// A cheap test of whether another branch than `first`, the first that matches, may suit `value` better.
#[inline]
pub(crate) fn may_be_unsuited(first: &Schema, value: Node<'_>) -> bool {
    let is_binary = || first.0.iter().any(|keyword| matches!(keyword, Keyword::Binary));
    value.tape.has_files() || value.as_text().is_some() && is_binary()
}

fn suits(hints: &TypeHints, value: Node<'_>, depth: u8) -> bool {
    match value.content() {
        Content::File(_) => hints.is_binary(),
        Content::Scalar(Scalar::Text(_)) => !hints.is_binary() || hints.may_be_text(),
        Content::Array if depth < MAX_DEPTH => value.items().take(1).all(|item| suits(&hints.item(0), item, depth + 1)),
        Content::Object if depth == 0 => hints
            .property_names()
            .into_iter()
            .all(|name| value.get(name).is_none_or(|member| suits(&hints.property(name), member, depth + 1))),
        _ => true,
    }
}
