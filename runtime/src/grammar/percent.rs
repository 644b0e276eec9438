//! Percent-encoding, strict in both directions.

use std::borrow::Cow;

#[cfg(feature = "server")]
use super::byte_set::ByteSet;

/// How text is escaped in one part of a message.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Escaping {
    /// Not at all, as in a header.
    None,
    Percent,
    /// As `Percent`, and `+` is a space.
    Form,
}

impl Escaping {
    /// The text that `raw` stands for. The error says what is wrong with it.
    #[inline]
    pub fn decode(self, raw: &str) -> Result<Cow<'_, str>, &'static str> {
        let escaped = self != Self::None && raw.bytes().any(|byte| byte == b'%' || byte == b'+' && self == Self::Form);
        if escaped { self.unescape(raw.as_bytes()).map(Cow::Owned) } else { Ok(Cow::Borrowed(raw)) }
    }

    fn unescape(self, mut raw: &[u8]) -> Result<String, &'static str> {
        let mut bytes = Vec::with_capacity(raw.len());
        while let [first, rest @ ..] = raw {
            let (byte, rest) = match first {
                b'%' => (escaped_byte(raw).ok_or("has a malformed percent escape")?, &raw[3..]),
                b'+' if self == Self::Form => (b' ', rest),
                _ => (*first, rest),
            };
            bytes.push(byte);
            raw = rest;
        }
        String::from_utf8(bytes).map_err(|_| "is not UTF-8")
    }
}

/// The byte whose escape `text` starts with.
pub fn escaped_byte(text: &[u8]) -> Option<u8> {
    let [b'%', high, low, ..] = *text else { return None };
    u8::try_from(char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?).ok()
}

/// Escapes all but letters, digits and `spared`. If `%` is spared, it is so only where it starts an escape.
pub fn encode(text: &str, spared: &str) -> String {
    let mut encoded = String::with_capacity(text.len());
    for (at, byte) in text.bytes().enumerate() {
        let is_spared =
            spared.as_bytes().contains(&byte) && (byte != b'%' || escaped_byte(&text.as_bytes()[at..]).is_some());
        if byte.is_ascii_alphanumeric() || is_spared {
            encoded.push(byte.into());
        } else {
            push_escape(&mut encoded, byte);
        }
    }
    encoded
}

/// The signs that mean the same in a URL whether they are escaped or not, as letters and digits do.
const UNRESERVED: &[u8] = b"-._~";

/// The signs that a path segment may hold as they are, and that mean something else when they are escaped.
const RESERVED_IN_SEGMENT: &[u8] = b"!$&'()*+,;=:@";

fn is_unreserved(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || UNRESERVED.contains(&byte)
}

/// A slash, and what a segment may hold as it is.
#[cfg(feature = "server")]
const PLAIN_IN_PATH: ByteSet = ByteSet::alphanumeric_and(UNRESERVED).and(RESERVED_IN_SEGMENT).and(b"/");

/// Whether `path` has no escape, and nothing that should have been escaped.
#[cfg(feature = "server")]
#[inline]
pub fn is_unescaped(path: &str) -> bool {
    path.bytes().all(|byte| PLAIN_IN_PATH.has(byte))
}

/// One byte of a URL, which is written as itself or as an escape.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct UrlByte {
    pub value: u8,
    pub is_escaped: bool,
}

impl UrlByte {
    /// The byte that `text` starts with, and the text after it.
    pub fn split_first(text: &[u8]) -> Option<(Self, &[u8])> {
        Some(match escaped_byte(text) {
            Some(value) => (Self { value, is_escaped: true }, &text[3..]),
            None => (Self { value: *text.first()?, is_escaped: false }, &text[1..]),
        })
    }

    /// The same byte of a path segment, escaped only if it must be.
    pub fn normalized(self) -> Self {
        let is_escaped =
            if RESERVED_IN_SEGMENT.contains(&self.value) { self.is_escaped } else { !is_unreserved(self.value) };
        Self { is_escaped, ..self }
    }
}

/// A path segment in the normal form of RFC 3986, which is how a client sends it: `caf%c3%a9 %61` gives `caf%C3%A9%20a`.
pub fn path_literal(text: &str) -> String {
    let (mut normal, mut rest) = (String::with_capacity(text.len()), text.as_bytes());
    while let Some((byte, after)) = UrlByte::split_first(rest) {
        if byte.normalized().is_escaped {
            push_escape(&mut normal, byte.value)
        } else {
            normal.push(byte.value.into())
        }
        rest = after;
    }
    normal
}

fn push_escape(text: &mut String, byte: u8) {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    text.extend(['%', HEX[usize::from(byte >> 4)].into(), HEX[usize::from(byte & 15)].into()]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decodes_once_and_strictly() {
        assert_eq!(Escaping::Form.decode("a+%2b%252F").unwrap(), "a +%2F");
        assert_eq!(Escaping::Percent.decode("a+b%C3%A9").unwrap(), "a+bé");
        assert_eq!(Escaping::None.decode("%zz").unwrap(), "%zz");
        for bad in ["%", "%2", "%zz", "%+1", "%FF", "%é"] {
            assert!(Escaping::Percent.decode(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn a_literal_keeps_only_the_escapes_that_it_needs() {
        assert_eq!(path_literal("a b%20{é}:100%"), "a%20b%20%7B%C3%A9%7D:100%25");
        assert_eq!(path_literal("%61%2e%3a:%c3%a9%2561"), "a.%3A:%C3%A9%2561");
    }
}
