//! Merges keywords into one schema object wherever that keeps their meaning, and otherwise uses `allOf`.
//!
//! `{minimum: 1}` and `{minimum: 5}` merge to `{minimum: 5}`. But `{properties: {a: ..}}` does not merge with
//! `{additionalProperties: false}`: in one object, the second would allow `a`.

use serde_json::{Map, Value, json};

use crate::spec::Annotations;

pub(super) type Keywords = Map<String, Value>;

/// Each keyword whose meaning depends on others in the same object, with those others.
const NEIGHBOURS: &[(&str, &[&str])] = &[
    ("additionalProperties", &["properties", "patternProperties", "additionalProperties"]),
    ("items", &["prefixItems"]),
    ("contains", &["contains"]),
    ("if", &["if"]),
];

/// The members of `object` that are not null.
pub(super) fn keywords(object: Value) -> Keywords {
    let Value::Object(mut keywords) = object else { return Keywords::new() };
    keywords.retain(|_, value| !value.is_null());
    keywords
}

/// Adds `more` to `schema`, so that a value must satisfy both.
pub(super) fn add(schema: &mut Keywords, more: Keywords) {
    let disturbs = |one: &Keywords, other: &Keywords| {
        NEIGHBOURS.iter().any(|(key, near)| one.contains_key(*key) && near.iter().any(|key| other.contains_key(*key)))
    };
    let is_apart = more.keys().any(|key| key.starts_with("unevaluated"))
        || disturbs(schema, &more)
        || disturbs(&more, schema)
        || more.iter().any(|(key, value)| schema.get(key).is_some_and(|known| !can_join(key, known, value)));
    for (key, value) in if is_apart { keywords(json!({ "allOf": [more] })) } else { more } {
        match (schema.get_mut(&key), value) {
            (None, value) => drop(schema.insert(key, value)),
            (Some(Value::Object(known)), Value::Object(members)) => known.extend(members),
            (Some(Value::Array(known)), Value::Array(mut items)) => {
                items.retain(|item| !known.contains(item));
                known.append(&mut items);
            }
            (Some(known), value) if is_tighter(&key, &value, known) => *known = value,
            _ => {}
        }
    }
}

/// Whether two values of the keyword `key` can be replaced by one.
fn can_join(key: &str, known: &Value, value: &Value) -> bool {
    match (key, known, value) {
        ("required" | "allOf" | "minimum" | "maximum", ..) => true,
        ("properties" | "dependentRequired" | "dependentSchemas", Value::Object(known), Value::Object(members)) => {
            members.iter().all(|(name, value)| known.get(name).is_none_or(|known| known == value))
        }
        _ => known == value,
    }
}

/// Compares as floats, and then as integers, which tells apart those that round to one float.
fn is_tighter(key: &str, bound: &Value, than: &Value) -> bool {
    let exact = |value: &Value| (value.as_f64(), value.as_number().and_then(serde_json::Number::as_i128));
    if key == "minimum" { exact(bound) > exact(than) } else { exact(bound) < exact(than) }
}

/// A schema that accepts `null` and whatever `schema` accepts.
pub(super) fn or_null(mut schema: Keywords) -> Keywords {
    // Adding "null" to `type` is enough only if no other keyword could still refuse it.
    let judges_null =
        ["$ref", "enum", "allOf", "anyOf", "oneOf", "not", "if"].iter().any(|key| schema.contains_key(*key));
    match schema.get_mut("type") {
        Some(name @ Value::String(_)) if !judges_null => *name = json!([name.take(), "null"]),
        _ => return keywords(json!({ "anyOf": [schema, { "type": "null" }] })),
    }
    schema
}

/// Adds the annotations: the keywords that describe a value and refuse none.
pub(super) fn annotate(schema: &mut Keywords, notes: &Annotations, with_default: bool) {
    schema.extend(keywords(json!({
        "title": notes.title,
        "description": notes.description.as_deref().map(str::trim),
        "deprecated": notes.deprecated.then_some(true),
        "default": notes.default.as_ref().filter(|_| with_default),
    })));
}
