//! XML bodies, typed by the `xml` objects of a schema.
//!
//! This only translates between XML and values on a tape. The checker then decides whether a value is valid.
//! `parse` makes a `document` with no schema, and `read` walks that together with the schema's `shape`s. `write` goes the
//! other way. Both ask `branch` which branch of a union applies.

mod branch;
mod charset;
mod document;
mod markup;
mod parse;
mod read;
mod shape;
#[cfg(test)]
mod tests;
mod write;

use std::fmt;

pub(crate) use read::read;
pub(crate) use write::write;

/// The member that holds the text of an element which has no schema, and is not only text.
const TEXT_KEY: &str = "#text";
const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// Why a document cannot be read, or a value written. It holds nothing from either.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct XmlError {
    reason: &'static str,
    /// The schema's name for the nearest property.
    property: Option<&'static str>,
    line: Option<usize>,
}

impl XmlError {
    fn within(self, property: &'static str) -> Self {
        Self { property: self.property.or(Some(property)), ..self }
    }
}

impl From<&'static str> for XmlError {
    fn from(reason: &'static str) -> Self {
        Self { reason, property: None, line: None }
    }
}

impl fmt::Display for XmlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason)?;
        self.property.iter().try_for_each(|property| write!(f, ", in `{property}`"))?;
        self.line.iter().try_for_each(|line| write!(f, ", at line {line}"))
    }
}

impl std::error::Error for XmlError {}
