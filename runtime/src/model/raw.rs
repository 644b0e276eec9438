//! Any JSON.

use serde::{Deserializer, Serializer, de};
use serde_json::{Map, Value};

use super::{File, Model, Own};
use crate::schema::Schema;
use crate::tape::{Buffer, Content, Node, Num, Scalar, serialize_raw};

impl Model for Value {
    type Codec = Own;
    const SCHEMA: &'static Schema = &Schema(&[]);

    // `Value`'s own `Deserialize` has no nesting limit, keeps the last of two equal keys, and takes an object with the
    // key `$serde_json::private::RawValue` for something else.
    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Buffer::read(deserializer)?
            .consume(|buffer| to_value(buffer.node(), File::decode_as_text))
            .map_err(de::Error::custom)
    }

    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_raw(self, serializer)
    }
}

/// Builds the `Value` by hand, so that every key is plain data. `text_of` turns a file into a string.
pub(super) fn to_value(
    node: Node<'_>,
    text_of: fn(&File) -> Result<String, &'static str>,
) -> Result<Value, &'static str> {
    Ok(match node.content() {
        // This rounds to a float, unless serde_json has `arbitrary_precision`.
        Content::Scalar(Scalar::Decimal(digits)) => {
            digits.parse().map_or_else(|_| Num::nearest(digits).as_f64().into(), Value::Number)
        }
        Content::Scalar(scalar) => serde_json::to_value(scalar).map_err(|_| "is out of range")?,
        Content::File(file) => Value::String(text_of(file)?),
        Content::Array => Value::Array(node.items().map(|item| to_value(item, text_of)).collect::<Result<_, _>>()?),
        Content::Object => {
            let mut members = Map::new();
            for (key, value) in node.members() {
                if members.insert(key.to_owned(), to_value(value, text_of)?).is_some() {
                    return Err(super::collection::REPEATED);
                }
            }
            Value::Object(members)
        }
    })
}
