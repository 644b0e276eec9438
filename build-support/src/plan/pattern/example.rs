//! Texts that are likely to match a pattern.
//!
//! Each attempt picks a length, and walks the tree to share it out: for `[A-Z]{2}-\d+` and six characters, the first two
//! parts need three, so the digits get the other three. Look-around is not solved. Later attempts vary the length, the
//! branches and the kinds of character instead, and the caller keeps the first text that matches.

use std::collections::BTreeMap;

use super::set::CharSet;
use super::tree::Node;

const LONGEST: usize = 1 << 17;
/// A length that reads as a word, for a pattern that leaves the choice.
const PLEASANT: usize = 6;
const ATTEMPTS: usize = 300;
/// The nodes that all attempts together may visit.
const WORK: usize = 1 << 20;

/// Kinds of character, from the most to the least presentable.
const KINDS: [&str; 4] = ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "1234567890", "-_.!@#$%&*+/:=? "];

/// The plainest text comes first, and the later ones vary more.
pub(super) fn candidates(tree: &Node, min_length: usize, max_length: usize) -> impl Iterator<Item = String> {
    let Lengths { shortest, longest } = lengths(tree);
    let (low, high) = (shortest.max(min_length), max_length.min(LONGEST));
    let mut writer = Writer { text: Vec::new(), captures: BTreeMap::new(), attempt: 0, seed: 1, work: WORK };
    (0..if low <= high { ATTEMPTS } else { 0 }).filter_map(move |attempt| {
        let wanted = match attempt {
            0 => PLEASANT,
            1 | 2 => low,
            _ => low + writer.random(2 + attempt / 4),
        };
        writer.attempt = attempt;
        writer.text.clear();
        writer.captures.clear();
        writer.write(tree, wanted.clamp(low, high))?;
        // A pattern that is open at one end can be padded there.
        if longest < min_length || attempt % 3 == 2 {
            let padding = min_length.saturating_sub(writer.text.len());
            writer.work = writer.work.checked_sub(padding)?;
            let at = if attempt % 2 == 0 { writer.text.len() } else { 0 };
            writer.text.splice(at..at, std::iter::repeat_n(if attempt % 4 < 2 { 'x' } else { '-' }, padding));
        }
        (min_length..=max_length).contains(&writer.text.len()).then(|| writer.text.iter().collect())
    })
}

/// The fewest and the most characters that a part of a pattern takes.
#[derive(Clone, Copy)]
struct Lengths {
    shortest: usize,
    longest: usize,
}

impl Lengths {
    const EMPTY: Self = Self { shortest: 0, longest: 0 };

    /// The lengths of this part and `next` after it.
    fn then(self, next: Self) -> Self {
        Self {
            shortest: self.shortest.saturating_add(next.shortest),
            longest: self.longest.saturating_add(next.longest),
        }
    }

    /// The lengths of a choice between this part and `other`.
    fn or(self, other: Self) -> Self {
        Self { shortest: self.shortest.min(other.shortest), longest: self.longest.max(other.longest) }
    }
}

/// A back-reference counts as empty.
fn lengths(node: &Node) -> Lengths {
    let children = node.children().iter().map(lengths);
    match *node {
        Node::Set(_) => Lengths { shortest: 1, longest: 1 },
        Node::Look { .. } => Lengths::EMPTY,
        Node::Either(_) => children.fold(Lengths { shortest: usize::MAX, longest: 0 }, Lengths::or),
        Node::Repeat { ref node, min, max, .. } => {
            let Lengths { shortest, longest } = lengths(node);
            Lengths { shortest: shortest.saturating_mul(min as usize), longest: longest.saturating_mul(max as usize) }
        }
        _ => children.fold(Lengths::EMPTY, Lengths::then),
    }
}

struct Writer {
    text: Vec<char>,
    captures: BTreeMap<u32, std::ops::Range<usize>>,
    attempt: usize,
    seed: u64,
    /// What is left of [`WORK`].
    work: usize,
}

impl Writer {
    /// A number below `bound`, and 0 throughout the first attempts.
    fn random(&mut self, bound: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        if self.attempt < 2 { 0 } else { (self.seed >> 33) as usize % bound.max(1) }
    }

    /// Adds text for `node`, as near to `wanted` characters as comes easily.
    fn write(&mut self, node: &Node, wanted: usize) -> Option<()> {
        self.work = self.work.checked_sub(1 + node.children().len())?;
        let start = self.text.len();
        match *node {
            Node::Set(ref set) => {
                let c = self.pick(set)?;
                self.text.push(c);
            }
            Node::Sequence(ref nodes) => self.sequence(nodes, wanted)?,
            Node::Either(ref nodes) => {
                let first = self.random(nodes.len());
                let miss = |node: &&Node| {
                    let Lengths { shortest, longest } = lengths(node);
                    shortest.saturating_sub(wanted).max(wanted.saturating_sub(longest))
                };
                let nearest = nodes[first..].iter().chain(&nodes[..first]).min_by_key(miss)?;
                self.write(if self.attempt % 4 == 3 { &nodes[first] } else { nearest }, wanted)?;
            }
            Node::Repeat { ref node, min, max, .. } => {
                let Lengths { shortest, longest } = lengths(node);
                let fewest = if longest == 0 { 0 } else { wanted.div_ceil(longest) };
                let turns = (fewest + self.random(2)).min(wanted / shortest.max(1)).clamp(min as usize, max as usize);
                for left in (1..=turns).rev() {
                    self.write(node, (start + wanted).saturating_sub(self.text.len()).div_ceil(left))?;
                }
            }
            Node::Capture(group, ref node) => {
                self.write(node, wanted)?;
                self.captures.insert(group, start..self.text.len());
            }
            Node::Reference { group, .. } => {
                let captured = self.captures.get(&group).cloned().unwrap_or_default();
                self.work = self.work.checked_sub(captured.len())?;
                self.text.extend_from_within(captured);
            }
            Node::Atomic(ref node) => self.write(node, wanted)?,
            Node::Start | Node::End | Node::Boundary(_) | Node::Look { .. } => {}
        }
        Some(())
    }

    fn sequence(&mut self, nodes: &[Node], wanted: usize) -> Option<()> {
        let end = self.text.len() + wanted;
        let capped = |own: Lengths| Lengths { shortest: own.shortest.min(LONGEST), longest: own.longest.min(LONGEST) };
        let parts: Vec<_> = nodes.iter().map(lengths).map(capped).collect();
        // What the parts after the current one take. Each part leaves them enough room, and no more than they can fill.
        let mut later = parts.iter().copied().fold(Lengths::EMPTY, Lengths::then);
        for (node, Lengths { shortest, longest }) in nodes.iter().zip(parts) {
            later = Lengths { shortest: later.shortest - shortest, longest: later.longest - longest };
            let room = end.saturating_sub(self.text.len());
            let most = room.saturating_sub(later.shortest).clamp(shortest, longest);
            let least = room.saturating_sub(later.longest).clamp(shortest, most);
            let share = most - self.random(most - least + 1);
            match node {
                // Now and then what a look-ahead asks for is written in place of what follows it.
                Node::Look { node, negated: false, .. } if self.attempt % 5 == 4 => self.write(node, 0)?,
                _ => self.write(node, share)?,
            }
        }
        Some(())
    }

    /// A presentable member of `set`. Later attempts mix the kinds of character, as rules for passwords ask.
    fn pick(&mut self, set: &CharSet) -> Option<char> {
        if let [(only, last)] = *set.ranges()
            && only == last
        {
            return char::from_u32(only);
        }
        let first = self.random(KINDS.len());
        for kind in KINDS[first..].iter().chain(&KINDS[..first]) {
            let (before, after) = kind.split_at((self.text.len() + self.random(kind.len())) % kind.len());
            if let Some(c) = after.chars().chain(before.chars()).find(|c| set.has(*c)) {
                return Some(c);
            }
        }
        let mut members = set.chars().flat_map(|(low, high)| low..=high);
        members.find(|c| !c.is_control()).or_else(|| set.chars().next().map(|range| range.0))
    }
}
