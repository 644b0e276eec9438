//! Where a parameter's value goes. This is all of reading a parameter that is compiled for each type.

use std::borrow::Cow;

use serde::de::{DeserializeSeed, Deserializer, SeqAccess, Visitor};

use crate::model::Model;
use crate::model::destination::Destination;
use crate::schema::Kinds;
use crate::tape::{Scalar, Tape, ValueError};

/// A destination that also takes the usual parameters without a tape. Each method tells whether the value was valid.
pub(crate) trait Slot: Destination {
    fn fill_scalar(&mut self, scalar: Scalar<'_>) -> bool;

    fn fill_list(&mut self, list: List<'_>) -> bool;
}

impl<T: Model> Slot for Option<T> {
    fn fill_scalar(&mut self, scalar: Scalar<'_>) -> bool {
        *self = T::decode(scalar).ok();
        self.is_some()
    }

    fn fill_list(&mut self, list: List<'_>) -> bool {
        *self = T::decode(list).ok();
        self.is_some()
    }
}

/// Deserializes a list of scalars straight from their texts.
#[derive(Clone)]
pub(crate) struct List<'a> {
    pub texts: std::slice::Iter<'a, Cow<'a, str>>,
    pub kinds: Kinds,
}

impl List<'_> {
    pub fn into_tape(self) -> Tape {
        let mut tape = Tape::new();
        let array = tape.open_array();
        self.texts.for_each(|text| tape.push(Scalar::read(text, self.kinds)));
        tape.close(array);
        tape
    }
}

impl<'a> Deserializer<'a> for List<'a> {
    type Error = ValueError;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ValueError> {
        visitor.visit_seq(self)
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>>
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit unit_struct seq
        tuple tuple_struct map struct identifier ignored_any newtype_struct enum
    }
}

impl<'a> SeqAccess<'a> for List<'a> {
    type Error = ValueError;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, ValueError> {
        self.texts.next().map(|text| seed.deserialize(Scalar::read(text, self.kinds))).transpose()
    }
}
