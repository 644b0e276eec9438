//! Checking the examples of bodies and parameters, and picking the mock's.

use serde_json::{Value as Json, json};
use specbake::__private::Kinds;

use super::content::Use;
use super::syntax::{Entry, Syntax};
use super::{Context, Framing};
use crate::plan::models::View;
use crate::spec::{self, ParameterForm, SchemaId};

impl Context<'_, '_> {
    /// Checks each example, and gives the first that the schema accepts.
    ///
    /// An example may be text where the schema wants none: JSON in a string is read, and where the
    /// value `is_serialized` in some other way, such text is passed over.
    pub(super) fn first_good(
        &mut self,
        examples: &[spec::Example],
        schema: SchemaId,
        view: View,
        is_serialized: bool,
    ) -> Option<Json> {
        let mut first = None;
        for example in examples {
            let text = example.value.as_str().filter(|_| !self.models.kinds(schema).overlaps(Kinds::STRING));
            let parsed = match text.map(serde_json::from_str) {
                Some(Ok(value)) if !is_serialized => Some(spec::Example { location: example.location.clone(), value }),
                Some(_) if is_serialized => continue,
                _ => None,
            };
            let example = parsed.as_ref().unwrap_or(example);
            if self.models.check_example(schema, example, view) && first.is_none() {
                first = Some(example.value.clone());
            }
        }
        first
    }

    /// Checks the examples of a media type, and gives a value for the mock if one is wanted.
    pub(super) fn example_of(&mut self, entry: &Entry<'_>, usage: Use<'_>) -> Option<Json> {
        let examples = &entry.written.examples;
        let text = || examples.iter().map(|example| &example.value).find(|value| value.is_string()).cloned();
        let checked = match (entry.syntax, entry.schema) {
            (Syntax::Bytes | Syntax::Items(_), _) | (_, None) => None,
            (syntax, Some(schema)) => self.first_good(examples, schema, usage.view, syntax != Syntax::Json),
        };
        if !usage.wants_example {
            return None;
        }
        match (entry.syntax, entry.schema) {
            (Syntax::Bytes, _) | (Syntax::Text, None) => Some(text().unwrap_or(json!(""))),
            (Syntax::Items(_), Some(item)) => Some(self.models.sample(item, usage.view).into_iter().collect()),
            (Syntax::Items(Framing::Events), None) => Some(json!([{ "data": "" }])),
            (Syntax::Items(_), None) => Some(json!([])),
            (_, Some(schema)) => checked.or_else(|| self.models.sample(schema, usage.view)),
            (_, None) => Some(examples.first().map_or(json!({}), |example| example.value.clone())),
        }
    }

    /// A header that need not be sent is in the mock's answer only if it has an example of its own.
    pub(super) fn header_example(&mut self, header: &spec::Parameter) -> Option<Json> {
        let schema = match &header.form {
            ParameterForm::Styled { schema, .. } => Some(*schema),
            ParameterForm::Content(media) => media.schema,
        };
        let Some(schema) = schema else { return header.required.then(|| json!("")) };
        let has_own = self.spec_chain(schema).any(|link| !link.notes.examples.is_empty());
        let example = self.first_good(&header.examples, schema, View::Response, true);
        let example =
            example.or_else(|| (header.required || has_own).then(|| self.models.sample(schema, View::Response))?);
        // A block scalar in YAML ends with a line break, which a header cannot hold.
        example
            .map(|value| value.as_str().map_or(value.clone(), |text| json!(text.trim().replace(char::is_control, " "))))
    }
}
