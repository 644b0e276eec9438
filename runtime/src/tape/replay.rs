//! From a tape, or a lone scalar, into any type.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, Deserializer, Error, Expected, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::forward_to_deserialize_any;

use super::capture::{BUFFER_TOKEN, SHARED, is_capture};
use super::digits::{has_arbitrary_precision, number_map};
use super::skip::SKIP_TOKEN;
use super::{Buffer, Content, Items, Members, Node, Num, Scalar};

/// Why a value could not be decoded or encoded. It never repeats the value.
#[derive(Debug)]
pub struct ValueError(Box<str>);

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ValueError {}

impl serde::ser::Error for ValueError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(message.to_string().into())
    }
}

impl Error for ValueError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(message.to_string().into())
    }

    fn invalid_type(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Error::custom(format_args!("must be {expected}"))
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }
}

impl Buffer {
    pub fn replay(&self) -> Replay<'_> {
        Replay { buffer: self, node: self.node() }
    }
}

/// Deserializes one value of a buffer.
#[derive(Clone, Copy)]
pub struct Replay<'a> {
    buffer: &'a Buffer,
    node: Node<'a>,
}

impl<'a> Replay<'a> {
    /// Reads an item or member. If that fails, the tape remembers where, for the refusal's pointer.
    #[inline]
    fn part<S: DeserializeSeed<'a>>(self, node: Node<'a>, seed: S) -> Result<S::Value, ValueError> {
        seed.deserialize(Self { node, ..self }).inspect_err(|_| {
            node.tape.memo.borrow_mut().refuse(node.index);
        })
    }
}

/// A type that asks for a float or a 128-bit integer gets one, and never the map of `arbitrary_precision`.
macro_rules! numbers {
    ($($method:ident $($wide:ident)?),*) => {$(
        #[inline]
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ValueError> {
            let Content::Scalar(Scalar::Decimal(digits)) = self.node.content() else {
                return self.deserialize_any(visitor);
            };
            $(if let Ok(integer) = digits.parse() {
                return visitor.$wide(integer);
            })?
            visitor.visit_f64(Num::nearest(digits).as_f64())
        }
    )*};
}

impl<'a> Deserializer<'a> for Replay<'a> {
    type Error = ValueError;

    #[inline]
    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self.node.content() {
            Content::Scalar(scalar) => scalar.deserialize_any(visitor),
            Content::File(file) => visitor.visit_string(file.decode_as_text().map_err(Error::custom)?),
            Content::Array => visitor.visit_seq(ReplayItems { parent: self, items: self.node.items() }),
            Content::Object => visitor.visit_map(ReplayMembers::new(self)),
        }
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self.node.content() {
            Content::Scalar(Scalar::Null) => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, name: &str, visitor: V) -> Result<V::Value, ValueError> {
        if name == SKIP_TOKEN {
            return visitor.visit_unit();
        }
        if name != BUFFER_TOKEN {
            return visitor.visit_newtype_struct(self);
        }
        SHARED.set(Some(Buffer { tape: self.buffer.tape.clone(), index: self.node.index }));
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ValueError> {
        visitor.visit_unit()
    }

    // Only a user's own type asks for an enum.
    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, ValueError> {
        match self.node.as_text() {
            Some(name) => visitor.visit_enum(serde::de::value::BorrowedStrDeserializer::new(name)),
            None => visitor.visit_enum(MapAccessDeserializer::new(ReplayMembers::new(self))),
        }
    }

    numbers! { deserialize_f32, deserialize_f64, deserialize_i128 visit_i128, deserialize_u128 visit_u128 }

    forward_to_deserialize_any! {
        <V: Visitor<'a>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 char str string bytes byte_buf unit unit_struct seq
        tuple tuple_struct map struct identifier
    }
}

impl<'a> Deserializer<'a> for Scalar<'a> {
    type Error = ValueError;

    #[inline]
    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self {
            Self::Null => visitor.visit_unit(),
            Self::Bool(flag) => visitor.visit_bool(flag),
            Self::Number(Num::Int(integer)) => match (u64::try_from(integer), i64::try_from(integer)) {
                (Ok(unsigned), _) => visitor.visit_u64(unsigned),
                (_, Ok(signed)) => visitor.visit_i64(signed),
                _ => visitor.visit_f64(integer as f64),
            },
            Self::Number(Num::Float(float)) => visitor.visit_f64(float),
            Self::Decimal(digits) => {
                let float = Num::nearest(digits).as_f64();
                // A `serde_json::Value` does the same: a map only where the float would not give the digits back.
                let is_rounded =
                    || serde_json::Number::from_f64(float).is_none_or(|number| number.to_string() != digits);
                match is_capture::<V>() || has_arbitrary_precision() && is_rounded() {
                    true => visitor.visit_map(number_map(digits)),
                    false => visitor.visit_f64(float),
                }
            }
            Self::Text(text) => visitor.visit_borrowed_str(text),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self {
            Self::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    forward_to_deserialize_any! {
        <V: Visitor<'a>>
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct seq
        tuple tuple_struct map struct identifier ignored_any newtype_struct enum
    }
}

struct ReplayItems<'a> {
    parent: Replay<'a>,
    items: Items<'a>,
}

impl<'a> SeqAccess<'a> for ReplayItems<'a> {
    type Error = ValueError;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, ValueError> {
        self.items.next().map(|item| self.parent.part(item, seed)).transpose()
    }
}

struct ReplayMembers<'a> {
    parent: Replay<'a>,
    members: Members<'a>,
    value: Node<'a>,
}

impl<'a> ReplayMembers<'a> {
    fn new(parent: Replay<'a>) -> Self {
        Self { parent, members: parent.node.members(), value: parent.node }
    }
}

impl<'a> MapAccess<'a> for ReplayMembers<'a> {
    type Error = ValueError;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, ValueError> {
        let Some((key, value)) = self.members.next() else { return Ok(None) };
        self.value = value;
        seed.deserialize(serde::de::value::BorrowedStrDeserializer::new(key)).map(Some).inspect_err(|_| {
            value.tape.memo.borrow_mut().refuse(value.index);
        })
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<S::Value, ValueError> {
        self.parent.part(self.value, seed)
    }
}
