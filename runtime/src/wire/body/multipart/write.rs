//! Writes an object as a multipart body, whose files are read only as it is sent.

use bytes::Bytes;
use futures_util::{StreamExt, stream};

use super::read::part_schema;
use crate::grammar::media_type::MediaType;
use crate::schema::{Kinds, Schema, TypeHints};
use crate::tape::{Content, Node};
use crate::wire::descriptor::Field;
use crate::wire::fields::form;
use crate::wire::fields::write::{self, Escape};
use crate::wire::stream::ByteStream;

struct Assembly {
    boundary: String,
    pieces: Vec<ByteStream>,
}

impl Assembly {
    fn add(
        &mut self,
        name: &str,
        file_name: Option<&str>,
        media: Option<&str>,
        content: ByteStream,
    ) -> Result<(), String> {
        let quoted = |text: &str| text.replace('"', "%22").replace('\r', "%0D").replace('\n', "%0A");
        let mut head = format!("--{}\r\nContent-Disposition: form-data; name=\"{}\"", self.boundary, quoted(name));
        head.extend(file_name.map(|file_name| format!("; filename=\"{}\"", quoted(file_name))));
        if media.is_some_and(|media| media.contains(char::is_control)) {
            return Err(format!("the media type of the part {name:?} has a control character"));
        }
        head.extend(media.map(|media| format!("\r\nContent-Type: {media}")));
        self.pieces.extend([ByteStream::from(head + "\r\n\r\n"), content, ByteStream::from("\r\n")]);
        Ok(())
    }

    fn add_value(
        &mut self,
        name: &str,
        value: Node<'_>,
        field: Option<&Field>,
        object: &'static Schema,
    ) -> Result<(), String> {
        let mut declared = field.iter().flat_map(|field| field.content_types).copied();
        let declared = declared.find(|name| MediaType::parse(name).is_some_and(|media| !media.is_range()));
        let has_syntax = |syntax| field.is_some_and(|field| field.has_syntax(syntax));
        let is_container = matches!(value.kind(), Kinds::ARRAY | Kinds::OBJECT);
        let (media, bytes) = match (value.content(), part_schema(object, name)) {
            (Content::File(file), _) => {
                let media = file.content_type().or(declared).unwrap_or("application/octet-stream");
                // Without a file name, most servers take a part for text.
                return self.add(name, file.name().or(Some(name)), Some(media), file.stream());
            }
            (_, Some(schema)) if is_container && has_syntax("xml") => {
                (declared, crate::xml::write(value, schema, name).map_err(|error| error.to_string())?)
            }
            _ if has_syntax("json") => (declared, write::json(value)?.into_bytes()),
            _ if is_container => (Some("application/json"), write::json(value)?.into_bytes()),
            _ => (declared, write::atom(value)?.into_bytes()),
        };
        self.add(name, None, media, bytes.into())
    }
}

/// The body, with a content type that is `media_type` and the boundary.
pub(crate) fn write(
    object: Node<'_>,
    media_type: &str,
    schema: &'static Schema,
    fields: &'static [Field],
) -> Result<ByteStream, String> {
    if object.kind() != Kinds::OBJECT {
        return Err("only an object can be sent as a multipart body".to_owned());
    }
    let hints = TypeHints::new(schema);
    let mut assembly = Assembly { boundary: format!("{:032x}", crate::wire::unguessable()), pieces: Vec::new() };
    for (name, value) in object.members() {
        let field = Field::named(fields, name);
        let is_file = |node: Node<'_>| matches!(node.content(), Content::File(_));
        match field.and_then(|field| field.styling).filter(|_| !is_file(value) && !value.items().any(is_file)) {
            Some(styling) => {
                for (key, text) in write::pairs(name, value, styling, &Escape::NONE)? {
                    assembly.add(&key, None, None, text.into())?;
                }
            }
            None => {
                for value in form::values(value, &hints.property(name), field) {
                    assembly.add_value(name, value, field, schema)?;
                }
            }
        }
    }
    let Assembly { boundary, mut pieces } = assembly;
    pieces.push(Bytes::from(format!("--{boundary}--\r\n")).into());
    let length = pieces.iter().map(ByteStream::length).sum();
    let mut body = ByteStream::new(stream::iter(pieces).flatten());
    body.length = length;
    Ok(body.with_content_type(format!("{media_type}; boundary={boundary}")))
}
