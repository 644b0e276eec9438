//! From parts to a tape.

use std::borrow::Cow;

use super::parts::{PartHead, Parts};
use super::spool::Spool;
use crate::grammar::media_type::MediaType;
use crate::grammar::percent::Escaping;
use crate::schema::{Keyword, Kinds, Schema, TypeHints};
use crate::tape::{Scalar, Tape};
use crate::wire::body::source::{RawBody, Source};
use crate::wire::body::whole;
use crate::wire::descriptor::{Codec, Field};
use crate::wire::fields::form;
use crate::wire::fields::tree::{Claim, Raw};
use crate::wire::limits::ReadOptions;
use crate::wire::rejection::Rejection;

/// A part that has been read.
enum Value {
    Text(String),
    Tape(Box<Tape>),
}

struct Reception<'a, B> {
    parts: Parts<B>,
    schema: &'static Schema,
    hints: TypeHints,
    declared: Claim,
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
    let boundary = boundary.filter(|boundary| (1..=200).contains(&boundary.len()));
    let parts =
        Parts::new(source, boundary.ok_or_else(|| Rejection::malformed("must have a boundary in its media type"))?);
    let (hints, room) = (TypeHints::new(schema), options.limits.buffered_body);
    let declared = Claim::of(&hints);
    let mut reception = Reception { parts, schema, hints, declared, fields, options, text_room: room, file_room: room };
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

/// The guide of the value that a part called `name` is, or is an item of.
fn guide_of(object: &TypeHints, name: &str) -> TypeHints {
    let mut hints = object.property(name);
    if hints.kinds() == Kinds::ANY && name.contains('[') {
        let steps = name.split(['[', ']']).filter(|step| !step.is_empty()).take(8);
        let is_list = |hints: &TypeHints| hints.kinds().overlaps(Kinds::ARRAY);
        let base = steps.clone().next().map(|base| object.property(base)).unwrap_or_default();
        hints =
            steps.skip(1).fold(base, |hints, step| if is_list(&hints) { hints.item(0) } else { hints.property(step) });
    }
    if !hints.is_binary() && hints.kinds().without(Kinds::NULL) == Kinds::ARRAY { hints.item(0) } else { hints }
}

impl<B: RawBody> Reception<'_, B> {
    fn spend(&mut self, bytes: usize) -> Result<(), Rejection> {
        let too_large = || Rejection::too_large(self.options.limits.buffered_body, "bytes outside files");
        self.text_room = self.text_room.checked_sub(bytes).ok_or_else(too_large)?;
        Ok(())
    }

    async fn part(&mut self, name: &str, head: PartHead) -> Result<Option<Value>, Rejection> {
        let hints = guide_of(&self.hints, name);
        let field = Field::named(self.fields, name);
        if hints.is_binary() || hints.item(0).is_binary() {
            return self.file(head, field).await;
        }
        if head.file_name.is_some() && !self.declared.open && !self.declared.declares(name) {
            // An undeclared file is never looked at, but its name may be refused.
            return Ok(Some(Value::Text(String::new())));
        }
        let mut bytes = Vec::new();
        while let Some(chunk) = self.parts.chunk().await? {
            self.spend(chunk.len())?;
            bytes.extend_from_slice(&chunk);
        }
        let media = head.content_type.as_deref().and_then(MediaType::parse);
        let charset = media.and_then(|media| media.parameter("charset"));
        let says = |syntax| {
            media.is_some_and(|media| media.has_syntax(syntax)) || field.is_some_and(|field| field.has_syntax(syntax))
        };
        // A string may hold a document of any type, and senders put JSON's media type on bare text.
        let is_text =
            hints.kinds().without(Kinds::NULL) == Kinds::STRING && !field.is_some_and(|field| field.has_syntax("json"));
        let (codec, schema) = match part_schema(self.schema, name) {
            _ if says("json") && !is_text => (Codec::Json, self.schema),
            Some(schema) if says("xml") && !is_text => (Codec::Xml(""), schema),
            _ => return Ok(Some(Value::Text(whole::text(&bytes, charset)?.into_owned()))),
        };
        Ok(Some(Value::Tape(Box::new(whole::read(&bytes, charset, codec, schema, self.options)?))))
    }

    async fn file(&mut self, head: PartHead, field: Option<&Field>) -> Result<Option<Value>, Rejection> {
        let first = self.parts.chunk().await?;
        // So a browser sends a file input in which nothing was chosen.
        if first.is_none() && head.file_name.as_deref() == Some("") {
            return Ok(None);
        }
        check_media_type(head.content_type.as_deref(), field.map_or(&[], |field| field.content_types))?;
        let (mut spool, mut next) = (Spool::new(self.file_room), first);
        while let Some(chunk) = next {
            spool.push(&chunk).await.map_err(Rejection::local)?;
            next = self.parts.chunk().await?;
        }
        self.file_room -= spool.in_memory().map_or(0, <[u8]>::len);
        let is_plain = head.file_name.is_none() && head.content_type.is_none();
        // Where the schema is a file or a string, this one is the string.
        if let Some(text) = spool.in_memory().filter(|_| is_plain).and_then(|bytes| str::from_utf8(bytes).ok()) {
            return Ok(Some(Value::Tape(Box::new(Tape::of(Scalar::Text(text))))));
        }
        let file = spool.finish().await.map_err(Rejection::local)?;
        let file = head.file_name.into_iter().fold(file, |file, name| file.with_name(name));
        let mut tape = Tape::default();
        tape.push_file(head.content_type.into_iter().fold(file, |file, media| file.with_content_type(media)));
        Ok(Some(Value::Tape(Box::new(tape))))
    }
}

/// The schema of a part called `name`: that of the property, or of its items.
pub(super) fn part_schema(object: &'static Schema, name: &str) -> Option<&'static Schema> {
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

/// `application/octet-stream` is what specs write for a file of any type.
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
