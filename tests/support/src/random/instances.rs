//! Values that follow a schema loosely: valid, or nearly so.

use fastrand::Rng;
use serde_json::{Map, Value, json};

pub struct Instances<'a> {
    pub rng: Rng,
    pub spec: &'a Value,
}

impl Instances<'_> {
    fn pick<'v>(&mut self, options: &'v Value) -> Option<&'v Value> {
        self.rng.choice(options.as_array()?)
    }

    fn of_kind(&mut self, kind: &str, schema: &Value, depth: u8) -> Value {
        let options = match kind {
            "object" => return self.object(schema, depth),
            "array" => {
                let item = |position| {
                    schema["prefixItems"].get(position).or(schema.get("items")).unwrap_or(&schema["contains"])
                };
                return (0..self.rng.usize(..4)).map(|position| self.of(item(position), depth + 1)).collect();
            }
            "string" => json!([
                "",
                "a",
                "b",
                "ab",
                "é",
                "abc1",
                "2024-02-29",
                "a@b.cc",
                "192.0.2.1",
                "2024-02-29T06:30:00+02:00",
                "6f1c2a9e-3b7d-4c58-9a10-2e4d6b8f0c31"
            ]),
            "integer" => json!([-2, 0, 1, 2, 2.0, 3, 6]),
            "number" => json!([-1, 0, 0.5, 1, 1.25, 1.5, 2, 3.0, 4.5]),
            "boolean" => json!([true, false]),
            _ => json!([null]),
        };
        self.pick(&options).unwrap().clone()
    }

    fn object(&mut self, schema: &Value, depth: u8) -> Value {
        let mut members = Map::new();
        let usual = ["a", "b", "c", "xd"];
        let declared = schema["properties"].as_object().into_iter().flat_map(Map::keys).map(String::as_str);
        for name in usual.into_iter().chain(declared.filter(|name| !usual.contains(name))) {
            let declared = schema["properties"].get(name);
            let is_required = schema["required"].as_array().is_some_and(|names| names.contains(&json!(name)));
            if self.rng.u8(..10)
                < if is_required {
                    9
                } else if declared.is_some() {
                    5
                } else {
                    1
                }
            {
                let patterned = schema["patternProperties"].as_object().and_then(|patterns| patterns.values().next());
                members.insert(
                    name.into(),
                    self.of(declared.or(patterned).unwrap_or(&schema["additionalProperties"]), depth + 1),
                );
            }
        }
        members.into()
    }

    pub fn of(&mut self, schema: &Value, depth: u8) -> Value {
        let schema = if self.rng.u8(..25) == 0 || depth > 6 { &Value::Null } else { schema };
        if let Some(value) = schema.get("const").or_else(|| self.pick(&schema["enum"])) {
            return value.clone();
        }
        let mut parts: Vec<&Value> = schema["allOf"].as_array().into_iter().flatten().collect();
        parts.extend(schema["$ref"].as_str().and_then(|target| self.spec.pointer(&target[1..])));
        parts.extend(["oneOf", "anyOf", "anyOf"].iter().filter_map(|list| self.pick(&schema[list])));
        parts.extend(["if", "then", "else"].iter().filter_map(|key| schema.get(key).filter(|_| self.rng.bool())));
        let kind = schema["type"].as_str().or_else(|| self.pick(&schema["type"])?.as_str());
        let kind = kind.or(schema.get("properties").map(|_| "object")).or(schema.get("items").map(|_| "array"));
        let mut value = kind.map(|kind| self.of_kind(kind, schema, depth));
        for part in parts {
            match (&mut value, self.of(part, depth + 1)) {
                (Some(Value::Object(members)), Value::Object(more)) => members.extend(more),
                (Some(_), _) if self.rng.bool() => {}
                (_, other) => value = Some(other),
            }
        }
        value.unwrap_or_else(|| {
            let kinds = ["string", "integer", "number", "boolean", "null", "array", "object"];
            let kind = kinds[self.rng.usize(..if depth > 3 { 5 } else { 7 })];
            self.of_kind(kind, &Value::Null, depth)
        })
    }
}
