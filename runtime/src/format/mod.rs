//! The string formats that are checked. `facts` lists them, and the other modules are their grammars.

mod calendar;
mod encoded;
#[allow(missing_docs, reason = "reached only through `__private`")]
mod facts;
mod host;
#[cfg(test)]
mod tests;
mod typed;
mod uri;

pub(crate) use facts::with_text_formats;
pub use facts::{Format, FormatFacts, Held, Native, TextLength};
pub(crate) use typed::Formatted;
