//! `type`, `format`, `enum` and `const`.

use serde_json::{Number, Value};
use specbake::__private::Kinds;

use crate::diagnostic::suggest;
use crate::load::At;
use crate::spec::Schema;
use crate::spec::lower::Lowerer;
use crate::spec::lower::object::Object;
use crate::spec::lower::raw_parts::is_text;

const TYPES: [&str; 7] = ["string", "number", "integer", "boolean", "object", "array", "null"];

pub(super) fn kind_of(value: &Value) -> Kinds {
    match value {
        Value::Null => Kinds::NULL,
        Value::Bool(_) => Kinds::BOOLEAN,
        Value::Number(number) if number.as_f64().is_some_and(|float| float.fract() != 0.0) => Kinds::FRACTION,
        Value::Number(_) => Kinds::INTEGER,
        Value::String(_) => Kinds::STRING,
        Value::Array(_) => Kinds::ARRAY,
        Value::Object(_) => Kinds::OBJECT,
    }
}

/// Equality as JSON Schema has it, in which `1` is `1.0`.
fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) if a.is_f64() || b.is_f64() => a.as_f64() == b.as_f64(),
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| same(a, b)))
        }
        _ => a == b,
    }
}

/// What people write for a type when they think in another language.
fn type_meant(name: &str) -> &str {
    match name {
        "int" | "long" | "int32" | "int64" => "integer",
        "float" | "double" | "decimal" => "number",
        "bool" => "boolean",
        "str" | "text" | "date" | "datetime" | "date-time" | "uuid" => "string",
        "list" => "array",
        "dict" | "map" => "object",
        _ => name,
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn kinds_and_format(&mut self, object: &Object<'a>, schema: &mut Schema) {
        schema.format = self.text(object, "format");
        if let Some(at) = object.get("type") {
            let names = if at.node.items().is_empty() { vec![at] } else { at.items() };
            let kinds: Vec<Option<Kinds>> =
                names.iter().map(|name| self.kind_named(name, &mut schema.format)).collect();
            schema.kinds = kinds.into_iter().try_fold(Kinds::NONE, |all, kinds| Some(all.or(kinds?)));
        }
        if schema.format.as_deref() == Some("base64") {
            schema.format = Some("byte".to_owned());
        }
        let (encoding, media_type) = (self.text(object, "contentEncoding"), self.text(object, "contentMediaType"));
        if schema.format.is_none() && self.options.assert_formats {
            schema.format = match (encoding.map(|name| name.to_lowercase()).as_deref(), media_type) {
                (Some("base64"), _) => Some("byte".to_owned()),
                (Some("binary"), _) => Some("binary".to_owned()),
                (None, Some(media)) if !is_text(&media) => Some("binary".to_owned()),
                _ => None,
            };
        }
        // 3.1 writes raw bytes with no `type`, since they are no JSON value.
        if schema.format.as_deref() == Some("binary") && object.get("type").is_none() && self.options.assert_formats {
            schema.kinds = Some(Kinds::STRING);
        }
    }

    fn kind_named(&mut self, at: &At<'a>, format: &mut Option<String>) -> Option<Kinds> {
        let Some(name) = at.node.as_str().or(at.node.is_null().then_some("null")) else {
            self.mistyped(at, "`type`", "the name of a type");
            return None;
        };
        if name == "file" {
            *format = Some("binary".to_owned());
            return Some(Kinds::STRING);
        }
        Kinds::named(name).or_else(|| {
            let lower = name.to_lowercase();
            let meant = type_meant(&lower);
            let kinds = Kinds::named(meant);
            let (outcome, help) = match kinds {
                Some(_) => (format!("it is read as `{meant}`"), format!("write `{meant}`, with a `format` if need be")),
                None => {
                    ("any is accepted".to_owned(), suggest(name, TYPES, &format!("write one of {}", TYPES.join(", "))))
                }
            };
            self.report.warn(&at.location, format!("there is no type `{name}`, so {outcome}"), help);
            kinds
        })
    }

    pub(super) fn values(&mut self, object: &Object<'a>, schema: &mut Schema) {
        if let Some(at) = object.get("enum") {
            let items = self.items(at.clone(), "enum");
            if items.is_empty() {
                self.report.warn(
                    &at.location,
                    "`enum` is empty, so no value is accepted",
                    "list the values, or remove it",
                );
            }
            schema.values = self.values_of_type(&at, &items, schema.kinds.unwrap_or(Kinds::ANY));
        }
        if let Some(at) = object.written("const") {
            let constant = self.values_of_type(&at, std::slice::from_ref(&at), schema.kinds.unwrap_or(Kinds::ANY));
            match (&mut schema.values, constant) {
                (Some(values), Some(constant)) => values.retain(|value| constant.iter().any(|it| same(it, value))),
                (None, constant) => schema.values = constant,
                (Some(_), None) => {}
            }
        }
    }

    /// The values of an `enum` or `const`.
    ///
    /// If none has the schema's type, the author slipped, which is warned about. `{type: string, enum: [1, 2]}` lacks quotes,
    /// and is read as `"1"` and `"2"`. `{type: array, enum: [a, b]}` was meant for the items, and is ignored.
    pub(super) fn values_of_type(&mut self, at: &At<'a>, items: &[At<'a>], kinds: Kinds) -> Option<Vec<Value>> {
        let values: Vec<Value> = items.iter().map(|item| item.node.to_value()).collect();
        let fits = |value: &Value| kinds.overlaps(kind_of(value));
        // The planner warns of single values that break their schema.
        if values.iter().all(Value::is_null) || values.iter().any(|value| !value.is_null() && fits(value)) {
            return Some(values);
        }
        let convert = |item: &At<'a>| {
            let Some(text) = self.documents.scalar_text(item.node) else {
                return item.node.is_null().then_some(Value::Null);
            };
            let readings =
                [text.parse::<Number>().ok().map(Value::Number), text.parse().ok().map(Value::Bool), Some(text.into())];
            readings.into_iter().flatten().find(fits)
        };
        let converted: Option<Vec<Value>> = items.iter().map(convert).collect();
        let name = kinds.split().next().map_or("", |(name, _)| name);
        let (outcome, help) = match (&converted, kinds.overlaps(Kinds::ARRAY)) {
            (Some(_), _) => ("they are read as that type", "mend their quotes"),
            (None, true) => ("they are ignored", "if they are the values of the items, move them under `items`"),
            (None, false) => ("none is accepted", "mend the values or `type`"),
        };
        self.report.warn(&at.location, format!("none of these values is of type `{name}`, so {outcome}"), help);
        converted.or_else(|| (!kinds.overlaps(Kinds::ARRAY)).then(Vec::new))
    }
}
