//! Exact comparison and division of JSON numbers.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::io::Write;

/// Up to here a float holds every integer.
const EXACT: f64 = 9_007_199_254_740_992.0;

/// A finite number, kept as exactly as it was read.
#[derive(Debug, Clone, Copy)]
pub enum Num {
    Int(i128),
    Float(f64),
}

impl Num {
    #[inline]
    pub(crate) fn finite(float: f64) -> Result<Self, &'static str> {
        if float.is_finite() { Ok(Self::Float(float)) } else { Err("must be a finite number") }
    }

    /// Reads a number as JSON writes it, but with leading zeros allowed.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
        if !digits.first()?.is_ascii_digit() || !digits.last()?.is_ascii_digit() {
            return None;
        }
        let integer = text.parse::<i64>().map(i128::from).or_else(|_| text.parse::<u64>().map(i128::from));
        integer.map(Self::Int).ok().or_else(|| Self::finite(text.parse().ok()?).ok())
    }

    /// The `f64` that is written as `float` is: 0.1, and not 0.10000000149011612.
    pub(crate) fn widen(float: f32) -> f64 {
        with_text(format_args!("{float:e}"), |text| text.parse().ok()).unwrap_or(float.into())
    }

    #[inline]
    pub fn is_whole(self) -> bool {
        match self {
            Self::Int(_) => true,
            Self::Float(float) => float.fract() == 0.0,
        }
    }

    #[inline]
    pub const fn as_f64(self) -> f64 {
        match self {
            Self::Int(integer) => integer as f64,
            Self::Float(float) => float,
        }
    }

    /// The integer that was written. A float past 2^53 with more than 15 digits may have lost its last ones,
    /// so that gives `None`.
    #[inline]
    pub fn as_whole(self) -> Option<i128> {
        match self {
            Self::Int(integer) => Some(integer),
            Self::Float(float) if float.abs() < EXACT => (float.fract() == 0.0).then_some(float as i128),
            Self::Float(float) => {
                let (digits, exponent) = self.decimal().filter(|(digits, _)| *digits < 10u128.pow(f64::DIGITS))?;
                let size = digits.checked_mul(10u128.checked_pow(exponent.try_into().ok()?)?)?;
                i128::try_from(size).ok().map(|size| if float < 0.0 { -size } else { size })
            }
        }
    }

    /// Divides as the decimals that the numbers are written as, so 19.99 is a multiple of 0.01.
    pub fn is_multiple_of(self, step: Self) -> bool {
        let (Some((digits, exponent)), Some((step, step_exponent))) = (self.decimal(), step.decimal()) else {
            return false;
        };
        if digits == 0 || step == 0 {
            return digits == 0;
        }
        match u32::try_from(exponent - step_exponent) {
            // 10^128 holds every factor of two and five that a step can have.
            Ok(shift) => (0..shift.min(128)).fold(digits % step, |rest, _| rest.wrapping_mul(10) % step) == 0,
            Err(_) => 10u128
                .checked_pow((exponent - step_exponent).unsigned_abs())
                .and_then(|scale| scale.checked_mul(step))
                .is_some_and(|step| digits % step == 0),
        }
    }

    /// The magnitude, as digits times a power of ten.
    fn decimal(self) -> Option<(u128, i32)> {
        match self {
            Self::Int(integer) => Some((integer.unsigned_abs(), 0)),
            Self::Float(float) => with_text(format_args!("{:e}", float.abs()), |text| {
                let (mantissa, exponent) = text.split_once('e')?;
                let digits = mantissa.bytes().filter(u8::is_ascii_digit);
                let places = i32::try_from(digits.clone().count()).ok()? - 1;
                let digits = digits.fold(0, |number, digit| number * 10 + u128::from(digit - b'0'));
                Some((digits, exponent.parse::<i32>().ok()? - places))
            }),
        }
    }
}

/// Formats a float without allocating.
fn with_text<R>(float: fmt::Arguments<'_>, read: impl FnOnce(&str) -> Option<R>) -> Option<R> {
    let mut buffer = std::io::Cursor::new([0; 32]);
    buffer.write_fmt(float).ok()?;
    read(str::from_utf8(&buffer.get_ref()[..usize::try_from(buffer.position()).ok()?]).ok()?)
}

impl PartialEq for Num {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Num {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (*self, *other) {
            (Self::Int(left), Self::Int(right)) => Some(left.cmp(&right)),
            (Self::Float(left), Self::Float(right)) => left.partial_cmp(&right),
            (Self::Int(left), Self::Float(right)) => compare_mixed(left, right),
            (Self::Float(left), Self::Int(right)) => compare_mixed(right, left).map(Ordering::reverse),
        }
    }
}

#[inline]
fn compare_mixed(integer: i128, float: f64) -> Option<Ordering> {
    match i32::try_from(integer) {
        Ok(small) => f64::from(small).partial_cmp(&float),
        // The cast saturates, which is past any 64-bit value.
        Err(_) => Some(integer.cmp(&(float as i128)).then(0.0.partial_cmp(&float.fract())?)),
    }
}

impl Hash for Num {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match *self {
            Self::Int(integer) => integer.hash(state),
            Self::Float(float) if float.fract() == 0.0 && float.abs() < 1e30 => (float as i128).hash(state),
            Self::Float(float) => float.to_bits().hash(state),
        }
    }
}

impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Int(integer) => integer.fmt(f),
            Self::Float(float) if float == 0.0 || (1e-7..1e16).contains(&float.abs()) => float.fmt(f),
            Self::Float(float) => write!(f, "{float:e}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Num::{self, Float, Int};

    #[test]
    fn multiples_are_decimal() {
        for (value, step) in [(19.99, 0.01), (-4.35, 0.01), (0.3, 0.1), (1e308, 0.5), (4.5, 1.5), (0.0, 7.0)] {
            assert!(Float(value).is_multiple_of(Float(step)), "{value} / {step}");
        }
        for (value, step) in [(1.005, 0.01), (0.35, 0.1), (1e308, 0.123456789), (1e-300, 1e300)] {
            assert!(!Float(value).is_multiple_of(Float(step)), "{value} / {step}");
        }
        assert!(Int(u64::MAX.into()).is_multiple_of(Int(5)));
        assert!(Int(3000).is_multiple_of(Float(1e3)));
    }

    #[test]
    fn comparison_does_not_round() {
        assert!(Int(9_007_199_254_740_993) > Float(9_007_199_254_740_992.0));
        assert!(Int(i64::MAX.into()) < Float(9_223_372_036_854_775_808.0));
        assert!(Int(-5_000_000_000) > Float(-5_000_000_000.5));
        assert!(Int(1) == Float(1.0));
    }

    #[test]
    fn a_float_is_whole_only_if_no_digit_was_lost() {
        assert_eq!(Float(-1e18).as_whole(), Some(-1_000_000_000_000_000_000));
        assert_eq!(Float(9_007_199_254_740_993.0).as_whole(), None);
        assert_eq!(Float(6.5).as_whole(), None);
    }

    #[test]
    fn only_digits_make_a_number() {
        assert!(
            ["", "-", "+1", "NaN", "inf", "1.", ".5", "1e999", " 1", "0x1"].iter().all(|t| Num::parse(t).is_none())
        );
        assert_eq!(Num::parse("18446744073709551615"), Some(Int(u64::MAX.into())));
        assert_eq!(Num::parse("1e2"), Some(Int(100)));
    }
}
