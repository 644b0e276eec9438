//! Compiled schemas, and the checker that runs them.
//!
//! A compiled schema is a static list of [`Keyword`]s that generated code declares. `check` runs one over a value on a
//! tape. `counts` and `hints` read one without a value: to stop reading a list that is too long, and to tell
//! which type a piece of text should have.

pub(crate) mod binary;
mod check;
mod counts;
mod describe;
mod hints;
mod invalid;
mod keyword;
mod scalar;
mod side;

pub use check::Checker;
pub use hints::TypeHints;
pub use invalid::{Invalid, Violation};
pub use keyword::{Keyword, Schema, Tagged, Xml, XmlNode};
pub use side::Side;

// Keywords are made of these.
pub use crate::tape::{Json, Kinds, Num, push_key};
