//! Parameters, and the headers of responses.

use std::borrow::Cow;

use specbake::__private::Kinds;

use super::content::Use;
use super::{Context, Parameter, Section, Shape, Value, paragraphs};
use crate::plan::models::View;
use crate::plan::names::{Case, NameRequest, Scope, fragment};
use crate::spec::{self, ParameterForm, Place, SchemaId, SchemeKind, Serialization, Style};

const SECTIONS: [(&str, &str, &[Place]); 4] = [
    ("path", "Path", &[Place::Path]),
    ("query", "Query", &[Place::Query, Place::QueryString]),
    ("header", "Header", &[Place::Header]),
    ("cookie", "Cookie", &[Place::Cookie]),
];

/// The headers that carry a credential whatever the spec's security schemes are.
const CREDENTIAL_HEADERS: [&str; 4] = ["authorization", "proxy-authorization", "cookie", "set-cookie"];

/// Whether the kinds alone say what a piece of text stands for.
fn is_plain(kinds: Kinds) -> bool {
    let kinds = kinds.without(Kinds::NULL);
    kinds == Kinds::STRING || !kinds.overlaps(Kinds::STRING.or(Kinds::ARRAY).or(Kinds::OBJECT))
}

impl Context<'_, '_> {
    pub(super) fn parameters(
        &mut self,
        written: &[Cow<'_, spec::Parameter>],
        stem: &str,
    ) -> (Vec<Parameter>, Vec<Section>) {
        let (mut parameters, mut sections) = (Vec::new(), Vec::new());
        let mut arguments = Scope::new(Case::Snake, &["body"]);
        for (field, type_name, places) in SECTIONS {
            let members: Vec<_> =
                written.iter().map(Cow::as_ref).filter(|member| places.contains(&member.place)).collect();
            let start = parameters.len();
            for mut parameter in self.fields(&members, stem, View::Request) {
                parameter.argument = parameter.required.then(|| {
                    arguments.try_take(&parameter.field).unwrap_or_else(|| {
                        arguments.take(&format!("{field}_{}", parameter.field.trim_start_matches("r#")))
                    })
                });
                parameters.push(parameter);
            }
            if !members.is_empty() {
                sections.push(Section { field, type_name, parameters: start..parameters.len() });
            }
        }
        (parameters, sections)
    }

    /// The fields of one struct.
    pub(super) fn fields(&mut self, written: &[&spec::Parameter], stem: &str, view: View) -> Vec<Parameter> {
        let requests: Vec<_> =
            written.iter().map(|one| NameRequest { text: &one.name, fixed: one.rust_name.as_deref() }).collect();
        let names = Scope::new(Case::Snake, &[]).assign(&requests);
        written.iter().zip(names).map(|(one, field)| self.parameter(one, field, stem, view)).collect()
    }

    fn parameter(&mut self, written: &spec::Parameter, field: String, stem: &str, view: View) -> Parameter {
        let place = format!("{stem}{}", fragment(&written.name));
        let (value, shape, serialization, schema) = match &written.form {
            ParameterForm::Styled { schema, serialization } => {
                let value = Value::Model(self.models.type_of(*schema, &place, view));
                (value, self.shape(*schema, serialization.style), Some(*serialization), Some(*schema))
            }
            ParameterForm::Content(media) => {
                let usage = Use { place: &place, view, is_output: view == View::Response, wants_example: false };
                let (value, planned) = self.parameter_content(media, usage);
                let schema = media.schema.filter(|_| matches!(value, Value::Model(_)));
                (value, Shape::Content(Box::new(planned)), None, schema)
            }
        };
        if let Some(schema) = schema {
            self.valid_examples(&written.examples, schema, view, true);
        }
        let usual = match written.place {
            Place::Path | Place::Header => {
                Serialization { style: Style::Simple, explode: false, allow_reserved: false, inner: None }
            }
            _ => Serialization { style: Style::Form, explode: true, allow_reserved: false, inner: None },
        };
        let default = schema
            .filter(|_| !written.required && view != View::Response)
            .and_then(|schema| self.models.default_of(schema));
        let name = format!("`{}`", written.name);
        let deprecated = written.deprecated.then_some("**Deprecated.**");
        let if_absent = default.as_ref().map(|default| format!("If it is not sent, it is `{default}`."));
        Parameter {
            name: written.name.clone(),
            field,
            argument: None,
            doc: paragraphs([
                written.description.as_deref().filter(|text| !text.trim().is_empty()).or(Some(&name)),
                deprecated,
                if_absent.as_deref(),
            ]),
            place: written.place,
            value,
            shape,
            serialization: serialization.filter(|written| *written != usual),
            required: written.required,
            allow_empty: written.allow_empty_value && !written.required && written.place == Place::Query,
            default,
            secret: self.holds_credential(written, schema),
        }
    }

    /// Whether a parameter or response header has the name of a credential, or a property with such a name.
    fn holds_credential(&self, written: &spec::Parameter, schema: Option<SchemaId>) -> bool {
        let own_place = if written.place == Place::QueryString { Place::Query } else { written.place };
        let is_credential = |own: &str| {
            self.spec.security_schemes.iter().any(|scheme| match &scheme.kind {
                SchemeKind::ApiKey { place, name } => *place == own_place && name.eq_ignore_ascii_case(own),
                // RFC 6750 lets a bearer token travel in the query too.
                SchemeKind::OAuth | SchemeKind::Http(_) => own_place == Place::Query && own == "access_token",
                SchemeKind::Unenforceable => false,
            })
        };
        let is_header = |known: &&str| own_place == Place::Header && known.eq_ignore_ascii_case(&written.name);
        let mut properties = schema.into_iter().flat_map(|id| self.spec_chain(id)).flat_map(|it| &it.object.properties);
        CREDENTIAL_HEADERS.iter().any(is_header)
            || is_credential(&written.name)
            || properties.any(|(name, _)| is_credential(name))
    }

    fn shape(&mut self, schema: SchemaId, style: Style) -> Shape {
        let kinds = self.models.kinds(schema);
        let is_uniform = self.spec_chain(schema).all(|link| {
            link.array.prefix_items.is_empty()
                && link.all_of.is_empty()
                && link.one_of.is_empty()
                && link.any_of.is_empty()
        });
        match self.models.items(schema).map(|items| self.models.kinds(items)) {
            _ if matches!(style, Style::Label | Style::Matrix) => Shape::Hinted,
            _ if is_plain(kinds) => Shape::Scalar(kinds),
            Some(items) if kinds == Kinds::ARRAY && is_uniform && is_plain(items) && style != Style::DeepObject => {
                Shape::List(items)
            }
            _ => Shape::Hinted,
        }
    }
}
