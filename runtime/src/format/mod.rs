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

/// A set of bytes, with one load for each test.
struct Bytes([bool; 256]);

impl Bytes {
    /// ASCII letters and digits, and `others`.
    const fn alphanumeric_and(mut others: &[u8]) -> Self {
        let mut members = [false; 256];
        let mut byte = 0u8;
        while byte < 128 {
            members[byte as usize] = byte.is_ascii_alphanumeric();
            byte += 1;
        }
        while let [first, rest @ ..] = others {
            members[*first as usize] = true;
            others = rest;
        }
        Self(members)
    }

    #[inline]
    fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}
