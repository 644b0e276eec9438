//! Builds a number from its atoms.
//!
//! The bounds leave one interval. If the number must be an integer or a multiple of something, the candidates are the
//! multiples of one step, which are tried from the one nearest to zero: when they run out, there is no value. Otherwise
//! any fraction in the interval will do, and ever finer steps are tried.

use specbake::__private::{Kinds, Num};

use super::{Answer, Atom, Search, Solver};
use crate::diff::formula::{Bound, Formula, kind_of, value_of};

/// How many multiples are tried, besides one for each value that an `enum` rules out.
const CANDIDATES: usize = 1_000;
/// An `f64` keeps this many decimal digits apart.
const EXACT_BELOW: i128 = 10i128.pow(f64::DIGITS);

pub(super) fn admits(atom: &Formula, number: Num) -> bool {
    match *atom {
        Formula::Bound(Bound::Minimum, bound) => number >= bound.0,
        Formula::Bound(Bound::Maximum, bound) => number <= bound.0,
        Formula::Bound(Bound::ExclusiveMinimum, bound) => number > bound.0,
        Formula::Bound(Bound::ExclusiveMaximum, bound) => number < bound.0,
        Formula::MultipleOf(step) => number.is_multiple_of(step.0),
        _ => true,
    }
}

/// A positive decimal: `digits` divided by ten to the power of `places`.
#[derive(Clone, Copy)]
struct Step {
    digits: i128,
    places: u32,
}

impl Step {
    const ONE: Self = Self { digits: 1, places: 0 };

    /// `None` for a number that is too large or too fine.
    fn of(number: Num) -> Option<Self> {
        let text = match number {
            Num::Int(integer) => integer.to_string(),
            Num::Float(float) => float.to_string(),
        };
        let (integer, fraction) = text.split_once('.').unwrap_or((&text, ""));
        Some(Self { digits: format!("{integer}{fraction}").parse().ok()?, places: fraction.len().try_into().ok()? })
    }

    /// The least common multiple.
    fn common(self, other: Self) -> Option<Self> {
        let places = self.places.max(other.places);
        let scaled = |step: Self| step.digits.checked_mul(10i128.checked_pow(places - step.places)?);
        let (left, right) = (scaled(self)?, scaled(other)?);
        let (mut divisor, mut rest) = (left, right);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        let mut step = Self { digits: (left / divisor).checked_mul(right)?, places };
        while step.places > 0 && step.digits % 10 == 0 {
            step = Self { digits: step.digits / 10, places: step.places - 1 };
        }
        Some(step)
    }

    /// `None` if JSON, as it is read here, cannot hold the product exactly.
    fn times(self, count: i128) -> Option<Num> {
        let digits = self.digits.checked_mul(count)?;
        if self.places == 0 {
            return serde_json::Number::from_i128(digits).map(|_| Num::Int(digits));
        }
        let float = format!("{digits}e-{}", self.places).parse().ok()?;
        (digits.abs() < EXACT_BELOW).then_some(Num::Float(float))
    }

    /// How many steps from zero come to `number`, less a margin for rounding.
    fn count_below(self, number: Num) -> i128 {
        let count = match number.as_whole() {
            Some(integer) if self.places == 0 => (integer / self.digits).saturating_abs(),
            _ => (number.as_f64().abs() * 10f64.powf(self.places.into()) / self.digits as f64) as i128,
        };
        (count - 2).max(0)
    }
}

/// The tightest bounds. Whether they are exclusive is left to the test of each candidate.
#[derive(Default)]
struct Interval {
    low: Option<Num>,
    high: Option<Num>,
}

impl Interval {
    fn of(atoms: &[Atom]) -> Self {
        let mut interval = Self::default();
        for atom in atoms {
            let Formula::Bound(bound, number) = *atom.formula else { continue };
            let is_lower = matches!(bound, Bound::Minimum | Bound::ExclusiveMinimum) == atom.literal.holds;
            if is_lower && interval.low.is_none_or(|low| number.0 > low) {
                interval.low = Some(number.0);
            } else if !is_lower && interval.high.is_none_or(|high| number.0 < high) {
                interval.high = Some(number.0);
            }
        }
        interval
    }
}

impl Solver {
    pub(super) fn number(&mut self, kind: Kinds, atoms: &[Atom]) -> Search {
        let interval = Interval::of(atoms);
        match (interval.low, interval.high) {
            (Some(low), Some(high)) if low > high => return Ok(Answer::Empty),
            (Some(low), Some(high)) if low == high => return self.try_number(low, kind, atoms),
            _ => {}
        }
        let steps = |holds: bool| {
            atoms.iter().filter_map(move |atom| match *atom.formula {
                Formula::MultipleOf(step) if atom.literal.holds == holds => Some(step.0),
                _ => None,
            })
        };
        let integer = (kind == Kinds::INTEGER).then_some(Num::Int(1));
        let required: Vec<Num> = steps(true).chain(integer).collect();
        if required.is_empty() {
            let halves = Step { digits: 5, places: 1 };
            for step in [halves].into_iter().chain((1..=f64::DIGITS).map(|places| Step { places, ..Step::ONE })) {
                if let found @ Answer::Found(_) = self.multiples(step, &interval, kind, atoms)? {
                    return Ok(found);
                }
            }
            return self.near_bounds(&interval, kind, atoms);
        }

        let step = required.iter().map(|step| Step::of(*step)).reduce(|left, right| left?.common(right?)).flatten();
        let Some((step, number)) = step.and_then(|step| Some((step, step.times(1)?))) else {
            return Ok(Answer::Unknown);
        };
        // Every multiple of 6 is a multiple of 3, and an integer.
        if steps(false).any(|other| number.is_multiple_of(other)) || (kind == Kinds::FRACTION && number.is_whole()) {
            return Ok(Answer::Empty);
        }
        match self.multiples(step, &interval, kind, atoms)? {
            Answer::Unknown => self.near_bounds(&interval, kind, atoms),
            answer => Ok(answer),
        }
    }

    fn try_number(&mut self, number: Num, kind: Kinds, atoms: &[Atom]) -> Search {
        let value = value_of(number);
        if kind_of(&value) == kind { self.try_scalar(value, atoms) } else { Ok(Answer::Empty) }
    }

    /// Tries the multiples of `step` in `interval`: upwards from zero, and then downwards.
    fn multiples(&mut self, step: Step, interval: &Interval, kind: Kinds, atoms: &[Atom]) -> Search {
        let listed = atoms.iter().map(|atom| if let Formula::Enum(values) = &*atom.formula { values.len() } else { 0 });
        let candidates = CANDIDATES + listed.sum::<usize>();
        let zero = Num::Int(0);
        let upwards = (1, interval.low.filter(|low| *low > zero));
        let downwards = (-1, interval.high.filter(|high| *high < zero));
        super::first_found([upwards, downwards], |(sign, nearest)| {
            for count in (nearest.map_or(0, |bound| step.count_below(bound))..=i128::MAX).take(candidates) {
                self.spend(1)?;
                let Some(number) = step.times(sign * count) else { break };
                let is_past = match sign {
                    1 => interval.high.is_some_and(|high| number > high),
                    _ => interval.low.is_some_and(|low| number < low),
                };
                if is_past {
                    return Ok(Answer::Empty);
                }
                if let found @ Answer::Found(_) = self.try_number(number, kind, atoms)? {
                    return Ok(found);
                }
            }
            Ok(Answer::Unknown)
        })
    }

    /// The last try, for bounds that are too large or too close for steps.
    fn near_bounds(&mut self, interval: &Interval, kind: Kinds, atoms: &[Atom]) -> Search {
        let bounds = [interval.low, interval.high].into_iter().flatten().map(Num::as_f64);
        let middle = bounds.clone().map(|bound| bound / 2.0).sum();
        let near = bounds.flat_map(|bound| [bound, bound * 10.0, bound * 2.0, bound / 2.0]).chain([middle]);
        for float in near.filter(|float| float.is_finite()) {
            if let found @ Answer::Found(_) = self.try_number(Num::Float(float), kind, atoms)? {
                return Ok(found);
            }
        }
        Ok(Answer::Unknown)
    }
}
