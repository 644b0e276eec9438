//! Reads the parts of a multipart body as they arrive, and then puts them together as the fields of a form.
//!
//! The schema decides what each part is. A file is spooled, JSON or XML is parsed, and the rest stays text.

use std::borrow::Cow;

use bytes::Bytes;

use super::parts::{PartHead, Parts};
use super::spool::Spool;
use crate::grammar::media_type::MediaType;
use crate::grammar::percent::Escaping;
use crate::schema::{Keyword, Kinds, Schema, TypeHints};
use crate::tape::Tape;
use crate::wire::body::buffered;
use crate::wire::body::source::{RawBody, Source};
use crate::wire::descriptor::{Codec, Field};
use crate::wire::fields::entry::{Properties, Raw, list_position};
use crate::wire::fields::form;
use crate::wire::limits::ReadOptions;
use crate::wire::rejection::{Cause, Rejection};

/// RFC 2046 allows 70 characters, and some senders write more.
const MAX_BOUNDARY: usize = 200;

/// A part that has been read.
enum Value {
    Text(String),
    Tape(Box<Tape>),
}

struct Reception<'a, B> {
    parts: Parts<B>,
    schema: &'static Schema,
    properties: Properties,
    fields: &'static [Field],
    options: &'a ReadOptions,
    /// The bytes that names and parts other than files may still take.
    text_room: usize,
    /// The bytes that files may still take in memory.
    file_room: usize,
}

pub(in crate::wire::body) async fn read<B: RawBody>(
    source: Source<B>,
    content_type: &str,
    schema: &'static Schema,
    fields: &'static [Field],
    options: &ReadOptions,
) -> Result<Tape, Rejection> {
    let boundary = MediaType::parse(content_type).and_then(|media| media.parameter("boundary"));
    let boundary = boundary.filter(|boundary| (1..=MAX_BOUNDARY).contains(&boundary.len()));
    let parts =
        Parts::new(source, boundary.ok_or_else(|| Rejection::malformed("must have a boundary in its media type"))?);
    let (properties, room) = (Properties::of(TypeHints::new(schema)), options.limits.buffered_body);
    let mut reception = Reception { parts, schema, properties, fields, options, text_room: room, file_room: room };
    let (mut values, mut count) = (Vec::new(), 0);
    while let Some(mut head) = reception.parts.next().await? {
        count += 1;
        if count > options.limits.fields {
            return Err(Rejection::too_large(options.limits.fields, "parts"));
        }
        let name = head.name.take().ok_or_else(|| Rejection::malformed("has a part with no name"))?;
        reception.spend(name.len())?;
        let value = reception.part(&name, head).await.map_err(|error| error.under(&name))?;
        values.extend(value.map(|value| (name, value)));
    }
    let entries = values.iter().map(|(name, value)| match value {
        Value::Text(text) => (Cow::Borrowed(name.as_str()), Raw::Text(text)),
        Value::Tape(tape) => (Cow::Borrowed(name.as_str()), Raw::Node(tape.root())),
    });
    form::assemble(&entries.collect::<Vec<_>>(), Escaping::None, schema, fields, options)
}

/// What the spec says of one part.
struct Expected<'a> {
    /// The property that the part is, or is inside: `photos` for `photos[0]`.
    property: &'a str,
    /// Of the value that the part holds. For a list that is one item.
    hints: TypeHints,
    /// The property's `encoding`, if the part is that property or an item of it.
    field: Option<&'static Field>,
    /// Its schema in that case, for reading XML.
    schema: Option<&'static Schema>,
}

impl<B: RawBody> Reception<'_, B> {
    fn expected<'n>(&self, name: &'n str) -> Expected<'n> {
        let (property, brackets) = self.properties.split(name);
        let steps = brackets.split('[').skip(1).map(|step| step.trim_end_matches(']')).take(self.options.limits.depth);
        let hints = steps.clone().fold(self.properties.hints.property(property), |hints, step| {
            let is_item = hints.kinds().overlaps(Kinds::ARRAY) && list_position(step).is_some();
            if is_item { hints.item(0) } else { hints.property(step) }
        });
        let is_direct = steps.clone().all(|step| list_position(step).is_some());
        let hints = match hints.kinds().without(Kinds::NULL) {
            Kinds::ARRAY => hints.item(0),
            // A union such as "a URL, or a list of files" needs the hints of both.
            _ if hints.item(0).is_binary() => hints.or_item(),
            _ => hints,
        };
        match is_direct {
            true => Expected {
                property,
                hints,
                field: Field::named(self.fields, property),
                schema: part_schema(self.schema, property),
            },
            false => Expected { property, hints, field: None, schema: None },
        }
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Rejection> {
        let too_large = || Rejection::too_large(self.options.limits.buffered_body, "bytes outside files");
        self.text_room = self.text_room.checked_sub(bytes).ok_or_else(too_large)?;
        Ok(())
    }

    /// The rest of the current part, in memory.
    async fn buffered(&mut self) -> Result<Vec<u8>, Rejection> {
        let mut bytes = Vec::new();
        while let Some(chunk) = self.parts.chunk().await? {
            self.spend(chunk.len())?;
            bytes.extend_from_slice(&chunk);
        }
        Ok(bytes)
    }

    /// It is `None` if the part counts as absent.
    async fn part(&mut self, name: &str, head: PartHead) -> Result<Option<Value>, Rejection> {
        let Expected { property, hints, field, schema } = self.expected(name);
        if head.file_name.is_some() && !self.properties.is_open && !self.properties.declares(property) {
            // An undeclared file is never looked at, but its name may be refused.
            return Ok(Some(Value::Text(String::new())));
        }
        // OpenAPI equates this header with `format: byte`, whose type does the decoding.
        let is_base64 = head.codings == ["base64"] && hints.is_base64() && !hints.is_binary();
        if !head.codings.is_empty() && !is_base64 {
            return Err(Rejection::new(Cause::MediaType, "contentEncoding", "must not be encoded or compressed"));
        }
        let media = head.content_type.as_deref().and_then(MediaType::parse);
        let charset = media.and_then(|media| media.parameter("charset"));
        // Where a union allows both, a part with no file name and no other media type is tried as text first.
        let looks_like_text = head.file_name.is_none() && media.is_none_or(|media| media.is("text", "plain"));
        if hints.is_binary() && !(looks_like_text && hints.may_be_text()) {
            let first = self.parts.chunk().await?;
            return self.file(head, field, first).await;
        }
        let mut bytes = self.buffered().await?;
        if hints.is_binary() {
            return match buffered::text(&bytes, charset) {
                Ok(text) if hints.accepts_as_text(&text) => Ok(Some(Value::Text(text.into_owned()))),
                _ => self.file(head, field, (!bytes.is_empty()).then(|| bytes.into())).await,
            };
        }
        if is_base64 {
            // MIME breaks base64 into lines.
            bytes.retain(|byte| !byte.is_ascii_whitespace());
        }
        let field_says = |syntax| field.is_some_and(|field| field.has_syntax(syntax));
        let says = |syntax| media.is_some_and(|media| media.has_syntax(syntax)) || field_says(syntax);
        // A string may hold a document of any type, and senders put JSON's media type on bare text.
        let is_text = bytes.is_empty() || hints.kinds().without(Kinds::NULL) == Kinds::STRING && !field_says("json");
        let (codec, schema) = match schema {
            _ if says("json") && !is_text => (Codec::Json, self.schema),
            Some(schema) if says("xml") && !is_text => (Codec::Xml(""), schema),
            _ => return Ok(Some(Value::Text(buffered::text(&bytes, charset)?.into_owned()))),
        };
        Ok(Some(Value::Tape(Box::new(buffered::read(&bytes, charset, codec, schema, self.options)?))))
    }

    /// The current part as a file. `first` is what has been read of it, which is `None` only if it is empty.
    async fn file(
        &mut self,
        head: PartHead,
        field: Option<&Field>,
        first: Option<Bytes>,
    ) -> Result<Option<Value>, Rejection> {
        // This is how a browser sends a file input in which nothing was chosen.
        if first.is_none() && head.file_name.as_deref().is_none_or(str::is_empty) {
            return Ok(None);
        }
        check_media_type(head.content_type.as_deref(), field.map_or(&[], |field| field.content_types))?;
        let (mut spool, mut next) = (Spool::new(self.file_room), first);
        while let Some(chunk) = next {
            spool.push(&chunk).await.map_err(Rejection::local)?;
            next = self.parts.chunk().await?;
        }
        self.file_room -= spool.in_memory().map_or(0, <[u8]>::len);
        let file = spool.finish().await.map_err(Rejection::local)?;
        let file = head.file_name.into_iter().fold(file, |file, name| file.with_name(name));
        let mut tape = Tape::default();
        tape.push_file(head.content_type.into_iter().fold(file, |file, media| file.with_content_type(media)));
        Ok(Some(Value::Tape(Box::new(tape))))
    }
}

/// The schema of a part called `name`: that of the property, or of its items.
pub(super) fn part_schema(object: &'static Schema, name: &str) -> Option<&'static Schema> {
    /// Looks through `$ref` and `allOf`, no more than `depth` deep, since they may loop.
    fn find(
        schema: &'static Schema,
        pick: &dyn Fn(Keyword) -> Option<&'static Schema>,
        depth: u8,
    ) -> Option<&'static Schema> {
        schema.0.iter().find_map(|keyword| match *keyword {
            Keyword::Also(other) => find(other, pick, depth.checked_sub(1)?),
            keyword => pick(keyword),
        })
    }
    let named = |keyword| match keyword {
        Keyword::Properties(named, ..) => named.iter().find(|(known, _)| *known == name).map(|(_, schema)| *schema),
        _ => None,
    };
    let property = find(object, &named, 16)?;
    find(property, &|keyword| if let Keyword::Items(_, item) = keyword { item } else { None }, 16).or(Some(property))
}

/// Refuses a file whose media type is not `allowed`. `application/octet-stream` is what specs write for a file of any type.
fn check_media_type(actual: Option<&str>, allowed: &'static [&'static str]) -> Result<(), Rejection> {
    let actual = MediaType::parse(actual.unwrap_or("text/plain"));
    let admits = |range: MediaType<'_>| {
        range.is("application", "octet-stream") || actual.is_some_and(|actual| range.covers(actual).is_some())
    };
    match allowed.is_empty() || allowed.iter().filter_map(|range| MediaType::parse(range)).any(admits) {
        true => Ok(()),
        false => Err(Rejection::media_type(allowed.iter().copied())),
    }
}
