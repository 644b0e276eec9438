//! `prefixItems` of no fixed length: a struct with a field for each position.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserializer, SeqAccess, Visitor};
use serde::ser::{self, SerializeSeq, Serializer};

use super::{AsModel, Level, Model, ModelSeed};

/// A generated struct of positions. The wrapper around it checks its length.
pub trait Sequence: Model {
    fn read<'de, A: SeqAccess<'de>>(reader: &mut ItemReader<A>) -> Result<Self, A::Error>;
}

pub fn decode<'de, T: Sequence, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    struct Of<T>(PhantomData<T>);

    impl<'de, T: Sequence> Visitor<'de> for Of<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an array")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<T, A::Error> {
            let _level = Level::enter()?;
            T::read(&mut ItemReader(Some(items)))
        }
    }

    deserializer.deserialize_seq(Of(PhantomData))
}

/// Hands a struct its items in order. It lets go of the array at its end.
#[derive(Debug)]
pub struct ItemReader<A>(Option<A>);

impl<'de, A: SeqAccess<'de>> ItemReader<A> {
    pub fn optional<T: Model>(&mut self) -> Result<Option<T>, A::Error> {
        let Some(items) = &mut self.0 else { return Ok(None) };
        let item = items.next_element_seed(ModelSeed::default())?;
        self.0.take_if(|_| item.is_none());
        Ok(item)
    }

    pub fn required<T: Model>(&mut self) -> Result<T, A::Error> {
        self.optional()?.ok_or_else(|| de::Error::custom("has too few items"))
    }

    pub fn rest<T: Model>(&mut self) -> Result<Vec<T>, A::Error> {
        std::iter::from_fn(|| self.optional().transpose()).collect()
    }
}

/// Takes a struct's items in order.
pub struct ItemWriter<S: Serializer> {
    items: S::SerializeSeq,
    ended: bool,
}

impl<S: Serializer> ItemWriter<S> {
    pub fn new(serializer: S) -> Result<Self, S::Error> {
        Ok(Self { items: serializer.serialize_seq(None)?, ended: false })
    }

    pub fn required<T: Model>(&mut self, item: &T) -> Result<(), S::Error> {
        if self.ended {
            return Err(ser::Error::custom("must not have an item after an absent one"));
        }
        self.items.serialize_element(&AsModel(item))
    }

    pub fn optional<T: Model>(&mut self, item: &Option<T>) -> Result<(), S::Error> {
        self.ended |= item.is_none();
        self.rest(item.as_slice())
    }

    pub fn rest<T: Model>(&mut self, items: &[T]) -> Result<(), S::Error> {
        items.iter().try_for_each(|item| self.required(item))
    }

    pub fn finish(self) -> Result<S::Ok, S::Error> {
        self.items.end()
    }
}
