//! Values of the `JSON` scalar.
//!
//! JavaScript rounds a number past 2^53. Where the schema leaves no doubt that a value is an
//! integer, such a one is written as a string, and read from one. So is a decimal of a user's type
//! that has more digits than a float.

use async_graphql::{Name, Number, Value};

use crate::schema::{Kinds, Num, Schema, TypeHints};
use crate::tape::{Content, Decimal, Node, Scalar, Tape};

const MAX_SAFE: u128 = (1 << 53) - 1;

/// Where a value is in its model. Its schema is looked up only for the rare value that needs it.
#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    Root(&'static Schema),
    Member(&'a Place<'a>, &'a str),
    Item(&'a Place<'a>, usize),
}

impl Place<'_> {
    fn hints(self) -> TypeHints {
        match self {
            Self::Root(schema) => TypeHints::new(schema),
            Self::Member(parent, name) => parent.hints().property(name),
            Self::Item(parent, position) => parent.hints().item(position),
        }
    }

    /// Whether `integer` is written as a string here.
    fn quotes(self, integer: i128) -> bool {
        integer.unsigned_abs() > MAX_SAFE && self.hints().kinds().and(Kinds::NUMBER.or(Kinds::STRING)) == Kinds::INTEGER
    }

    /// Whether the value is a number of a user's type, and cannot be a string.
    pub fn has_digits(self) -> bool {
        let hints = self.hints();
        hints.keeps_digits() && !hints.kinds().overlaps(Kinds::STRING)
    }

    pub fn pointer(self) -> String {
        let (parent, key) = match self {
            Self::Root(_) => return String::new(),
            Self::Member(parent, name) => (parent, name.to_owned()),
            Self::Item(parent, position) => (parent, position.to_string()),
        };
        let mut pointer = parent.pointer();
        crate::schema::push_key(&mut pointer, &key);
        pointer
    }
}

/// The number that `text` stands for, if it is an integer of up to 64 bits.
pub(super) fn parse_integer(text: &str) -> Option<Number> {
    Number::from_i128(text.parse().ok().filter(|_| !text.starts_with('+'))?)
}

/// The value at `node`, with its large integers as strings.
pub(super) fn write(node: Node<'_>, place: Place<'_>) -> Result<Value, &'static str> {
    Ok(match node.content() {
        Content::Scalar(Scalar::Null) => Value::Null,
        Content::Scalar(Scalar::Bool(flag)) => Value::Boolean(flag),
        Content::Scalar(Scalar::Text(text)) => Value::String(text.to_owned()),
        Content::Scalar(Scalar::Number(Num::Int(integer))) if place.quotes(integer) => {
            Value::String(integer.to_string())
        }
        Content::Scalar(Scalar::Number(number)) => {
            let exact = if let Num::Int(integer) = number { Number::from_i128(integer) } else { None };
            Value::Number(exact.or_else(|| Number::from_f64(number.as_f64())).ok_or("is out of range")?)
        }
        Content::Scalar(Scalar::Decimal(digits)) if !Decimal::fits_float(digits) && place.has_digits() => digits.into(),
        Content::Scalar(Scalar::Decimal(digits)) => Value::Number(digits.parse().map_err(|_| "is out of range")?),
        Content::File(file) => Value::String(file.to_text()?),
        Content::Array => {
            let items = node.items().enumerate().map(|(position, item)| write(item, Place::Item(&place, position)));
            Value::List(items.collect::<Result<_, _>>()?)
        }
        Content::Object => write_members(node.members(), place)?,
    })
}

pub(super) fn write_members<'a>(
    members: impl Iterator<Item = (&'a str, Node<'a>)>,
    place: Place<'_>,
) -> Result<Value, &'static str> {
    let members = members.map(|(name, value)| Ok((Name::new(name), write(value, Place::Member(&place, name))?)));
    members.collect::<Result<_, _>>().map(Value::Object)
}

/// Turns the strings in `value` that stand for large integers back into numbers.
pub(super) fn read(value: &mut Value, place: Place<'_>) {
    match value {
        Value::String(text) => {
            let is_quoted = |number: &Number| number.as_i128().is_some_and(|integer| place.quotes(integer));
            if let Some(number) = parse_integer(text).filter(is_quoted) {
                *value = Value::Number(number);
            } else if Scalar::number(text).is_some() && place.has_digits() {
                *value = digits(std::mem::take(text));
            }
        }
        Value::List(items) => {
            items.iter_mut().enumerate().for_each(|(position, item)| read(item, Place::Item(&place, position)));
        }
        Value::Object(members) => members.iter_mut().for_each(|(name, value)| read(value, Place::Member(&place, name))),
        _ => {}
    }
}

/// `text` as a number with all its digits, if it is one. `Number` would round it, so until [`push`] it is `Binary`.
pub(super) fn digits(text: String) -> Value {
    if Scalar::number(&text).is_some() { Value::Binary(text.into()) } else { Value::String(text) }
}

/// Adds an argument to `tape`.
pub(super) fn push(value: &Value, tape: &mut Tape) -> Result<(), &'static str> {
    let number = |text: &str, tape: &mut Tape| Scalar::number(text).map(|number| tape.push(number));
    match value {
        Value::Null => tape.push(Scalar::Null),
        Value::Boolean(flag) => tape.push(Scalar::Bool(*flag)),
        Value::String(text) => tape.push_text(text),
        Value::Enum(name) => tape.push_text(name),
        Value::Number(sent) => number(&sent.to_string(), tape).ok_or("is out of range")?,
        Value::Binary(bytes) => str::from_utf8(bytes).ok().and_then(|text| number(text, tape)).ok_or("must be JSON")?,
        Value::List(items) => {
            let array = tape.open_array();
            items.iter().try_for_each(|item| push(item, tape))?;
            tape.close(array);
        }
        Value::Object(members) => {
            let object = tape.open_object();
            for (name, member) in members {
                tape.push_text(name);
                push(member, tape)?;
            }
            tape.close(object);
        }
    }
    Ok(())
}
