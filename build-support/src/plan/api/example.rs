//! Checking the examples of bodies and parameters, and picking the mock's.

use serde_json::{Value as Json, json};
use specbake::__private::Kinds;

use super::content::Use;
use super::syntax::{Entry, Syntax};
use super::{Context, Framing, Variant};
use crate::plan::models::View;
use crate::spec::{self, ParameterForm, SchemaId};

impl Context<'_, '_> {
    /// Checks each example, and gives those that the schema accepts.
    ///
    /// An example may be text where the schema wants none: JSON in a string is read, and where the
    /// value `is_serialized` in some other way, such text is passed over.
    pub(super) fn valid_examples(
        &mut self,
        examples: &[spec::Example],
        schema: SchemaId,
        view: View,
        is_serialized: bool,
    ) -> Vec<spec::Example> {
        let mut valid = Vec::new();
        for example in examples {
            let text = example.value.as_str().filter(|_| !self.models.kinds(schema).overlaps(Kinds::STRING));
            let parsed = match text.map(serde_json::from_str) {
                Some(Ok(value)) if !is_serialized => Some(spec::Example { value, ..example.clone() }),
                Some(_) if is_serialized => continue,
                _ => None,
            };
            let example = parsed.as_ref().unwrap_or(example);
            if self.models.check_example(schema, example, view) {
                valid.push(example.clone());
            }
        }
        valid
    }

    /// Checks the examples of a media type, and gives those that the mock could send.
    pub(super) fn examples_of(&mut self, entry: &Entry<'_>, view: View) -> Vec<spec::Example> {
        let examples = &entry.written.examples;
        match (entry.syntax, entry.schema) {
            (Syntax::Items(_), _) => Vec::new(),
            (Syntax::Bytes, _) | (Syntax::Text, None) => {
                examples.iter().filter(|it| it.value.is_string()).cloned().collect()
            }
            (syntax, Some(schema)) => self.valid_examples(examples, schema, view, syntax != Syntax::Json),
            (_, None) => examples.clone(),
        }
    }

    /// Checks the examples of a media type, and if the mock needs values, adds them to the type's `variant`.
    pub(super) fn add_examples(&mut self, entry: &Entry<'_>, usage: Use<'_>, variant: &mut Variant) {
        let examples = self.examples_of(entry, usage.view);
        if !usage.wants_example {
            return;
        }
        if variant.example.is_none() {
            variant.example = examples.first().map(|it| it.value.clone()).or_else(|| self.made_up(entry, usage.view));
        }
        variant.named_examples.extend(examples.into_iter().filter_map(|it| Some((it.name?, it.value))));
    }

    /// The mock's value for a media type that has no usable example.
    fn made_up(&mut self, entry: &Entry<'_>, view: View) -> Option<Json> {
        match (entry.syntax, entry.schema) {
            (Syntax::Bytes, _) | (Syntax::Text, None) => Some(json!("")),
            (Syntax::Items(_), Some(item)) => Some(self.models.sample(item, view).into_iter().collect()),
            (Syntax::Items(Framing::Events), None) => Some(json!([{ "data": "" }])),
            (Syntax::Items(_), None) => Some(json!([])),
            (_, Some(schema)) => self.models.sample(schema, view),
            (_, None) => Some(json!({})),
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
        let example =
            self.valid_examples(&header.examples, schema, View::Response, true).into_iter().next().map(|it| it.value);
        let example =
            example.or_else(|| (header.required || has_own).then(|| self.models.sample(schema, View::Response))?);
        // A block scalar in YAML ends with a line break, which a header cannot hold.
        example
            .map(|value| value.as_str().map_or(value.clone(), |text| json!(text.trim().replace(char::is_control, " "))))
    }
}
