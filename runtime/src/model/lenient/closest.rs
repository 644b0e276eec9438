//! The branch of a union that a value is closest to, when several branches match it or none does.
//!
//! The candidates are the branches that match, or all if none does. Each scores one for every property of the value that
//! it declares, and loses one for every violation. The best whose Rust type can hold the value is taken, and the first in
//! the spec wins a tie.
//!
//! | Branch | Declares | Score for `{"id": 1, "login": "ada", "bio": null}` |
//! |---|---|---|
//! | `Team` | `id`, `slug` | 1 |
//! | `User` | `id`, `login`, `bio` | 3, less 1 if `bio` may not be `null` |

use std::cmp::Reverse;

use serde::de::Error;

use super::{Entry, LOG};
use crate::model::branches::charge_repeat;
use crate::schema::{Checker, Schema, Side, TypeHints};
use crate::tape::{Node, ValueError};

/// A score counts properties down to this depth, in this many items of a list, and no more violations than this. So
/// nested unions take time in step with the value.
const DEPTH: usize = 3;
const ITEMS: usize = 8;
const VIOLATIONS: usize = 32;

/// Calls `decode` with the index of each candidate, closest first, until it succeeds. The error is that of the closest.
pub(in crate::model) fn closest(
    value: Node<'_>,
    branches: &[&'static Schema],
    side: Side,
    decode: &mut dyn FnMut(usize) -> Result<(), ValueError>,
) -> Result<(), ValueError> {
    let mut candidates: Vec<usize> = (0..branches.len()).collect();
    let matches = |index: &usize| Checker::new(side).accepts(branches[*index], value);
    let is_matched = candidates.iter().any(matches);
    candidates.retain(|index| !is_matched || matches(index));
    candidates.sort_by_cached_key(|index| Reverse(score(branches[*index], value, side)));

    let logged = LOG.with_borrow(|log| log.as_ref().map_or(0, |log| log.entries.len()));
    let mut first_failure = None;
    for index in candidates {
        // Each further try decodes the value again, with all the unions inside it.
        if first_failure.is_some() && charge_repeat(value).is_err() {
            break;
        }
        let decoded = decode(index);
        LOG.with_borrow_mut(|log| match (log, &decoded) {
            (Some(log), Ok(())) if !is_matched => log.add(value.index, Entry::Branch(branches[index])),
            (Some(log), Err(_)) => log.entries.truncate(logged),
            _ => {}
        });
        let Err(error) = decoded else { return Ok(()) };
        let refused = value.tape.memo.borrow_mut().refused.take();
        first_failure.get_or_insert((error, refused));
    }
    let (error, refused) = first_failure.unwrap_or_else(|| (ValueError::custom("has no alternative"), None));
    value.tape.memo.borrow_mut().refused = refused;
    Err(error)
}

fn score(branch: &'static Schema, value: Node<'_>, side: Side) -> isize {
    let violations = Checker::new(side).gather(branch, value, VIOLATIONS);
    // A `not` on the value itself is how an inherited tag rules a branch out.
    if violations.iter().any(|violation| violation.keyword == "not" && violation.pointer.is_empty()) {
        return isize::MIN;
    }
    declared(&TypeHints::new(branch), value, DEPTH) - violations.len() as isize
}

/// How many properties in `value` are declared, down to `depth`.
fn declared(hints: &TypeHints, value: Node<'_>, depth: usize) -> isize {
    if depth == 0 {
        return 0;
    }
    let inside = |hints: &dyn Fn() -> TypeHints, part: Node<'_>| match part.size() {
        1 => 0,
        _ => declared(&hints(), part, depth - 1),
    };
    let members = value.members().filter(|(name, _)| hints.declares(name));
    let items = value.items().take(ITEMS).enumerate();
    members.map(|(name, member)| 1 + inside(&|| hints.property(name), member)).sum::<isize>()
        + items.map(|(position, item)| inside(&|| hints.item(position), item)).sum::<isize>()
}
