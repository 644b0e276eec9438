//! `enum` and `const`: variants without data, in the order of the schema's values.

use serde::de::{Deserializer, Error};
use serde::{Serialize, Serializer};

use super::Model;
use super::primitive::{read_number, read_text};
use crate::schema::{Invalid, Json, Keyword, Num};
use crate::tape::{Buffer, Scalar, Tape, same};

/// A generated enum of constants. The first keyword of its schema lists them.
pub trait Enumeration: Model + Copy + 'static {
    const VARIANTS: &'static [Self];

    fn index(self) -> usize;

    #[inline]
    fn value(self) -> Json {
        match Self::SCHEMA.0 {
            [Keyword::Texts(texts), ..] => Json::Text(texts[self.index()]),
            [Keyword::Enum(values), ..] => values[self.index()],
            _ => Json::Null,
        }
    }

    /// The value of an enum of strings.
    #[inline]
    fn text(self) -> &'static str {
        if let Json::Text(text) = self.value() { text } else { "" }
    }

    /// The value of an enum of integers.
    fn integer(self) -> i64 {
        if let Json::Int(integer) = self.value() { integer as i64 } else { 0 }
    }

    #[inline]
    fn write<S: Serializer>(self, serializer: S) -> Result<S::Ok, S::Error> {
        write_constant(self.value(), serializer)
    }
}

#[inline]
pub(super) fn write_constant<S: Serializer>(value: Json, serializer: S) -> Result<S::Ok, S::Error> {
    if let Some(scalar) = value.as_scalar() {
        return scalar.serialize(serializer);
    }
    let mut tape = Tape::default();
    tape.push_json(&value);
    tape.root().serialize(serializer)
}

#[inline]
fn position(keywords: &[Keyword], sought: Scalar<'_>) -> Option<usize> {
    match (keywords, sought) {
        ([Keyword::Texts(texts), ..], Scalar::Text(text)) => texts.iter().position(|known| same(known, text)),
        ([Keyword::Enum(values), ..], _) => values.iter().position(|value| value.as_scalar() == Some(sought)),
        _ => None,
    }
}

#[cold]
fn expected(keywords: &[Keyword]) -> String {
    keywords.first().map(|values| values.describe().1).unwrap_or_default()
}

#[inline]
pub fn decode<'de, T: Enumeration, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    decode_index(deserializer, T::SCHEMA.0).map(|index| T::VARIANTS[index])
}

#[inline]
fn decode_index<'de, D: Deserializer<'de>>(deserializer: D, keywords: &[Keyword]) -> Result<usize, D::Error> {
    let [Keyword::Enum(values), ..] = keywords else {
        return read_text(deserializer, |text| position(keywords, Scalar::Text(text)), || expected(keywords));
    };
    let index = if values.iter().all(|value| matches!(value, Json::Int(_))) {
        position(keywords, Scalar::Number(read_number(deserializer)?.into()))
    } else {
        let buffer = Buffer::read(deserializer)?;
        values.iter().position(|value| buffer.node().is(value))
    };
    index.ok_or_else(|| D::Error::custom(expected(keywords)))
}

fn parse<T: Enumeration>(sought: Scalar<'_>) -> Result<T, Invalid> {
    let index = position(T::SCHEMA.0, sought).ok_or_else(|| Invalid::whole("enum", expected(T::SCHEMA.0)))?;
    Ok(T::VARIANTS[index])
}

pub fn parse_text<T: Enumeration>(text: &str) -> Result<T, Invalid> {
    parse(Scalar::Text(text))
}

pub fn parse_integer<T: Enumeration>(integer: i64) -> Result<T, Invalid> {
    parse(Scalar::Number(Num::Int(integer.into())))
}
