//! An old subschema and its new counterpart: the edits in them, and the pairs below them.
//!
//! Each pair is worked out once, however many operations reach it.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::rc::Rc;

use specbake::__private::{Kinds, Side};
use specbake_build::__private::inspect::Location;

use super::view::{Flat, View};
use crate::diff::Comparison;
use crate::diff::change::Level;
use crate::diff::formula::{Formula, Formulas, Id, Name};
use crate::diff::solve::{Answer, Literal, Solver};
use crate::diff::versions::{Age, Both, Site};

/// Two recursive schemas of different shapes can pair each part of one with each of the other. Past this many pairs
/// the walk goes no deeper, and the verdict alone speaks for the rest.
const MOST_PAIRS: usize = 500_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PairId(usize);

#[derive(Default)]
pub struct Pair {
    pub edits: Vec<Edit>,
    pub links: Vec<(Step, PairId)>,
}

#[derive(Clone)]
pub struct Edit {
    pub what: String,
    /// As in `Change`.
    pub anchor: Site,
    pub shown: Site,
    pub effect: Effect,
}

#[derive(Clone, Copy)]
pub enum Effect {
    /// The values that each version of the edited keyword refuses.
    Refuses(Both<Id>),
    /// It changes no verdict of the checker's.
    Fixed(Level),
    /// It matters only where the value is XML.
    OnXml,
}

/// The way from a value to the value of a pair below.
#[derive(Clone, Copy)]
pub enum Step {
    Property(Name),
    /// A member whose name satisfies the formula.
    Member(Id),
    Item(usize),
    /// An item at this position or later.
    Items(usize),
    /// The same value, if it satisfies the formula: it is in the sender's branch, and no other branch of the receiver's
    /// takes it.
    Branch(Id),
}

impl Step {
    /// The values that have one which satisfies `inner` at this step.
    pub fn lift(self, inner: Id, formulas: &mut Formulas) -> Id {
        let never = formulas.not(inner);
        let none_does = formulas.add(match self {
            Self::Property(name) => Formula::Property(name, never),
            Self::Member(names) => Formula::Members { names, values: never },
            Self::Item(position) => Formula::Item(position, never),
            Self::Items(from) => Formula::Items(from, never),
            Self::Branch(condition) => return formulas.all([condition, inner]),
        });
        formulas.not(none_does)
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Property(name) => write!(f, ".{name}"),
            Self::Member(_) => f.write_str(".*"),
            Self::Item(position) => write!(f, "[{position}]"),
            Self::Items(_) => f.write_str("[]"),
            Self::Branch(_) => Ok(()),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    views: Both<View>,
    is_request: bool,
    /// The kinds of value that the pair is compared for.
    kinds: Kinds,
}

#[derive(Default)]
pub struct Pairs {
    ids: HashMap<Rc<Key>, PairId>,
    /// Each pair, which is worked out when it is first visited.
    pairs: Vec<(Rc<Key>, Option<Rc<Pair>>)>,
    /// The pairs that lead to no edit.
    pub(super) clean: HashSet<PairId>,
}

impl Pairs {
    pub(super) fn id_of(&mut self, views: Both<View>, side: Side, kinds: Kinds) -> PairId {
        *self.ids.entry(Rc::new(Key { views, is_request: side == Side::Request, kinds })).or_insert_with_key(|key| {
            self.pairs.push((key.clone(), None));
            PairId(self.pairs.len() - 1)
        })
    }

    /// A pair that has been visited.
    pub(super) fn get(&self, id: PairId) -> Rc<Pair> {
        self.pairs[id.0].1.clone().unwrap_or_default()
    }
}

/// Works out one pair. `keywords`, `properties`, `unions` and `annotations` each add their part.
pub(super) struct Differ<'a> {
    pub solver: &'a mut Solver,
    pairs: &'a mut Pairs,
    pub flats: Both<Flat<'a>>,
    pub side: Side,
    /// The kinds other than `null` that both versions allow. Only an edit of `type` speaks of the others.
    pub common: Kinds,
    pair: Pair,
}

impl Comparison<'_> {
    pub(super) fn pair(&mut self, id: PairId) -> Rc<Pair> {
        let (key, None) = self.pairs.pairs[id.0].clone() else { return self.pairs.get(id) };
        let formulas = &mut self.solver.formulas;
        let flats = Both::from_fn(|age| Flat::new(&self.versions[age], key.views[age].clone(), formulas));
        let kinds = key.views.as_ref().map(|view| formulas.kinds(view.formula).and(key.kinds));
        let mut differ = Differ {
            solver: &mut self.solver,
            pairs: &mut self.pairs,
            flats,
            side: if key.is_request { Side::Request } else { Side::Response },
            common: kinds.old.and(kinds.new).without(Kinds::NULL),
            pair: Pair::default(),
        };
        differ.annotations();
        differ.types(kinds, key.kinds);
        if differ.common != Kinds::NONE {
            differ.unions();
            differ.properties();
            differ.items();
            differ.keywords();
        }
        let pair = Rc::new(differ.pair);
        self.pairs.pairs[id.0].1.insert(pair).clone()
    }
}

impl Differ<'_> {
    pub fn formulas(&self) -> Both<Id> {
        self.flats.as_ref().map(|flat| flat.view.formula)
    }

    /// Takes out the rules that `pick` picks, so that no later part sees them.
    pub fn take<T>(&mut self, pick: impl Fn(Id, &Formula) -> Option<T>) -> Both<Vec<T>> {
        let formulas = &self.solver.formulas;
        Both { old: &mut self.flats.old, new: &mut self.flats.new }.map(|flat| {
            let mut taken = Vec::new();
            flat.rules.retain(|rule| pick(*rule, &formulas.get(*rule)).map(|found| taken.push(found)).is_none());
            taken
        })
    }

    pub fn link(&mut self, step: Step, views: Both<View>, kinds: Kinds) {
        if self.pairs.pairs.len() < MOST_PAIRS {
            self.pair.links.push((step, self.pairs.id_of(views, self.side, kinds)));
        }
    }

    /// Where each version has the first of `keywords`.
    pub fn find(&self, keywords: &[&str]) -> Both<Option<Location>> {
        self.flats.as_ref().map(|flat| flat.find(keywords))
    }

    /// Adds an edit of rules. `holds` is what each version demands, of a value of a kind that both allow.
    pub fn edit(&mut self, what: String, places: Both<Option<Location>>, holds: Both<Id>) {
        let formulas = &mut self.solver.formulas;
        let common = formulas.add(Formula::Kinds(self.common));
        let refused = holds.map(|holds| {
            let fails = formulas.not(holds);
            formulas.all([common, fails])
        });
        self.edit_refusing(what, places, refused);
    }

    /// Adds an edit, unless neither version refuses by it a value that the other accepts. So `exclusiveMinimum: 0` in
    /// place of `minimum: 1` is no change for an integer.
    pub fn edit_refusing(&mut self, what: String, places: Both<Option<Location>>, refused: Both<Id>) {
        let accepted = self.formulas();
        let matters = |age: Age| {
            self.solver.ask(&[Literal::holds(accepted[age]), Literal::holds(refused[age.other()])]) != Answer::Empty
        };
        if accepted.differ() && [Age::Old, Age::New].into_iter().any(matters) {
            self.add(what, places, Effect::Refuses(refused));
        }
    }

    /// `places` are where each version has the keyword, if it does.
    pub fn add(&mut self, what: String, places: Both<Option<Location>>, effect: Effect) {
        let (anchor, shown) = match places {
            Both { new: Some(new), .. } => (Site::new(Age::New, &new), Site::new(Age::New, &new)),
            Both { old: Some(old), .. } => (Site::new(Age::Old, &old), Site::new(Age::New, self.counterpart(&old))),
            _ => {
                (Site::new(Age::New, &self.flats.new.view.location), Site::new(Age::New, &self.flats.new.view.location))
            }
        };
        self.pair.edits.push(Edit { what, anchor, shown, effect });
    }

    /// The new schema that would hold what the old spec has at `old`.
    fn counterpart(&self, old: &Location) -> &Location {
        let new = &self.flats.new;
        let holds =
            |location: &Location| old.pointer.strip_prefix(&*location.pointer).is_some_and(|it| it.starts_with('/'));
        let same =
            new.written().map(|schema| &schema.location).filter(|it| holds(it)).max_by_key(|it| it.pointer.len());
        let target = || new.written().find(|schema| schema.references.is_empty()).map(|schema| &schema.location);
        same.or_else(target).unwrap_or(&new.view.location)
    }
}
