//! The section of one operation.

use serde_json::Value;
use specbake_build::__private::inspect::{
    Media, Operation, Parameter, ParameterForm, Place, Requirement, Response, Sampler, Serialization, Spec, Status,
    Style,
};

use super::curl;
use super::names::Schemas;
use super::page::{Field, Group, Route, Sample, Section};
use super::rules;
use super::schema::{Named, View};
use super::text::Text;

/// What the sections of a spec's operations are made with.
pub struct Operations<'a, 's> {
    pub spec: &'a Spec,
    pub schemas: Schemas<'a>,
    pub sampler: &'a mut Sampler<'s>,
    /// A link to each of the spec's security schemes.
    pub schemes: Vec<Text>,
}

/// Who sends an operation's request.
#[derive(Clone, Copy, PartialEq)]
pub enum Sender {
    Client,
    /// The operation is a webhook or a callback.
    Server,
}

pub fn title(operation: &Operation) -> String {
    let written = operation.summary.iter().chain(&operation.id).find(|it| !it.trim().is_empty());
    written.cloned().unwrap_or_else(|| format!("{} {}", operation.method, operation.path))
}

pub fn is_json(media: &Media) -> bool {
    media.media_type.split(';').next().is_some_and(|essence| essence.trim().to_lowercase().ends_with("json"))
}

impl Operations<'_, '_> {
    pub fn section(&mut self, operation: &Operation, anchor: String, sender: Sender) -> Section {
        // `readOnly` is about what the API's server sends, which for a webhook is the request.
        let (input, output) = match sender {
            Sender::Client => (View::Request, View::Response),
            Sender::Server => (View::Response, View::Request),
        };
        let mut groups = vec![Group {
            description: Text::described(operation.description.as_deref()) + self.facts(operation),
            samples: (sender == Sender::Client).then(|| curl::sample(self, operation)).into_iter().collect(),
            ..Group::default()
        }];
        let places = [
            (Place::Path, "Path parameters"),
            (Place::Query, "Query parameters"),
            (Place::QueryString, "Query string"),
            (Place::Header, "Headers"),
            (Place::Cookie, "Cookies"),
        ];
        for (place, title) in places {
            let parameters = operation.parameters.iter().filter(|it| it.place == place);
            let fields: Vec<Field> = parameters.map(|it| self.parameter(it, input)).collect();
            groups.extend((!fields.is_empty()).then(|| Group { title: title.to_owned(), fields, ..Group::default() }));
        }
        if let Some(body) = &operation.body {
            let title = if body.required { "Request body" } else { "Request body (optional)" }.to_owned();
            let description = Text::described(body.description.as_deref());
            groups.push(Group { title, description, ..self.content(&body.content, input, Named::Unwrapped) });
        }
        groups.extend(operation.responses.iter().map(|response| self.response(response, output)));
        let route = Some(Route { method: operation.method.clone(), path: operation.path.clone() });
        Section { anchor, title: title(operation), route, is_deprecated: operation.deprecated, groups }
    }

    /// A paragraph each for the operation's security, its id, and a server of its own.
    fn facts(&self, operation: &Operation) -> Text {
        let requirement = |Requirement { scheme, scopes }: &Requirement| match scopes.is_empty() {
            true => self.schemes[*scheme].clone(),
            false => self.schemes[*scheme].clone() + " (" + Text::joined(scopes.iter().map(Text::code), ", ") + ")",
        };
        let alternative = |all: &Vec<Requirement>| match all.is_empty() {
            true => Text::plain("none"),
            false => Text::joined(all.iter().map(requirement), " and "),
        };
        let security = match operation.security.is_empty() {
            true => (!self.schemes.is_empty()).then(|| Text::plain("none")),
            false => Some(Text::joined(operation.security.iter().map(alternative), ", or ")),
        };
        let server = operation.server_url.as_ref().or(operation.base_path.as_ref()).filter(|it| !it.is_empty());
        let facts = [
            ("Security:", security),
            ("Server:", server.map(Text::code)),
            ("Operation ID:", operation.id.as_ref().map(Text::code)),
        ];
        Text::joined(
            facts.into_iter().filter_map(|(name, fact)| Some((Text::strong(name) + " " + fact?).paragraph())),
            "",
        )
    }

    fn parameter(&mut self, parameter: &Parameter, view: View) -> Field {
        let (schema, notation) = match &parameter.form {
            ParameterForm::Styled { schema, serialization } => (Some(*schema), self.notation(parameter, serialization)),
            ParameterForm::Content(media) => {
                (media.schema, Some(Text::plain("Written as ") + Text::code(&media.media_type)))
            }
        };
        let mut field = self.schemas.field(schema.as_slice(), view, Named::Linked);
        field.name = Text::code(&parameter.name);
        if parameter.description.is_some() {
            field.description = Text::described(parameter.description.as_deref());
        }
        field.flags.retain(|flag| *flag == "deprecated" && !parameter.deprecated);
        field.flags.extend(
            [("required", parameter.required), ("deprecated", parameter.deprecated)]
                .iter()
                .filter(|(_, on)| *on)
                .map(|(flag, _)| *flag),
        );
        field.rules.extend(notation);
        field.example = parameter.examples.first().and_then(rules::example).or(field.example);
        field
    }

    /// How a list or an object is written, shown on a small one: "Written as `id=a&id=b`".
    fn notation(&self, parameter: &Parameter, serialization: &Serialization) -> Option<Text> {
        let ParameterForm::Styled { schema, .. } = parameter.form else { return None };
        let value = match self.schemas.shape(schema) {
            Some(shape) => shape,
            None if matches!(serialization.style, Style::Label | Style::Matrix) => Value::from("a"),
            None => return None,
        };
        Some(
            Text::plain("Written as ")
                + Text::code(curl::serialized(&parameter.name, &value, serialization, str::to_owned)),
        )
    }

    fn response(&mut self, response: &Response, view: View) -> Group {
        let (status, is_error) = match response.status {
            Status::Code(code) => (code.to_string(), code >= 400),
            Status::Range(digit) => (format!("{digit}XX"), digit >= 4),
            Status::Default => ("default".to_owned(), true),
        };
        // Most operations share one schema for their errors, so it is linked to and not repeated.
        let mut group = self.content(&response.content, view, if is_error { Named::Linked } else { Named::Expanded });
        for header in &response.headers {
            let field = self.parameter(header, view);
            group.fields.push(Field { name: Text::plain("header ") + field.name, ..field });
        }
        let description = Text::described(response.description.as_deref());
        Group { title: "Response".to_owned(), status: Some(status), description, ..group }
    }

    /// A field for each schema of a body, and the examples.
    fn content(&mut self, content: &[Media], view: View, named: Named) -> Group {
        let mut group = Group::default();
        let same_schema = |left: &Media, right: &Media| {
            let target = |media: &Media| media.schema.map(|id| self.schemas.target(id));
            target(left) == target(right) && left.item_schema == right.item_schema
        };
        for alike in content.chunk_by(same_schema).collect::<Vec<_>>() {
            let (first, types) = (&alike[0], Text::joined(alike.iter().map(|it| Text::code(&it.media_type)), ", "));
            let mut field = match (first.item_schema, first.schema) {
                (Some(item), _) => {
                    let field = self.schemas.field(&[item], view, named);
                    Field { kind: types + " a stream of " + field.kind, ..field }
                }
                (None, Some(schema)) => {
                    let field = self.schemas.field(&[schema], view, named);
                    Field { kind: types + " " + field.kind, ..field }
                }
                (None, None) => Field { kind: types, ..Field::default() },
            };
            for encoding in alike.iter().flat_map(|media| &media.encodings) {
                field.rules.extend(
                    encoding
                        .content_type
                        .iter()
                        .map(|it| Text::code(&encoding.property) + " is sent as " + Text::code(it)),
                );
            }
            // The body's example is a sample.
            group.fields.push(Field { example: None, ..field });
        }
        for media in content {
            for example in &media.examples {
                let title = example.name.as_ref().map_or("Example".to_owned(), |name| format!("Example ({name})"));
                group.samples.push(Sample::of_value(title, &example.value, is_json(media)));
            }
        }
        if group.samples.is_empty()
            && named != Named::Linked
            && let Some(value) = content.iter().filter(|it| is_json(it)).find_map(|it| self.sample(it, view))
        {
            group.samples.push(Sample::of_value("Example".to_owned(), &value, true));
        }
        group
    }

    /// A value made from the schema of `media`.
    pub fn sample(&mut self, media: &Media, view: View) -> Option<Value> {
        let schema = media.schema?;
        if view == View::Request { self.sampler.request(schema) } else { self.sampler.response(schema) }
    }
}
