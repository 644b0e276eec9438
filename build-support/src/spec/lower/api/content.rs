//! Request bodies, media types and examples.

use crate::load::{At, Data};
use crate::spec::lower::object::Object;
use crate::spec::lower::{Lowerer, Version, keys};
use crate::spec::{Encoding, Example, Media, Place, RequestBody};

impl<'a> Lowerer<'a> {
    pub(super) fn request_body(&mut self, operation: &Object<'a>) -> Option<RequestBody> {
        let at = operation.get("requestBody").filter(|_| self.version != Version::Swagger)?;
        let body = self.object(at, &keys::BODY)?;
        let content = self.content(&body);
        if content.is_empty() {
            let message = "the request body has no media type, so it is left out";
            self.report.warn(&body.location, message, "add one under `content`, such as `application/json`");
            return None;
        }
        let (description, required) = (self.text(&body, "description"), self.is_set(&body, "required"));
        Some(RequestBody { location: body.location, description, required, content })
    }

    pub(super) fn content(&mut self, holder: &Object<'a>) -> Vec<Media> {
        let entries = if self.version == Version::Swagger { Vec::new() } else { self.entries(holder, "content") };
        entries.into_iter().filter_map(|(media_type, at)| self.media(media_type, at)).collect()
    }

    fn media(&mut self, media_type: &str, at: At<'a>) -> Option<Media> {
        let location = at.location.clone();
        let media = self.object(at, &keys::MEDIA)?;
        let encodings = self.entries(&media, "encoding");
        Some(Media {
            location,
            media_type: media_type.to_owned(),
            schema: media.get("schema").map(|at| self.schema(at)),
            item_schema: media.get("itemSchema").map(|at| self.schema(at)),
            examples: self.examples(&media),
            encodings: encodings.into_iter().filter_map(|(property, at)| self.encoding(property, at)).collect(),
        })
    }

    fn encoding(&mut self, property: &str, at: At<'a>) -> Option<Encoding> {
        let encoding = self.object(at, &keys::ENCODING)?;
        let is_styled = ["style", "explode", "allowReserved"].iter().any(|key| encoding.get(key).is_some());
        Some(Encoding {
            property: property.to_owned(),
            content_type: self.text(&encoding, "contentType"),
            serialization: is_styled.then(|| self.serialization(&encoding, Place::Query)),
            headers: self.headers(&encoding),
        })
    }

    /// `example` and `examples`, as a parameter or a media type has them.
    pub(super) fn examples(&mut self, holder: &Object<'a>) -> Vec<Example> {
        let single = holder.get("example").or_else(|| holder.get("x-example"));
        let mut examples: Vec<Example> = single.iter().map(|at| self.example(at)).collect();
        match holder.get("examples") {
            Some(at) if matches!(at.node.data, Data::List(_)) => {
                examples.extend(at.items().into_iter().map(|item| self.example(&item)));
            }
            _ => {
                for (name, at) in self.entries(holder, "examples") {
                    let example = self.harmless(|this| this.object(at, &keys::EXAMPLE));
                    let value = example.and_then(|it| it.written("dataValue").or_else(|| it.written("value")));
                    examples.extend(value.map(|at| Example { name: Some(name.to_owned()), ..self.example(&at) }));
                }
            }
        }
        examples
    }
}
