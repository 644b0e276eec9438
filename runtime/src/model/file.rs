//! `format: binary` inside a model.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Model, Own};
use crate::schema::{Keyword, Kinds, Schema};
pub use crate::tape::File;
use crate::tape::{Buffer, Content, Scalar};

impl Model for File {
    type Codec = Own;
    const SCHEMA: &'static Schema = &Schema(&[Keyword::Type(Kinds::STRING), Keyword::Binary]);

    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Buffer::read(deserializer)?.node().content() {
            Content::File(file) => Ok(file.clone()),
            Content::Scalar(Scalar::Text(text)) => Ok(Self::new(text.to_owned())),
            _ => Err(de::Error::custom("must be a string")),
        }
    }

    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for File {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::decode(deserializer)
    }
}
