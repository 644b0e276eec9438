//! A JSON object that keeps the order of its keys.

use std::fmt;

use serde_json::Value;

#[derive(Debug, Clone, Default)]
pub struct Schema(Vec<(String, Part)>);

#[derive(Debug, Clone)]
pub enum Part {
    Value(Value),
    One(Schema),
    Many(Vec<Schema>),
}

impl<T: Into<Value>> From<T> for Part {
    fn from(value: T) -> Self {
        Self::Value(value.into())
    }
}

impl From<Schema> for Part {
    fn from(schema: Schema) -> Self {
        Self::One(schema)
    }
}

impl Schema {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn of_type(name: &str) -> Self {
        Self::new().with("type", name)
    }

    pub fn formatted(name: &str, format: &str) -> Self {
        Self::of_type(name).with("format", format)
    }

    pub fn constant(text: &str) -> Self {
        Self::of_type("string").with("const", text)
    }

    pub fn reference(key: &str) -> Self {
        Self::new().with("$ref", Self::pointer(key))
    }

    pub fn pointer(key: &str) -> String {
        format!("#/components/schemas/{key}")
    }

    /// An object with these properties, all required.
    pub fn record<const N: usize>(properties: [(&str, Self); N]) -> Self {
        let required: Vec<&str> = properties.iter().map(|(name, _)| *name).collect();
        let properties = properties.into_iter().fold(Self::new(), |all, (name, schema)| all.with(name, schema));
        Self::of_type("object").with("required", required).with("properties", properties)
    }

    pub fn tuple(items: Vec<Self>) -> Self {
        let count = items.len();
        let array = if count == 0 {
            Self::of_type("array")
        } else {
            Self::of_type("array").with("prefixItems", Part::Many(items))
        };
        array.with("minItems", count).with("maxItems", count)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(known, _)| known == key)
    }

    pub fn insert(&mut self, position: usize, key: &str, part: impl Into<Part>) {
        self.0.insert(position, (key.to_owned(), part.into()));
    }

    /// With `key` at the end, in place of any that was there.
    pub fn with(mut self, key: &str, part: impl Into<Part>) -> Self {
        self.0.retain(|(known, _)| known != key);
        self.0.push((key.to_owned(), part.into()));
        self
    }

    pub fn with_some(self, key: &str, part: Option<impl Into<Part>>) -> Self {
        part.into_iter().fold(self, |schema, part| schema.with(key, part))
    }

    /// With the keywords of `more` after its own.
    pub fn and(self, more: Self) -> Self {
        more.0.into_iter().fold(self, |schema, (key, part)| schema.with(&key, part))
    }

    pub fn or_null(mut self) -> Self {
        let judges_null = ["const", "enum", "not", "oneOf", "anyOf"].iter().any(|key| self.has(key));
        match self.0.first_mut() {
            None => self,
            Some((key, Part::Value(name))) if key == "type" && !judges_null => {
                if name.is_string() && name != "null" {
                    *name = Value::Array(vec![name.take(), "null".into()]);
                }
                self
            }
            _ => Self::new().with("anyOf", Part::Many(vec![self, Self::of_type("null")])),
        }
    }
}

/// As JSON.
impl fmt::Display for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (position, (key, part)) in self.0.iter().enumerate() {
            write!(f, "{}{}:", if position == 0 { "" } else { "," }, Value::from(key.as_str()))?;
            match part {
                Part::Value(value) => write!(f, "{value}")?,
                Part::One(schema) => write!(f, "{schema}")?,
                Part::Many(all) => write!(f, "[{}]", all.iter().map(Self::to_string).collect::<Vec<_>>().join(","))?,
            }
        }
        f.write_str("}")
    }
}
