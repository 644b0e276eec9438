//! Bodies that are one value, held in memory.

use std::borrow::Cow;

use crate::grammar::charset::utf16;
use crate::grammar::media_type::MediaType;
use crate::schema::{Schema, TypeHints};
use crate::tape::{Node, Tape};
use crate::wire::descriptor::Codec;
use crate::wire::fields::{form, write};
use crate::wire::limits::ReadOptions;
use crate::wire::rejection::{Cause, Rejection};
use crate::xml;

/// `bytes` as the value that `schema` describes.
pub(crate) fn read(
    bytes: &[u8],
    charset: Option<&str>,
    codec: Codec,
    schema: &'static Schema,
    options: &ReadOptions,
) -> Result<Tape, Rejection> {
    match codec {
        Codec::Json => {
            let mut tape = Tape::new();
            options.reading().push_json(bytes, &mut tape).map_err(Rejection::malformed)?;
            Ok(tape)
        }
        Codec::Xml(_) => xml::read(bytes, charset, schema, options.limits.depth)
            .map_err(|error| Rejection::malformed(format!("cannot be read: {error}"))),
        Codec::Form(fields) => form::read(&text(bytes, None)?, schema, fields, options),
        _ => Ok(Tape::of(TypeHints::new(schema).read(&text(bytes, charset)?))),
    }
}

/// The counterpart of [`read`], always in UTF-8.
pub(crate) fn write(value: Node<'_>, codec: Codec, schema: &'static Schema) -> Result<Vec<u8>, String> {
    match codec {
        Codec::Json => write::json(value).map(String::into_bytes),
        Codec::Xml(root) => xml::write(value, schema, root).map_err(|error| error.to_string()),
        Codec::Form(fields) => form::write(value, schema, fields).map(String::into_bytes),
        _ => write::atom(value).map(String::into_bytes),
    }
}

/// Under a range such as `*/*`, a value is JSON unless the sender says otherwise.
pub(crate) fn codec_within_range(actual: MediaType<'_>) -> Codec {
    match actual {
        _ if actual.is_form() => Codec::Form(&[]),
        _ if actual.has_syntax("xml") => Codec::Xml(""),
        _ => Codec::Json,
    }
}

pub(crate) fn text<'a>(bytes: &'a [u8], charset: Option<&str>) -> Result<Cow<'a, str>, Rejection> {
    let wide = |bytes, unit: fn([u8; 2]) -> u16| utf16(bytes, unit).map(Cow::Owned);
    let decoded = match (charset.map_or_else(String::new, str::to_ascii_lowercase).as_str(), bytes) {
        ("" | "utf-8" | "utf8" | "us-ascii" | "ascii", _) => str::from_utf8(bytes).ok().map(Cow::Borrowed),
        ("iso-8859-1" | "latin1", _) => Some(bytes.iter().map(|byte| char::from(*byte)).collect()),
        ("utf-16", [0xFF, 0xFE, rest @ ..]) | ("utf-16le", rest) => wide(rest, u16::from_le_bytes),
        ("utf-16", [0xFE, 0xFF, rest @ ..]) | ("utf-16" | "utf-16be", rest) => wide(rest, u16::from_be_bytes),
        _ => return Err(Rejection::new(Cause::MediaType, "contentType", "must be in UTF-8, UTF-16 or ISO-8859-1")),
    };
    decoded
        .ok_or_else(|| Rejection::malformed(if charset.is_some() { "is not in its charset" } else { "is not UTF-8" }))
}
