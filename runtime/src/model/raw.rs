//! Any JSON.

use serde::{Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

use super::Model;
use crate::schema::Schema;
use crate::tape::{Buffer, Content, Node};

impl Model for Value {
    const SCHEMA: &'static Schema = &Schema(&[]);

    // `Value`'s own `Deserialize` has no nesting limit, and keeps the last of two equal keys.
    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Buffer::with(deserializer, |buffer| to_value(buffer.node()))
    }

    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.serialize(serializer)
    }
}

fn to_value(node: Node<'_>) -> Result<Value, &'static str> {
    Ok(match node.content() {
        Content::Scalar(scalar) => serde_json::to_value(scalar).map_err(|_| "is out of range")?,
        Content::File(file) => Value::String(file.decode_as_text()?),
        Content::Array => Value::Array(node.items().map(to_value).collect::<Result<_, _>>()?),
        Content::Object => {
            let mut members = Map::new();
            for (key, value) in node.members() {
                if members.insert(key.to_owned(), to_value(value)?).is_some() {
                    return Err(super::collection::REPEATED);
                }
            }
            Value::Object(members)
        }
    })
}
