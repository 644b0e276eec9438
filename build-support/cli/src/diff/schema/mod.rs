//! Compares the two schemas of one body or parameter.
//!
//! The *verdict* is one question to the solver about the entire schemas: can the sender send a value that the receiver
//! refuses? The rest of this module says which edits are to blame.
//!
//! 1. `pair` walks the two schemas side by side, through properties, items and union branches, and lists the edits in
//!    each pair of subschemas. An edit comes with a formula for the values that each version of it refuses.
//! 2. That formula is lifted to the root: "more than 5 characters" at `author.name` becomes "an object whose `author` is
//!    an object whose `name` has more than 5 characters".
//! 3. If the sender can send such a value, the edit is breaking, and the value is its example once the checker has
//!    accepted it for the sender and refused it for the receiver. If the solver proves that it cannot, it is compatible.
//!
//! If the verdict is bad and no edit takes the blame, the schema as a whole is reported. So a mistake in the walk can
//! make a report vaguer, and cannot hide that a schema breaks.

mod annotations;
mod keywords;
mod pair;
mod properties;
mod text;
mod unions;
mod view;

use std::collections::{HashMap, HashSet, VecDeque};

use serde_json::Value;
use specbake::__private::{Kinds, Side};
use specbake_build::__private::inspect::{Location, SchemaId};

pub use pair::Pairs;
pub use text::Notation;
pub use view::rules;

use super::Comparison;
use super::change::{Change, Level, Scope};
use super::formula::{ALWAYS, Formula, Id};
use super::solve::{Answer, Literal};
use super::versions::{Age, Both, Site};
use pair::{Edit, Effect, PairId, Step};
use view::View;

/// A body or a parameter.
pub struct Subject<'a> {
    /// Such as "the request body".
    pub name: &'a str,
    pub notation: Notation,
    /// `None` where there is no schema.
    pub schemas: Both<Option<SchemaId>>,
    pub locations: Both<&'a Location>,
}

/// A subject whose schemas are being compared.
struct Root<'a> {
    subject: &'a Subject<'a>,
    side: Side,
    sender: Id,
    /// The receiver's formula, with the values that it takes only because they arrive as text.
    receiver: Id,
    /// Whether it is wider for that.
    is_widened: bool,
}

/// A pair that the walk has reached.
struct Visit {
    pair: PairId,
    /// The index of the visit that led here, and how.
    from: Option<(usize, Step)>,
}

impl Comparison<'_> {
    pub(super) fn schemas(&mut self, scope: &Scope, subject: &Subject<'_>) {
        let side = scope.flow.side();
        let views = self.root_views(subject, side);
        let formulas = views.as_ref().map(|view| view.formula);
        let (sender, written) = (*formulas.sender(side), *formulas.receiver(side));
        let receiver = if formulas.differ() { self.as_received(written, subject.notation) } else { written };
        let root = Root { subject, side, sender, receiver, is_widened: receiver != written };
        let verdict = match formulas.differ() {
            true => self.solver.ask(&[Literal::sent(sender), Literal::fails(receiver)]),
            false => Answer::Empty,
        };
        let whole = Site::new(Age::New, &views.new.location);

        let visits = self.visits(views, side);
        let mut worst = Level::Compatible;
        for (index, visit) in visits.iter().enumerate() {
            for edit in &self.pairs.get(visit.pair).edits {
                let (level, example) = match edit.effect {
                    Effect::Fixed(level) => (level, None),
                    Effect::OnXml if subject.notation == Notation::Xml => (Level::Undecided, None),
                    Effect::OnXml => continue,
                    Effect::Refuses(_) if verdict == Answer::Empty => (Level::Compatible, None),
                    Effect::Refuses(refused) => {
                        let violation = self.lift(*refused.receiver(side), &visits, index);
                        let (level, example) = self.judge(&root, violation);
                        worst = worst.min(level);
                        (level, example)
                    }
                };
                let Edit { what, anchor, shown, .. } = edit.clone();
                let within = within(subject.name, &visits, index);
                self.changes.add(Change { within, shown, example, ..Change::new(scope, level, what, anchor) });
            }
        }

        let (level, example) = self.level_of(&root, verdict);
        if level < worst {
            let within = format!("in {}", subject.name);
            self.changes.add(Change {
                within,
                example,
                ..Change::new(scope, level, "the schema changed".to_owned(), whole)
            });
        }
    }

    fn root_views(&mut self, subject: &Subject<'_>, side: Side) -> Both<View> {
        let written = Both::from_fn(|age| subject.schemas[age].map(|id| self.versions[age].formula(id, side)));
        // Text or bytes with no schema are any string: OpenAPI 3.1 drops the `format: binary` that 3.0 has.
        let kinds = written.old.or(written.new).map(|id| self.solver.formulas.kinds(id));
        let is_string = subject.notation != Notation::Json && kinds == Some(Kinds::STRING);
        let unwritten = if is_string { self.solver.formulas.add(Formula::Kinds(Kinds::STRING)) } else { ALWAYS };
        Both::from_fn(|age| {
            let schemas = subject.schemas[age].into_iter().collect();
            View::new(&self.versions[age], written[age].unwrap_or(unwritten), schemas, subject.locations[age])
        })
    }

    /// Each pair that the root leads to, by its shortest path. Pairs that are known to lead to no edit are left out.
    fn visits(&mut self, views: Both<View>, side: Side) -> Vec<Visit> {
        let root = self.pairs.id_of(views, side, Kinds::ANY);
        let (mut visits, mut seen) = (Vec::new(), HashSet::from([root]));
        let mut queue = VecDeque::from([Visit { pair: root, from: None }]);
        while let Some(visit) = queue.pop_front() {
            for (step, pair) in &self.pair(visit.pair).links {
                if !self.pairs.clean.contains(pair) && seen.insert(*pair) {
                    queue.push_back(Visit { pair: *pair, from: Some((visits.len(), *step)) });
                }
            }
            visits.push(visit);
        }
        // A pair is clean unless it has an edit or links to a pair that is not.
        let mut users: HashMap<PairId, Vec<PairId>> = HashMap::new();
        let mut dirty = Vec::new();
        for Visit { pair, .. } in &visits {
            let found = self.pairs.get(*pair);
            found.links.iter().for_each(|(_, target)| users.entry(*target).or_default().push(*pair));
            dirty.extend((!found.edits.is_empty()).then_some(*pair));
        }
        while let Some(pair) = dirty.pop() {
            if seen.remove(&pair) {
                dirty.extend(users.remove(&pair).unwrap_or_default());
            }
        }
        self.pairs.clean.extend(seen);
        visits
    }

    /// The values of the root that have a value which satisfies `violation` at the visit `index`.
    fn lift(&mut self, mut violation: Id, visits: &[Visit], mut index: usize) -> Id {
        while let Some((parent, step)) = visits[index].from {
            violation = step.lift(violation, &mut self.solver.formulas);
            index = parent;
        }
        violation
    }

    /// Whether the sender can send a value that satisfies `violation`.
    fn judge(&mut self, root: &Root<'_>, violation: Id) -> (Level, Option<Value>) {
        let mut goal = vec![Literal::sent(root.sender), Literal::holds(violation)];
        goal.extend(root.is_widened.then(|| Literal::fails(root.receiver)));
        let answer = self.solver.ask(&goal);
        self.level_of(root, answer)
    }

    /// A value counts as a break only if the checker agrees on both sides.
    fn level_of(&self, root: &Root<'_>, answer: Answer) -> (Level, Option<Value>) {
        let Answer::Found(value) = answer else {
            return (if answer == Answer::Empty { Level::Compatible } else { Level::Undecided }, None);
        };
        let accepts = |age: Age, value: &Value| self.versions[age].accepts(root.subject.schemas[age], value, root.side);
        let sender = Age::of_sender(root.side);
        let mut readings = text::readings(&value, root.subject.notation).into_iter();
        if accepts(sender, &value) == Some(true) && readings.all(|it| accepts(sender.other(), &it) == Some(false)) {
            (Level::Breaking, Some(value))
        } else {
            (Level::Undecided, None)
        }
    }
}

/// Where the visit `index` is, such as "at `tags[].name` in the request body".
fn within(subject: &str, visits: &[Visit], index: usize) -> String {
    let steps = std::iter::successors(visits[index].from, |(parent, _)| visits[*parent].from);
    let steps: Vec<String> = steps.map(|(_, step)| step.to_string()).collect();
    let path: String = steps.into_iter().rev().collect();
    match path.strip_prefix('.').unwrap_or(&path) {
        "" => format!("in {subject}"),
        path => format!("at `{path}` in {subject}"),
    }
}
