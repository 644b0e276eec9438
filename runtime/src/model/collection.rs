//! Lists, maps, tuples, and values that may be null or boxed.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde::ser::{SerializeSeq, Serializer};

use super::mode::Mode;
use super::{AsModel, Level, Model, ModelSeed, Own, lenient};
use crate::schema::{Keyword, Kinds, Schema, Side};
use crate::tape::Skip;

pub(super) const REPEATED: &str = "must not have the same property twice";

/// The visitor of `T`.
struct Of<T>(PhantomData<T>);

/// A list or map whose reading can stop at its `maxItems` or `maxProperties`. An item of two bytes, `{}`, can be a
/// struct of a thousand, so counting afterwards would be too late.
pub(super) trait Counted: Model {
    fn decode_at_most<'de, D: Deserializer<'de>>(deserializer: D, max: u64) -> Result<Self, D::Error>;
}

/// The visitor of a [`Counted`] type.
struct AtMost<T>(u64, PhantomData<T>);

/// Fails with the words of `keyword`, which has been broken, unless counts do not apply.
#[cold]
fn too_many<E: Error>(keyword: Keyword) -> Result<(), E> {
    match Mode::current().stops_at_counts() {
        true => Err(E::custom(format_args!("the value {}", keyword.describe().1))),
        false => Ok(()),
    }
}

impl<T: Model> Model for Box<T> {
    type Codec = Own;
    const SCHEMA: &'static Schema = T::SCHEMA;
    const SIDE: Side = T::SIDE;

    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::decode(deserializer).map(Self::new)
    }

    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::encode(self, serializer)
    }
}

impl<T: Model> Model for Option<T> {
    type Codec = Own;
    const SCHEMA: &'static Schema =
        if T::NULL_IS_DEPARTURE { T::SCHEMA } else { &Schema(&[Keyword::Nullable, Keyword::Also(T::SCHEMA)]) };
    const SIDE: Side = T::SIDE;

    #[inline]
    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_option(Of::<Self>(PhantomData))
    }

    #[inline]
    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Some(value) => serializer.serialize_some(&AsModel(value)),
            None => serializer.serialize_none(),
        }
    }
}

impl<'de, T: Model> Visitor<'de> for Of<Option<T>> {
    type Value = Option<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value or null")
    }

    fn visit_none<E: Error>(self) -> Result<Option<T>, E> {
        if T::NULL_IS_DEPARTURE && !Mode::current().skips_rules() {
            Err(E::custom("must not be null"))
        } else {
            Ok(None)
        }
    }

    fn visit_unit<E: Error>(self) -> Result<Option<T>, E> {
        self.visit_none()
    }

    #[inline]
    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<T>, D::Error> {
        T::decode(deserializer).map(Some)
    }
}

impl<T: Model> Model for Vec<T> {
    type Codec = Own;
    const SCHEMA: &'static Schema = &Schema(&[Keyword::Type(Kinds::ARRAY), Keyword::Items(&[], Some(T::SCHEMA))]);
    const SIDE: Side = T::SIDE;

    #[inline]
    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::decode_at_most(deserializer, u64::MAX)
    }

    #[inline]
    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(AsModel))
    }
}

impl<T: Model> Counted for Vec<T> {
    #[inline]
    fn decode_at_most<'de, D: Deserializer<'de>>(deserializer: D, max: u64) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(AtMost::<Self>(max, PhantomData))
    }
}

impl<'de, T: Model> Visitor<'de> for AtMost<Vec<T>> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<T>, A::Error> {
        let _level = Level::enter()?;
        let mut list = Vec::new();
        while let Some(item) = items.next_element_seed(ModelSeed::default())? {
            if list.len() as u64 == self.0 {
                too_many(Keyword::MaxItems(self.0))?;
            }
            list.push(item);
        }
        Ok(list)
    }
}

impl<T: Model> Model for BTreeMap<String, T> {
    type Codec = Own;
    const SCHEMA: &'static Schema =
        &Schema(&[Keyword::Type(Kinds::OBJECT), Keyword::Properties(&[], &[], Some(T::SCHEMA))]);
    const SIDE: Side = T::SIDE;

    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::decode_at_most(deserializer, u64::MAX)
    }

    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(key, value)| (key, AsModel(value))))
    }
}

impl<T: Model> Counted for BTreeMap<String, T> {
    #[inline]
    fn decode_at_most<'de, D: Deserializer<'de>>(deserializer: D, max: u64) -> Result<Self, D::Error> {
        deserializer.deserialize_map(AtMost::<Self>(max, PhantomData))
    }
}

impl<'de, T: Model> Visitor<'de> for AtMost<BTreeMap<String, T>> {
    type Value = BTreeMap<String, T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self::Value, A::Error> {
        let _level = Level::enter()?;
        let mut map = BTreeMap::new();
        while let Some(key) = members.next_key()? {
            let value = match members.next_value_seed(ModelSeed::default()) {
                Ok(value) => value,
                Err(error) => {
                    lenient::excuse(error)?;
                    continue;
                }
            };
            if map.insert(key, value).is_some() {
                return Err(A::Error::custom(REPEATED));
            }
            if map.len() as u64 > self.0 {
                too_many(Keyword::MaxProperties(self.0))?;
            }
        }
        Ok(map)
    }
}

macro_rules! tuples {
    ($($length:literal: ($($item:ident $index:tt)+))*) => {$(
        impl<$($item: Model),+> Model for ($($item,)+) {
            type Codec = Own;
            const SCHEMA: &'static Schema = &Schema(&[
                Keyword::Type(Kinds::ARRAY),
                Keyword::MinItems($length),
                Keyword::MaxItems($length),
                Keyword::Items(&[$($item::SCHEMA),+], None),
            ]);
            const SIDE: Side = if $(matches!($item::SIDE, Side::Request))||+ { Side::Request } else { Side::Response };

            fn decode<'de, De: Deserializer<'de>>(deserializer: De) -> Result<Self, De::Error> {
                deserializer.deserialize_seq(Of::<Self>(PhantomData))
            }

            fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let mut items = serializer.serialize_seq(Some($length))?;
                $(items.serialize_element(&AsModel(&self.$index))?;)+
                items.end()
            }
        }

        impl<'de, $($item: Model),+> Visitor<'de> for Of<($($item,)+)> {
            type Value = ($($item,)+);

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "an array of length {}", $length)
            }

            fn visit_seq<S: SeqAccess<'de>>(self, mut items: S) -> Result<Self::Value, S::Error> {
                let _level = Level::enter()?;
                let wrong_length = |found: usize| S::Error::invalid_length(found, &self);
                let tuple = ($(items.next_element_seed(ModelSeed::default())?.ok_or_else(|| wrong_length($index))?,)+);
                items.next_element_seed(Skip)?.map_or(Ok(tuple), |()| Err(wrong_length($length + 1)))
            }
        }
    )*};
}

tuples! {
    1: (A 0)
    2: (A 0 B 1)
    3: (A 0 B 1 C 2)
    4: (A 0 B 1 C 2 D 3)
    5: (A 0 B 1 C 2 D 3 E 4)
    6: (A 0 B 1 C 2 D 3 E 4 F 5)
    7: (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    8: (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}
