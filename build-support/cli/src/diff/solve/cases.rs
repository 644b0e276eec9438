//! Takes the connectives of a goal apart, for one kind of value.
//!
//! An `All` that holds just adds its parts. An `Any` that holds, or an `All` that fails, is a choice between its parts.
//! The search makes one choice at a time and backtracks, as a SAT solver does. Three things keep it short:
//!
//! - An option that contradicts what is known is dropped. The two specs share the ids of all that did not change, so
//!   of the fifty ways to fail a large object, only the one changed property is left.
//! - Before a choice is made, the atoms so far are solved alone. If they have no value, no option can help.
//! - The choice with the fewest options is made first.

use std::collections::HashSet;

use specbake::__private::Kinds;

use super::{Answer, Literal, Search, Solver, first_found};
use crate::diff::formula::{ALWAYS, Formula, Id, Name};

/// How many connectives deep [`Solver::status`] looks.
const LOOKAHEAD: usize = 6;

/// One way to make the choices so far.
#[derive(Clone)]
struct Case {
    kind: Kinds,
    has_sender: bool,
    /// Every literal that has been assumed.
    known: HashSet<Literal>,
    atoms: Vec<Literal>,
    /// The choices that are still to be made.
    choices: Vec<Choice>,
}

#[derive(Clone, Copy)]
enum Choice {
    /// An `Any` or `One` that holds, or an `All` or `One` that fails.
    Connective(Literal),
    /// Another branch of a sender's `anyOf`. A value may match it as well, and then have the properties that it declares.
    Optional(Literal),
}

/// One option of a choice.
#[derive(Default)]
struct Way {
    literals: Vec<Literal>,
    optional: Vec<Literal>,
}

impl Way {
    fn of(literals: impl IntoIterator<Item = Literal>) -> Self {
        Self { literals: literals.into_iter().collect(), optional: Vec::new() }
    }
}

/// The order of choices. What a sender may send is known only once its own choices are made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// Which subschemas of the sender hold.
    SenderHolds,
    /// How the value fails the sender's `not`, or the other branches of its `oneOf`.
    SenderFails,
    Rest,
}

impl Choice {
    fn literal(self) -> Literal {
        let (Self::Connective(literal) | Self::Optional(literal)) = self;
        literal
    }
}

impl Case {
    fn knows(&self, id: Id, holds: bool) -> bool {
        [false, true].into_iter().any(|is_sender| self.known.contains(&Literal { id, holds, is_sender }))
    }
}

impl Solver {
    pub(super) fn of_kind(&mut self, kind: Kinds, goal: &[Literal]) -> Search {
        let has_sender = goal.iter().any(|literal| literal.is_sender);
        let case = Case { kind, has_sender, known: HashSet::new(), atoms: Vec::new(), choices: Vec::new() };
        self.follow(case, Way::of(goal.iter().copied()))
    }

    /// Looks for a value that fits `case` and `way`.
    fn follow(&mut self, mut case: Case, mut way: Way) -> Search {
        loop {
            if !self.assume(&mut case, way)? {
                return Ok(Answer::Empty);
            }
            let ways = self.next_choice(&mut case)?;
            let ways = match <[Way; 1]>::try_from(ways) {
                Ok([only]) if only.literals.is_empty() && only.optional.is_empty() && case.choices.is_empty() => {
                    return self.of_atoms(case.kind, &case.atoms, case.has_sender);
                }
                Ok([only]) => {
                    way = only;
                    continue;
                }
                Err(ways) => ways,
            };
            if ways.is_empty() || self.is_hopeless(&case, &ways)? {
                return Ok(Answer::Empty);
            }
            return first_found(ways, |way| {
                self.spend(case.known.len() / 8)?;
                self.follow(case.clone(), way)
            });
        }
    }

    /// Whether the atoms so far have no value, whichever of `ways` and of the later options are taken.
    fn is_hopeless(&mut self, case: &Case, ways: &[Way]) -> Search<bool> {
        // A choice of the sender's may yet declare more properties, so until they are all made, any may be sent.
        let pending = ways.iter().flat_map(|way| way.literals.iter().copied());
        let is_settled = !pending.chain(case.choices.iter().map(|it| it.literal())).any(|literal| literal.is_sender);
        let atoms = case.atoms.iter().map(|atom| Literal { is_sender: atom.is_sender && is_settled, ..*atom });
        Ok(self.of_atoms(case.kind, &atoms.collect::<Vec<_>>(), case.has_sender && is_settled)? == Answer::Empty)
    }

    /// Adds `way` to `case`. False if that is a contradiction.
    fn assume(&mut self, case: &mut Case, way: Way) -> Search<bool> {
        case.choices.extend(way.optional.into_iter().map(Choice::Optional));
        let mut pending = way.literals;
        while let Some(literal) = pending.pop() {
            self.spend(1)?;
            if case.knows(literal.id, !literal.holds) {
                return Ok(false);
            }
            if !case.known.insert(literal) {
                continue;
            }
            let formula = self.formulas.get(literal.id);
            match (&*formula, literal.holds) {
                (Formula::Labelled(_, inner), _) => pending.push(literal.on(*inner)),
                (Formula::Not(inner), _) => pending.push(literal.on(*inner).negated()),
                (Formula::All(parts), true) | (Formula::Any(parts), false) => {
                    pending.extend(parts.iter().map(|part| literal.on(*part)));
                }
                (Formula::All(_) | Formula::Any(_) | Formula::One(_), _) => {
                    case.choices.push(Choice::Connective(literal));
                }
                (Formula::Omits(_), true) if case.kind == Kinds::OBJECT => case.atoms.push(literal),
                _ => match self.settled_by_kind(literal.id, &formula, case.kind) {
                    Some(holds) if holds != literal.holds => return Ok(false),
                    Some(_) => {}
                    None => case.atoms.push(literal),
                },
            }
        }
        Ok(true)
    }

    /// Whether an atom holds, if that is the same for every value of `kind`.
    fn settled_by_kind(&mut self, id: Id, atom: &Formula, kind: Kinds) -> Option<bool> {
        match atom {
            Formula::Kinds(kinds) => Some(kinds.overlaps(kind)),
            Formula::Enum(_) => (!self.formulas.kinds(id).overlaps(kind)).then_some(false),
            Formula::Omits(_) => Some(true),
            _ => (!atom.subject().overlaps(kind)).then_some(true),
        }
    }

    /// Takes the next choice out of `case`, and gives its options. All choices that have only one option are made at
    /// once. If there is no choice left, the one option is empty.
    fn next_choice(&mut self, case: &mut Case) -> Search<Vec<Way>> {
        let first_stage = case.choices.iter().map(|choice| self.stage(*choice)).min();
        let (mut forced, mut open) = (Way::default(), Vec::new());
        let choices = std::mem::take(&mut case.choices);
        let count = choices.len();
        for choice in choices {
            let mut ways = self.ways(case, choice)?;
            if first_stage == Some(Stage::SenderFails) && self.stage(choice) == Stage::SenderFails {
                self.prefer_absence(case, &mut ways);
            }
            match &mut ways[..] {
                [] => return Ok(ways),
                [only] => {
                    forced.literals.append(&mut only.literals);
                    forced.optional.append(&mut only.optional);
                }
                _ => open.push((choice, ways)),
            }
        }
        let best = (0..open.len()).min_by_key(|index| (self.stage(open[*index].0), open[*index].1.len()));
        let ways = match best.filter(|_| open.len() == count) {
            Some(best) => open.remove(best).1,
            None => vec![forced],
        };
        case.choices = open.into_iter().map(|(choice, _)| choice).collect();
        Ok(ways)
    }

    fn stage(&self, choice: Choice) -> Stage {
        match choice.literal() {
            Literal { is_sender: true, holds: true, .. } => Stage::SenderHolds,
            Literal { is_sender: true, .. } if !self.is_strict => Stage::SenderFails,
            _ => Stage::Rest,
        }
    }

    /// The options of `choice` that `case` does not plainly rule out.
    fn ways(&mut self, case: &Case, choice: Choice) -> Search<Vec<Way>> {
        let literal = choice.literal();
        if let Choice::Optional(_) = choice {
            let is_possible = self.status(case, literal.id, LOOKAHEAD)? != Some(false);
            return Ok([Way::default()].into_iter().chain(is_possible.then(|| Way::of([literal]))).collect());
        }
        let formula = self.formulas.get(literal.id);
        let (Formula::All(parts) | Formula::Any(parts) | Formula::One(parts)) = &*formula else {
            return Ok(Vec::new());
        };
        let is_one = matches!(*formula, Formula::One(_));
        // The parts of a `One` are wanted to hold, whether it is one of them or two.
        let wanted = Literal { holds: literal.holds || is_one, ..literal };
        let mut live = Vec::new();
        for part in parts {
            match self.status(case, *part, LOOKAHEAD)? {
                Some(holds) if holds != wanted.holds => {}
                // Nothing is left to choose, except for a sender, whose branch also declares properties.
                Some(_) if !is_one && self.stage(choice) != Stage::SenderHolds => {
                    return Ok(vec![Way::of(literal.is_sender.then(|| wanted.on(*part)))]);
                }
                _ => live.push(wanted.on(*part)),
            }
        }
        let later = |index: usize| &live[index + 1..];
        let is_container = case.kind == Kinds::OBJECT || case.kind == Kinds::ARRAY;
        let declares = self.stage(choice) == Stage::SenderHolds && !self.is_strict && is_container;
        self.spend(if is_one || declares { live.len() * live.len() / 8 } else { 0 })?;
        Ok(match (is_one, literal.holds) {
            (true, true) => {
                let only = |index: usize| {
                    let others = live[..index].iter().chain(later(index)).map(|other| other.negated());
                    Way::of(others.chain([live[index]]))
                };
                (0..live.len()).map(only).collect()
            }
            (true, false) => {
                let with_later = |index: usize| later(index).iter().map(move |other| (index, *other));
                let two = (0..live.len()).flat_map(with_later).map(|(index, other)| Way::of([live[index], other]));
                [Way::of(live.iter().map(|part| part.negated()))].into_iter().chain(two).collect()
            }
            (false, true) => {
                let optional = |index: usize| if declares { later(index).to_vec() } else { Vec::new() };
                (0..live.len()).map(|index| Way { literals: vec![live[index]], optional: optional(index) }).collect()
            }
            (false, false) => {
                // Failing at a property that has to fail anyway makes the smallest example.
                let failing = |formula: &Formula, holds: bool| match formula {
                    Formula::Property(name, _) if !holds => Some(*name),
                    _ => None,
                };
                let already = self.names(case, |formula, atom| failing(formula, atom.holds));
                live.sort_by_key(|part| {
                    !failing(&self.formulas.get(part.id), false).is_some_and(|it| already.contains(&it))
                });
                live.into_iter().map(|part| Way::of([part])).collect()
            }
        })
    }

    /// The names that `pick` finds in the atoms of `case`.
    fn names(&self, case: &Case, pick: impl Fn(&Formula, Literal) -> Option<Name>) -> Vec<Name> {
        case.atoms.iter().filter_map(|atom| pick(&self.formulas.get(atom.id), *atom)).collect()
    }

    /// A sender's `Cat` must not match the `Dog` of the same `oneOf`. If a `Dog` requires `bark`, which a `Cat` does
    /// not declare and so never has, that is how it fails, and the other `ways` are dropped.
    fn prefer_absence(&self, case: &Case, ways: &mut Vec<Way>) {
        let declared = self.names(case, |formula, atom| match formula {
            Formula::Has(name) | Formula::Property(name, _) if atom.is_sender => Some(*name),
            _ => None,
        });
        let is_sent = |test: fn(&Formula) -> bool| {
            case.atoms.iter().any(|atom| atom.is_sender && atom.holds && test(&self.formulas.get(atom.id)))
        };
        if !is_sent(|it| matches!(it, Formula::Property(..))) || is_sent(|it| matches!(it, Formula::Members { .. })) {
            return;
        }
        let is_free = |way: &Way| match way.literals[..] {
            [Literal { id, holds: false, .. }] => {
                matches!(&*self.formulas.get(id), Formula::Has(name) if !declared.contains(name))
            }
            _ => false,
        };
        if let Some(index) = ways.iter().position(is_free) {
            *ways = vec![ways.swap_remove(index)];
        }
    }

    /// Whether `id` holds in `case`, if a quick look can tell.
    fn status(&mut self, case: &Case, id: Id, depth: usize) -> Search<Option<bool>> {
        self.spend(1)?;
        if let Some(holds) = [true, false].into_iter().find(|holds| case.knows(id, *holds)) {
            return Ok(Some(holds));
        }
        let Some(depth) = depth.checked_sub(1) else { return Ok(None) };
        let formula = self.formulas.get(id);
        Ok(match &*formula {
            Formula::Labelled(_, inner) => self.status(case, *inner, depth)?,
            Formula::Not(inner) => self.status(case, *inner, depth)?.map(|holds| !holds),
            Formula::All(parts) | Formula::Any(parts) => {
                // One part with this status settles the whole.
                let decisive = matches!(*formula, Formula::Any(_));
                let mut status = Some(!decisive);
                for part in parts {
                    match self.status(case, *part, depth)? {
                        Some(holds) if holds == decisive => return Ok(Some(decisive)),
                        Some(_) => {}
                        None => status = None,
                    }
                }
                status
            }
            Formula::One(_) => (!self.formulas.kinds(id).overlaps(case.kind)).then_some(false),
            Formula::Property(_, ALWAYS) => Some(true),
            Formula::Property(name, value) if self.has_other_tag(case, name, *value) => Some(false),
            _ => self.settled_by_kind(id, &formula, case.kind),
        })
    }

    /// Whether the property `name` is known to be present, and to be a constant that `value` does not allow.
    fn has_other_tag(&self, case: &Case, name: Name, value: Id) -> bool {
        let mut holding = case.atoms.iter().filter(|atom| atom.holds).map(|atom| self.formulas.get(atom.id));
        self.formulas.enum_of(value).is_some()
            && holding.clone().any(|atom| *atom == Formula::Has(name))
            && holding.any(|atom| {
                matches!(*atom, Formula::Property(own, tag) if own == name && self.formulas.are_distinct_tags(tag, value))
            })
    }
}
