//! Percent-encoding, strict in both directions.

use std::borrow::Cow;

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
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let mut encoded = String::with_capacity(text.len());
    for (at, byte) in text.bytes().enumerate() {
        let is_spared =
            spared.as_bytes().contains(&byte) && (byte != b'%' || escaped_byte(&text.as_bytes()[at..]).is_some());
        if byte.is_ascii_alphanumeric() || is_spared {
            encoded.push(byte.into());
        } else {
            encoded.extend(['%', HEX[usize::from(byte >> 4)].into(), HEX[usize::from(byte & 15)].into()]);
        }
    }
    encoded
}

/// Fixed text of a path segment, as a client sends it.
pub fn path_literal(text: &str) -> String {
    encode(text, "-._~!$&'()*+,;=:@%")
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
    fn a_literal_keeps_its_escapes() {
        assert_eq!(path_literal("a b%20{é}:100%"), "a%20b%20%7B%C3%A9%7D:100%25");
    }
}
