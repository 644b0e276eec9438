//! Random schemas over every keyword. They draw on few names and values, so that keywords collide.

use fastrand::Rng;
use serde_json::{Map, Value, json};

const NAMES: [&str; 4] = ["a", "b", "c", "xd"];

/// A spec whose components are `S0`, `S1` and so on.
pub fn spec(seed: u64, count: u64) -> Value {
    let mut maker = Maker { rng: Rng::with_seed(seed), index: 0 };
    let schemas = (0..count).map(|index| {
        maker.index = index;
        (format!("S{index}"), maker.schema(3, false))
    });
    let schemas: Map<String, Value> = schemas.collect();
    json!({"openapi": "3.1.0", "info": {"title": "Random", "version": "1"}, "components": {"schemas": schemas}})
}

struct Maker {
    rng: Rng,
    /// The component that is being made.
    index: u64,
}

impl Maker {
    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }

    fn one_in(&mut self, odds: u8) -> bool {
        self.rng.u8(..odds) == 0
    }

    fn names(&mut self) -> Vec<&'static str> {
        NAMES.into_iter().filter(|_| self.one_in(3)).collect()
    }

    fn constant(&mut self) -> Value {
        self.pick(&[
            json!("a"),
            json!("b"),
            json!("ab"),
            json!(1),
            json!(2.0),
            json!(1.5),
            json!(true),
            json!(null),
            json!([1]),
            json!({"a": 1}),
        ])
    }

    /// `is_inner` schemas judge a part of the value, so they may refer to the component itself.
    fn schema(&mut self, depth: u8, is_inner: bool) -> Value {
        if self.one_in(30) {
            return json!(self.rng.bool());
        }
        let mut schema = match self.rng.u8(..if depth == 0 { 6 } else { 13 }) {
            0 => self.string(),
            1 => self.number(),
            2 => json!({"type": self.pick(&["string", "integer", "number", "boolean", "null"])}),
            3 => json!({"const": self.constant()}),
            4 => json!({"enum": [self.constant(), self.constant(), self.constant()]}),
            5 if self.index > 0 || is_inner => {
                let back = self.rng.u64(u64::from(!is_inner)..6).min(self.index);
                json!({"$ref": format!("#/components/schemas/S{}", self.index - back)})
            }
            5 | 6 if depth > 0 => self.array(depth - 1),
            7..=9 => self.object(depth - 1),
            _ => json!({}),
        };
        if self.one_in(8) {
            schema.as_object_mut().and_then(|schema| schema.remove("type"));
        } else if schema["type"].is_string() && self.one_in(6) {
            let other = self.pick(&["null", "null", "boolean"]);
            if schema["type"] != other {
                schema["type"] = json!([schema["type"], other]);
            }
        }
        if depth > 0 && (schema == json!({}) || self.one_in(3)) {
            self.combine(&mut schema, depth - 1);
        }
        schema
    }

    fn combine(&mut self, schema: &mut Value, depth: u8) {
        let objects = schema.get("properties").is_some() || self.rng.bool();
        let mut part = || if objects && depth > 0 { self.object(depth - 1) } else { self.schema(depth, false) };
        let parts = [part(), part(), part()];
        match self.pick(&["oneOf", "oneOf", "anyOf", "anyOf", "allOf", "allOf", "not", "if", "dependentSchemas"]) {
            "not" => schema["not"] = parts[0].clone(),
            "if" => [schema["if"], schema["then"], schema["else"]] = parts,
            "dependentSchemas" => schema["dependentSchemas"] = json!({self.pick(&NAMES): parts[0]}),
            list => schema[list] = json!(parts[..self.rng.usize(2..=3)]),
        }
        if self.one_in(5) {
            schema[self.pick(&["unevaluatedProperties", "unevaluatedItems"])] =
                self.pick(&[json!(false), json!({"type": "integer"})]);
        }
    }

    fn sprinkle(&mut self, mut schema: Value, odds: u8, keywords: Value) -> Value {
        for (keyword, value) in keywords.as_object().into_iter().flatten() {
            if self.one_in(odds) {
                schema[keyword] = value.clone();
            }
        }
        schema
    }

    fn string(&mut self) -> Value {
        let keywords = json!({
            "minLength": self.rng.u8(..3),
            "maxLength": self.pick(&[1, 2, 10]),
            "pattern": self.pick(&["^a", "b$", "^[a-c]*$", "^(?!b)", "\\d"]),
            "format": self.pick(&["date", "uuid", "email", "ipv4", "date-time"]),
        });
        self.sprinkle(json!({"type": "string"}), 3, keywords)
    }

    fn number(&mut self) -> Value {
        let mut bound = || self.pick(&[json!(0), json!(1), json!(1.5), json!(3), json!(-1)]);
        let mut keywords =
            json!({"minimum": bound(), "maximum": bound(), "exclusiveMinimum": bound(), "exclusiveMaximum": bound()});
        keywords["multipleOf"] = self.pick(&[json!(2), json!(0.5), json!(3)]);
        let schema = json!({"type": self.pick(&["integer", "number"])});
        self.sprinkle(schema, 4, keywords)
    }

    fn array(&mut self, depth: u8) -> Value {
        let mut schema = json!({"type": "array"});
        if self.one_in(3) {
            schema["prefixItems"] = json!([self.schema(depth, true), self.schema(0, true)]);
        }
        if !self.one_in(4) {
            schema["items"] = self.schema(depth, true);
        }
        let keywords = json!({
            "minItems": self.rng.u8(..3), "maxItems": self.rng.u8(1..4), "uniqueItems": true,
            "contains": self.schema(0, true), "minContains": self.rng.u8(..3), "maxContains": 1,
        });
        self.sprinkle(schema, 4, keywords)
    }

    fn object(&mut self, depth: u8) -> Value {
        let names = if self.one_in(2) { NAMES[..self.rng.usize(..3)].to_vec() } else { self.names() };
        let properties: Map<String, Value> =
            names.into_iter().map(|name| (name.to_owned(), self.schema(depth, true))).collect();
        let mut schema = json!({"type": "object", "properties": properties, "required": self.names()});
        if self.one_in(3) {
            schema["additionalProperties"] = if self.rng.bool() { json!(false) } else { self.schema(0, true) };
        }
        let keywords = json!({
            "minProperties": self.rng.u8(..3), "maxProperties": self.rng.u8(1..4),
            "patternProperties": {self.pick(&["^x", "[ab]"]): self.schema(0, true)},
            "propertyNames": {"maxLength": 1}, "dependentRequired": {self.pick(&NAMES): self.names()},
        });
        self.sprinkle(schema, 10, keywords)
    }
}
