//! JSON values that are written into generated code: defaults, tags and the values of an `enum`.

use super::{Num, Scalar, Tape};

/// A constant JSON value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Json {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    Text(&'static str),
    Array(&'static [Json]),
    Object(&'static [(&'static str, Json)]),
}

impl Json {
    #[inline]
    pub fn as_scalar(&self) -> Option<Scalar<'static>> {
        Some(match *self {
            Self::Null => Scalar::Null,
            Self::Bool(flag) => Scalar::Bool(flag),
            Self::Int(integer) => Scalar::Number(Num::Int(integer)),
            Self::Float(float) => Scalar::Number(Num::Float(float)),
            Self::Text(text) => Scalar::Text(text),
            Self::Array(_) | Self::Object(_) => return None,
        })
    }
}

impl std::fmt::Display for Json {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut tape = Tape::default();
        tape.push_json(self);
        f.write_str(&serde_json::to_string(&tape.root()).map_err(|_| std::fmt::Error)?)
    }
}
