//! Generated types, and how they are read and written in one pass.

mod base64;
mod branches;
pub mod builder;
mod check;
mod checked;
mod codec;
mod collection;
pub(crate) mod construct;
pub(crate) mod destination;
mod direct;
pub(crate) mod entry;
pub mod enumeration;
mod extra;
mod file;
mod foreign;
mod formatted;
mod lenient;
mod macros;
mod mode;
pub mod object;
mod open_enumeration;
mod primitive;
mod raw;
mod sequence;
mod union;

use serde::de::DeserializeSeed;
use serde::{Deserializer, Serialize, Serializer};

pub(crate) use codec::{Codec, Own, serde_by_model};
pub(crate) use file::File;
pub(crate) use mode::Level;
#[cfg(feature = "http")]
pub(crate) use mode::Mode;

use crate::schema::{Schema, Side};

/// What the crate's root exports.
pub(crate) mod public {
    pub use chrono;
    pub use serde_json::Value;
    pub use uuid;

    pub use super::Model;
    pub use super::base64::Base64;
    pub use super::checked::{Checked, Rule};
    pub use super::entry::{instantiate, instantiate_trusted};
    pub use super::extra::Extra;
    pub use super::file::File;
    pub use super::formatted::{Date, DateTime, Duration, Email, Hostname, Password, Time, Uri, UriReference, rules};
    pub use super::primitive::Never;
    pub use crate::schema::{Invalid, Violation};
    pub use uuid::Uuid;
}

/// What generated code and the HTTP layer call.
pub(crate) mod internal {
    pub use super::branches::{AnyOf, BranchReader, BranchWriter};
    pub use super::check::{Buffered, Check, Defaulted};
    pub use super::checked::RuleDefault;
    pub use super::construct::{Gather, constant, default_of};
    pub use super::direct::{Direct, Unique};
    pub use super::entry::{JsonError, Reading, record};
    pub use super::foreign::{Foreign, Via};
    pub use super::object::{Object, Shape, Unknown};
    pub use super::open_enumeration::OpenEnumeration;
    pub use super::sequence::{ItemReader, ItemWriter, Sequence};
    pub use super::union::{Pick, Union};
    pub use super::{AsModel, ModelSeed, enumeration, object};
    pub use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub mod codec {
        pub use crate::model::branches::{
            decode as decode_branches, encode as encode_branches, verify as verify_branches,
        };
        pub use crate::model::codec::{Serde, share_budget};
        pub use crate::model::sequence::decode as decode_sequence;
        pub use crate::model::union::{decode as decode_union, encode as encode_union};

        pub mod open {
            pub use crate::model::open_enumeration::{decode, from_integer, from_text, integer, text};
        }
    }

    pub mod lenient {
        pub use crate::model::lenient::{ABSENT, MAX_DEPARTURES, take_departures};
    }
}

/// A type that stands for a schema: every generated type, and the lists, maps and scalars in them.
///
/// It is implemented by generated code only, and its items are not public.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a type that specbake generates")]
pub trait Model: Sized {
    /// Where `decode` and `encode` come from.
    #[doc(hidden)]
    type Codec: Codec<Self>;

    #[doc(hidden)]
    const SCHEMA: &'static Schema;

    #[doc(hidden)]
    const SIDE: Side = Side::Response;

    /// An `Option` of this type is `None` only after a lenient reading: the schema does not accept `null`.
    #[doc(hidden)]
    const NULL_IS_DEPARTURE: bool = false;

    /// As `Deserialize`, which for plain types is too strict (`1.0`) or too lax (a UUID without hyphens).
    #[doc(hidden)]
    #[inline]
    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::Codec::decode(deserializer)
    }

    /// As `Serialize`, which would write NaN as `null`.
    #[doc(hidden)]
    #[inline]
    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::Codec::encode(self, serializer)
    }
}

/// Serializes through [`Model`].
#[derive(Debug)]
pub struct AsModel<'a, T>(pub &'a T);

impl<T: Model> Serialize for AsModel<'_, T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.encode(serializer)
    }
}

/// Deserializes through [`Model`].
#[derive(Debug)]
pub struct ModelSeed<T>(std::marker::PhantomData<T>);

impl<T> Default for ModelSeed<T> {
    fn default() -> Self {
        Self(std::marker::PhantomData)
    }
}

impl<'de, T: Model> DeserializeSeed<'de> for ModelSeed<T> {
    type Value = T;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::decode(deserializer)
    }
}
