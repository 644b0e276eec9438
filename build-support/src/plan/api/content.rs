//! Plans a body: how each of its media types is read, and which of them share a Rust type.
//!
//! Media types whose schemas have the same shape share a variant, so a `Pet` under JSON, XML and a form is just a `Pet`.
//! With `text/csv` as a string beside them, there are two variants, and the body is an enum.

use specbake::__private::Kinds;
use specbake::__private::grammar::MediaType;

use super::same_shape::have_same_shape;
use super::syntax::{Entry, Syntax};
use super::{Codec, Content, Context, Field, Framing, Media, Payload, Value, Variant};
use crate::plan::models::View;
use crate::plan::names::{Case, Scope, pascal};
use crate::spec;

const BYTES: &str = "application/octet-stream";

/// What a body is for.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    /// The name of an inline schema.
    pub place: &'a str,
    pub view: View,
    /// A handler gives it. The view does not tell, since a webhook's views are swapped.
    pub is_output: bool,
    pub wants_example: bool,
}

/// What the variant for a media type is called, unless another has that name.
fn variant_name(media: MediaType<'_>) -> String {
    match (media.kind, media.subtype) {
        ("*", _) => "Any".to_owned(),
        ("text", "plain") => "Text".to_owned(),
        ("multipart", "form-data") => "Multipart".to_owned(),
        (_, "octet-stream") => "Binary".to_owned(),
        _ if media.is_form() => "Form".to_owned(),
        (kind, "*") => pascal(kind),
        (_, subtype) => pascal(subtype.strip_prefix("x-").unwrap_or(subtype)),
    }
}

/// The `Content-Type` for what is sent under `name`. Text is always sent in UTF-8.
fn sent_as(name: &str, syntax: Syntax) -> String {
    let Some(media) = MediaType::parse(name) else { return BYTES.to_owned() };
    let mut sent = match (media.is_range(), syntax) {
        (false, Syntax::Bytes) => return name.to_owned(),
        (false, _) => format!("{}/{}", media.kind, media.subtype),
        (true, Syntax::Json) => "application/json".to_owned(),
        (true, Syntax::Xml) => "application/xml".to_owned(),
        (true, Syntax::Text) => "text/plain".to_owned(),
        (true, Syntax::Multipart) => "multipart/form-data".to_owned(),
        (true, _) => return BYTES.to_owned(),
    };
    let is_text = matches!(syntax, Syntax::Text | Syntax::Xml) && sent.starts_with("text/");
    for (name, value) in
        media.parameters().filter(|(name, _)| !["charset", "boundary"].contains(&&*name.to_lowercase()))
    {
        let quote = if specbake::__private::grammar::is_token(value) { "" } else { "\"" };
        sent.push_str(&format!("; {name}={quote}{value}{quote}"));
    }
    if is_text || media.parameter("charset").is_some() {
        sent.push_str("; charset=utf-8");
    }
    sent
}

/// Moves `application/json` before the other media types of its variant, so that it is the one that is sent.
///
/// ASP.NET lists `application/json-patch+json` first for every body, though the body is no JSON Patch.
fn prefer_plain_json(media: &mut [Media]) {
    let is_json = |media: &Media| MediaType::parse(&media.name).is_some_and(|name| name.is("application", "json"));
    if let Some(json) = media.iter().position(is_json) {
        let first = media.iter().position(|other| other.variant == media[json].variant).unwrap_or(json);
        media[first..=json].rotate_right(1);
    }
}

impl Context<'_, '_> {
    fn value(&mut self, entry: &Entry<'_>, place: &str, view: View) -> Value {
        match (entry.schema, entry.syntax) {
            (Some(schema), _) => Value::Model(self.models.type_of(schema, place, view)),
            (None, Syntax::Text) => Value::Text,
            (None, Syntax::Items(Framing::Events)) => Value::Event,
            (None, _) => Value::Json,
        }
    }

    fn media(&mut self, entry: &Entry<'_>, payload: &Payload, variant: usize) -> Media {
        let rules = entry.schema.into_iter().flat_map(|schema| self.spec_chain(schema)).map(|link| &link.string);
        let (least, most) = rules.fold((0, u64::MAX), |(least, most), rules| {
            (rules.min_length.unwrap_or(0).max(least), rules.max_length.unwrap_or(u64::MAX).min(most))
        });
        let codec = match (entry.syntax, payload) {
            (Syntax::Json, _) => Codec::Json,
            (Syntax::Text, _) => Codec::Text,
            (Syntax::Xml, _) => {
                Codec::Xml(entry.schema.and_then(|schema| self.models.xml_root(schema)).unwrap_or_default())
            }
            (Syntax::Form, _) => Codec::Form(self.encodings(entry.written)),
            (Syntax::Multipart, Payload::Buffered(value)) => {
                Codec::Multipart(value.clone(), self.encodings(entry.written))
            }
            (Syntax::Items(framing), _) => Codec::Items(framing),
            (Syntax::Bytes | Syntax::Multipart, _) => Codec::Bytes(least, most),
        };
        Media { name: entry.name.clone(), sent_as: sent_as(&entry.name, entry.syntax), codec, variant }
    }

    fn encodings(&mut self, written: &spec::Media) -> Vec<Field> {
        let field = |encoding: &spec::Encoding| {
            for header in &encoding.headers {
                let message = format!("the header `{}` of a part is neither checked nor handed on", header.name);
                self.models.report.warn(&header.location, message, "send the value as a part of its own");
            }
            let listed = encoding.content_type.iter().flat_map(|list| list.split(',')).map(str::trim);
            let content_types = listed.filter(|name| MediaType::parse(name).is_some()).map(str::to_owned).collect();
            Field { name: encoding.property.clone(), content_types, serialization: encoding.serialization }
        };
        written.encodings.iter().map(field).collect()
    }

    /// A body. Media types whose schemas say the same share one Rust type.
    pub(super) fn content(&mut self, written: &[spec::Media], type_name: &str, usage: Use<'_>) -> Content {
        let mut entries: Vec<_> = written.iter().map(|media| self.entry(media)).collect();
        // JSON goes first: it is then sent to a client that accepts anything, and its schema gets the name with no suffix.
        entries.sort_by_key(|entry| {
            (!entry.name.starts_with("application/json") || entry.syntax != Syntax::Json, entry.name.contains('*'))
        });
        let mut content = Content { type_name: type_name.to_owned(), variants: Vec::new(), media: Vec::new() };
        // `firsts` has the entry that started each variant.
        let (mut names, mut firsts) = (Scope::new(Case::Pascal, &[]), Vec::<&Entry<'_>>::new());
        for entry in &entries {
            let name = MediaType::parse(&entry.name).map(variant_name).unwrap_or_default();
            let has_same_shape = |first: &&Entry<'_>| {
                let both = |test: fn(Syntax) -> bool| test(first.syntax) && test(entry.syntax);
                (both(|syntax| matches!(syntax, Syntax::Items(_)))
                    || both(|syntax| !matches!(syntax, Syntax::Items(_) | Syntax::Bytes)))
                    && first
                        .schema
                        .zip(entry.schema)
                        .is_some_and(|(left, right)| have_same_shape(self.spec, left, right))
            };
            let place = format!("{}{}", usage.place, if firsts.is_empty() { "" } else { &name });
            let payload = match (firsts.iter().position(has_same_shape), entry.syntax) {
                (Some(same), _) => content.variants[same].payload.clone(),
                (None, Syntax::Bytes) => Payload::Bytes,
                (None, Syntax::Items(_)) => Payload::Items(self.value(entry, &(place + "Item"), usage.view)),
                (None, _) => Payload::Buffered(self.value(entry, &place, usage.view)),
            };
            // CSV and HTML are both strings, but one cannot be sent as the other. So in an output each gets a variant.
            let shares = |(variant, first): (&Variant, &&Entry<'_>)| {
                variant.payload == payload
                    && (!usage.is_output || ![first.syntax, entry.syntax].iter().all(|syntax| *syntax == Syntax::Text))
            };
            let variant = content.variants.iter().zip(&firsts).position(shares).unwrap_or(firsts.len());
            content.media.push(self.media(entry, &payload, variant));
            if variant == firsts.len() {
                let name = names.try_take(&name).unwrap_or_else(|| names.take(&pascal(&entry.name)));
                content.variants.push(Variant { name, payload, example: None, named_examples: Vec::new() });
                firsts.push(entry);
            }
            self.add_examples(entry, usage, &mut content.variants[variant]);
        }
        prefer_plain_json(&mut content.media);
        content
    }

    /// A parameter is always one value, so what a body would stream is text here.
    pub(super) fn parameter_content(&mut self, written: &spec::Media, usage: Use<'_>) -> (Value, Media) {
        let mut entry = self.entry(written);
        if matches!(entry.syntax, Syntax::Bytes | Syntax::Multipart | Syntax::Items(_)) {
            let schema = written.schema.filter(|schema| self.models.kinds(*schema) == Kinds::STRING);
            if schema.is_none() && entry.schema.is_some() {
                let message = format!(
                    "a parameter cannot be read from `{}`, so it is text and its schema is not checked",
                    entry.name
                );
                self.models.report.warn(&written.location, message, "use `application/json`");
            }
            (entry.syntax, entry.schema) = (Syntax::Text, schema);
        }
        let value = self.value(&entry, usage.place, usage.view);
        self.examples_of(&entry, usage.view);
        let media = self.media(&entry, &Payload::Buffered(value.clone()), 0);
        (value, media)
    }
}
