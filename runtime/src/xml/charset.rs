//! From a document's bytes to its text.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::grammar::charset;

const GARBLED: &str = "the XML is not in the encoding that it claims";

/// As RFC 7303 has it: a byte order mark decides, or else the media type's `charset`, or else the declaration.
pub(super) fn decode<'a>(bytes: &'a [u8], charset: Option<&str>) -> Result<Cow<'a, str>, &'static str> {
    let utf16 = |bytes, unit: fn([u8; 2]) -> u16| charset::utf16(bytes, unit).map(Cow::Owned).ok_or(GARBLED);
    let (name, bytes) = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => (None, rest),
        [0xFF, 0xFE, rest @ ..] => return utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => return utf16(rest, u16::from_be_bytes),
        [b'<', 0, ..] => return utf16(bytes, u16::from_le_bytes),
        [0, b'<', ..] => return utf16(bytes, u16::from_be_bytes),
        _ => (charset.map(str::to_owned).or_else(|| declared(bytes)), bytes),
    };
    match name.as_deref().unwrap_or("utf-8").to_ascii_lowercase().as_str() {
        // Real UTF-16 was seen above. .NET declares it for any document that passed through a string.
        "utf-8" | "utf8" | "us-ascii" | "ascii" | "utf-16" => str::from_utf8(bytes).map(Cow::from).map_err(|_| GARBLED),
        "iso-8859-1" | "latin1" => Ok(bytes.iter().copied().map(char::from).collect()),
        _ => Err("the XML must be in UTF-8, UTF-16 or ISO-8859-1"),
    }
}

fn declared(bytes: &[u8]) -> Option<String> {
    let head = bytes.utf8_chunks().next()?.valid();
    let Ok(Event::Decl(declaration)) = Reader::from_str(head).read_event() else { return None };
    declaration.encoding()?.ok().map(Cow::into_owned)
}
