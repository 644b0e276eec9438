//! Builds a string from its atoms.
//!
//! A few plain texts are tried first, because they make the best examples. Then the automaton searches. It knows only
//! patterns, so each format is replaced by one of the two in `formats`: by the one that leaves fewer texts to find an
//! example, and by the one that leaves more to prove that there is none.

use std::ops::RangeInclusive;

use super::automaton::Request;
use super::formats::{is_within, outline};
use super::{Answer, Atom, Search, Solver, lengths};
use crate::diff::formula::{Formula, is_among};

/// The longest string that an example may have, in characters.
const LONGEST: usize = 1 << 20;
/// Where every text must be longer than `LONGEST`, the automaton only checks that the patterns allow this many characters.
const LONG: usize = 4_096;
/// How many texts from the automaton may fail a pattern or a format that it does not know exactly.
const MISSES: usize = 8;

/// `None` if it cannot be told.
pub(super) fn admits(atom: &Formula, text: &str) -> Option<bool> {
    Some(match *atom {
        Formula::AtLeast(_, count) => text.chars().count() as u64 >= count,
        Formula::AtMost(_, count) => text.chars().count() as u64 <= count,
        Formula::Pattern(pattern) => pattern.0.is_match(text),
        Formula::Format(format) => format.accepts(text),
        Formula::Custom(_) => return None,
        _ => true,
    })
}

/// Which way the patterns that stand for formats err.
#[derive(Clone, Copy, PartialEq)]
enum Approximation {
    /// Each text that they leave satisfies the formats.
    Under,
    /// They leave each text that satisfies the formats.
    Over,
}

/// The text with this number among those of `length` small letters: `aa`, `ab`, `ac`.
fn letters(mut number: usize, length: usize) -> String {
    let mut end = Vec::new();
    while number > 0 {
        end.push(char::from(b'a' + (number % 26) as u8));
        number /= 26;
    }
    "a".repeat(length.saturating_sub(end.len())) + &end.into_iter().rev().collect::<String>()
}

/// The patterns and formats among `atoms` as patterns, each with whether it must match.
fn patterns(atoms: &[Atom], approximation: Approximation) -> Vec<(String, bool)> {
    let pattern = |Atom { literal, formula }: &Atom| {
        let source = match **formula {
            Formula::Pattern(pattern) => pattern.0.source().to_owned(),
            Formula::Format(format) if literal.holds == (approximation == Approximation::Under) => {
                outline(format)?.inner
            }
            Formula::Format(format) => outline(format)?.outer,
            _ => return None,
        };
        Some((source, literal.holds))
    };
    atoms.iter().filter_map(pattern).collect()
}

impl Solver {
    pub(super) fn string(&mut self, atoms: &[Atom]) -> Search {
        let Some(lengths) = lengths(atoms) else { return Ok(Answer::Empty) };
        let formats = |holds: bool| {
            atoms.iter().filter_map(move |atom| match *atom.formula {
                Formula::Format(format) if atom.literal.holds == holds => Some(format),
                _ => None,
            })
        };
        if formats(true).any(|inner| formats(false).any(|outer| is_within(inner, outer))) {
            return Ok(Answer::Empty);
        }

        if *lengths.start() > LONGEST {
            let request =
                Request { patterns: &patterns(atoms, Approximation::Over), excluded: &[], lengths: LONG..=usize::MAX };
            return Ok(Answer::none(self.automaton.find(&request, &mut self.steps_left)?.is_none()));
        }
        let length = (*lengths.start()).max(1).min(*lengths.end());
        let listed = atoms.iter().map(|atom| if let Formula::Enum(values) = &*atom.formula { values.len() } else { 0 });
        let plain = (0..=listed.sum()).map(|number| letters(number, length));
        let examples = formats(true).filter_map(outline).flat_map(|it| {
            [
                it.example.to_owned(),
                format!("{}/{}", it.example, letters(0, length.saturating_sub(it.example.len() + 1))),
            ]
        });
        for text in examples.chain(plain) {
            match self.try_scalar(text.into(), atoms)? {
                Answer::Empty => {}
                answer => return Ok(answer),
            }
        }
        if formats(true).chain(formats(false)).next().is_some()
            && let found @ Answer::Found(_) = self.search_texts(atoms, &lengths, Approximation::Under)?
        {
            return Ok(found);
        }
        self.search_texts(atoms, &lengths, Approximation::Over)
    }

    fn search_texts(
        &mut self,
        atoms: &[Atom],
        lengths: &RangeInclusive<usize>,
        approximation: Approximation,
    ) -> Search {
        let patterns = patterns(atoms, approximation);
        // The values of a long `enum` would make a large automaton, so a text is excluded only once it has come up.
        let (mut excluded, mut misses) = (Vec::new(), 0);
        while misses < MISSES {
            let request = Request { patterns: &patterns, excluded: &excluded, lengths: lengths.clone() };
            let Some(text) = self.automaton.find(&request, &mut self.steps_left)? else { return Ok(Answer::Empty) };
            let value = text.as_str().into();
            let is_listed = |atom: &Atom| matches!(&*atom.formula, Formula::Enum(values) if is_among(&value, values));
            misses += usize::from(!atoms.iter().any(is_listed));
            match self.try_scalar(value, atoms)? {
                Answer::Empty => excluded.push(text),
                answer => return Ok(answer),
            }
        }
        Ok(Answer::Unknown)
    }
}
