//! A pattern in the syntax of the regex crate, with every class written out.

use super::set::CharSet;
use super::tree::{Node, UNBOUNDED};

/// An automaton of this many states takes some milliseconds and a few megabytes to build.
const MOST_STATES: usize = 100_000;

/// `None` if the pattern needs backtracking, or is too large once its repeats are written out.
pub(super) fn expression(tree: &Node) -> Option<String> {
    // A range beyond ASCII is several sequences of UTF-8 bytes.
    let states = |set: &CharSet| 1 + 5 * set.ranges().iter().filter(|range| range.1 > 0x7F).count();
    let mut out = String::new();
    (tree.unrolled_size(states) <= MOST_STATES && write(tree, &mut out).is_some()).then_some(out)
}

fn write(node: &Node, out: &mut String) -> Option<()> {
    match node {
        Node::Set(set) => write_set(set, out),
        Node::Sequence(nodes) => nodes.iter().try_for_each(|node| write(node, out))?,
        Node::Either(nodes) => {
            for (index, node) in nodes.iter().enumerate() {
                out.push_str(if index == 0 { "(?:" } else { "|" });
                write(node, out)?;
            }
            out.push(')');
        }
        Node::Repeat { node, min, max, .. } => {
            out.push_str("(?:");
            write(node, out)?;
            out.push_str(&if *max == UNBOUNDED { format!("){{{min},}}") } else { format!("){{{min},{max}}}") });
        }
        Node::Capture(_, node) => write(node, out)?,
        Node::Start => out.push('^'),
        Node::End => out.push('$'),
        Node::Boundary(true) => out.push_str(r"(?-u:\b)"),
        // The engine's ASCII `\B` also holds between the bytes of one character.
        Node::Boundary(false) | Node::Reference { .. } | Node::Look { .. } | Node::Atomic(_) => return None,
    }
    Some(())
}

fn write_set(set: &CharSet, out: &mut String) {
    let escaped =
        |c: char| if c.is_ascii_alphanumeric() { c.to_string() } else { format!(r"\x{{{:X}}}", u32::from(c)) };
    match set.chars().collect::<Vec<_>>()[..] {
        // The syntax has no empty class, but this intersection is one.
        [] => out.push_str("[a&&b]"),
        [(low, high)] if low == high => out.push_str(&escaped(low)),
        ref ranges => {
            out.push('[');
            for &(low, high) in ranges {
                out.push_str(&escaped(low));
                if low < high {
                    out.push('-');
                    out.push_str(&escaped(high));
                }
            }
            out.push(']');
        }
    }
}
