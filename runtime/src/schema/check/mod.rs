//! Runs a compiled schema over a value on a tape: for a verdict alone, or to gather every violation.
//!
//! The checker walks schema and value together. A keyword judges the value itself (`maxLength`), applies a schema to
//! its items or members (`array`, `object`), or applies another schema to the same value (`combine`).
//!
//! # The memo
//!
//! Take `Expr: oneOf: [Left, Right]`, where both branches have a property `inner` that is an `Expr`. Checking
//! `{"inner": {"inner": ...}}` tries both branches, and each checks `inner` against `Expr`. The work would double at each
//! level. So `descend` stores each verdict in the tape's memo, under the cell and the schema, and `Right` finds there what
//! `Left` worked out. The memo outlives the run, so decoding the nested unions afterwards does not check them again.
//!
//! # A run without a verdict
//!
//! `not`, `if`, `oneOf` and `maxContains` can accept a value because a subschema does not match. So a pattern that runs
//! out of steps must not count as a mismatch. It stops the run, and a stopped run accepts nothing.

mod array;
mod combine;
mod object;

use std::collections::HashSet;

use super::{Keyword, Kinds, Num, Schema, Side, Violation};
use crate::pattern::{Budget, OutOfSteps, Pattern};
use crate::tape::{Content, LONG_LIST, Node, Scalar, Step, pointer};

/// Subschemas that apply to one value may nest this deep. Only a schema that loops goes further.
const MAX_APPLIED: u8 = 96;
/// A value of fewer cells is not memoised: checking it again is faster than looking it up.
const MEMO_FROM: usize = 6;
/// A capped list also ends at this many bytes of pointers for each violation allowed.
const POINTER_BYTES: usize = 1024;

/// One run over one value.
#[derive(Debug)]
pub struct Checker {
    side: Side,
    /// Undeclared properties pass, as a client lets them.
    tolerant: bool,
    /// Whether a failure is written down. It is off inside a subschema that is allowed to fail.
    gathering: bool,
    /// The run has ended early: the list is full, the schema loops, or a pattern ran out of steps.
    stopped: bool,
    violations: Vec<Violation>,
    /// The pointer and detail of each violation, since two `allOf` members often give the same one.
    reported: Option<HashSet<(String, String)>>,
    /// Zero in a run for the verdict alone.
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
    /// A number is judged by its digits, and not as the float that most types would hold.
    keeps_digits: bool,
    /// How many nested subschemas are being applied to this same value.
    applied: u8,
}

/// The way from the root to a value, innermost step first.
struct Path<'a> {
    parent: Option<&'a Path<'a>>,
    step: Step<'a>,
}

/// The properties that this side does not have.
struct LeftOut<'a> {
    names: &'static [&'static str],
    outer: Option<&'a LeftOut<'a>>,
}

/// Which items or members, by position, some keyword has evaluated. `None` where no `unevaluated*` needs to know.
type Seen<'s> = Option<&'s mut Vec<bool>>;

fn mark(seen: &mut Seen<'_>, position: usize) {
    if let Some(seen) = seen {
        seen.resize(seen.len().max(position + 1), false);
        seen[position] = true;
    }
}

impl<'a> At<'a> {
    fn root(node: Node<'a>) -> Self {
        Self { node, path: None, left_out: None, testing: false, keeps_digits: false, applied: 0 }
    }

    fn leaves_out(self, name: &str) -> bool {
        std::iter::successors(self.left_out, |left_out| left_out.outer).any(|left_out| left_out.names.contains(&name))
    }
}

impl Checker {
    pub fn new(side: Side) -> Self {
        Self {
            side: side.current(),
            tolerant: false,
            gathering: false,
            stopped: false,
            violations: Vec::new(),
            reported: None,
            max_violations: 0,
            pointer_bytes: 0,
            steps: 0,
        }
    }

    pub(crate) fn tolerant(self, tolerant: bool) -> Self {
        Self { tolerant, ..self }
    }

    /// Whether `value` is valid. Once a run has stopped, this checker accepts nothing more.
    pub fn accepts(&mut self, schema: &Schema, value: Node<'_>) -> bool {
        self.check(schema, At::root(value), None) && !self.stopped
    }

    /// Whether a `false` from [`Checker::accepts`] may mean "not known", so that it must not count as a mismatch.
    pub(crate) fn has_stopped(&self) -> bool {
        self.stopped
    }

    /// The first `max` violations.
    pub fn gather(mut self, schema: &Schema, value: Node<'_>, max: usize) -> Vec<Violation> {
        let _budget = Budget::share();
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
        let keeps_digits = at.keeps_digits || schema.keeps_digits();
        !self.stopped && self.keywords(schema.0, At { applied: at.applied + 1, keeps_digits, ..at }, seen)
    }

    fn keywords(&mut self, keywords: &[Keyword], at: At<'_>, mut seen: Seen<'_>) -> bool {
        let mut valid = true;
        for (position, keyword) in keywords.iter().enumerate() {
            self.steps += 1;
            valid &= match (*keyword, self.side) {
                (Keyword::Nullable, _) if at.node.kind() == Kinds::NULL => return valid,
                // After a wrong type, other complaints are noise.
                (Keyword::Type(kinds), _) if !kinds.overlaps(at.node.kind()) => return self.refuse(keyword, at, None),
                // The entries of a large list that is too long are not looked at.
                (Keyword::MaxItems(_) | Keyword::MaxProperties(_), _) if at.node.size() > LONG_LIST => {
                    if !self.keyword(keyword, at, None) {
                        return false;
                    }
                    true
                }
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
            (Keyword::Pattern(pattern), Content::Scalar(Scalar::Text(text))) => self.is_match(pattern, text, at, None),
            (_, Content::Scalar(Scalar::Text(text))) => keyword.admits_text(text),
            (_, Content::Scalar(Scalar::Number(number))) => keyword.admits_number(number),
            (_, Content::Scalar(Scalar::Decimal(digits))) if at.keeps_digits => keyword.admits_digits(digits),
            (_, Content::Scalar(Scalar::Decimal(digits))) => keyword.admits_number(Num::nearest(digits)),
            (_, Content::Scalar(_)) => true,
            (_, Content::File(file)) => keyword.admits_size(file.len()),
            (_, Content::Array) => return self.array(keyword, at, seen),
            (_, Content::Object) => return self.object(keyword, at, seen),
        };
        admitted || self.refuse(keyword, at, None)
    }

    /// Whether `pattern` matches `text`, which is the value or its key `key`. Running out of steps stops the run.
    fn is_match(&mut self, pattern: &Pattern, text: &str, at: At<'_>, key: Option<&str>) -> bool {
        pattern.try_match(text).unwrap_or_else(|OutOfSteps| {
            if self.max_violations > 0 && !self.stopped {
                let detail = format!("takes too many steps to check against the pattern {}", pattern.source());
                self.report(at, key, "pattern", detail);
            }
            self.stopped = true;
            false
        })
    }

    /// Whether a loop can end early, given that all was `valid` so far. A run that gathers goes on after a failure.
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
        // The memo has no violations, so a run that gathers them checks an invalid value again.
        known.filter(|valid| *valid || !self.gathering).unwrap_or_else(|| {
            let valid = self.check(schema, at, None);
            if !self.stopped {
                node.tape.memo.borrow_mut().remember(node.index, question, valid);
            }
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
        if self.gathering && !self.stopped {
            let (keyword, detail) = keyword.describe();
            self.report(at, key, keyword, detail);
        }
        false
    }

    /// Adds a violation unless it is listed already, and stops the run when the list is full.
    fn report(&mut self, at: At<'_>, key: Option<&str>, keyword: &'static str, detail: String) {
        let steps: Vec<_> = std::iter::successors(at.path, |path| path.parent).map(|path| path.step).collect();
        let pointer = pointer(steps.into_iter().rev().chain(key.map(Step::Key)));
        if self.reported.get_or_insert_default().insert((pointer.clone(), detail.clone())) {
            self.pointer_bytes += pointer.len();
            self.violations.push(Violation { pointer, keyword, detail });
            self.stopped = self.violations.len().max(self.pointer_bytes / POINTER_BYTES) >= self.max_violations;
        }
    }
}
