//! Every schema of a spec as JSON Schema 2020-12, for the `jsonschema` crate.

use std::cell::Cell;
use std::collections::BTreeSet;

use jsonschema::error::ValidationErrorKind;
use jsonschema::{ValidationError, Validator};
use serde_json::{Map, Value, json};

use crate::Result;
use crate::document::{Inventory, reference, resolve, target};

/// Who sends the value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Response,
    Request,
}

pub struct Oracle {
    pub side: Side,
    pub dropped_patterns: usize,
    /// It takes an object whose one key is the pointer of a schema.
    validator: Validator,
    known: BTreeSet<String>,
    /// Where a `oneOf` has a discriminator, which JSON Schema knows nothing of.
    tagged: BTreeSet<String>,
    /// The values that matched several branches of one. Where two branches are alike, every value does.
    pub told_by_tag: Cell<usize>,
}

/// `schema`, and all that it takes in by `$ref` and `allOf`.
fn merged<'a>(document: &'a Value, schema: &'a Value) -> Vec<&'a Value> {
    let (mut found, mut pending) = (Vec::<&Value>::new(), vec![schema]);
    while let Some(next) = pending.pop() {
        if !found.iter().any(|known| std::ptr::eq(*known, next)) {
            found.push(next);
            pending.extend(target(next).and_then(|pointer| document.pointer(&pointer)));
            pending.extend(next["allOf"].as_array().into_iter().flatten());
        }
    }
    found
}

/// The properties that `side` does not send, of the schema at `pointer` and those that it is merged with.
fn unsent<'a>(document: &'a Value, pointer: &str, side: Side) -> BTreeSet<&'a str> {
    let outer = |pointer: &&'_ str| Some(pointer.rsplit_once('/')?.0.strip_suffix("/allOf")?.len());
    let mut pointer = pointer;
    while let Some(length) = outer(&pointer) {
        pointer = &pointer[..length];
    }
    let flag = if side == Side::Response { "writeOnly" } else { "readOnly" };
    let parts = document.pointer(pointer).into_iter().flat_map(|schema| merged(document, schema));
    let properties = parts.flat_map(|part| part["properties"].as_object().into_iter().flatten());
    let is_unsent = |property| merged(document, property).iter().any(|part| part[flag] == true);
    properties.filter(|(_, property)| is_unsent(property)).map(|(name, _)| name.as_str()).collect()
}

/// Rewrites what Swagger 2.0 and OpenAPI 3.0 say in their own way.
fn modernize(schema: &mut Map<String, Value>) {
    if schema.get("type").is_some_and(|kind| kind == "file") {
        schema.remove("type");
    }
    for (flag, bound) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if let Some(is_set) = schema.get(flag).and_then(Value::as_bool) {
            schema.remove(flag);
            let bound = is_set.then(|| schema.remove(bound)).flatten();
            schema.extend(bound.map(|bound| (flag.to_owned(), bound)));
        }
    }
    schema.retain(|key, value| !matches!(key.as_str(), "$id" | "$schema") && (key != "required" || value.is_array()));
}

/// Authors also write `nullable` beside `$ref` and `allOf`, or as a member of `allOf`. The text of 3.0
/// gives it no effect there, but their own examples then have `null`, so it is read as they mean it.
fn is_nullable(schema: &Value) -> bool {
    let is_marked = |schema: &Value| schema["nullable"] == true || schema["x-nullable"] == true;
    let mut members = schema["allOf"].as_array().into_iter().flatten();
    is_marked(schema) || members.any(|member| is_marked(member) && member.get("type").is_none())
}

/// It moves no subschema, so every pointer still holds.
fn admit_null(schema: &mut Value) {
    let Some(schema) = schema.as_object_mut() else { return };
    if let Some(kind) = schema.get_mut("type").filter(|kind| kind.is_string() && **kind != "null") {
        *kind = json!([kind, "null"]);
    }
    if let Some(reference) = schema.remove("$ref") {
        schema.insert("if".to_owned(), json!({ "type": "null" }));
        schema.insert("else".to_owned(), json!({ "$ref": reference }));
    }
    for (keyword, members) in schema.iter_mut().filter_map(|(key, value)| Some((key, value.as_array_mut()?))) {
        match keyword.as_str() {
            "allOf" => members.iter_mut().for_each(admit_null),
            "anyOf" | "oneOf" if !members.iter().any(is_nullable) => {
                members.push(json!({ "type": "null", "nullable": true }))
            }
            _ => {}
        }
    }
}

impl Oracle {
    pub fn new(document: &Value, inventory: &Inventory<'_>, side: Side) -> Result<Self> {
        let (mut copy, mut dropped_patterns) = (document.clone(), 0);
        for pointer in &inventory.schemas {
            let Some(schema) = copy.pointer_mut(pointer).and_then(Value::as_object_mut) else { continue };
            modernize(schema);
            if let Some(Value::String(reference)) = schema.get_mut("$ref") {
                *reference = reference.replacen('#', "#/spec", 1);
            }
            let is_unreadable = |pattern| jsonschema::draft202012::new(&json!({ "pattern": pattern })).is_err();
            if schema.get("pattern").is_some_and(is_unreadable) {
                schema.remove("pattern");
                dropped_patterns += 1;
            }
            if schema.contains_key("required") || schema.contains_key("properties") {
                let unsent = unsent(document, pointer, side);
                if let Some(Value::Array(required)) = schema.get_mut("required") {
                    required.retain(|name| name.as_str().is_some_and(|name| !unsent.contains(name)));
                }
                // A server ignores a `readOnly` property that it is sent, but must not give a `writeOnly` one away.
                if side == Side::Response && !unsent.is_empty() {
                    let banned: Value = unsent.iter().map(|name| (*name, false)).collect();
                    schema.insert("dependentSchemas".to_owned(), banned);
                }
            }
        }
        for pointer in &inventory.schemas {
            copy.pointer_mut(pointer).into_iter().filter(|schema| is_nullable(schema)).for_each(admit_null);
        }
        // Only these are asked about, and each takes time to compile.
        let is_asked = |pointer: &&String| pointer.ends_with("/schema") || pointer.contains("/headers/");
        let with_examples = inventory.examples.iter().filter_map(|example| example.schema.as_ref());
        let mut known: BTreeSet<String> =
            inventory.schemas.iter().filter(is_asked).chain(with_examples).cloned().collect();
        known.retain(|pointer| resolve(document, pointer.clone()).is_some());
        let entry = |pointer: &String| (pointer.clone(), json!({ "$ref": reference(&format!("/spec{pointer}")) }));
        let root = json!({ "spec": copy, "properties": known.iter().map(entry).collect::<Value>() });
        let validator = jsonschema::draft202012::options().should_validate_formats(true).build(&root);
        let validator = validator.map_err(|error| format!("the oracle cannot read the spec: {error}"))?;
        let tagged = inventory.schemas.iter().filter(|at| document.pointer(&format!("{at}/discriminator")).is_some());
        let tagged = tagged.map(|pointer| format!("/spec{pointer}/oneOf")).collect();
        Ok(Self { side, dropped_patterns, validator, known, tagged, told_by_tag: Cell::new(0) })
    }

    pub fn knows(&self, pointer: &str) -> bool {
        self.known.contains(pointer)
    }

    /// Not the opposite of `accepts`: a value that matches several branches of a tagged `oneOf` is neither.
    pub fn refuses(&self, pointer: &str, value: &Value) -> bool {
        self.validator.iter_errors(&json!({ pointer: value })).any(|error| !self.is_told_by_tag(&error))
    }

    fn is_told_by_tag(&self, error: &ValidationError<'_>) -> bool {
        matches!(error.kind(), ValidationErrorKind::OneOfMultipleValid { .. })
            && self.tagged.contains(error.schema_path().as_str())
    }

    pub fn accepts(&self, pointer: &str, value: &Value) -> bool {
        self.known.contains(pointer) && self.validator.is_valid(&json!({ pointer: value }))
    }

    /// Why the schema at `pointer` refuses `value`.
    pub fn objection(&self, pointer: &str, value: &Value) -> Option<String> {
        if !self.known.contains(pointer) {
            return Some(format!("the oracle has no schema at {pointer}"));
        }
        let instance = json!({ pointer: value });
        let (excused, errors): (Vec<_>, Vec<_>) =
            self.validator.iter_errors(&instance).partition(|error| self.is_told_by_tag(error));
        self.told_by_tag.update(|count| count + excused.len());
        let error = errors.first()?;
        let place = error.instance_path().to_string();
        let place = place[1..].split_once('/').map_or("", |(_, inside)| inside);
        Some(format!("/{place}: {}", error.masked()))
    }
}
