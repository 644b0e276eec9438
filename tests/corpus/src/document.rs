//! Finding the schemas and the examples of a bundled spec, without the generator's help.

use serde_json::Value;

const ONE_SCHEMA: &[&str] = &[
    "additionalItems",
    "additionalProperties",
    "contains",
    "else",
    "if",
    "items",
    "not",
    "propertyNames",
    "then",
    "unevaluatedItems",
    "unevaluatedProperties",
];
const MANY_SCHEMAS: &[&str] = &[
    "$defs",
    "allOf",
    "anyOf",
    "definitions",
    "dependentSchemas",
    "oneOf",
    "patternProperties",
    "prefixItems",
    "properties",
];

/// What an example is written on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Component,
    /// Or any other schema that is not a component.
    Property,
    /// Or a header.
    Parameter,
    Media,
}

pub struct Example<'a> {
    pub holder: Holder,
    /// The pointer of its schema, unless it has none.
    pub schema: Option<String>,
    pub value: &'a Value,
}

#[derive(Default)]
pub struct Inventory<'a> {
    /// The pointer of each schema, with outer ones first.
    pub schemas: Vec<String>,
    pub examples: Vec<Example<'a>>,
}

pub fn child(pointer: &str, key: &str) -> String {
    format!("{pointer}/{}", key.replace('~', "~0").replace('/', "~1"))
}

/// The `$ref` that names `pointer`.
pub fn reference(pointer: &str) -> String {
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/~-._$".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    std::iter::once("#".to_owned()).chain(pointer.bytes().map(escape)).collect()
}

/// The pointer that the `$ref` of `node` names.
pub fn target(node: &Value) -> Option<String> {
    let mut pieces = node.get("$ref")?.as_str()?.strip_prefix('#')?.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(piece.get(..2)?, 16).ok()?);
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).ok()
}

/// Where the references from `pointer` end, and what is there.
pub fn resolve(document: &Value, pointer: String) -> Option<(String, &Value)> {
    let pointer = std::iter::successors(Some(pointer), |pointer| target(document.pointer(pointer)?)).take(32).last()?;
    document.pointer(&pointer).map(|node| (pointer, node))
}

pub fn children<'a>(pointer: &str, node: &'a Value) -> Vec<(String, &'a Value)> {
    let items = node.as_array().into_iter().flatten().enumerate().map(|(at, item)| (format!("{pointer}/{at}"), item));
    items.chain(node.as_object().into_iter().flatten().map(|(key, member)| (child(pointer, key), member))).collect()
}

pub fn components_of(document: &Value) -> &'static str {
    if document.get("swagger").is_some() { "/definitions" } else { "/components/schemas" }
}

impl<'a> Inventory<'a> {
    pub fn of(document: &'a Value) -> Self {
        let mut inventory = Self::default();
        inventory.structure(document, "", document);
        inventory
    }

    fn structure(&mut self, document: &'a Value, pointer: &str, node: &'a Value) {
        let (holder, key) = pointer.rsplit_once('/').unwrap_or_default();
        if holder == components_of(document) {
            return self.schema(pointer, node, Holder::Component);
        } else if matches!(key, "schema" | "itemSchema") {
            return self.schema(pointer, node, Holder::Property);
        }
        let is_header = holder.ends_with("/headers");
        let is_parameter = is_header || node.get("in").is_some() && holder.ends_with("/parameters");
        if is_parameter && node.get("type").is_some() {
            // Swagger writes the keywords on the parameter itself.
            return self.schema(pointer, node, Holder::Parameter);
        } else if matches!(key, "example" | "examples") || key.starts_with("x-") && !is_header {
            return;
        }
        let schema = node.get("schema").map(|_| child(pointer, "schema"));
        let is_swagger = document.get("swagger").is_some();
        if is_parameter || holder.ends_with("/content") || is_swagger && holder.ends_with("/responses") {
            let listed = children(&child(pointer, "examples"), &node["examples"]).into_iter();
            let listed = listed.filter_map(|(pointer, example)| {
                let (_, example) = if is_swagger { return Some(example) } else { resolve(document, pointer)? };
                example.get("dataValue").or(example.get("value"))
            });
            let holder = if is_parameter { Holder::Parameter } else { Holder::Media };
            let values = node.get("example").into_iter().chain(node.get("x-example")).chain(listed);
            self.examples.extend(values.map(|value| Example { holder, schema: schema.clone(), value }));
        }
        children(pointer, node).iter().for_each(|(pointer, inner)| self.structure(document, pointer, inner));
    }

    fn schema(&mut self, pointer: &str, node: &'a Value, holder: Holder) {
        let Some(keywords) = node.as_object() else { return };
        self.schemas.push(pointer.to_owned());
        let listed = node["examples"].as_array().into_iter().flatten();
        let named = node["examples"].as_object().into_iter().flatten().filter_map(|(_, example)| example.get("value"));
        let values = node.get("example").into_iter().chain(node.get("x-example")).chain(listed).chain(named);
        self.examples.extend(values.map(|value| Example { holder, schema: Some(pointer.to_owned()), value }));
        for (keyword, inner) in keywords {
            let at = child(pointer, keyword);
            if MANY_SCHEMAS.contains(&keyword.as_str()) || keyword == "items" && inner.is_array() {
                children(&at, inner).iter().for_each(|(at, inner)| self.schema(at, inner, Holder::Property));
            } else if ONE_SCHEMA.contains(&keyword.as_str()) {
                self.schema(&at, inner, Holder::Property);
            }
        }
    }
}
