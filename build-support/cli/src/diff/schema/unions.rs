//! Edits of `oneOf`, `anyOf` and discriminators: which old branch is which new one, and which have no counterpart.
//!
//! The pairing is a guess, and only decides how a change is told. A value that one pair of branches disagrees on is a
//! break only if no other branch takes it, which the solver sees to.

use std::cmp::Reverse;

use serde_json::Value;
use specbake::__private::Kinds;
use specbake_build::__private::inspect::{Location, SchemaId};

use super::keywords::{keyword, list};
use super::pair::{Differ, Step};
use super::view::{View, rules};
use crate::diff::formula::{Formula, Formulas, Id, NEVER, Name};
use crate::diff::versions::{Age, Both, Presence, pair_by};

struct Union {
    id: Id,
    keyword: &'static str,
    branches: Vec<Branch>,
}

struct Branch {
    formula: Id,
    kinds: Kinds,
    rules: Vec<Id>,
    names: Vec<Name>,
    /// Each required property that must be one of some constants, with its formula.
    tags: Vec<(Name, Id)>,
}

impl Branch {
    fn new(formula: Id, formulas: &mut Formulas) -> Self {
        let rules = rules(formula, formulas);
        let atoms: Vec<_> = rules.iter().map(|rule| formulas.get(*rule)).collect();
        let properties =
            atoms.iter().filter_map(|it| if let Formula::Property(name, id) = **it { Some((name, id)) } else { None });
        let is_required = |name| atoms.iter().any(|atom| **atom == Formula::Has(name));
        let tags =
            properties.clone().filter(|(name, id)| formulas.enum_of(*id).is_some() && is_required(*name)).collect();
        let mut names: Vec<Name> = properties.map(|(name, _)| name).collect();
        names.sort_unstable();
        Self { formula, kinds: formulas.kinds(formula), rules, names, tags }
    }

    /// How much the two have in common. `None` if no value can match both.
    fn likeness(&self, other: &Self, formulas: &Formulas) -> Option<isize> {
        let differs = |(name, own): &(Name, Id)| {
            other.tags.iter().any(|(other, tag)| name == other && formulas.are_distinct_tags(*own, *tag))
        };
        if !self.kinds.overlaps(other.kinds) || self.tags.iter().any(differs) {
            return None;
        }
        Some(overlap(&self.rules, &other.rules) + overlap(&self.names, &other.names))
    }
}

/// The items that two sorted lists share, less those that they do not.
fn overlap<T: Ord>(left: &[T], right: &[T]) -> isize {
    let shared = left.iter().filter(|item| right.binary_search(item).is_ok()).count();
    (4 * shared).cast_signed() - (left.len() + right.len()).cast_signed()
}

impl Differ<'_> {
    /// Compares the unions that can be paired. Any others are left to be compared as keywords.
    pub fn unions(&mut self) {
        let unions = Both::from_fn(|age| {
            let rules = self.flats[age].rules.clone();
            rules.into_iter().filter_map(|rule| self.union(rule)).collect::<Vec<_>>()
        });
        if unions.old.is_empty() && unions.new.is_empty() {
            return;
        }
        // A union can be written in many ways, such as an `enum` in place of a `oneOf` of constants.
        let Both { old, new } = self.formulas();
        if old != new && self.solver.implies(old, new) && self.solver.implies(new, old) {
            self.take(|id, _| Some(id));
            return;
        }
        let (mut same, mut edited) = (Vec::new(), Both::<Vec<&Union>>::default());
        for pair in pair_by(unions.as_ref().map(|unions| unions.iter().collect()), |_, union| union.id) {
            match pair.presence() {
                Presence::Both(unions) => same.push(unions),
                Presence::Only(Age::Old, union) => edited.old.push(union),
                Presence::Only(Age::New, union) => edited.new.push(union),
                Presence::Neither => {}
            }
        }
        match (&edited.old[..], &edited.new[..]) {
            (&[old], &[new]) => same.push(Both { old, new }),
            (&[only], []) if self.flats.old.rules.len() == 1 => return self.union_and_plain(Age::Old, only),
            ([], &[only]) if self.flats.new.rules.len() == 1 => return self.union_and_plain(Age::New, only),
            _ => {}
        }
        for unions in same {
            self.take(|id, _| (id == unions.old.id || id == unions.new.id).then_some(()));
            self.two_unions(unions);
        }
    }

    fn union(&mut self, id: Id) -> Option<Union> {
        let formulas = &mut self.solver.formulas;
        let outer = formulas.get(id);
        let inner = match *outer {
            Formula::Labelled(label, inner) if label.keyword == "discriminator" => formulas.get(inner),
            _ => outer.clone(),
        };
        let (Formula::Any(branches) | Formula::One(branches)) = &*inner else { return None };
        // A branch of a kind that the other version lacks is a part of the edit of `type`.
        let branches = branches.iter().map(|it| Branch::new(*it, formulas)).filter(|it| it.kinds.overlaps(self.common));
        Some(Union { id, keyword: keyword(&outer), branches: branches.collect() })
    }

    fn two_unions(&mut self, unions: Both<&Union>) {
        let mut pairs = Vec::new();
        let mut left = Both::<Vec<&Branch>>::default();
        for pair in pair_by(unions.map(|union| union.branches.iter().collect()), |_, branch| branch.formula) {
            match pair.presence() {
                Presence::Both(pair) => pairs.push(pair),
                Presence::Only(Age::Old, branch) => left.old.push(branch),
                Presence::Only(Age::New, branch) => left.new.push(branch),
                Presence::Neither => {}
            }
        }
        let mut candidates: Vec<(isize, Both<&Branch>)> = Vec::new();
        for (&old, &new) in left.old.iter().flat_map(|old| left.new.iter().map(move |new| (old, new))) {
            candidates.extend(old.likeness(new, &self.solver.formulas).map(|likeness| (likeness, Both { old, new })));
        }
        candidates.sort_by_key(|(likeness, _)| Reverse(*likeness));
        for (_, pair) in candidates {
            let position = Both::from_fn(|age| left[age].iter().position(|it| std::ptr::eq(*it, pair[age])));
            if let Presence::Both(position) = position.presence() {
                pairs.push(Both { old: left.old.remove(position.old), new: left.new.remove(position.new) });
            }
        }

        let written = Both::from_fn(|age| self.written_branches(age));
        for pair in &pairs {
            let views = Both::from_fn(|age| self.branch_view(age, pair[age], &written[age]));
            self.link_branches(views, self.common);
        }
        for age in [Age::Old, Age::New] {
            left[age].iter().for_each(|branch| self.lone_branch(age, unions[age], branch, &written[age]));
        }
        if unions.old.id != unions.new.id {
            self.overlaps(unions, &pairs, &left);
        }
    }

    /// A value can keep its own branch and still be refused, if it matches a second branch of a `oneOf`.
    fn overlaps(&mut self, unions: Both<&Union>, pairs: &[Both<&Branch>], unpaired: &Both<Vec<&Branch>>) {
        let keywords = unions.map(|union| union.keyword);
        let formulas = &mut self.solver.formulas;
        let refused = Both::from_fn(|age| {
            // Where the edit only makes branches overlap less, it has been told with those branches.
            if !keywords.differ() && age == Age::of_sender(self.side) {
                return NEVER;
            }
            let paired = formulas.any(pairs.iter().map(|pair| pair[age].formula));
            let others = formulas.any(unpaired[age].iter().map(|branch| branch.formula));
            let parts = [paired, formulas.not(others), formulas.not(unions[age].id)];
            formulas.all(parts)
        });
        let what = match (keywords.differ(), Age::of_sender(self.side)) {
            (true, _) => format!("`{}` became `{}`", keywords.old, keywords.new),
            (false, Age::Old) => "a value that matched one branch of `oneOf` now matches several".to_owned(),
            (false, Age::New) => "a value that matched several branches of `oneOf` now matches one".to_owned(),
        };
        self.edit_refusing(what, Both::from_fn(|age| self.flats[age].find(&[keywords[age]])), refused);
    }

    /// The version `age` is nothing but `union`, and the other has none: each kind of the other's has one branch.
    fn union_and_plain(&mut self, age: Age, union: &Union) {
        self.take(|id, _| Some(id));
        let plain = self.flats[age.other()].view.clone();
        let whole = Branch::new(plain.formula, &mut self.solver.formulas);
        let mut branches: Vec<&Branch> = union.branches.iter().collect();
        branches.sort_by_cached_key(|branch| Reverse(branch.likeness(&whole, &self.solver.formulas)));
        let has_rival = |(index, branch): (usize, &&Branch)| {
            branches[..index]
                .iter()
                .any(|other| other.kinds.and(branch.kinds).without(Kinds::OBJECT).overlaps(self.common))
        };
        if branches.iter().enumerate().any(has_rival) {
            let what = format!("`{}` {}", union.keyword, age.fate());
            return self.edit(what, self.find(&[union.keyword]), self.formulas());
        }
        let (written, mut unpaired_kinds) = (self.written_branches(age), self.common);
        for branch in branches {
            let kinds = branch.kinds.and(unpaired_kinds);
            unpaired_kinds = unpaired_kinds.without(kinds);
            if kinds == Kinds::NONE {
                self.lone_branch(age, union, branch, &written);
            } else {
                let view = self.branch_view(age, branch, &written);
                self.link_branches(Both::from_fn(|own| if own == age { view.clone() } else { plain.clone() }), kinds);
            }
        }
    }

    fn link_branches(&mut self, views: Both<View>, kinds: Kinds) {
        let receiver = *self.formulas().receiver(self.side);
        let formulas = &mut self.solver.formulas;
        let parts = [views.sender(self.side).formula, formulas.not(receiver)];
        let step = Step::Branch(formulas.all(parts));
        self.link(step, views, kinds);
    }

    /// Adds the edit for a branch that only the version `age` has.
    fn lone_branch(&mut self, age: Age, union: &Union, branch: &Branch, written: &[(SchemaId, Branch)]) {
        let flat = &self.flats[age];
        let schema = self.written_as(age, branch, written);
        let component = schema.and_then(|id| flat.version.component_name(id)).map(|name| format!(" `{name}`"));
        let tag = branch.tags.first().and_then(|(name, id)| Some((name, self.solver.formulas.enum_of(*id)?)));
        let tag = tag.map(|(name, values)| format!(" whose `{name}` is {}", list(values)));
        let constants = || self.solver.formulas.enum_of(branch.formula).map(|values| format!(" for {}", list(values)));
        let name =
            tag.or(component).or_else(constants).map_or("a branch".to_owned(), |name| format!("the branch{name}"));
        let what = format!("{name} {} {} `{}`", age.fate(), if age == Age::Old { "from" } else { "to" }, union.keyword);
        let place: Option<Location> = schema.map(|id| flat.version.schema(id).location.clone());
        let places = Both::from_fn(|own| place.clone().filter(|_| own == age));
        let refused = self.formulas().map(|whole| {
            let formulas = &mut self.solver.formulas;
            let parts = [branch.formula, formulas.not(whole), formulas.add(Formula::Kinds(self.common))];
            formulas.all(parts)
        });
        self.edit_refusing(what, places, refused);
    }

    /// The written schemas that the branches of the version `age` may come from.
    fn written_branches(&mut self, age: Age) -> Vec<(SchemaId, Branch)> {
        let flat = &self.flats[age];
        let ids = flat.included.iter().flat_map(|id| flat.version.branches(*id));
        ids.map(|id| (id, Branch::new(flat.version.formula(id, self.side), &mut self.solver.formulas))).collect()
    }

    /// The schema among `written` that `branch` comes from: the one that is the same, or that its tag names, or that
    /// is most like it.
    fn written_as(&self, age: Age, branch: &Branch, written: &[(SchemaId, Branch)]) -> Option<SchemaId> {
        if let Some((same, _)) = written.iter().find(|(_, other)| other.formula == branch.formula) {
            return Some(*same);
        }
        let (flat, formulas) = (&self.flats[age], &self.solver.formulas);
        let by_tag = flat.written().filter_map(|schema| schema.discriminator.as_ref()).find_map(|discriminator| {
            let tags = branch.tags.iter().filter(|(name, _)| *name == discriminator.property);
            let tag = tags.filter_map(|(_, id)| formulas.enum_of(*id)).min_by_key(|values| values.len())?.first()?;
            let mut named = discriminator.mapping.iter().chain(&flat.version.inspection.spec.components);
            named.find(|(name, _)| Value::as_str(tag) == Some(name)).map(|(_, id)| *id)
        });
        by_tag.or_else(|| written.iter().max_by_key(|(_, other)| other.likeness(branch, formulas)).map(|(id, _)| *id))
    }

    /// A branch keeps the schemas around it, since their annotations are its own too.
    fn branch_view(&self, age: Age, branch: &Branch, written: &[(SchemaId, Branch)]) -> View {
        let flat = &self.flats[age];
        let schemas = flat.view.schemas.iter().copied().chain(self.written_as(age, branch, written)).collect();
        View::new(flat.version, branch.formula, schemas, &flat.view.location)
    }
}
