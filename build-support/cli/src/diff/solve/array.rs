//! Builds an array from its atoms.
//!
//! Some atoms say what the item at each position must be. The others count items: `contains` needs at least so many of
//! a sort, a failed `Items` needs at least one that breaks it, and a failed `contains` allows at most so many. The
//! search adds one item at a time, and decides for each which counts it adds to. Two arrays with the same counts can go
//! on in the same ways, once they are past the prefix and the least length, so the search ends.

use std::collections::{HashSet, VecDeque};
use std::ops::RangeInclusive;

use serde_json::Value;

use super::{Answer, Atom, Literal, OutOfSteps, Search, Solver, found, lengths};
use crate::diff::formula::Formula;

/// A demand on how many of the items at `positions` satisfy `item`.
struct Tally {
    positions: RangeInclusive<usize>,
    item: Literal,
    limit: Limit,
}

#[derive(Clone, Copy)]
enum Limit {
    AtLeast(u64),
    AtMost(u64),
}

/// The atoms, sorted.
#[derive(Default)]
struct Rules {
    /// What each item at these positions must satisfy.
    each: Vec<(RangeInclusive<usize>, Literal)>,
    tallies: Vec<Tally>,
    /// Whether the items must all differ, or two must be equal.
    unique: Option<bool>,
}

/// All that matters of an array so far.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// For each tally.
    counts: Vec<u64>,
    twins: Twins,
}

/// The two equal items that a failed `uniqueItems` needs.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Twins {
    Wanted,
    /// The goal of the first.
    Started(Vec<Literal>),
    Done,
}

/// The last item of an array so far.
struct Link {
    goal: Vec<Literal>,
    is_twin: bool,
    previous: Option<usize>,
}

impl Rules {
    /// `None` if they plainly have no value.
    fn of(atoms: &[Atom]) -> Option<Self> {
        let mut rules = Self::default();
        for Atom { literal, formula } in atoms {
            let (positions, item) = match **formula {
                Formula::Item(position, item) => (position..=position, item),
                Formula::Items(from, item) => (from..=usize::MAX, item),
                Formula::Contains(count, item) => {
                    let limit =
                        if literal.holds { Limit::AtLeast(count) } else { Limit::AtMost(count.checked_sub(1)?) };
                    let item = Literal { holds: true, ..literal.on(item) };
                    rules.tallies.push(Tally { positions: 0..=usize::MAX, item, limit });
                    continue;
                }
                Formula::Unique => {
                    rules.unique = Some(literal.holds);
                    continue;
                }
                _ => continue,
            };
            match literal.holds {
                true => rules.each.push((positions, literal.on(item))),
                false => rules.tallies.push(Tally { positions, item: literal.on(item), limit: Limit::AtLeast(1) }),
            }
        }
        Some(rules)
    }

    /// From this position on, the rules are the same for every item.
    fn prefix(&self) -> usize {
        let ranges = self.each.iter().map(|(range, _)| range).chain(self.tallies.iter().map(|tally| &tally.positions));
        ranges
            .map(|range| if range.start() == range.end() { range.end() + 1 } else { *range.start() })
            .max()
            .unwrap_or(0)
    }

    fn goal_at(&self, position: usize) -> Vec<Literal> {
        self.each.iter().filter(|(range, _)| range.contains(&position)).map(|(_, item)| *item).collect()
    }

    fn is_met(&self, state: &State) -> bool {
        let is_enough =
            |(tally, count): (&Tally, &u64)| !matches!(tally.limit, Limit::AtLeast(least) if *count < least);
        state.twins == Twins::Done && self.tallies.iter().zip(&state.counts).all(is_enough)
    }
}

impl Solver {
    pub(super) fn array(&mut self, atoms: &[Atom]) -> Search {
        let (Some(lengths), Some(rules)) = (lengths(atoms), Rules::of(atoms)) else { return Ok(Answer::Empty) };
        let horizon = rules.prefix().max(*lengths.start());
        let twins = if rules.unique == Some(false) { Twins::Wanted } else { Twins::Done };
        let mut queue = VecDeque::from([(State { counts: vec![0; rules.tallies.len()], twins }, 0, None)]);
        let (mut links, mut seen) = (Vec::<Link>::new(), HashSet::new());
        while let Some((state, length, last)) = queue.pop_front() {
            if lengths.contains(&length) && rules.is_met(&state) {
                let mut items: Vec<&Link> = std::iter::successors(last, |index: &usize| links[*index].previous)
                    .map(|index| &links[index])
                    .collect();
                items.reverse();
                return self.fill(&rules, &items);
            }
            if length == *lengths.end() {
                continue;
            }
            for (goal, counts) in self.next_items(&rules, length, &state.counts)? {
                let as_twin = match &state.twins {
                    Twins::Wanted => Some((goal.clone(), Twins::Started(goal.clone()))),
                    Twins::Started(first) => Some(([&first[..], &goal].concat(), Twins::Done)),
                    Twins::Done => None,
                };
                for (goal, twins) in as_twin.into_iter().chain([(goal, state.twins.clone())]) {
                    let next = State { counts: counts.clone(), twins };
                    if self.is_possible(&goal)? && seen.insert(((length + 1).min(horizon), next.clone())) {
                        links.push(Link { goal, is_twin: next.twins != state.twins, previous: last });
                        queue.push_back((next, length + 1, Some(links.len() - 1)));
                    }
                }
            }
        }
        Ok(Answer::Empty)
    }

    /// Each goal that the item at `position` may have, with the counts after it.
    fn next_items(&mut self, rules: &Rules, position: usize, counts: &[u64]) -> Search<Vec<(Vec<Literal>, Vec<u64>)>> {
        let mut items = vec![(rules.goal_at(position), counts.to_vec())];
        for (index, tally) in rules.tallies.iter().enumerate().filter(|(_, it)| it.positions.contains(&position)) {
            let count = counts[index];
            // What an item adds to its goal, and the count after it.
            let options = match tally.limit {
                Limit::AtLeast(least) => vec![(Some(tally.item), (count + 1).min(least)), (None, count)],
                Limit::AtMost(most) if count < most => {
                    vec![(Some(tally.item.negated()), count), (Some(tally.item), count + 1)]
                }
                Limit::AtMost(_) => vec![(Some(tally.item.negated()), count)],
            };
            self.spend(items.len().checked_mul(1 + counts.len()).ok_or(OutOfSteps)?)?;
            let mut longer = Vec::new();
            for (goal, counts) in &items {
                for (literal, count) in &options {
                    let (mut goal, mut counts) = (goal.clone(), counts.clone());
                    goal.extend(literal);
                    counts[index] = *count;
                    longer.push((goal, counts));
                }
            }
            items = longer;
        }
        Ok(items)
    }

    /// The values of the shortest array that meets the counts.
    fn fill(&mut self, rules: &Rules, items: &[&Link]) -> Search {
        // The goal of the second twin includes that of the first.
        let twins = items.iter().rfind(|item| item.is_twin);
        let goals = items.iter().map(|item| &twins.filter(|_| item.is_twin).unwrap_or(item).goal[..]);
        let goals: Vec<&[Literal]> = goals.collect();
        if rules.unique != Some(true) {
            let mut values = Vec::new();
            for goal in goals {
                values.push(found!(self.solve(goal)?));
            }
            return Ok(Answer::Found(values.into()));
        }
        match self.distinct(&goals)? {
            // Another choice of values might have worked, unless there are fewer values than items at all.
            Answer::Empty => {
                let tail = rules.goal_at(rules.prefix());
                let tails = vec![&tail[..]; items.len().saturating_sub(rules.prefix())];
                Ok(Answer::none(self.distinct(&tails)? == Answer::Empty))
            }
            answer => Ok(answer),
        }
    }

    /// An array with a value for each goal that differs from those before it.
    fn distinct(&mut self, goals: &[&[Literal]]) -> Search {
        let mut values: Vec<Value> = Vec::new();
        for goal in goals {
            values.push(found!(self.other_than(goal, &values)?));
        }
        Ok(Answer::Found(values.into()))
    }
}
