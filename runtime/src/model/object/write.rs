//! Writing a struct as an object.

use serde::ser::{SerializeMap, Serializer};

use super::Object;
use crate::model::construct::constant;
use crate::model::extra::Extra;
use crate::model::mode::Mode;
use crate::model::{AsModel, Model};
use crate::schema::Json;

/// The object that is being written, or the first error. It keeps the error so that generated code needs no `?`.
pub struct Writer<S: Serializer>(Result<S::SerializeMap, S::Error>);

/// Opens the object, and writes its tag if it has one.
#[inline]
pub fn start<O: Object, S: Serializer>(serializer: S) -> Writer<S> {
    let mut writer = Writer(serializer.serialize_map(None));
    if let Some((name, tag)) = &O::SHAPE.tag {
        writer.entry(name, &tag.as_scalar());
    }
    writer
}

impl<S: Serializer> Writer<S> {
    #[inline]
    fn entry(&mut self, name: &str, value: &impl serde::Serialize) {
        if let Ok(map) = &mut self.0
            && let Err(error) = map.serialize_entry(name, value)
        {
            self.0 = Err(error);
        }
    }
}

#[inline]
pub fn required<T: Model, S: Serializer>(writer: &mut Writer<S>, name: &str, value: &T) {
    writer.entry(name, &AsModel(value));
}

#[inline]
pub fn required_or<T: Model, S: Serializer>(writer: &mut Writer<S>, name: &str, value: &T, _: &Json) {
    required(writer, name, value);
}

#[inline]
pub fn optional<T: Model, S: Serializer>(writer: &mut Writer<S>, name: &str, value: &Option<T>) {
    if let Some(value) = value {
        required(writer, name, value);
    }
}

#[inline]
pub fn defaulted<T: Model + PartialEq, S: Serializer>(writer: &mut Writer<S>, name: &str, value: &T, default: &Json) {
    if !(Mode::current().omit_defaults && constant::<T>(default).is_ok_and(|default| default == *value)) {
        required(writer, name, value);
    }
}

pub fn extra<O, T: Model, S: Serializer>(writer: &mut Writer<S>, extra: &Extra<O, T>) {
    extra.iter().for_each(|(name, value)| required(writer, name, value));
}

#[inline]
pub fn finish<S: Serializer>(writer: Writer<S>) -> Result<S::Ok, S::Error> {
    writer.0?.end()
}
