//! Schemas as static tables, and the checker that runs them.

mod check;
mod describe;
mod guide;
mod invalid;
mod kinds;
mod number;
mod scalar;
mod table;

pub use check::Checker;
pub use guide::Guide;
pub use invalid::{Invalid, Violation, push_key};
pub use kinds::Kinds;
pub use number::Num;
pub use table::{Json, Keyword, Schema, Side, Tagged, Xml, XmlNode};
