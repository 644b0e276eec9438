//! Patterns that are only runs of ASCII characters between anchors.

use super::tree::Node;

/// A longer pattern is smaller as a DFA.
const MAX_RUNS: usize = 12;

/// The arguments of the runtime's `PatternRun::new`.
#[derive(Debug, Clone)]
pub(crate) struct Run {
    pub ranges: String,
    pub min: u32,
    pub max: u32,
}

pub(super) fn of(tree: &Node) -> Option<Vec<Run>> {
    let Node::Sequence(nodes) = tree else { return None };
    let [Node::Start, middle @ .., Node::End] = &nodes[..] else { return None };
    let runs = middle.iter().map(|node| match node {
        Node::Repeat { node, min, max, .. } => run(node, *min, *max),
        _ => run(node, 1, 1),
    });
    let runs: Vec<Run> = runs.collect::<Option<_>>()?;
    (runs.len() <= MAX_RUNS && runs.iter().filter(|run| run.min != run.max).count() <= 1).then_some(runs)
}

fn run(node: &Node, min: u32, max: u32) -> Option<Run> {
    let Node::Set(set) = node else { return None };
    let ends = set.ranges().iter().flat_map(|(first, last)| [*first, *last]).filter_map(char::from_u32);
    (set.is_within((0, 0x7F)) && min <= max).then(|| Run { ranges: ends.collect(), min, max })
}
