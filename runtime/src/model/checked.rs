//! A plain value that is known to keep its rules.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::base64::Base64;
use super::check::Check;
use super::construct::default_of;
use super::entry::Reading;
use super::file::File;
use super::formatted::{Date, DateTime};
use super::{Model, Own};
use crate::schema::{Invalid, Json, Schema, Side};

/// The rules of one [`Checked`] type. Generated code implements it for the markers in `models::rules`.
pub trait Rule: 'static {
    /// The type that the rules are about, such as `String`.
    type Plain: fmt::Debug + Clone + PartialEq;

    #[doc(hidden)]
    type Check: Check<Self::Plain>;

    #[doc(hidden)]
    const SCHEMA: &'static Schema;

    #[doc(hidden)]
    const SIDE: Side = Side::Response;

    #[doc(hidden)]
    const SECRET: bool = false;
}

/// A string, number, list or map that keeps the rules `R`: a length, a range, a pattern, a count.
///
/// It is made only by a check ([`new`](Self::new), `TryFrom`, `FromStr`, `Deserialize`), and it
/// derefs to the plain value but never mutably, so it cannot come to break them. It has the
/// plain value's size. Generated code names each one with an alias.
///
/// ```
/// use specbake::Email;
///
/// let address: Email = "ada@example.com".parse()?;
/// assert!(address.ends_with(".com") && address == "ada@example.com");
/// assert!(Email::try_from("ada").is_err());
/// # Ok::<(), specbake::Invalid>(())
/// ```
pub struct Checked<R: Rule>(R::Plain);

impl<R: Rule> Checked<R> {
    /// Checks `plain`.
    ///
    /// # Errors
    ///
    /// With every rule that it breaks.
    #[inline]
    pub fn new(plain: R::Plain) -> Result<Self, Invalid> {
        R::Check::verify::<Self>(&plain).map(|()| Self(plain))
    }

    /// The plain value.
    pub fn into_inner(self) -> R::Plain {
        self.0
    }

    /// Changes the plain value in place.
    ///
    /// # Errors
    ///
    /// If the changed value breaks a rule. `self` is then as it was, for `change` works on a clone.
    pub fn update(&mut self, change: impl FnOnce(&mut R::Plain)) -> Result<(), Invalid> {
        let mut plain = self.0.clone();
        change(&mut plain);
        Self::new(plain).map(|changed| *self = changed)
    }

    pub(super) fn unchecked(plain: R::Plain) -> Self {
        Self(plain)
    }
}

impl<R: Rule> Model for Checked<R> {
    type Codec = Own;
    const SCHEMA: &'static Schema = R::SCHEMA;
    const SIDE: Side = R::SIDE;

    #[inline]
    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        R::Check::decode::<Self, D>(deserializer).map(Self)
    }

    #[inline]
    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        R::Check::encode::<Self, S>(&self.0, serializer)
    }
}

impl<R: Rule> Serialize for Checked<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.encode(serializer)
    }
}

impl<'de, R: Rule> Deserialize<'de> for Checked<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let _budget = super::codec::share_budget();
        Self::decode(deserializer)
    }
}

impl<R: Rule> Deref for Checked<R> {
    type Target = R::Plain;

    fn deref(&self) -> &R::Plain {
        &self.0
    }
}

impl<R: Rule<Plain = String>> AsRef<str> for Checked<R> {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl<T, R: Rule<Plain = Vec<T>>> AsRef<[T]> for Checked<R> {
    fn as_ref(&self) -> &[T] {
        &self.0
    }
}

/// A rule whose schema has a `default`.
pub trait RuleDefault: Rule {
    const DEFAULT: Json;
}

/// The schema's `default`, where it has one.
impl<R: RuleDefault> Default for Checked<R> {
    fn default() -> Self {
        default_of(&R::DEFAULT)
    }
}

impl<R: Rule<Plain = String>> Borrow<str> for Checked<R> {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl<R: Rule> Clone for Checked<R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<R: Rule<Plain: Copy>> Copy for Checked<R> {}

impl<R: Rule> fmt::Debug for Checked<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if R::SECRET { f.write_str("<hidden>") } else { self.0.fmt(f) }
    }
}

impl<R: Rule<Plain: fmt::Display>> fmt::Display for Checked<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

/// Reads the text as a parameter is read.
impl<R: Rule<Plain: FromStr>> FromStr for Checked<R> {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        Reading::default().text(text)
    }
}

impl<R: Rule> PartialEq for Checked<R> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<R: Rule<Plain: Eq>> Eq for Checked<R> {}

impl<R: Rule<Plain: PartialOrd>> PartialOrd for Checked<R> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.0.partial_cmp(&other.0)
    }
}

impl<R: Rule<Plain: Ord>> Ord for Checked<R> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<R: Rule<Plain: Hash>> Hash for Checked<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<R: Rule<Plain: IntoIterator>> IntoIterator for Checked<R> {
    type Item = <R::Plain as IntoIterator>::Item;
    type IntoIter = <R::Plain as IntoIterator>::IntoIter;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T: 'a, R: Rule<Plain = Vec<T>>> IntoIterator for &'a Checked<R> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<R: Rule<Plain = String>> TryFrom<&str> for Checked<R> {
    type Error = Invalid;

    fn try_from(text: &str) -> Result<Self, Invalid> {
        Self::new(text.to_owned())
    }
}

macro_rules! conversions {
    ($($(<$item:ident>)? [$plain:ty]),*) => {$(
        impl<$($item,)? R: Rule<Plain = $plain>> TryFrom<$plain> for Checked<R> {
            type Error = Invalid;

            fn try_from(plain: $plain) -> Result<Self, Invalid> {
                Self::new(plain)
            }
        }

        impl<$($item,)? R: Rule<Plain = $plain>> From<Checked<R>> for $plain {
            fn from(checked: Checked<R>) -> Self {
                checked.0
            }
        }
    )*};
}

conversions! {
    [String], [bool], [i8], [i16], [i32], [i64], [u8], [u16], [u32], [u64], [f32], [f64], [Date], [DateTime],
    [uuid::Uuid], [Base64], [File], [serde_json::Value], <T> [Vec<T>], <T> [BTreeMap<String, T>]
}

macro_rules! comparisons {
    ($plain:ty: $($other:ty),*) => {$(
        impl<R: Rule<Plain = $plain>> PartialEq<$other> for Checked<R> {
            fn eq(&self, other: &$other) -> bool {
                self.0 == *other
            }
        }

        impl<R: Rule<Plain = $plain>> PartialEq<Checked<R>> for $other {
            fn eq(&self, other: &Checked<R>) -> bool {
                *self == other.0
            }
        }
    )*};
}

comparisons!(String: String, str, &str);

macro_rules! numbers {
    ($($number:ty),*) => {$(
        comparisons!($number: $number);

        impl<R: Rule<Plain = $number>> AsRef<$number> for Checked<R> {
            fn as_ref(&self) -> &$number {
                &self.0
            }
        }

        impl<R: Rule<Plain = $number>> PartialOrd<$number> for Checked<R> {
            fn partial_cmp(&self, other: &$number) -> Option<Ordering> {
                self.0.partial_cmp(other)
            }
        }
    )*};
}

numbers!(i8, i16, i32, i64, u8, u16, u32, u64, f32, f64);
