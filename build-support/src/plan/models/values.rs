//! Defaults and examples, held to their schemas.

use serde_json::Value;
use specbake::__private::{Kinds, Side};

use super::sets::Set;
use super::validator::num;
use super::{Planner, View};
use crate::spec::{Example, SchemaId};

pub(super) fn kind_of(value: &Value) -> Kinds {
    match value {
        Value::Null => Kinds::NULL,
        Value::Bool(_) => Kinds::BOOLEAN,
        Value::Number(number) if num(number).is_whole() => Kinds::INTEGER,
        Value::Number(_) => Kinds::FRACTION,
        Value::String(_) => Kinds::STRING,
        Value::Array(_) => Kinds::ARRAY,
        Value::Object(_) => Kinds::OBJECT,
    }
}

/// `value` with 1.0 as 1, so that `==` is the equality of JSON Schema.
pub(super) fn canonical(value: &Value) -> Value {
    match value {
        Value::Number(number) => {
            let integer = num(number).as_whole().and_then(|integer| i64::try_from(integer).ok());
            integer.map_or_else(|| value.clone(), Value::from)
        }
        Value::Array(items) => items.iter().map(canonical).collect(),
        Value::Object(members) => members.iter().map(|(key, value)| (key.clone(), canonical(value))).collect(),
        _ => value.clone(),
    }
}

/// Whether `test` holds for `value` or for anything in it.
pub(super) fn has_part(value: &Value, test: &impl Fn(&Value) -> bool) -> bool {
    test(value)
        || match value {
            Value::Array(items) => items.iter().any(|item| has_part(item, test)),
            Value::Object(members) => members.values().any(|member| has_part(member, test)),
            _ => false,
        }
}

impl View {
    pub(super) fn side(self) -> Side {
        if self == Self::Response { Side::Response } else { Side::Request }
    }
}

impl Planner<'_> {
    /// The `default` of `schema`, unless the schema refuses it, which is warned about.
    pub fn default_of(&mut self, schema: SchemaId) -> Option<Value> {
        let set = self.set_of(&[schema]);
        self.default_of_all(&[schema], &set)
    }

    pub(super) fn default_of_all(&mut self, schemas: &[SchemaId], set: &Set) -> Option<Value> {
        let (owner, default) = self.annotated(schemas, |notes| notes.default.as_ref())?;
        let refusal = [Side::Response, Side::Request].into_iter().find_map(|side| self.refusal(set, default, side));
        let Some(why) = refusal.or_else(|| self.overflow(set, default)) else { return Some(default.clone()) };
        // A schema that narrows an inherited one may well rule out the inherited default.
        let own = self.set_of(&[owner]);
        if own.key() == set.key() || !self.accepts(&own, default, Side::Response) {
            let message = format!("the default is not used, because {why}");
            self.report.warn(
                &self.spec[owner].location.child("default"),
                message,
                "give a default that the schema accepts, or none",
            );
        }
        None
    }

    /// Why the Rust type of `set` might not hold a value that the schema accepts.
    fn overflow(&mut self, set: &Set, value: &Value) -> Option<String> {
        let is_huge = |part: &Value| part.is_number() && kind_of(part) == Kinds::INTEGER && !canonical(part).is_i64();
        let fits = match value {
            Value::Number(number) if is_huge(value) => self.holds_huge(set, number),
            _ => !has_part(value, &is_huge),
        };
        (!fits).then(|| "it has a number that is too large for its Rust type".to_owned())
    }

    /// Whether `schema` accepts `value`.
    pub fn accepts_value(&mut self, schema: SchemaId, value: &Value, view: View) -> bool {
        let set = self.set_of(&[schema]);
        self.accepts(&set, value, view.side())
    }

    /// Whether `schema` accepts `example`. If not, that is warned about.
    pub fn check_example(&mut self, schema: SchemaId, example: &Example, view: View) -> bool {
        let set = self.set_of(&[schema]);
        let Some(why) = self.refusal(&set, &example.value, view.side()) else { return true };
        self.warn_of_example(example, &why);
        false
    }

    /// Checks the examples that schemas have of their own. An example may be a request's or a response's.
    pub(super) fn check_schema_examples(&mut self) {
        let spec = self.spec;
        for (index, schema) in spec.schemas.iter().enumerate().filter(|(_, schema)| !schema.notes.examples.is_empty()) {
            let set = self.set_of(&[SchemaId(index)]);
            for example in &schema.notes.examples {
                if let Some(why) = self.refusal(&set, &example.value, Side::Response)
                    && !self.accepts(&set, &example.value, Side::Request)
                {
                    self.warn_of_example(example, &why);
                }
            }
        }
    }

    fn warn_of_example(&mut self, example: &Example, why: &str) {
        let message = format!("the example breaks its schema, so the mock does not use it: {why}");
        self.report.warn(&example.location, message, "mend the example, or the schema if the example is right");
    }
}
