//! The two ways in which a type gets [`Model::decode`] and [`Model::encode`].
//!
//! A generated type has its logic in its serde traits, and borrows it for `Model`. That spares rustc two generic
//! functions for each type. A type such as `i64` cannot: its serde traits are not ours, and do not follow JSON Schema.

use serde::de::DeserializeOwned;
use serde::{Deserializer, Serialize, Serializer};

#[cfg(doc)]
use super::Model;
use crate::pattern::Budget;

pub trait Codec<T> {
    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>;
    fn encode<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>;
}

/// The type's serde traits do the work.
#[derive(Debug)]
pub enum Serde {}

impl<T: Serialize + DeserializeOwned> Codec<T> for Serde {
    #[inline]
    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        T::deserialize(deserializer)
    }

    #[inline]
    fn encode<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        value.serialize(serializer)
    }
}

/// The type overrides both methods of `Model`. If it forgets one, a use of that method does not compile.
#[derive(Debug)]
pub enum Own {}

impl<T> Codec<T> for Own {
    fn decode<'de, D: Deserializer<'de>>(_: D) -> Result<T, D::Error> {
        const { panic!("a model with the codec `Own` overrides `decode`") }
    }

    fn encode<S: Serializer>(_: &T, _: S) -> Result<S::Ok, S::Error> {
        const { panic!("a model with the codec `Own` overrides `encode`") }
    }
}

/// Until the result is dropped, all pattern searches share one budget of steps. A `Deserialize` that may search more
/// than once starts with this, since a user can call it outside any request.
#[inline]
#[must_use]
pub fn share_budget() -> impl Sized {
    Budget::share()
}

/// `Serialize` and `Deserialize` for a type of this crate whose codec is [`Own`].
macro_rules! serde_by_model {
    ($name:ident) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $crate::model::Model::encode(self, serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::model::Model::decode(deserializer)
            }
        }
    };
}

pub(crate) use serde_by_model;
