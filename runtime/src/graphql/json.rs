//! Values of the `JSON` scalar.
//!
//! JavaScript rounds a number past 2^53. Where the schema leaves no doubt that a value is an
//! integer, such a one is written as a string, and read from one.

use async_graphql::{Name, Number, Value};

use crate::schema::{Kinds, Num, Schema, TypeHints};
use crate::tape::{Content, Node, Scalar};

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
            }
        }
        Value::List(items) => {
            items.iter_mut().enumerate().for_each(|(position, item)| read(item, Place::Item(&place, position)));
        }
        Value::Object(members) => members.iter_mut().for_each(|(name, value)| read(value, Place::Member(&place, name))),
        _ => {}
    }
}
