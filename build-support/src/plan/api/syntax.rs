//! Which syntax a media type and its schema stand for.

use specbake::__private::Kinds;
use specbake::__private::grammar::MediaType;

use super::{Context, Framing};
use crate::spec::{self, SchemaId};

/// How many schemas are searched for the properties of an event. It only ends a loop of references.
const MAX_EVENT_SCHEMAS: usize = 1000;

/// How a media type is read, before any type is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Json,
    Text,
    Xml,
    Form,
    Multipart,
    Bytes,
    Items(Framing),
}

/// One entry of `content`, with its syntax worked out.
pub(super) struct Entry<'w> {
    pub written: &'w spec::Media,
    pub name: String,
    pub syntax: Syntax,
    /// Of the entire body, or of one item of a stream.
    pub schema: Option<SchemaId>,
}

fn framing_of(media: MediaType<'_>) -> Option<Framing> {
    let subtype = media.subtype.strip_prefix("x-").unwrap_or(media.subtype);
    match subtype {
        "event-stream" => Some(Framing::Events),
        "jsonl" | "ndjson" | "jsonlines" | "json-lines" | "stream+json" => Some(Framing::Lines),
        _ if media.has_syntax("json-seq") => Some(Framing::Records),
        _ if media.has_syntax("jsonl") || media.has_syntax("ndjson") => Some(Framing::Lines),
        _ => None,
    }
}

/// Specs often write `type: string` for these, and mean their bytes.
fn is_never_text(media: MediaType<'_>) -> bool {
    let packed =
        ["octet-stream", "pdf", "zip", "gzip", "x-gzip", "x-tar", "protobuf", "x-protobuf", "cbor", "msgpack", "wasm"];
    matches!(media.kind, "image" | "audio" | "video" | "font" | "multipart") && !media.has_syntax("xml")
        || packed.contains(&media.subtype)
}

impl Context<'_, '_> {
    /// The media type with its type and subtype in lower case, or `*/*` if it is none.
    fn checked_name(&mut self, written: &spec::Media) -> String {
        let text = written.media_type.trim();
        let is_printable = text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        if MediaType::parse(text).is_none() || !is_printable {
            let message = format!("`{}` is not a media type, so it is taken as `*/*`", text.escape_debug());
            self.models.report.warn(&written.location, message, "write one such as `application/json`");
            return "*/*".to_owned();
        }
        let (essence, parameters) = text.split_at(text.find(';').unwrap_or(text.len()));
        essence.trim().to_lowercase() + parameters
    }

    pub(super) fn entry<'w>(&mut self, written: &'w spec::Media) -> Entry<'w> {
        let name = self.checked_name(written);
        let (syntax, schema) =
            MediaType::parse(&name).map_or((Syntax::Bytes, None), |media| self.syntax(media, written));
        Entry { written, name, syntax, schema }
    }

    /// The syntax, and the schema that will be checked. The first rule that applies decides.
    fn syntax(&mut self, media: MediaType<'_>, written: &spec::Media) -> (Syntax, Option<SchemaId>) {
        let is_binary = written.schema.is_some_and(|schema| self.models.is_binary(schema));
        if let Some(framing) = framing_of(media).filter(|_| !is_binary || written.item_schema.is_some()) {
            return self.sequence(framing, written);
        }
        if written.item_schema.is_some() {
            let message = format!("`{}` is not read item by item, so `itemSchema` is not checked", written.media_type);
            self.models.report.warn(
                &written.location,
                message,
                "use `application/jsonl`, `application/json-seq` or `text/event-stream`",
            );
        }
        let kinds = written.schema.map_or(Kinds::ANY, |schema| self.models.kinds(schema));
        let (untyped, has_parts) = (kinds == Kinds::ANY, kinds.overlaps(Kinds::OBJECT.or(Kinds::ARRAY)));
        let is_base64 =
            written.schema.is_some_and(|id| self.spec_chain(id).any(|link| link.format.as_deref() == Some("byte")));
        let is_text = media.kind == "text" || media.has_syntax("xml");
        let syntax = match () {
            () if is_binary && !has_parts => Syntax::Bytes,
            () if media.has_syntax("json") => Syntax::Json,
            () if media.is_form() && kinds.overlaps(Kinds::OBJECT) => Syntax::Form,
            () if untyped => return (if is_text { Syntax::Text } else { Syntax::Bytes }, None),
            () if media.kind == "multipart" && kinds.overlaps(Kinds::OBJECT) => Syntax::Multipart,
            () if media.has_syntax("xml") && kinds.without(Kinds::NULL) != Kinds::STRING => Syntax::Xml,
            () if !has_parts && is_never_text(media) && !is_base64 => Syntax::Bytes,
            () if !has_parts => Syntax::Text,
            () if media.is_range() && matches!(media.kind, "*" | "application") => Syntax::Json,
            // ASP.NET lists `text/plain` beside JSON for every schema, and sends JSON under it.
            () if media.is("text", "plain") => Syntax::Json,
            () => {
                let message = format!(
                    "a value cannot be read from `{}`, so it is not decoded and its schema is not checked",
                    written.media_type
                );
                self.models.report.warn(
                    &written.location,
                    message,
                    "use JSON, XML, a form or text, or declare `format: binary`",
                );
                return (Syntax::Bytes, None);
            }
        };
        (syntax, written.schema)
    }

    /// Before `itemSchema`, specs gave a stream the schema of a list, or of one item.
    fn sequence(&mut self, framing: Framing, written: &spec::Media) -> (Syntax, Option<SchemaId>) {
        let listed = written.schema.and_then(|schema| self.models.items(schema));
        let has_list_rules = |link: &spec::Schema| {
            link.array != spec::ArrayRules { items: link.array.items, ..spec::ArrayRules::default() }
        };
        let is_displaced = written.item_schema.is_some() && written.schema.is_some();
        if is_displaced || written.schema.is_some_and(|schema| self.spec_chain(schema).any(has_list_rules)) {
            let message = "a stream is checked item by item, so the rules for the whole of it are not checked";
            self.models.report.warn(&written.location.child("schema"), message, "keep only the schema of an item");
        }
        let unlisted =
            written.schema.filter(|schema| ![Kinds::STRING, Kinds::ARRAY].contains(&self.models.kinds(*schema)));
        let item = written
            .item_schema
            .or(listed)
            .or(unlisted)
            .filter(|item| framing != Framing::Events || self.models.kinds(*item) != Kinds::ANY);
        let is_data = framing == Framing::Events
            && item.is_some_and(|item| !self.describes_event(item, written.item_schema.is_some()));
        (Syntax::Items(if is_data { Framing::EventData } else { framing }), item)
    }

    /// Whether `schema` is that of a server-sent event, and not of the JSON in its `data`.
    fn describes_event(&mut self, schema: SchemaId, is_item_schema: bool) -> bool {
        let (mut pending, mut names, mut steps) = (vec![schema], Vec::new(), 0..MAX_EVENT_SCHEMAS);
        while let Some(link) = pending.pop().zip(steps.next()).map(|(id, _)| &self.spec[id]) {
            names.extend(link.object.properties.iter().map(|(name, _)| name.as_str()));
            pending.extend([&link.references, &link.all_of, &link.one_of, &link.any_of].into_iter().flatten());
        }
        self.models.kinds(schema).overlaps(Kinds::OBJECT)
            && names.iter().all(|name| ["data", "event", "id", "retry"].contains(name))
            && (is_item_schema || names.contains(&"data"))
    }
}
