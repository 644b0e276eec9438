//! Decoding without knowing the type.
//!
//! A generic function is compiled again for each type of a spec, and a large spec has hundreds. So a function that only
//! prepares a value, or explains its faults, takes a [`Destination`] and is compiled once.

use super::Model;
use crate::schema::{Schema, Side};
use crate::tape::{Buffer, ValueError};

/// Where a decoded value goes: an `Option` of a model.
pub(crate) trait Destination {
    fn schema(&self) -> &'static Schema;

    fn side(&self) -> Side;

    /// Decodes `buffer` in the thread's mode, and keeps the value.
    fn fill(&mut self, buffer: &Buffer) -> Result<(), ValueError>;
}

impl<T: Model> Destination for Option<T> {
    fn schema(&self) -> &'static Schema {
        T::SCHEMA
    }

    fn side(&self) -> Side {
        T::SIDE
    }

    fn fill(&mut self, buffer: &Buffer) -> Result<(), ValueError> {
        *self = Some(buffer.decode()?);
        Ok(())
    }
}

/// The value that `fill` puts into a destination for `T`.
#[inline]
pub(crate) fn filled<T: Model, E>(fill: impl FnOnce(&mut dyn Destination) -> Result<(), E>) -> Result<T, E> {
    let mut value = None;
    fill(&mut value)?;
    Ok(value.expect("a decoding that succeeds has set the value"))
}
