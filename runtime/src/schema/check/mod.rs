//! Runs a table over a buffered value: for a verdict alone, or to gather every violation.

mod array;
mod combine;
mod object;

use std::collections::HashSet;

use super::{Keyword, Kinds, Schema, Side, Violation, push_key};
use crate::tape::{Content, Node, Scalar};

/// Subschemas that apply to one value may nest this deep. Only a schema that loops goes further.
const MAX_APPLIED: u8 = 96;
/// A smaller value is checked again sooner than its verdict is looked up.
const MEMO_FROM: usize = 6;
/// A capped list also ends at this many bytes of pointers for each violation allowed.
const POINTER_BYTES: usize = 1024;

/// One run over one value.
#[derive(Debug)]
pub struct Checker {
    side: Side,
    /// Undeclared properties pass, as a client lets them.
    tolerant: bool,
    /// Whether a failure is written down, or only decides a verdict.
    gathering: bool,
    /// Nothing more is to be learned: the list is full or the schema loops.
    stopped: bool,
    violations: Vec<Violation>,
    /// Two `allOf` members often say the same thing.
    reported: Option<HashSet<(String, String)>>,
    max_violations: usize,
    pointer_bytes: usize,
    steps: u64,
}

/// A value, and how the run came to it.
#[derive(Clone, Copy)]
struct At<'a> {
    node: Node<'a>,
    path: Option<&'a Path<'a>>,
    left_out: Option<&'a LeftOut<'a>>,
    /// Inside `not` and `if`, where a left-out property cannot count as present.
    testing: bool,
    applied: u8,
}

struct Path<'a> {
    parent: Option<&'a Path<'a>>,
    step: Step<'a>,
}

#[derive(Clone, Copy)]
enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

/// The properties that this side does not have.
struct LeftOut<'a> {
    names: &'static [&'static str],
    outer: Option<&'a LeftOut<'a>>,
}

/// Which items or members, by position, some keyword has looked at. `None` where nobody asks.
type Seen<'s> = Option<&'s mut Vec<bool>>;

fn mark(seen: &mut Seen<'_>, position: usize) {
    if let Some(seen) = seen {
        seen.resize(seen.len().max(position + 1), false);
        seen[position] = true;
    }
}

impl<'a> At<'a> {
    fn root(node: Node<'a>) -> Self {
        Self { node, path: None, left_out: None, testing: false, applied: 0 }
    }

    fn leaves_out(self, name: &str) -> bool {
        std::iter::successors(self.left_out, |left_out| left_out.outer).any(|left_out| left_out.names.contains(&name))
    }
}

impl Checker {
    pub fn new(side: Side) -> Self {
        Self {
            side,
            tolerant: false,
            gathering: false,
            stopped: false,
            violations: Vec::new(),
            reported: None,
            max_violations: usize::MAX,
            pointer_bytes: 0,
            steps: 0,
        }
    }

    pub(crate) fn tolerant(self, tolerant: bool) -> Self {
        Self { tolerant, ..self }
    }

    pub fn accepts(&mut self, schema: &Schema, value: Node<'_>) -> bool {
        self.check(schema, At::root(value), None) && !self.stopped
    }

    /// The first `max` violations.
    pub fn gather(mut self, schema: &Schema, value: Node<'_>, max: usize) -> Vec<Violation> {
        (self.gathering, self.max_violations) = (true, max.max(1));
        self.check(schema, At::root(value), None);
        self.violations
    }

    /// How many keywords have been run.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    fn check(&mut self, schema: &Schema, at: At<'_>, seen: Seen<'_>) -> bool {
        self.stopped |= at.applied == MAX_APPLIED;
        !self.stopped && self.keywords(schema.0, At { applied: at.applied + 1, ..at }, seen)
    }

    fn keywords(&mut self, keywords: &[Keyword], at: At<'_>, mut seen: Seen<'_>) -> bool {
        let mut valid = true;
        for (position, keyword) in keywords.iter().enumerate() {
            self.steps += 1;
            valid &= match (*keyword, self.side) {
                (Keyword::Nullable, _) if at.node.kind() == Kinds::NULL => return valid,
                // After a wrong type, other complaints are noise.
                (Keyword::Type(kinds), _) if !kinds.overlaps(at.node.kind()) => return self.refuse(keyword, at, None),
                (Keyword::ReadOnly(names), Side::Request) | (Keyword::WriteOnly(names), Side::Response) => {
                    let left_out = LeftOut { names, outer: at.left_out };
                    let at = At { left_out: Some(&left_out), ..at };
                    return self.keywords(&keywords[position + 1..], at, seen) && valid;
                }
                _ => self.keyword(keyword, at, seen.as_deref_mut()),
            };
            if self.is_settled(valid) {
                return false;
            }
        }
        valid
    }

    fn keyword(&mut self, keyword: &Keyword, at: At<'_>, seen: Seen<'_>) -> bool {
        let admitted = match (*keyword, at.node.content()) {
            (Keyword::Enum(values), _) => values.iter().any(|value| at.node.is(value)),
            (Keyword::Texts(texts), _) => at.node.as_text().is_some_and(|text| texts.contains(&text)),
            _ if keyword.applies_subschemas() => return self.combine(keyword, at, seen),
            (_, Content::Scalar(Scalar::Text(text))) => keyword.admits_text(text),
            (_, Content::Scalar(Scalar::Number(number))) => keyword.admits_number(number),
            (_, Content::Scalar(_)) => true,
            (_, Content::File(file)) => keyword.admits_size(file.len()),
            (_, Content::Array) => return self.array(keyword, at, seen),
            (_, Content::Object) => return self.object(keyword, at, seen),
        };
        admitted || self.refuse(keyword, at, None)
    }

    /// Whether a loop that has so far come to `valid` can end.
    fn is_settled(&self, valid: bool) -> bool {
        self.stopped || !(valid || self.gathering)
    }

    /// Checks an item or a member.
    fn descend(&mut self, schema: &Schema, at: At<'_>, step: Step<'_>, node: Node<'_>) -> bool {
        let path = Path { parent: at.path, step };
        let at = At { path: Some(&path), ..At::root(node) };
        if node.size() < MEMO_FROM {
            return self.check(schema, at, None);
        }
        // A schema's address is aligned, which leaves its low bits for how it was run.
        let question = std::ptr::from_ref(schema).addr() | self.side as usize | (usize::from(self.tolerant) << 1);
        let known = node.tape.memo.borrow().recall(node.index, question);
        known.filter(|valid| *valid || !self.gathering).unwrap_or_else(|| {
            let valid = self.check(schema, at, None);
            node.tape.memo.borrow_mut().remember(node.index, question, valid);
            valid
        })
    }

    /// Runs `test` for its verdict alone.
    fn quietly(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let gathering = std::mem::take(&mut self.gathering);
        let valid = test(self);
        self.gathering = gathering;
        valid
    }

    /// Writes down that the value, or its member `key`, breaks `keyword`. Always false.
    #[cold]
    fn refuse(&mut self, keyword: &Keyword, at: At<'_>, key: Option<&str>) -> bool {
        if !self.gathering || self.stopped {
            return false;
        }
        let steps: Vec<_> = std::iter::successors(at.path, |path| path.parent).map(|path| path.step).collect();
        let mut pointer = String::new();
        for step in steps.into_iter().rev().chain(key.map(Step::Key)) {
            match step {
                Step::Key(key) => push_key(&mut pointer, key),
                Step::Index(index) => push_key(&mut pointer, &index.to_string()),
            }
        }
        let (keyword, detail) = keyword.describe();
        if self.reported.get_or_insert_default().insert((pointer.clone(), detail.clone())) {
            self.pointer_bytes += pointer.len();
            self.violations.push(Violation { pointer, keyword, detail });
            self.stopped = self.violations.len().max(self.pointer_bytes / POINTER_BYTES) >= self.max_violations;
        }
        false
    }
}
