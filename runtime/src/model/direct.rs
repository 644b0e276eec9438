//! Checks that are read off the plain value, on the hot path of every request.
//!
//! Each schema is boiled down to a few numbers when the type is compiled, so a check is a
//! comparison or two. The schema itself runs only for a rare keyword, and to explain a refusal.

use std::collections::{BTreeMap, HashSet};
use std::hash::Hash;

use serde::{Deserializer, Serializer};

use super::Model;
use super::check::{Check, explain, refuse_unless_trusted};
use super::primitive::{Numeric, read_number};
use crate::format::Format;
use crate::pattern::Pattern;
use crate::schema::{Invalid, Keyword, Num, Schema, Side};
use crate::tape::{Scalar, Tape};

/// Lengths, ranges, patterns, formats and counts.
#[derive(Debug)]
pub enum Direct {}

/// Counts and `uniqueItems`, for items that are equal in Rust exactly when they are in JSON.
#[derive(Debug)]
pub enum Unique {}

/// Below this, a float holds every whole number and its neighbours.
const EXACT: f64 = 4_503_599_627_370_496.0;

/// A schema, boiled down.
struct Digest {
    /// Of code points, items or members.
    counts: (u64, u64),
    /// Inclusive.
    range: (f64, f64),
    pattern: Option<Pattern>,
    format: Option<Format>,
    /// The schema has no other rule.
    is_whole: bool,
}

impl Digest {
    const fn of(schema: &Schema) -> Self {
        let mut digest =
            Self { counts: (0, u64::MAX), range: (f64::MIN, f64::MAX), pattern: None, format: None, is_whole: true };
        let mut rest = schema.0;
        while let [keyword, others @ ..] = rest {
            match *keyword {
                Keyword::MinLength(min) | Keyword::MinItems(min) | Keyword::MinProperties(min) => {
                    digest.counts.0 = if min > digest.counts.0 { min } else { digest.counts.0 };
                }
                Keyword::MaxLength(max) | Keyword::MaxItems(max) | Keyword::MaxProperties(max) => {
                    digest.counts.1 = if max < digest.counts.1 { max } else { digest.counts.1 };
                }
                Keyword::Minimum(min) => digest.narrow(min.as_f64(), f64::MAX),
                Keyword::Maximum(max) => digest.narrow(f64::MIN, max.as_f64()),
                Keyword::ExclusiveMinimum(min) => digest.narrow(min.as_f64().next_up(), f64::MAX),
                Keyword::ExclusiveMaximum(max) => digest.narrow(f64::MIN, max.as_f64().next_down()),
                Keyword::Width(_, min, max) => digest.narrow(min.as_f64(), max.as_f64()),
                Keyword::Pattern(pattern) if digest.pattern.is_none() => digest.pattern = Some(*pattern),
                Keyword::Format(format) if digest.format.is_none() => digest.format = Some(format),
                Keyword::Pattern(_) | Keyword::Format(_) | Keyword::Custom(..) | Keyword::MultipleOf(_) => {
                    digest.is_whole = false
                }
                _ => {}
            }
            rest = others;
        }
        digest.narrow(-EXACT, EXACT);
        digest
    }

    const fn narrow(&mut self, min: f64, max: f64) {
        self.range = (self.range.0.max(min), self.range.1.min(max));
    }

    /// Whether `number` is sure to be accepted. If not, the schema decides.
    #[inline(always)]
    fn clears_number(&self, number: f64) -> bool {
        self.is_whole && number >= self.range.0 && number <= self.range.1
    }

    /// Whether `text` is sure to be accepted. A code point is one to four bytes, so bytes mostly tell.
    #[inline(always)]
    fn clears_text(&self, text: &str) -> bool {
        let bytes = text.len() as u64;
        self.is_whole
            && bytes <= self.counts.1
            && (bytes.div_ceil(4) >= self.counts.0 || (bytes >= self.counts.0 && text.is_ascii()))
            && match self.format {
                Some(format) => format.accepts(text),
                None => true,
            }
            && match &self.pattern {
                Some(pattern) => pattern.is_match(text),
                None => true,
            }
    }

    #[inline(always)]
    fn admits_count(&self, count: usize) -> bool {
        (self.counts.0..=self.counts.1).contains(&(count as u64))
    }
}

#[inline(always)]
fn digest<M: Model>() -> &'static Digest {
    const { &Digest::of(M::SCHEMA) }
}

macro_rules! after_decoding {
    ($check:ident, [$($generics:tt)*] $plain:ty, |$value:ident, $model:ident| $holds:expr) => {
        impl<$($generics)*> Check<$plain> for $check {
            #[inline]
            fn decode<'de, $model: Model, D: Deserializer<'de>>(deserializer: D) -> Result<$plain, D::Error> {
                let plain = <$plain>::decode(deserializer)?;
                let $value = &plain;
                if !$holds {
                    refuse_unless_trusted(|| explain(Tape::encode(&plain), $model::SCHEMA, $model::SIDE))?;
                }
                Ok(plain)
            }

            #[inline]
            fn verify<$model: Model>($value: &$plain) -> Result<(), Invalid> {
                if $holds { Ok(()) } else { Err(explain(Tape::encode($value), $model::SCHEMA, $model::SIDE)) }
            }

            #[inline]
            fn encode<M: Model, S: Serializer>(plain: &$plain, serializer: S) -> Result<S::Ok, S::Error> {
                plain.encode(serializer)
            }
        }
    };
}

after_decoding!(Direct, [] String, |text, M| digest::<M>().clears_text(text) || admits_text(M::SCHEMA, text));
after_decoding!(Direct, [T: Model] Vec<T>, |list, M| digest::<M>().admits_count(list.len()));
after_decoding!(Direct, [T: Model] BTreeMap<String, T>, |map, M| digest::<M>().admits_count(map.len()));
after_decoding!(Unique, [T: Model + Eq + Hash] Vec<T>, |list, M| digest::<M>().admits_count(list.len()) && distinct(list));

fn admits_text(schema: &Schema, text: &str) -> bool {
    schema.0.iter().all(|keyword| keyword.admits_text(text))
}

fn distinct<T: Eq + Hash>(list: &[T]) -> bool {
    if list.len() <= 16 {
        return list.iter().enumerate().all(|(position, item)| !list[..position].contains(item));
    }
    let mut seen = HashSet::with_capacity(list.len());
    list.iter().all(|item| seen.insert(item))
}

impl<N: Numeric> Check<N> for Direct {
    #[inline]
    fn decode<'de, M: Model, D: Deserializer<'de>>(deserializer: D) -> Result<N, D::Error> {
        let sent = read_number(deserializer)?;
        let plain = N::from_sent(sent)?;
        let (low, high) = plain.written_between();
        if !(digest::<M>().clears_number(low) && digest::<M>().clears_number(high)) {
            // Rounding to a float must not carry the value across a bound.
            let verdict = verify_number(sent.into(), M::SCHEMA).and_then(|()| verify_number(plain.to_num(), M::SCHEMA));
            verdict.or_else(|invalid| refuse_unless_trusted(|| invalid))?;
        }
        Ok(plain)
    }

    #[inline]
    fn verify<M: Model>(plain: &N) -> Result<(), Invalid> {
        let (low, high) = plain.written_between();
        if digest::<M>().clears_number(low) && digest::<M>().clears_number(high) {
            return Ok(());
        }
        Num::finite(plain.to_num().as_f64()).map_err(|detail| Invalid::whole("type", detail))?;
        verify_number(plain.to_num(), M::SCHEMA)
    }

    #[inline]
    fn encode<M: Model, S: Serializer>(plain: &N, serializer: S) -> Result<S::Ok, S::Error> {
        plain.encode(serializer)
    }
}

fn verify_number(number: Num, schema: &Schema) -> Result<(), Invalid> {
    if schema.0.iter().all(|keyword| keyword.admits_number(number)) {
        return Ok(());
    }
    Err(explain(Ok(Tape::of(Scalar::Number(number))), schema, Side::Response))
}
