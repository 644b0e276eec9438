//! Exact arithmetic on the digits of a number, for the types that hold more than a float does.

use std::cmp::Ordering;

use super::{Num, Scalar};

/// `digits` times ten to the `exponent`: 12.50 is `[1, 2, 5]` and -1. Equal numbers have equal fields.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    is_negative: bool,
    /// With no zero at either end. Zero has no digits, no sign and the exponent 0.
    digits: Vec<u8>,
    exponent: i64,
}

impl Decimal {
    /// Reads what [`Num::parse`] does, without rounding.
    pub fn parse(text: &str) -> Option<Self> {
        Num::parse(text)?;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0');
        let mut digits: Vec<u8> = digits.skip_while(|digit| *digit == 0).collect();
        let Some(last) = digits.iter().rposition(|digit| *digit != 0) else {
            return Some(Self { is_negative: false, digits: Vec::new(), exponent: 0 });
        };
        let zeros = digits.drain(last + 1..).len();
        let exponent = i64::from(exponent.parse::<i32>().ok()?) + zeros as i64 - places as i64;
        Some(Self { is_negative: text.starts_with('-'), digits, exponent })
    }

    /// A float counts as the shortest decimal that is read as it: 0.1 is one tenth.
    pub fn of(number: Num) -> Option<Self> {
        Self::parse(&number.to_string())
    }

    /// Whether a float holds the number `text`, so that it would be written back with the same value.
    pub fn fits_float(text: &str) -> bool {
        Self::parse(text) == Self::of(Num::Float(Num::nearest(text).as_f64()))
    }

    /// Whether a `serde_json::Value` holds the number `text` without rounding it.
    #[cfg(feature = "sea-orm")]
    pub fn fits_value(text: &str) -> bool {
        super::digits::has_arbitrary_precision() || Self::fits_float(text)
    }

    pub fn is_integer(&self) -> bool {
        self.exponent >= 0
    }

    /// `step` comes from a spec, so it has at most 20 digits.
    pub fn is_multiple_of(&self, step: &Self) -> bool {
        let divisor = step.digits.iter().fold(0, |number, digit| number * 10 + u128::from(*digit));
        // With fewer zeros than the step has, the last digit is left over.
        let Some(zeros) = usize::try_from(self.exponent - step.exponent).ok().filter(|_| divisor != 0) else {
            return self.digits.is_empty();
        };
        // Long division. 10^128 holds every factor of two and five that the divisor can have.
        let digits = self.digits.iter().copied().chain(std::iter::repeat_n(0, zeros.min(128)));
        digits.fold(0, |rest, digit| (rest * 10 + u128::from(digit)) % divisor) == 0
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        // Zero is the least magnitude. Then the place of the first digit decides, and then the digits in order.
        let magnitude = |it: &Self| (!it.digits.is_empty(), it.digits.len() as i64 + it.exponent);
        let by_size = magnitude(self).cmp(&magnitude(other)).then_with(|| self.digits.cmp(&other.digits));
        other.is_negative.cmp(&self.is_negative).then(if self.is_negative { by_size.reverse() } else { by_size })
    }
}

impl Num {
    /// The value of a [`Scalar::Decimal`], rounded to a float.
    pub(crate) fn nearest(digits: &str) -> Self {
        Self::Float(digits.parse().unwrap_or_default())
    }
}

impl<'a> Scalar<'a> {
    /// The number that `text` is. One that is no integer of 64 bits keeps its digits.
    #[inline]
    pub fn number(text: &'a str) -> Option<Self> {
        Num::parse(text).map(|number| if let Num::Int(_) = number { Self::Number(number) } else { Self::Decimal(text) })
    }

    /// The value of a number of either kind.
    #[inline]
    pub fn as_number(self) -> Option<Num> {
        match self {
            Self::Number(number) => Some(number),
            Self::Decimal(digits) => Some(Num::nearest(digits)),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    fn decimal(text: &str) -> Decimal {
        Decimal::parse(text).unwrap()
    }

    #[test]
    fn order_is_exact() {
        let rising = ["-1e3", "-100.000000000000000000001", "-100", "-0.5", "0", "1e-400", "0.1", "0.11", "2", "10"];
        for (i, left) in rising.iter().enumerate() {
            for (j, right) in rising.iter().enumerate() {
                assert_eq!(decimal(left).compare(&decimal(right)), i.cmp(&j), "{left} {right}");
            }
        }
        assert!(["12.5", "012.50", "125e-1", "0.0125E+3"].iter().all(|text| decimal(text) == decimal("12.5")));
        assert_eq!(decimal("-0.00"), decimal("0"));
    }

    #[test]
    fn multiples_are_exact() {
        for (value, step, is_multiple) in [
            ("12345678901234567.89", "0.01", true),
            ("12345678901234567.891", "0.01", false),
            ("1000000000000000000000000000000000000000002", "3", true),
            ("1e300", "0.3", false),
            ("1e300", "1024", true),
            ("0.0", "700", true),
            ("70", "700", false),
        ] {
            assert_eq!(decimal(value).is_multiple_of(&decimal(step)), is_multiple, "{value} / {step}");
        }
        assert!(Decimal::fits_float("19.990") && !Decimal::fits_float("12345678901234567.89"));
    }
}
