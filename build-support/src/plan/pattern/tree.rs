//! A parsed pattern. Flags and the syntax of other dialects have been resolved into these few nodes.

use super::set::CharSet;

/// The `max` of a repeat that has none.
pub const UNBOUNDED: u32 = u32::MAX;

#[derive(Debug, Clone)]
#[allow(missing_docs, reason = "public only to the command")]
pub enum Node {
    Set(CharSet),
    Sequence(Vec<Node>),
    Either(Vec<Node>),
    Repeat {
        node: Box<Node>,
        min: u32,
        max: u32,
        greedy: bool,
    },
    /// Groups are numbered from 0, and kept only in a pattern with a back-reference.
    Capture(u32, Box<Node>),
    Reference {
        group: u32,
        ignore_case: bool,
    },
    Start,
    End,
    /// `\b` if true, `\B` if false.
    Boundary(bool),
    Look {
        node: Box<Node>,
        behind: bool,
        negated: bool,
    },
    Atomic(Box<Node>),
}

#[allow(missing_docs, reason = "public only to the command")]
impl Node {
    pub fn children(&self) -> &[Node] {
        match self {
            Self::Sequence(nodes) | Self::Either(nodes) => nodes,
            Self::Repeat { node, .. } | Self::Capture(_, node) | Self::Look { node, .. } | Self::Atomic(node) => {
                std::slice::from_ref(node)
            }
            Self::Set(_) | Self::Reference { .. } | Self::Start | Self::End | Self::Boundary(_) => &[],
        }
    }

    /// Calls `visit` with this node and all below it.
    pub fn walk(&self, visit: &mut dyn FnMut(&Node)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    /// About how many states an automaton needs, once repeats are written out.
    pub fn unrolled_size(&self, of_set: fn(&CharSet) -> usize) -> usize {
        let inner = self.children().iter().map(|child| child.unrolled_size(of_set)).fold(1, usize::saturating_add);
        match *self {
            Self::Set(ref set) => of_set(set),
            Self::Repeat { min, max, .. } => {
                inner.saturating_mul(if max == UNBOUNDED { min } else { max }.max(1) as usize)
            }
            _ => inner,
        }
    }
}
