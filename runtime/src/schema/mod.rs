//! Schemas as static data, and the checker that runs them.

pub(crate) mod binary;
mod check;
mod describe;
mod hints;
mod invalid;
mod keyword;
mod kinds;
mod number;
mod scalar;

pub use check::Checker;
pub use hints::TypeHints;
pub use invalid::{Invalid, Violation, push_key};
pub use keyword::{Json, Keyword, Schema, Side, Tagged, Xml, XmlNode};
pub use kinds::Kinds;
pub use number::Num;
