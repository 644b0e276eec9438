//! Finds a text that matches some patterns and not others, or proves that there is none.
//!
//! It uses Brzozowski's derivatives. A *term* says what the rest of a text must be like, and its derivative by a
//! character says what must follow that character. The derivative of `ab|ac` by `a` is `b|c`, and by `x` it matches
//! nothing. "And" and "not" carry through derivatives, which is all that look-ahead and a pattern that must fail need.
//! Terms are the states of a DFA that is built as it is walked, breadth first, so the first text found is the shortest.
//!
//! Look-behind, back-references and atomic groups have no term.

use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};
use std::ops::RangeInclusive;

use specbake_build::__private::inspect::{PatternNode as Node, UNBOUNDED, syntax_tree};

use super::{OutOfSteps, Search};

/// A derivative recurses through the parts of a pattern that can match nothing. This bounds the stack.
const DEEPEST: usize = 5_000;
/// Characters in the order in which they make a readable example.
const READABLE: &str = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.!@#$%&*+/:=? ";

/// An index into `Automaton::terms`.
type TermId = usize;
const NOTHING: TermId = 0;
const ANYTHING: TermId = 1;

/// A node of a pattern's syntax tree, compared by its address.
#[derive(Clone, Copy)]
struct Part(&'static Node);

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Part {}

impl std::hash::Hash for Part {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    Or(Vec<TermId>),
    And(Vec<TermId>),
    Not(TermId),
    /// The part, and then the term.
    Then(Part, TermId),
    Repeat {
        part: Part,
        min: u32,
        max: u32,
        then: TermId,
    },
    /// Any characters, and then the term. A pattern may match anywhere.
    Skip(TermId),
    Char(char, TermId),
    End,
}

/// What comes before a place in the text, as `^` and `\b` need to know.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Before {
    Start,
    Word,
    Other,
}

/// A place in the text. `next` is `None` at the end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    before: Before,
    next: Option<char>,
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// What is asked of a text.
pub(super) struct Request<'a> {
    /// Each pattern, with whether it must match. One that has no term is left out.
    pub patterns: &'a [(String, bool)],
    pub excluded: &'a [String],
    pub lengths: RangeInclusive<usize>,
}

pub(super) struct Automaton {
    terms: Vec<Term>,
    ids: HashMap<Term, TermId>,
    /// By the text of the pattern. The trees are leaked.
    trees: HashMap<String, Option<&'static Node>>,
    derivatives: HashMap<(TermId, Place), TermId>,
    /// The repeats that the derivative in hand is inside. Coming back to one has used no character, and adds nothing.
    inside: Vec<TermId>,
    steps_left: usize,
}

impl Default for Automaton {
    fn default() -> Self {
        let terms = vec![Term::Or(Vec::new()), Term::And(Vec::new())];
        let ids = terms.iter().cloned().zip(0..).collect();
        Self { terms, ids, trees: HashMap::new(), derivatives: HashMap::new(), inside: Vec::new(), steps_left: 0 }
    }
}

impl Automaton {
    /// The shortest text for `request`, or `None` if there is none.
    pub fn find(&mut self, request: &Request<'_>, steps_left: &mut usize) -> Search<Option<String>> {
        self.steps_left = *steps_left;
        self.inside.clear();
        let (mut terms, mut trees) = (Vec::new(), Vec::new());
        for (source, matches) in request.patterns {
            let Some(tree) = self.tree(source) else { continue };
            let here = self.add(Term::Then(Part(tree), ANYTHING));
            let anywhere = self.add(Term::Skip(here));
            terms.push(if *matches { anywhere } else { self.not(anywhere) });
            trees.push(tree);
        }
        for text in request.excluded {
            self.spend(text.len())?;
            let end = self.add(Term::End);
            let exactly = text.chars().rev().fold(end, |then, c| self.add(Term::Char(c, then)));
            terms.push(self.not(exactly));
        }
        let start = self.and(terms);
        let alphabet = self.alphabet(&trees, request.excluded)?;
        let found = self.search(start, &alphabet, &request.lengths);
        *steps_left = self.steps_left;
        found
    }

    fn spend(&mut self, steps: usize) -> Search<()> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(OutOfSteps)?;
        Ok(())
    }

    fn tree(&mut self, source: &str) -> Option<&'static Node> {
        *self.trees.entry(source.to_owned()).or_insert_with(|| {
            let (tree, mut has_term) = (syntax_tree(source)?, true);
            tree.walk(&mut |node| {
                has_term &= !matches!(node, Node::Reference { .. } | Node::Atomic(_) | Node::Look { behind: true, .. });
            });
            has_term.then(|| &*Box::leak(Box::new(tree)))
        })
    }

    /// One character for each group of characters that neither `trees` nor `texts` tell apart.
    fn alphabet(&mut self, trees: &[&Node], texts: &[String]) -> Search<Vec<char>> {
        let mut sets = Vec::new();
        for tree in trees {
            tree.walk(&mut |node| match node {
                Node::Set(set) if !sets.contains(set) => sets.push(set.clone()),
                _ => {}
            });
        }
        let named: BTreeSet<char> = texts.iter().flat_map(|text| text.chars()).collect();
        // A group starts where a range starts, or just after one ends. U+E000 is the first after the surrogates.
        let ranges = sets.iter().flat_map(|set| set.ranges().iter().copied());
        let ranges = ranges.chain(named.iter().map(|c| (u32::from(*c), u32::from(*c))));
        let starts = ranges.flat_map(|(low, high)| [low, high + 1]).chain([0xE000]).filter_map(char::from_u32);
        let candidates: Vec<char> = READABLE.chars().chain('!'..='~').chain(starts).chain('\0'..='\x7F').collect();
        self.spend(candidates.len() * (1 + sets.len()) / 16)?;
        let mut groups = HashSet::new();
        let group = |c: &char| {
            let memberships: Vec<bool> = sets.iter().map(|set| set.has(*c)).collect();
            (memberships, is_word(*c), named.get(c).copied())
        };
        Ok(candidates.into_iter().filter(|c| groups.insert(group(c))).collect())
    }

    fn search(&mut self, start: TermId, alphabet: &[char], lengths: &RangeInclusive<usize>) -> Search<Option<String>> {
        // Each text so far is its last character, and the index of the text before that.
        let mut texts: Vec<(char, Option<usize>)> = Vec::new();
        let mut queue = VecDeque::from([(start, Before::Start, 0, None)]);
        let mut seen = HashSet::new();
        while let Some((term, before, length, text)) = queue.pop_front() {
            if lengths.contains(&length) && self.step(term, Place { before, next: None })? == ANYTHING {
                let path: Vec<usize> = std::iter::successors(text, |index: &usize| texts[*index].1).collect();
                return Ok(Some(path.into_iter().rev().map(|index| texts[index].0).collect()));
            }
            for &c in alphabet.iter().filter(|_| length < *lengths.end()) {
                let rest = self.step(term, Place { before, next: Some(c) })?;
                let before = if is_word(c) { Before::Word } else { Before::Other };
                // From the least length on, a longer text in the same state has nothing over a shorter one.
                if rest != NOTHING && seen.insert((rest, before, (length + 1).min(*lengths.start()))) {
                    texts.push((c, text));
                    queue.push_back((rest, before, length + 1, Some(texts.len() - 1)));
                }
            }
        }
        Ok(None)
    }

    fn step(&mut self, term: TermId, place: Place) -> Search<TermId> {
        self.spend(1)?;
        if let Some(known) = self.derivatives.get(&(term, place)) {
            return Ok(*known);
        }
        let derivative = self.derive(term, place)?;
        self.derivatives.insert((term, place), derivative);
        Ok(derivative)
    }

    /// The derivative of `term`. At the end of the text it is `ANYTHING` for a match, and otherwise `NOTHING`.
    fn derive(&mut self, term: TermId, place: Place) -> Search<TermId> {
        self.spend(1 + self.inside.len() / 16)?;
        Ok(match self.terms[term].clone() {
            Term::Or(terms) => self.derive_each(&terms, place).map(|terms| self.or(terms))?,
            Term::And(terms) => self.derive_each(&terms, place).map(|terms| self.and(terms))?,
            Term::Not(inner) => self.derive(inner, place).map(|inner| self.not(inner))?,
            Term::Skip(then) => {
                let here = self.derive(then, place)?;
                self.or([here].into_iter().chain(place.next.map(|_| term)).collect())
            }
            Term::Char(c, then) if place.next == Some(c) => then,
            Term::End if place.next.is_none() => ANYTHING,
            Term::Char(..) | Term::End => NOTHING,
            Term::Repeat { .. } if self.inside.contains(&term) => NOTHING,
            Term::Repeat { .. } if self.inside.len() == DEEPEST => return Err(OutOfSteps),
            Term::Repeat { part, min, max, then } => {
                let mut options = Vec::new();
                if min == 0 {
                    options.push(self.derive(then, place)?);
                }
                if max > 0 {
                    let max = if max == UNBOUNDED { max } else { max - 1 };
                    let again = self.add(Term::Repeat { part, min: min.saturating_sub(1), max, then });
                    self.inside.push(term);
                    options.push(self.derive_part(part.0, again, place)?);
                    self.inside.pop();
                }
                self.or(options)
            }
            Term::Then(part, then) => self.derive_part(part.0, then, place)?,
        })
    }

    fn derive_each(&mut self, terms: &[TermId], place: Place) -> Search<Vec<TermId>> {
        terms.iter().map(|term| self.derive(*term, place)).collect()
    }

    /// The derivative of `node` followed by `then`.
    fn derive_part(&mut self, node: &'static Node, then: TermId, place: Place) -> Search<TermId> {
        let is_boundary = (place.before == Before::Word) != place.next.is_some_and(is_word);
        // What is left to match, where `node` itself takes no character here.
        let rest = match node {
            Node::Set(set) => return Ok(if place.next.is_some_and(|c| set.has(c)) { then } else { NOTHING }),
            Node::Sequence(nodes) => nodes.iter().rev().fold(then, |then, it| self.add(Term::Then(Part(it), then))),
            Node::Either(nodes) => {
                let options = nodes.iter().map(|node| self.add(Term::Then(Part(node), then))).collect();
                self.or(options)
            }
            Node::Repeat { node, min, max, .. } => {
                self.add(Term::Repeat { part: Part(node), min: *min, max: *max, then })
            }
            Node::Capture(_, node) => self.add(Term::Then(Part(node), then)),
            Node::Start if place.before == Before::Start => then,
            Node::End if place.next.is_none() => then,
            Node::Boundary(wanted) if *wanted == is_boundary => then,
            Node::Look { node, negated, .. } => {
                let ahead = self.add(Term::Then(Part(node), ANYTHING));
                let ahead = if *negated { self.not(ahead) } else { ahead };
                self.and(vec![ahead, then])
            }
            Node::Start | Node::End | Node::Boundary(_) | Node::Reference { .. } | Node::Atomic(_) => NOTHING,
        };
        self.spend(node.children().len())?;
        self.derive(rest, place)
    }

    fn add(&mut self, term: Term) -> TermId {
        *self.ids.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            self.terms.len() - 1
        })
    }

    fn not(&mut self, term: TermId) -> TermId {
        match (term, &self.terms[term]) {
            (NOTHING, _) => ANYTHING,
            (ANYTHING, _) => NOTHING,
            (_, Term::Not(inner)) => *inner,
            _ => self.add(Term::Not(term)),
        }
    }

    fn or(&mut self, terms: Vec<TermId>) -> TermId {
        self.join(terms, Term::Or, ANYTHING)
    }

    fn and(&mut self, terms: Vec<TermId>) -> TermId {
        self.join(terms, Term::And, NOTHING)
    }

    /// Joins `terms` flat, in order and without repeats, so that a pattern has only finitely many derivatives.
    fn join(&mut self, terms: Vec<TermId>, joined: fn(Vec<TermId>) -> Term, absorbing: TermId) -> TermId {
        let mut flat = Vec::new();
        for term in terms {
            match (&self.terms[term], absorbing) {
                _ if term == absorbing => return absorbing,
                (Term::Or(parts), ANYTHING) | (Term::And(parts), NOTHING) => flat.extend(parts),
                _ => flat.push(term),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        if let [only] = flat[..] { only } else { self.add(joined(flat)) }
    }
}
