//! An enum of constants with one more variant, for a value that the spec does not list.
//!
//! Open enums and those of `Builder::lenient` are the same kind of type, and differ in their compiled schema:
//!
//! | Enum | Schema | The extra variant is filled by |
//! |---|---|---|
//! | Open | `[Also(rules), AnyOf([values, anything])]` | Any reading, if `rules` accept the value |
//! | Lenient | `values` | A lenient or trusted reading |

use serde::Serializer;
use serde::de::{Deserializer, Error};

use super::Model;
use super::check::{read_buffer, refuse_unless_skipped, violations};
use super::entry::Reading;
use crate::schema::{Checker, Invalid, Json, Keyword, Kinds, Num, Schema, Side};
use crate::tape::{Buffer, Node, Scalar, ValueError};

/// A generated enum whose last variant holds any value that the others do not stand for.
pub trait OpenEnumeration: Model + Clone + PartialEq + 'static {
    /// What the last variant holds.
    type Held: Model;
    /// The other variants, in the order of the schema's values.
    const KNOWN: &'static [Self];

    fn unrecognized(held: Self::Held) -> Self;
    fn held(&self) -> Option<&Self::Held>;

    /// The value of a known variant.
    fn value(&self) -> Json {
        let index = Self::KNOWN.iter().position(|known| known == self);
        index.and_then(|index| listed(Self::SCHEMA).nth(index)).unwrap_or(Json::Null)
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.held() {
            Some(held) => held.encode(serializer),
            None => super::enumeration::write_constant(self.value(), serializer),
        }
    }
}

/// The values that `schema` lists.
fn listed(schema: &'static Schema) -> impl Iterator<Item = Json> {
    let keywords = if let [_, Keyword::AnyOf([values, _])] = schema.0 { values.0 } else { schema.0 };
    let (texts, others): (&[&str], &[Json]) = match *keywords {
        [Keyword::Texts(texts), ..] => (texts, &[]),
        [Keyword::Enum(values), ..] => (&[], values),
        _ => (&[], &[]),
    };
    texts.iter().copied().map(Json::Text).chain(others.iter().copied())
}

/// The index of `value` among the listed ones, or `None` if it goes in the extra variant.
fn position(schema: &'static Schema, value: Node<'_>) -> Result<Option<usize>, ValueError> {
    let (found, side) = (listed(schema).position(|known| value.is(&known)), Side::Response);
    if found.is_none() && !Checker::new(side).accepts(schema, value) {
        // `null` is the lack of a value, and never a new one.
        if value.kind() == Kinds::NULL {
            return Err(ValueError::custom(violations(value, schema, side, 1)));
        }
        refuse_unless_skipped(|| violations(value, schema, side, 1))?;
    }
    Ok(found)
}

pub fn decode<'de, T: OpenEnumeration, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let read = |buffer: &Buffer| match position(T::SCHEMA, buffer.node())? {
        Some(index) => Ok(T::KNOWN[index].clone()),
        None => buffer.decode().map(T::unrecognized),
    };
    read_buffer(deserializer, T::SCHEMA)?.consume(read).map_err(D::Error::custom)
}

/// The value of an enum of strings.
pub fn text<T: OpenEnumeration<Held = String>>(variant: &T) -> &str {
    match variant.held() {
        Some(held) => held,
        None => {
            if let Json::Text(text) = variant.value() {
                text
            } else {
                ""
            }
        }
    }
}

/// The value of an enum of integers.
pub fn integer<T: OpenEnumeration<Held = i64>>(variant: &T) -> i64 {
    match variant.held() {
        Some(held) => *held,
        None => {
            if let Json::Int(integer) = variant.value() {
                integer as i64
            } else {
                0
            }
        }
    }
}

pub fn from_text<T: OpenEnumeration>(text: &str) -> Result<T, Invalid> {
    Reading::default().scalar(Scalar::Text(text))
}

pub fn from_integer<T: OpenEnumeration>(integer: i64) -> Result<T, Invalid> {
    Reading::default().scalar(Scalar::Number(Num::Int(integer.into())))
}

/// An enum of constants and its extra variant, with the conversions of a `text` or `integer` one.
#[doc(hidden)]
#[macro_export]
macro_rules! __open_enumeration {
    (
        $name:ident, $schema:path, [$($variant:ident),*], $other:ident($held:ty) $(, $conversions:ident)?
        $(; null_is_departure = $null:literal)?
    ) => {
        impl $name {
            /// Every variant that the spec lists, in its order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];
        }

        impl $crate::__private::OpenEnumeration for $name {
            type Held = $held;
            const KNOWN: &'static [Self] = Self::ALL;

            fn unrecognized(held: $held) -> Self {
                Self::$other(held)
            }

            fn held(&self) -> ::core::option::Option<&$held> {
                if let Self::$other(held) = self { ::core::option::Option::Some(held) } else { ::core::option::Option::None }
            }
        }

        $crate::__model!(
            $name, $schema, [],
            |deserializer| $crate::__private::codec::open::decode(deserializer),
            |self, serializer| $crate::__private::OpenEnumeration::write(self, serializer)
            $(, const NULL_IS_DEPARTURE: bool = $null;)?
        );
        $($crate::__open_enumeration!(@$conversions $name);)?
    };
    (@text $name:ident) => {
        impl $name {
            /// The value, as it is sent.
            pub fn as_str(&self) -> &str {
                $crate::__private::codec::open::text(self)
            }
        }

        $crate::__enumeration!(@text_traits $name, |text| $crate::__private::codec::open::from_text(text));
    };
    (@integer $name:ident) => {
        impl $name {
            /// The value, as it is sent.
            pub fn as_i64(&self) -> i64 {
                $crate::__private::codec::open::integer(self)
            }
        }

        $crate::__enumeration!(@integer_traits $name, |integer| $crate::__private::codec::open::from_integer(integer));
    };
}
