//! `enum` and `const`: variants without data.
//!
//! The first keyword of such a type's schema lists the values, in the order of the variants. So a variant's index,
//! `variant as usize`, finds its value, and a value's position finds its variant in the type's `ALL`.

use serde::de::{Deserializer, Error};
use serde::{Serialize, Serializer};

use super::Model;
use super::primitive::{read_number, read_text};
use crate::schema::{Invalid, Json, Keyword, Num};
use crate::tape::{Buffer, Scalar, Tape, same};

#[inline]
fn value<T: Model>(index: usize) -> Json {
    match T::SCHEMA.0 {
        [Keyword::Texts(texts), ..] => Json::Text(texts[index]),
        [Keyword::Enum(values), ..] => values[index],
        _ => Json::Null,
    }
}

/// The value of a variant of an enum of strings.
#[inline]
pub fn text<T: Model>(index: usize) -> &'static str {
    if let Json::Text(text) = value::<T>(index) { text } else { "" }
}

/// The value of a variant of an enum of integers.
pub fn integer<T: Model>(index: usize) -> i64 {
    if let Json::Int(integer) = value::<T>(index) { integer as i64 } else { 0 }
}

#[inline]
pub fn encode<T: Model, S: Serializer>(index: usize, serializer: S) -> Result<S::Ok, S::Error> {
    write_constant(value::<T>(index), serializer)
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
pub fn decode<'de, T: Model + Copy, D: Deserializer<'de>>(variants: &[T], deserializer: D) -> Result<T, D::Error> {
    decode_index(deserializer, T::SCHEMA.0).map(|index| variants[index])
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

fn parse<T: Model + Copy>(variants: &[T], sought: Scalar<'_>) -> Result<T, Invalid> {
    let index = position(T::SCHEMA.0, sought).ok_or_else(|| Invalid::whole("enum", expected(T::SCHEMA.0)))?;
    Ok(variants[index])
}

pub fn parse_text<T: Model + Copy>(variants: &[T], text: &str) -> Result<T, Invalid> {
    parse(variants, Scalar::Text(text))
}

pub fn parse_integer<T: Model + Copy>(variants: &[T], integer: i64) -> Result<T, Invalid> {
    parse(variants, Scalar::Number(Num::Int(integer.into())))
}
