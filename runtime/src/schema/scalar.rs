//! The keywords that judge a string or number alone. Each passes a value of another type.

use std::cmp::Ordering;

use super::{Keyword, Kinds, Num};
use crate::tape::Decimal;

impl Keyword {
    #[inline(always)]
    pub(crate) fn admits_text(&self, text: &str) -> bool {
        // A code point is one to four bytes, so the byte length mostly settles it.
        let bytes = text.len() as u64;
        match *self {
            Self::MinLength(min) => bytes >= min && (bytes.div_ceil(4) >= min || text.chars().count() as u64 >= min),
            Self::MaxLength(max) => bytes <= max || text.chars().count() as u64 <= max,
            Self::Pattern(pattern) => pattern.is_match(text),
            Self::Format(format) => format.accepts(text),
            Self::Custom(_, accepts) => accepts(text),
            _ => true,
        }
    }

    #[inline(always)]
    pub(crate) fn admits_number(&self, number: Num) -> bool {
        match *self {
            Self::Minimum(min) => number >= min,
            Self::Maximum(max) => number <= max,
            Self::ExclusiveMinimum(min) => number > min,
            Self::ExclusiveMaximum(max) => number < max,
            Self::MultipleOf(step) => number.is_multiple_of(step),
            Self::Width(_, min, max) => number >= min && number <= max,
            _ => true,
        }
    }

    /// As [`Keyword::admits_number`], without rounding `digits` to a float.
    pub(crate) fn admits_digits(&self, digits: &str) -> bool {
        let Some(number) = Decimal::parse(digits) else { return false };
        let is =
            |holds: fn(Ordering) -> bool, bound| Decimal::of(bound).is_some_and(|bound| holds(number.compare(&bound)));
        match *self {
            Self::Type(kinds) => kinds.overlaps(Kinds::FRACTION) || number.is_integer(),
            Self::Minimum(min) => is(Ordering::is_ge, min),
            Self::Maximum(max) => is(Ordering::is_le, max),
            Self::ExclusiveMinimum(min) => is(Ordering::is_gt, min),
            Self::ExclusiveMaximum(max) => is(Ordering::is_lt, max),
            Self::MultipleOf(step) => Decimal::of(step).is_some_and(|step| number.is_multiple_of(&step)),
            Self::Width(_, min, max) => is(Ordering::is_ge, min) && is(Ordering::is_le, max),
            _ => true,
        }
    }

    /// For a file of `size` bytes.
    pub(crate) fn admits_size(&self, size: u64) -> bool {
        match *self {
            Self::MinLength(min) => size >= min,
            Self::MaxLength(max) => size <= max,
            _ => true,
        }
    }

    /// For a list or map of `count` entries.
    #[inline(always)]
    pub(crate) fn admits_count(&self, count: usize) -> bool {
        match *self {
            Self::MinItems(min) | Self::MinProperties(min) => count as u64 >= min,
            Self::MaxItems(max) | Self::MaxProperties(max) => count as u64 <= max,
            _ => true,
        }
    }
}
