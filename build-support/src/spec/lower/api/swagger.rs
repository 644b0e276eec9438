//! Swagger 2.0's ways to describe bodies and lists.

use specbake::__private::Kinds;

use super::parameter::{Declared, default_style};
use crate::diagnostic::{Location, suggest};
use crate::spec::lower::object::Object;
use crate::spec::lower::schema::Holder;
use crate::spec::lower::{Lowerer, Version};
use crate::spec::{Encoding, Media, Place, RequestBody, Schema, SchemaId, Serialization, Style};

const JSON: &str = "application/json";
const FORM: &str = "application/x-www-form-urlencoded";
const MULTIPART: &str = "multipart/form-data";

fn has_type(object: &Object<'_>, name: &str) -> bool {
    object.get("type").is_some_and(|at| at.node.as_str() == Some(name))
}

/// The same schema under each of `media_types`, or else under `otherwise`.
fn content(location: &Location, schema: Option<SchemaId>, media_types: &[String], otherwise: &str) -> Vec<Media> {
    let media = |media_type: &str| Media {
        location: location.clone(),
        media_type: media_type.to_owned(),
        schema,
        item_schema: None,
        examples: Vec::new(),
        encodings: Vec::new(),
    };
    if media_types.is_empty() { vec![media(otherwise)] } else { media_types.iter().map(|it| media(it)).collect() }
}

impl<'a> Lowerer<'a> {
    /// `consumes` or `produces`, if it is written.
    pub(super) fn media_types(&mut self, holder: &Object<'a>, key: &str) -> Option<Vec<String>> {
        let at = holder.get(key).filter(|_| self.version == Version::Swagger)?;
        Some(self.names(at, key))
    }

    /// The body that `body` or `formData` parameters make. An operation's own comes after its path item's.
    pub(super) fn swagger_body(&mut self, parameters: &[Declared<'a>], consumes: &[String]) -> Option<RequestBody> {
        let Some(Declared { object, name, .. }) = parameters.iter().rfind(|it| it.place == "body") else {
            return self.form_body(parameters, consumes);
        };
        for other in parameters.iter().filter(|it| it.place != "body" || it.name != *name) {
            let message = format!("the body is already the parameter `{name}`, so `{}` is left out", other.name);
            self.report.warn(
                &other.object.location,
                message,
                "an operation has one `body` parameter, or `formData` ones",
            );
        }
        let schema = match object.get("schema") {
            Some(at) => Some(self.schema(at)),
            None => object.get("type").map(|_| self.schema_in(object.target().clone(), Holder::Parameter)),
        };
        Some(RequestBody {
            location: object.location.clone(),
            description: self.text(object, "description"),
            required: self.is_set(object, "required"),
            content: content(&object.location, schema, consumes, JSON),
        })
    }

    fn form_body(&mut self, fields: &[Declared<'a>], consumes: &[String]) -> Option<RequestBody> {
        let location = parent(&fields.first()?.object.location);
        let mut form = Schema { kinds: Some(Kinds::OBJECT), ..Schema::any(location.clone()) };
        let (mut encodings, mut has_file) = (Vec::new(), false);
        for Declared { name, object, .. } in fields {
            let schema = match object.get("schema") {
                Some(at) => self.schema(at),
                None => self.schema_in(object.target().clone(), Holder::FormField),
            };
            form.object.properties.push((name.clone(), schema));
            if self.is_set(object, "required") {
                form.object.required.push(name.clone());
            }
            let is_file =
                has_type(object, "file") || object.get("items").is_some_and(|at| has_type(&at.into(), "file"));
            has_file |= is_file;
            if has_type(object, "array") && !is_file {
                encodings.push(Encoding {
                    property: name.clone(),
                    content_type: None,
                    serialization: Some(self.collection_format(object, Place::Query)),
                    headers: Vec::new(),
                });
            }
        }
        let required = !form.object.required.is_empty();
        let is_form = |media: &&String| [FORM, MULTIPART].iter().any(|form| media.to_lowercase().starts_with(form));
        let media_types: Vec<String> = consumes.iter().filter(is_form).cloned().collect();
        let schema = Some(self.implied_schema(form));
        let mut content = content(&location, schema, &media_types, if has_file { MULTIPART } else { FORM });
        content.iter_mut().for_each(|media| media.encodings = encodings.clone());
        Some(RequestBody { location, description: None, required, content })
    }

    pub(super) fn swagger_content(&mut self, response: &Object<'a>, produces: &[String]) -> Vec<Media> {
        let Some(at) = response.get("schema") else { return Vec::new() };
        let otherwise = if has_type(&at.clone().into(), "file") { "application/octet-stream" } else { JSON };
        let mut content = content(&response.location, Some(self.schema(at)), produces, otherwise);
        let examples = self.harmless(|this| this.section(response, "examples"));
        for media in &mut content {
            media
                .examples
                .extend(examples.as_ref().and_then(|it| it.get(&media.media_type)).map(|at| self.example(&at)));
        }
        content
    }

    pub(super) fn collection_format(&mut self, object: &Object<'a>, place: Place) -> Serialization {
        let plain = default_style(place);
        let is_list = has_type(object, "array") || object.get("items").is_some() || object.get("schema").is_some();
        let (style, explode) = match self.text(object, "collectionFormat").filter(|_| is_list).as_deref() {
            None => (plain, !is_list && plain == Style::Form),
            Some("csv") => (plain, false),
            Some("ssv") => (Style::SpaceDelimited, false),
            Some("tsv") => (Style::TabDelimited, false),
            Some("pipes") => (Style::PipeDelimited, false),
            Some("multi") if plain == Style::Form => (plain, true),
            Some(other) => {
                let formats = ["csv", "ssv", "tsv", "pipes", "multi"].into_iter().filter(|it| *it != other);
                let help = suggest(other, formats, "write csv, ssv, tsv or pipes, or in a query or form, multi");
                let message = format!("`{other}` is no collection format for this place, so `csv` is used");
                self.report.warn(&object.location.child("collectionFormat"), message, help);
                (plain, false)
            }
        };
        let inner = self.inner_format(object, (!explode).then_some(style));
        Serialization { style, explode, allow_reserved: false, inner }
    }

    /// The `collectionFormat` of a list's items, if they are lists too. `outer` is what joins those.
    fn inner_format(&mut self, object: &Object<'a>, outer: Option<Style>) -> Option<Style> {
        let items = object.get("items")?;
        let innermost = items.node.get("items")?;
        let delimited = |style: Style| match style {
            Style::Form => Style::Simple,
            _ => style,
        };
        let inner = match items.node.get("collectionFormat").and_then(|format| format.as_str()) {
            Some("ssv") => Style::SpaceDelimited,
            Some("tsv") => Style::TabDelimited,
            Some("pipes") => Style::PipeDelimited,
            _ => Style::Simple,
        };
        if outer.map(delimited) == Some(inner) || innermost.get("items").is_some() {
            let message =
                "the delimiters of these nested lists cannot be told apart, so each inner list is read as JSON";
            let help = "nest lists two deep at most, each with a `collectionFormat` of its own";
            self.report.warn(&object.location.child("items"), message, help);
            return None;
        }
        Some(inner)
    }
}

/// The list that holds a parameter.
fn parent(location: &Location) -> Location {
    Location { file: location.file, pointer: location.pointer.rsplit_once('/').map_or("", |(parent, _)| parent).into() }
}
