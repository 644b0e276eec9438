//! Decides whether one schema includes another, by looking for a value that tells them apart.
//!
//! The receiver's schema includes the sender's exactly when no value satisfies the sender's formula and fails the
//! receiver's. So there is one question: is there a value for this *goal*, a list of formulas that must each hold or
//! fail? The answer is a value, a proof that there is none, or "unknown".
//!
//! 1. Each kind of JSON value is tried in turn. That settles every atom about another kind.
//! 2. `cases` takes `All`, `Any`, `One` and `Not` apart, and tries each way to make the choices in them. Each way ends
//!    in a list of atoms that hold or fail.
//! 3. `number`, `string`, `array` or `object` builds a value from those atoms. An item or a member is a new goal.
//!
//! # Example
//!
//! The old request body is `{type: object, properties: {n: {type: integer, maximum: 9}}}`. The new one has `maximum: 5`.
//!
//! - The goal is: the old holds, the new fails. Only an object can satisfy the old.
//! - To fail the new `All[Kinds(object), Property("n", ..)]`, a value must fail one part. It is an object, so that
//!   part is `Property("n", ..)`: the member `n` is present and fails the new formula for `n`.
//! - `object` asks for the value of `n`: `All[Kinds(integer), maximum 9]` holds, `All[Kinds(integer), maximum 5]` fails.
//! - The same steps leave an integer that is at most 9 and more than 5. `number` gives 6, so the answer is `{"n": 6}`.
//!
//! With `maximum: 20` in the new spec, `number` would find the range empty. No other choice is left, so the goal has no
//! value, which proves the change compatible.
//!
//! # Recursion
//!
//! A goal that comes up again inside itself is taken to have no value there. That is sound because values are finite:
//! if the goal has any value, its smallest one contains no other. Answers that relied on this are forgotten if the goal
//! turns out to have a value after all.
//!
//! # What is trusted
//!
//! [`Answer::Empty`] is a proof, so no step may give it on a guess. [`Answer::Found`] is only a candidate: the caller
//! runs the checker on it.

mod array;
mod automaton;
mod cases;
mod formats;
mod number;
mod object;
mod string;

use std::collections::{HashMap, HashSet};

use serde_json::Value;
use specbake::__private::Kinds;

use super::formula::{Formula, Formulas, Id, is_among};

/// The steps that one question may take.
const STEPS: usize = 1_000_000;
/// Once this many questions have run out of steps, the later ones get a hundredth of `STEPS`.
const PATIENCE: usize = 10;
/// Goals may nest this deep. It bounds the stack.
const DEEPEST: usize = 2_000;

/// The kinds, in the order in which they make a good example.
const KINDS: [Kinds; 7] =
    [Kinds::STRING, Kinds::INTEGER, Kinds::FRACTION, Kinds::BOOLEAN, Kinds::OBJECT, Kinds::ARRAY, Kinds::NULL];

/// A formula that must hold, or must fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    id: Id,
    holds: bool,
    /// It is a part of the sender's schema, so it also says which properties are sent. See `object`.
    is_sender: bool,
}

impl Literal {
    pub fn holds(id: Id) -> Self {
        Self { id, holds: true, is_sender: false }
    }

    pub fn fails(id: Id) -> Self {
        Self { id, holds: false, is_sender: false }
    }

    /// `id` holds, and is the schema that the sender follows.
    pub fn sent(id: Id) -> Self {
        Self { id, holds: true, is_sender: true }
    }

    /// The same demand on `id`, which is a part of this literal's formula.
    fn on(self, id: Id) -> Self {
        Self { id, ..self }
    }

    fn negated(self) -> Self {
        Self { holds: !self.holds, ..self }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Answer {
    Found(Value),
    /// It is proved that there is no such value.
    Empty,
    Unknown,
}

impl Answer {
    /// For a search that found no value: `Empty` if it missed none.
    fn none(is_proved: bool) -> Self {
        if is_proved { Self::Empty } else { Self::Unknown }
    }
}

/// The question has used up its steps.
struct OutOfSteps;

type Search<T = Answer> = Result<T, OutOfSteps>;

/// The value of a `Found` answer. Any other answer is returned from the calling function.
macro_rules! found {
    ($answer:expr) => {
        match $answer {
            Answer::Found(value) => value,
            other => return Ok(other),
        }
    };
}
use found;

/// Tries alternatives until one has a value.
fn first_found<T>(options: impl IntoIterator<Item = T>, mut attempt: impl FnMut(T) -> Search) -> Search {
    let mut is_proved = true;
    for option in options {
        match attempt(option)? {
            Answer::Empty => {}
            Answer::Unknown => is_proved = false,
            found => return Ok(found),
        }
    }
    Ok(Answer::none(is_proved))
}

pub struct Solver {
    pub formulas: Formulas,
    /// Whether a sender may send properties that its schema does not declare.
    is_strict: bool,
    answers: HashMap<Vec<Literal>, Answer>,
    /// The goals that are being solved, each with whether it has come up again inside itself.
    open: HashMap<Vec<Literal>, bool>,
    /// The goals for which this question has found no value, in order. They may rely on an open goal having none.
    provisional: Vec<Vec<Literal>>,
    automaton: automaton::Automaton,
    steps_left: usize,
    /// The questions that ran out of steps.
    abandoned: HashSet<Vec<Literal>>,
}

impl Solver {
    pub fn new(formulas: Formulas, is_strict: bool) -> Self {
        let (answers, open, provisional, automaton, abandoned) = Default::default();
        Self { formulas, is_strict, answers, open, provisional, automaton, steps_left: 0, abandoned }
    }

    /// Looks for a value that satisfies all of `goal`.
    pub fn ask(&mut self, goal: &[Literal]) -> Answer {
        if self.abandoned.contains(goal) {
            return Answer::Unknown;
        }
        self.steps_left = if self.abandoned.len() < PATIENCE { STEPS } else { STEPS / 100 };
        self.provisional.clear();
        self.solve(goal).unwrap_or_else(|OutOfSteps| {
            self.forget_from(0);
            self.open.clear();
            self.abandoned.insert(goal.to_vec());
            Answer::Unknown
        })
    }

    /// Whether it is proved that `outer` holds wherever `inner` does.
    pub fn implies(&mut self, inner: Id, outer: Id) -> bool {
        inner == outer || self.ask(&[Literal::holds(inner), Literal::fails(outer)]) == Answer::Empty
    }

    fn spend(&mut self, steps: usize) -> Search<()> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(OutOfSteps)?;
        Ok(())
    }

    fn solve(&mut self, goal: &[Literal]) -> Search {
        self.spend(1 + goal.len())?;
        let mut goal = goal.to_vec();
        goal.sort_unstable();
        goal.dedup();
        if let Some(known) = self.answers.get(&goal).cloned() {
            // A value that holds two copies of its member, at each of many levels, must run out of steps too.
            self.spend(if let Answer::Found(value) = &known { size(value) } else { 0 })?;
            return Ok(known);
        }
        if let Some(came_up_again) = self.open.get_mut(&goal) {
            *came_up_again = true;
            return Ok(Answer::Empty);
        }
        if self.open.len() == DEEPEST {
            return Err(OutOfSteps);
        }

        self.open.insert(goal.clone(), false);
        let start = self.provisional.len();
        let holding = goal.iter().filter(|literal| literal.holds);
        let possible = holding.fold(Kinds::ANY, |kinds, literal| kinds.and(self.formulas.kinds(literal.id)));
        let kinds = KINDS.into_iter().filter(|kind| possible.overlaps(*kind));
        let answer = first_found(kinds, |kind| self.of_kind(kind, &goal))?;
        if self.open.remove(&goal) == Some(true) && answer != Answer::Empty {
            self.forget_from(start);
        }
        if !matches!(answer, Answer::Found(_)) {
            self.provisional.push(goal.clone());
        }
        self.answers.insert(goal, answer.clone());
        Ok(answer)
    }

    fn forget_from(&mut self, start: usize) {
        for goal in self.provisional.drain(start..) {
            self.answers.remove(&goal);
        }
    }

    /// Whether `goal` is not proved to be empty.
    fn is_possible(&mut self, goal: &[Literal]) -> Search<bool> {
        Ok(self.solve(goal)? != Answer::Empty)
    }

    /// A value for `goal` that is none of `taken`.
    fn other_than(&mut self, goal: &[Literal], taken: &[Value]) -> Search {
        self.spend(taken.iter().map(size).sum())?;
        let taken = Literal::fails(self.formulas.constants(taken));
        self.solve(&[goal, &[taken]].concat())
    }

    /// A value of `kind` for which each of `atoms` holds or fails, as it says. `has_sender` is for `object`.
    fn of_atoms(&mut self, kind: Kinds, atoms: &[Literal], has_sender: bool) -> Search {
        self.spend(atoms.len())?;
        // Nothing is known of an opaque formula, so it is left out. That adds values, and so keeps a proof sound.
        let atoms = atoms.iter().map(|literal| (*literal, self.formulas.get(literal.id)));
        let atoms: Vec<_> = atoms.map(|(literal, formula)| Atom { literal, formula }).collect();
        let listed = atoms.iter().find_map(|atom| match &*atom.formula {
            Formula::Enum(values) if atom.literal.holds => Some(values.clone()),
            _ => None,
        });
        let candidates = match (kind, listed) {
            (_, Some(values)) => values,
            (Kinds::NULL, _) => vec![Value::Null],
            (Kinds::BOOLEAN, _) => vec![true.into(), false.into()],
            (Kinds::STRING, _) => return self.string(&atoms),
            (Kinds::ARRAY, _) => return self.array(&atoms),
            (Kinds::OBJECT, _) => return self.object(&atoms, has_sender),
            _ => return self.number(kind, &atoms),
        };
        let candidates = candidates.into_iter().filter(|value| super::formula::kind_of(value) == kind);
        first_found(candidates, |candidate| self.try_scalar(candidate, &atoms))
    }

    /// `value` if it satisfies `atoms`, and otherwise `Empty`.
    fn try_scalar(&mut self, value: Value, atoms: &[Atom]) -> Search {
        self.spend(atoms.len() * size(&value))?;
        let mut is_certain = true;
        for Atom { literal, formula } in atoms {
            let holds = match (&**formula, &value) {
                (Formula::Enum(values), _) => Some(is_among(&value, values)),
                (Formula::Opaque(_), _) => continue,
                (_, Value::Number(number)) => Some(number::admits(formula, super::formula::num_of(number))),
                (_, Value::String(text)) => string::admits(formula, text),
                _ => Some(true),
            };
            match holds {
                Some(holds) if holds != literal.holds => return Ok(Answer::Empty),
                // The checker lets any text pass a custom format here, so it could not confirm a failure.
                None if !literal.holds => is_certain = false,
                _ => {}
            }
        }
        Ok(if is_certain { Answer::Found(value) } else { Answer::Unknown })
    }
}

/// A literal whose formula is an atom about the kind of value that is being built.
struct Atom {
    literal: Literal,
    formula: std::rc::Rc<Formula>,
}

/// The inclusive range that the `AtLeast` and `AtMost` among `atoms` leave for a length. `None` if it is empty.
fn lengths(atoms: &[Atom]) -> Option<std::ops::RangeInclusive<usize>> {
    let (mut min, mut max) = (0, u64::MAX);
    for Atom { literal, formula } in atoms {
        match (&**formula, literal.holds) {
            (Formula::AtLeast(_, count), true) => min = min.max(*count),
            (Formula::AtLeast(_, count), false) => max = max.min(count.checked_sub(1)?),
            (Formula::AtMost(_, count), true) => max = max.min(*count),
            (Formula::AtMost(_, count), false) => min = min.max(count.checked_add(1)?),
            _ => {}
        }
    }
    let clamped = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
    (min <= max).then(|| clamped(min)..=clamped(max))
}

/// The cost, in steps, of copying or checking `value`.
fn size(value: &Value) -> usize {
    1 + match value {
        Value::String(text) => text.len() / 16,
        Value::Array(items) => items.iter().map(size).sum(),
        Value::Object(members) => members.values().map(size).sum(),
        _ => 0,
    }
}
