//! Checks that are read off the plain value, on the hot path of every request.
//!
//! When a type is compiled, its schema is reduced to a [`Digest`] of a few constants, so a check is a comparison or two.
//! For `{minLength: 1, maxLength: 80}` any text of 1 to 80 bytes is accepted at once. A text of 100 bytes may still have
//! only 80 characters, so there the digest cannot tell, and the schema itself runs. It also runs for a rare keyword
//! such as `multipleOf`, and to explain a refusal.

use std::collections::{BTreeMap, HashSet};
use std::hash::Hash;

use serde::{Deserializer, Serializer};

use super::Model;
use super::check::{Check, explain, refuse_unless_skipped};
use super::collection::Counted;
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

/// Below this, a float holds every integer and its neighbours.
const EXACT: f64 = 4_503_599_627_370_496.0;

/// The common keywords of a schema, as constants.
struct Digest {
    /// Of code points, items or members.
    min_count: u64,
    max_count: u64,
    /// The inclusive range of a number.
    min: f64,
    max: f64,
    pattern: Option<Pattern>,
    format: Option<Format>,
    /// The schema has no other rule.
    is_complete: bool,
}

impl Digest {
    const fn of(schema: &Schema) -> Self {
        let mut digest = Self {
            min_count: 0,
            max_count: u64::MAX,
            min: f64::MIN,
            max: f64::MAX,
            pattern: None,
            format: None,
            is_complete: true,
        };
        let mut rest = schema.0;
        while let [keyword, others @ ..] = rest {
            match *keyword {
                Keyword::MinLength(min) | Keyword::MinItems(min) | Keyword::MinProperties(min) => {
                    digest.min_count = if min > digest.min_count { min } else { digest.min_count };
                }
                Keyword::MaxLength(max) | Keyword::MaxItems(max) | Keyword::MaxProperties(max) => {
                    digest.max_count = if max < digest.max_count { max } else { digest.max_count };
                }
                Keyword::Minimum(min) => digest.narrow(min.as_f64(), f64::MAX),
                Keyword::Maximum(max) => digest.narrow(f64::MIN, max.as_f64()),
                Keyword::ExclusiveMinimum(min) => digest.narrow(min.as_f64().next_up(), f64::MAX),
                Keyword::ExclusiveMaximum(max) => digest.narrow(f64::MIN, max.as_f64().next_down()),
                Keyword::Width(_, min, max) => digest.narrow(min.as_f64(), max.as_f64()),
                Keyword::Pattern(pattern) if digest.pattern.is_none() => digest.pattern = Some(*pattern),
                Keyword::Format(format) if digest.format.is_none() => digest.format = Some(format),
                Keyword::Pattern(_) | Keyword::Format(_) | Keyword::Custom(..) | Keyword::MultipleOf(_) => {
                    digest.is_complete = false
                }
                _ => {}
            }
            rest = others;
        }
        digest.narrow(-EXACT, EXACT);
        digest
    }

    const fn narrow(&mut self, min: f64, max: f64) {
        (self.min, self.max) = (self.min.max(min), self.max.min(max));
    }

    /// Whether `number` is sure to be accepted. If not, the schema decides.
    #[inline(always)]
    fn clears_number(&self, number: f64) -> bool {
        self.is_complete && number >= self.min && number <= self.max
    }

    /// Whether `text` is sure to be accepted. A code point is one to four bytes, so bytes mostly tell.
    #[inline(always)]
    fn clears_text(&self, text: &str) -> bool {
        let bytes = text.len() as u64;
        self.is_complete
            && bytes <= self.max_count
            && (bytes.div_ceil(4) >= self.min_count || (bytes >= self.min_count && text.is_ascii()))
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
        (self.min_count..=self.max_count).contains(&(count as u64))
    }
}

#[inline(always)]
fn digest<M: Model>() -> &'static Digest {
    const { &Digest::of(M::SCHEMA) }
}

/// Implements `Check` from two expressions: how the plain value is read, and whether it keeps its rules.
macro_rules! after_decoding {
    ($check:ident, [$($generics:tt)*] $plain:ty, $read:expr, |$value:ident, $model:ident| $holds:expr) => {
        impl<$($generics)*> Check<$plain> for $check {
            #[inline]
            fn decode<'de, $model: Model, D: Deserializer<'de>>(deserializer: D) -> Result<$plain, D::Error> {
                let plain: $plain = $read(deserializer)?;
                let $value = &plain;
                if !$holds {
                    refuse_unless_skipped(|| explain(Tape::encode(&plain), $model::SCHEMA, $model::SIDE))?;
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

after_decoding!(Direct, [] String, String::decode, |text, M| digest::<M>().clears_text(text) || admits_text(M::SCHEMA, text));
after_decoding!(Direct, [T: Model] Vec<T>, counted::<M, _, _>, |list, M| digest::<M>().admits_count(list.len()));
after_decoding!(Direct, [T: Model] BTreeMap<String, T>, counted::<M, _, _>, |map, M| digest::<M>().admits_count(map.len()));
after_decoding!(Unique, [T: Model + Eq + Hash] Vec<T>, counted::<M, _, _>, |list, M| digest::<M>().admits_count(list.len()) && distinct(list));

#[inline(always)]
fn counted<'de, M: Model, P: Counted, D: Deserializer<'de>>(deserializer: D) -> Result<P, D::Error> {
    P::decode_at_most(deserializer, digest::<M>().max_count)
}

fn admits_text(schema: &Schema, text: &str) -> bool {
    schema.0.iter().all(|keyword| keyword.admits_text(text))
}

fn distinct<T: Eq + Hash>(list: &[T]) -> bool {
    // For a short list, comparing every pair is faster than hashing.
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
            verdict.or_else(|invalid| refuse_unless_skipped(|| invalid))?;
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
