//! Strings, booleans, numbers, `null` and nothing at all.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, Unexpected, Visitor};
use serde::ser::{self, Serialize, Serializer};

use super::{Model, Own, serde_by_model};
use crate::schema::{Keyword, Kinds, Num, Schema};
use crate::tape::is_number_key;

/// The type of a schema that accepts nothing, such as `false`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Never {}

impl Model for Never {
    type Codec = Own;
    const SCHEMA: &'static Schema = &Schema(&[Keyword::Type(Kinds::NONE)]);

    fn decode<'de, D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(de::Error::custom("is not allowed"))
    }

    fn encode<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        match *self {}
    }
}

serde_by_model!(Never);

macro_rules! as_serde_has_it {
    ($($plain:ty: $kinds:ident),*) => {$(
        impl Model for $plain {
            type Codec = Own;
            const SCHEMA: &'static Schema = &Schema(&[Keyword::Type(Kinds::$kinds)]);

            #[inline]
            fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::deserialize(deserializer)
            }

            #[inline]
            fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.serialize(serializer)
            }
        }
    )*};
}

as_serde_has_it!(String: STRING, bool: BOOLEAN, (): NULL);

/// A number as a deserializer hands it over. Unlike [`Num`], it fits two registers.
#[derive(Debug, Clone, Copy)]
pub enum Sent {
    Unsigned(u64),
    Signed(i64),
    Float(f64),
}

impl From<Sent> for Num {
    #[inline]
    fn from(sent: Sent) -> Self {
        match sent {
            Sent::Unsigned(whole) => Self::Int(whole.into()),
            Sent::Signed(whole) => Self::Int(whole.into()),
            Sent::Float(float) => Self::Float(float),
        }
    }
}

/// A Rust number.
pub trait Numeric: Model + Copy {
    fn from_sent<E: de::Error>(sent: Sent) -> Result<Self, E>;
    fn to_num(self) -> Num;
    /// Two floats between which lie every number that is read as this one, and the one that it is written as.
    fn written_between(self) -> (f64, f64);
}

macro_rules! integers {
    ($($whole:ty: $name:literal),*) => {$(
        impl Numeric for $whole {
            #[inline]
            fn from_sent<E: de::Error>(sent: Sent) -> Result<Self, E> {
                let whole = match sent {
                    Sent::Unsigned(whole) => whole.try_into().ok(),
                    Sent::Signed(whole) => whole.try_into().ok(),
                    Sent::Float(float) => Num::Float(float).as_whole().and_then(|whole| whole.try_into().ok()),
                };
                whole.ok_or_else(|| not_whole(Self::MIN.into(), Self::MAX.into()))
            }

            #[inline]
            fn to_num(self) -> Num {
                Num::Int(self.into())
            }

            #[inline]
            fn written_between(self) -> (f64, f64) {
                (self as f64, self as f64)
            }
        }

        impl Model for $whole {
            type Codec = Own;
            const SCHEMA: &'static Schema = &Schema(&[
                Keyword::Type(Kinds::INTEGER),
                Keyword::Width($name, Num::Int(Self::MIN as i128), Num::Int(Self::MAX as i128)),
            ]);

            #[inline]
            fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::from_sent(read_number(deserializer)?)
            }

            #[inline]
            fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.serialize(serializer)
            }
        }
    )*};
}

integers!(i8: "int8", i16: "int16", i32: "int32", i64: "int64", u8: "uint8", u16: "uint16", u32: "uint32", u64: "uint64");

#[cold]
fn not_whole<E: de::Error>(min: i128, max: i128) -> E {
    E::custom(format_args!("must be an integer from {min} to {max}"))
}

macro_rules! floats {
    ($($float:ty: $widen:expr, $between:expr);*) => {$(
        impl Numeric for $float {
            #[inline]
            fn from_sent<E: de::Error>(sent: Sent) -> Result<Self, E> {
                let float = match sent {
                    Sent::Unsigned(whole) => whole as Self,
                    Sent::Signed(whole) => whole as Self,
                    Sent::Float(float) => float as Self,
                };
                if float.is_finite() { Ok(float) } else { Err(E::custom("is too large for a float")) }
            }

            #[inline]
            fn to_num(self) -> Num {
                Num::Float($widen(self))
            }

            #[inline]
            fn written_between(self) -> (f64, f64) {
                $between(self)
            }
        }

        impl Model for $float {
            type Codec = Own;
            const SCHEMA: &'static Schema = &Schema(&[Keyword::Type(Kinds::NUMBER)]);

            #[inline]
            fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::from_sent(read_number(deserializer)?)
            }

            #[inline]
            fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Num::finite((*self).into()).map_err(ser::Error::custom)?;
                self.serialize(serializer)
            }
        }
    )*};
}

floats! {
    f32: Num::widen, |float: f32| (float.next_down().into(), float.next_up().into());
    f64: std::convert::identity, |float: f64| (float, float)
}

/// Reads any number, as exactly as the format has it.
#[inline]
pub(super) fn read_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Sent, D::Error> {
    deserializer.deserialize_any(AnyNumber)
}

struct AnyNumber;

impl<'de> Visitor<'de> for AnyNumber {
    type Value = Sent;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number")
    }

    #[inline]
    fn visit_i64<E>(self, whole: i64) -> Result<Sent, E> {
        Ok(Sent::Signed(whole))
    }

    #[inline]
    fn visit_u64<E>(self, whole: u64) -> Result<Sent, E> {
        Ok(Sent::Unsigned(whole))
    }

    fn visit_i128<E>(self, integer: i128) -> Result<Sent, E> {
        Ok(Sent::Float(integer as f64))
    }

    fn visit_u128<E>(self, integer: u128) -> Result<Sent, E> {
        Ok(Sent::Float(integer as f64))
    }

    fn visit_f32<E: de::Error>(self, float: f32) -> Result<Sent, E> {
        self.visit_f64(Num::widen(float))
    }

    #[inline]
    fn visit_f64<E: de::Error>(self, float: f64) -> Result<Sent, E> {
        Num::finite(float).map(|_| Sent::Float(float)).map_err(E::custom)
    }

    #[cold]
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Sent, A::Error> {
        if map.next_key::<String>()?.is_some_and(|key| is_number_key::<A>(&key)) {
            return self.visit_f64(Num::nearest(&map.next_value::<String>()?).as_f64());
        }
        Err(de::Error::invalid_type(Unexpected::Map, &self))
    }
}

/// Reads a string without allocating, and hands it to `convert`. `expected` words the refusal.
#[inline]
pub(super) fn read_text<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    convert: impl FnOnce(&str) -> Option<T>,
    expected: impl FnOnce() -> String,
) -> Result<T, D::Error> {
    struct Text<F>(F);

    impl<T, F: FnOnce(&str) -> Option<T>> Visitor<'_> for Text<F> {
        type Value = Option<T>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a string")
        }

        #[inline]
        fn visit_str<E>(self, text: &str) -> Result<Option<T>, E> {
            Ok(self.0(text))
        }
    }

    deserializer.deserialize_str(Text(convert))?.ok_or_else(|| de::Error::custom(expected()))
}
