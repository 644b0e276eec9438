//! Parameters and headers.

use std::collections::HashMap;

use specbake::__private::Kinds;

use super::is_token;
use super::template::ANY_SEGMENTS;
use crate::diagnostic::{Location, suggest};
use crate::load::At;
use crate::spec::lower::object::Object;
use crate::spec::lower::schema::Holder;
use crate::spec::lower::{Lowerer, Version, keys};
use crate::spec::{Parameter, ParameterForm, Place, Schema, Serialization, Style};

const PLACES: [(&str, Place); 5] = [
    ("query", Place::Query),
    ("path", Place::Path),
    ("header", Place::Header),
    ("cookie", Place::Cookie),
    ("querystring", Place::QueryString),
];

/// Each `style`, with the places that allow it.
const STYLES: [(&str, Style, &[Place]); 8] = [
    ("form", Style::Form, &[Place::Query, Place::Cookie]),
    ("simple", Style::Simple, &[Place::Path, Place::Header]),
    ("label", Style::Label, &[Place::Path]),
    ("matrix", Style::Matrix, &[Place::Path]),
    ("spaceDelimited", Style::SpaceDelimited, &[Place::Query]),
    ("pipeDelimited", Style::PipeDelimited, &[Place::Query]),
    ("deepObject", Style::DeepObject, &[Place::Query]),
    ("cookie", Style::Cookie, &[Place::Cookie]),
];

/// A parameter whose name and place are known.
pub(super) struct Declared<'a> {
    pub name: String,
    /// `in`, as written.
    pub place: String,
    pub object: Object<'a>,
}

pub(super) fn default_style(place: Place) -> Style {
    if matches!(place, Place::Path | Place::Header) { Style::Simple } else { Style::Form }
}

impl<'a> Lowerer<'a> {
    /// An operation's parameters, and apart from them those that make a Swagger body.
    pub(super) fn parameters(
        &mut self,
        item: &Object<'a>,
        operation: &Object<'a>,
    ) -> (Vec<Parameter>, Vec<Declared<'a>>) {
        let (mut parameters, mut body) = (Vec::new(), Vec::new());
        for declared in self.declared_parameters([item, operation]) {
            let Declared { name, place, object } = &declared;
            let at = object.location.child("in");
            if let Some((_, place)) = PLACES.iter().find(|(known, _)| known == place) {
                if *place != Place::Header || self.is_usable_header(name, object) {
                    parameters.push(self.parameter(name, *place, object));
                }
            } else if matches!(place.as_str(), "body" | "formData") {
                if self.version != Version::Swagger {
                    let message =
                        format!("OpenAPI 3 has no `in: {place}`; it is the body unless there is a `requestBody`");
                    self.report.warn(&at, message, "describe the body under `requestBody`");
                }
                body.push(declared);
            } else {
                let places = PLACES.iter().map(|(known, _)| *known).chain(["body", "formData"]);
                let help = suggest(place, places, "write query, path, header or cookie");
                self.report.warn(&at, format!("a parameter cannot be in `{place}`, so `{name}` is left out"), help);
            }
        }
        (parameters, body)
    }

    /// The parameters of `holders`, of which a later one overrides an earlier.
    fn declared_parameters(&mut self, holders: [&Object<'a>; 2]) -> Vec<Declared<'a>> {
        let mut all: Vec<Declared<'a>> = Vec::new();
        let mut known = HashMap::new();
        for (level, holder) in holders.into_iter().enumerate() {
            for at in self.list(holder, "parameters") {
                let listed = at.location.clone();
                let Some(declared) = self.declared(at) else { continue };
                let name =
                    if declared.place == "header" { declared.name.to_lowercase() } else { declared.name.clone() };
                // Where it stands in `all`, and which holder listed it last.
                let (index, earlier_level) = known.entry((name, declared.place.clone())).or_insert((all.len(), None));
                if earlier_level.replace(level) == Some(level) {
                    let message = format!("the parameter `{}` is listed twice, and the last is used", declared.name);
                    self.report.warn(&listed, message, "remove one of the two");
                }
                if *index == all.len() { all.push(declared) } else { all[*index] = declared }
            }
        }
        all
    }

    fn declared(&mut self, at: At<'a>) -> Option<Declared<'a>> {
        let object = self.parameter_object(at)?;
        let (name, place) = (self.text(&object, "name"), self.text(&object, "in"));
        // A body or a querystring can do without a name, since that is never sent.
        let name = name.or(place.clone().filter(|place| place == "body" || place == "querystring"));
        let (Some(name), Some(place)) = (name.clone().filter(|name| !name.is_empty()), place) else {
            let key = if name.is_none_or(|name| name.is_empty()) { "name" } else { "in" };
            self.report.warn(
                &object.location,
                format!("the parameter has no `{key}`, so it is left out"),
                format!("add `{key}`"),
            );
            return None;
        };
        Some(Declared { name, place, object })
    }

    pub(super) fn parameter_object(&mut self, at: At<'a>) -> Option<Object<'a>> {
        let object = self.unchecked_object(at, &keys::PARAMETER)?;
        let is_bare = object.get("schema").is_none() && object.get("content").is_none();
        self.check_keys(&object, if is_bare { &keys::BARE_PARAMETER } else { &keys::PARAMETER });
        Some(object)
    }

    /// Whether a header parameter can have this name. If not, that is warned about.
    fn is_usable_header(&mut self, name: &str, object: &Object<'a>) -> bool {
        let instead = match name.to_lowercase().as_str() {
            _ if self.version == Version::Swagger => None,
            "accept" => Some("list the media types under the responses' `content`"),
            "content-type" => Some("list the media types under the request body's `content`"),
            "authorization" => Some("declare a security scheme, and ask for it under `security`"),
            _ => None,
        };
        if let Some(help) = instead {
            self.report.warn(
                &object.location,
                format!("a header parameter named `{name}` is ignored, as OpenAPI 3 says"),
                help,
            );
        }
        instead.is_none() && self.is_header_name(name, &object.location)
    }

    pub(super) fn is_header_name(&mut self, name: &str, at: &Location) -> bool {
        if !is_token(name) {
            let message = format!("`{name}` cannot be the name of a header, so it is left out");
            self.report.warn(at, message, "use only letters, digits and `-`");
        }
        is_token(name)
    }

    pub(super) fn parameter(&mut self, name: &str, place: Place, object: &Object<'a>) -> Parameter {
        let spans = place == Place::Path
            && self.options.vendor_extensions
            && (self.is_set(object, "x-multi-segment") || self.is_set(object, "x-ms-skip-url-encoding"));
        Parameter {
            span_pattern: spans.then(|| ANY_SEGMENTS.to_owned()),
            location: object.location.clone(),
            name: name.to_owned(),
            rust_name: self.rust_name(object),
            place,
            description: self.text(object, "description"),
            required: self.is_set(object, "required"),
            deprecated: self.is_set(object, "deprecated"),
            allow_empty_value: self.is_set(object, "allowEmptyValue"),
            examples: self.examples(object),
            form: self.form(name, place, object),
        }
    }

    fn form(&mut self, name: &str, place: Place, object: &Object<'a>) -> ParameterForm {
        let mut content = self.content(object);
        if content.len() + usize::from(object.get("schema").is_some()) > 1 {
            let message = "a parameter has `schema` or one media type, so all but the first media type is ignored";
            self.report.warn(&object.location.child("content"), message, "keep only one");
        }
        if !content.is_empty() {
            return ParameterForm::Content(Box::new(content.swap_remove(0)));
        }
        let is_swagger = self.version == Version::Swagger;
        let schema = match object.get("schema") {
            Some(at) => self.schema(at),
            None if ["type", "items", "enum"].iter().any(|key| object.get(key).is_some()) => {
                if !is_swagger {
                    let message = "OpenAPI 3 wants a parameter's rules under `schema`; they are applied all the same";
                    self.report.warn(&object.location.child("type"), message, "move them under `schema`");
                }
                self.schema_in(object.target().clone(), Holder::Parameter)
            }
            None => {
                let help = if is_swagger { "add `type`" } else { "add `schema`" };
                self.report.warn(&object.location, format!("`{name}` has no type, so it is taken as a string"), help);
                self.implied_schema(string(&object.location))
            }
        };
        let is_collection = is_swagger || object.get("collectionFormat").is_some();
        let serialization =
            if is_collection { self.collection_format(object, place) } else { self.serialization(object, place) };
        ParameterForm::Styled { schema, serialization }
    }

    pub(super) fn serialization(&mut self, object: &Object<'a>, place: Place) -> Serialization {
        let style = self.text(object, "style").and_then(|name| {
            let allowed = || STYLES.iter().filter(|(_, _, places)| places.contains(&place));
            let style = allowed().find(|(known, ..)| *known == name).map(|(_, style, _)| *style);
            if style.is_none() {
                let names: Vec<&str> = allowed().map(|(known, ..)| *known).collect();
                let help = suggest(&name, names.clone(), &format!("the styles here are: {}", names.join(", ")));
                let message = format!("`{name}` is no style for this place, so the default is used");
                self.report.warn(&object.location.child("style"), message, help);
            }
            style
        });
        let style = style.unwrap_or(default_style(place));
        let explode = self.flag(object, "explode").unwrap_or(matches!(style, Style::Form | Style::Cookie));
        Serialization { style, explode, allow_reserved: self.is_set(object, "allowReserved"), inner: None }
    }
}

pub(super) fn string(location: &Location) -> Schema {
    Schema { kinds: Some(Kinds::STRING), ..Schema::any(location.clone()) }
}
