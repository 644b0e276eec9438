//! A user's own type, from `x-rust-type` or `Builder::format_type`. It is held to the schema whenever it is read or written.

mod notation;

use std::collections::BTreeMap;

use serde::de::{self, DeserializeOwned};
use serde::{Deserializer, Serialize, Serializer, ser};

use super::Model;
use super::check::{Check, is_unchecked, read_checked, serialize_checked, write_checked};
use super::checked::{Checked, Rule};
use crate::format::Format;
use crate::schema::{Invalid, Keyword, Schema};
use crate::tape::{Buffer, Scalar, Tape};

/// The check of a type that has only serde's traits.
#[derive(Debug)]
pub enum Foreign {}

impl<P: Serialize + DeserializeOwned> Check<P> for Foreign {
    fn decode<'de, M: Model, D: Deserializer<'de>>(deserializer: D) -> Result<P, D::Error> {
        let buffer = with_date_time_mended(read_checked(deserializer, M::SCHEMA, M::SIDE)?, M::SCHEMA);
        notation::read(&buffer, M::SCHEMA).map_err(de::Error::custom)
    }

    fn verify<M: Model>(plain: &P) -> Result<(), Invalid> {
        write_checked(&|| notation::write(plain, M::SCHEMA), M::SCHEMA, M::SIDE).map(drop)
    }

    fn encode<M: Model, S: Serializer>(plain: &P, serializer: S) -> Result<S::Ok, S::Error> {
        if is_unchecked() {
            return notation::write(plain, M::SCHEMA).map_err(ser::Error::custom)?.root().serialize(serializer);
        }
        serialize_checked(&|| notation::write(plain, M::SCHEMA), serializer, M::SCHEMA, M::SIDE)
    }
}

/// In a lenient reading, a user's type for a date-time gets it as RFC 3339, whichever notation was sent.
fn with_date_time_mended(buffer: Buffer, schema: &Schema) -> Buffer {
    let is_date_time = schema.0.iter().any(|keyword| matches!(keyword, Keyword::Format(Format::DateTime)));
    match buffer.node().as_text().filter(|_| is_date_time).and_then(super::lenient::as_rfc_3339) {
        Some(text) => Tape::of(Scalar::Text(&text)).into(),
        None => buffer,
    }
}

/// The model through which a field that holds a user's type is read and written.
pub trait Via {
    /// The field's type: the same, without the [`Checked`] around the user's.
    type Field;

    fn into_field(self) -> Self::Field;
    fn from_field(field: &Self::Field) -> Self;
}

impl<R: Rule<Check = Foreign>> Via for Checked<R> {
    type Field = R::Plain;

    fn into_field(self) -> R::Plain {
        self.into_inner()
    }

    fn from_field(field: &R::Plain) -> Self {
        Self::unchecked(field.clone())
    }
}

impl<T: Via> Via for Option<T> {
    type Field = Option<T::Field>;

    fn into_field(self) -> Self::Field {
        self.map(T::into_field)
    }

    fn from_field(field: &Self::Field) -> Self {
        field.as_ref().map(T::from_field)
    }
}

impl<T: Via> Via for Vec<T> {
    type Field = Vec<T::Field>;

    fn into_field(self) -> Self::Field {
        self.into_iter().map(T::into_field).collect()
    }

    fn from_field(field: &Self::Field) -> Self {
        field.iter().map(T::from_field).collect()
    }
}

impl<T: Via> Via for BTreeMap<String, T> {
    type Field = BTreeMap<String, T::Field>;

    fn into_field(self) -> Self::Field {
        self.into_iter().map(|(key, value)| (key, value.into_field())).collect()
    }

    fn from_field(field: &Self::Field) -> Self {
        field.iter().map(|(key, value)| (key.clone(), T::from_field(value))).collect()
    }
}
