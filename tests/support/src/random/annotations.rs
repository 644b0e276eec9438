//! Adds to random schemas what OpenAPI has beyond JSON Schema: defaults, `readOnly`, `writeOnly` and discriminators.
//!
//! A validator of JSON Schema ignores all of these, so [`as_json_schema`] says the same in plain keywords.

use fastrand::Rng;
use serde_json::{Map, Value, json};

use super::Instances;

/// The one property that gets defaults.
pub const DEFAULTED: &str = "b";
/// The properties that are `readOnly` and `writeOnly` wherever they are declared.
pub const READ_ONLY: &str = "r";
pub const WRITE_ONLY: &str = "w";
/// The property that discriminators name.
const TAG: &str = "k";

const COMPONENTS: &str = "#/components/schemas/";

/// The keywords whose schemas judge the value itself, and those whose schemas judge a part of it.
const IN_PLACE: [&str; 8] = ["allOf", "anyOf", "oneOf", "not", "if", "then", "else", "dependentSchemas"];
const OF_PARTS: [&str; 6] =
    ["properties", "patternProperties", "additionalProperties", "prefixItems", "items", "contains"];

/// The schemas that `keyword` has in `schema`.
fn subschemas<'a>(schema: &'a mut Value, keyword: &str) -> Vec<&'a mut Value> {
    let is_map = matches!(keyword, "properties" | "patternProperties" | "dependentSchemas");
    match schema.get_mut(keyword) {
        Some(Value::Array(list)) => list.iter_mut().collect(),
        Some(map) if is_map => map.as_object_mut().into_iter().flat_map(Map::values_mut).collect(),
        one => one.into_iter().collect(),
    }
}

fn push(schema: &mut Value, keyword: &str, item: Value) {
    match &mut schema[keyword] {
        Value::Array(items) => items.push(item),
        absent => *absent = json!([item]),
    }
}

/// `spec` with annotations, and with the components that its discriminators need.
pub(super) fn annotated(spec: &Value, seed: u64) -> Value {
    let mut annotator = Annotator { values: Instances { rng: Rng::with_seed(seed), spec }, added: Map::new() };
    let mut annotated = spec.clone();
    let components = annotated["components"]["schemas"].as_object_mut().expect("a spec with schemas");
    for (name, schema) in components.iter_mut() {
        annotator.annotate(schema);
        if schema["type"] == "object" && annotator.one_in(10) {
            annotator.make_parent(name, schema);
        }
    }
    components.extend(annotator.added);
    annotated
}

struct Annotator<'a> {
    values: Instances<'a>,
    /// The branches and subtypes that discriminators refer to.
    added: Map<String, Value>,
}

impl Annotator<'_> {
    fn one_in(&mut self, odds: u8) -> bool {
        self.values.rng.u8(..odds) == 0
    }

    fn annotate(&mut self, schema: &mut Value) {
        for keyword in IN_PLACE.into_iter().chain(OF_PARTS) {
            subschemas(schema, keyword).into_iter().for_each(|part| self.annotate(part));
        }
        if schema.get("properties").is_some() {
            self.annotate_properties(schema);
        }
        for union in ["oneOf", "anyOf"] {
            let are_objects = |branches: &Vec<Value>| branches.iter().all(|branch| branch["type"] == "object");
            if schema[union].as_array().is_some_and(are_objects) && self.one_in(2) {
                self.discriminate(schema, union);
            }
        }
    }

    fn annotate_properties(&mut self, schema: &mut Value) {
        if schema["properties"][DEFAULTED].is_object() && self.one_in(2) {
            let property = &mut schema["properties"][DEFAULTED];
            property["default"] = self.values.of(property, 4);
        }
        for (name, keyword) in [(READ_ONLY, "readOnly"), (WRITE_ONLY, "writeOnly")] {
            if self.one_in(5) {
                let kind = if self.one_in(2) { "integer" } else { "string" };
                schema["properties"][name] = json!({"type": kind, keyword: true});
                if self.one_in(2) {
                    push(schema, "required", name.into());
                }
            }
        }
    }

    /// Adds `schema` as a component, and gives its name.
    fn add(&mut self, schema: Value) -> String {
        let name = format!("T{}", self.added.len());
        self.added.insert(name.clone(), schema);
        name
    }

    /// Moves the branches of a union into components, and tells them apart by a tag.
    fn discriminate(&mut self, schema: &mut Value, union: &str) {
        let mut mapping = Map::new();
        for (branch, tag) in subschemas(schema, union).into_iter().zip(["a", "b", "ab"]) {
            branch["properties"][TAG] = if self.one_in(3) { json!({"const": tag}) } else { json!({"type": "string"}) };
            let target = format!("{COMPONENTS}{}", self.add(branch.take()));
            *branch = json!({"$ref": target});
            mapping.insert(tag.to_owned(), target.into());
        }
        schema["discriminator"] = json!({"propertyName": TAG, "mapping": mapping});
    }

    /// Makes `schema` refer to a parent with its own properties, which two subtypes extend.
    fn make_parent(&mut self, name: &str, schema: &mut Value) {
        let parent = format!("{name}Parent");
        let extend = |property: &str, kind: &str| {
            let own = json!({"type": "object", "properties": {property: {"type": kind}}, "required": [property]});
            json!({"allOf": [{"$ref": format!("{COMPONENTS}{parent}")}, own]})
        };
        let subtypes = [self.add(extend("c", "integer")), self.add(extend("xd", "string"))];
        let mut properties = schema["properties"].take();
        properties[TAG] = json!({"type": "string"});
        let discriminator = json!({"propertyName": TAG});
        let declared = json!({"type": "object", "properties": properties, "required": [TAG], "discriminator": discriminator, "x-subtypes": subtypes});
        self.added.insert(parent.clone(), declared);
        *schema = json!({"type": "object", "properties": {"a": {"$ref": format!("{COMPONENTS}{parent}")}}});
    }
}

/// An annotated spec in plain JSON Schema, for values that do not have the property `left_out`.
pub fn as_json_schema(spec: &Value, left_out: &str) -> Value {
    let written = spec["components"]["schemas"].as_object().expect("a spec with schemas");
    let mut components = Map::new();
    for (name, schema) in written {
        for (suffix, is_tested) in [("", false), (TESTED, true)] {
            let mut schema = schema.clone();
            if let Some(subtypes) = schema.get("x-subtypes").and_then(Value::as_array).cloned() {
                // A value of the parent is one of a subtype, or has the parent's own name as its tag.
                let own = subtypes.iter().flat_map(Value::as_str).map(|name| (name, written[name]["allOf"][1].clone()));
                schema["oneOf"] = own.chain([(name.as_str(), json!({}))]).map(|(tag, own)| tagged(tag, own)).collect();
                schema["discriminator"] = Value::Null;
            }
            translate(&mut schema, left_out, is_tested);
            components.insert(format!("{name}{suffix}"), schema);
        }
    }
    json!({"components": {"schemas": components}})
}

/// Ends the name of a component's form under `not` and `if`. There a property that is left out is simply absent.
const TESTED: &str = "Tested";

fn tagged(tag: &str, schema: Value) -> Value {
    json!({"allOf": [schema, {"type": "object", "properties": {TAG: {"const": tag}}, "required": [TAG]}]})
}

fn translate(schema: &mut Value, left_out: &str, is_tested: bool) {
    let Some(keywords) = schema.as_object_mut() else { return };
    if let Some(Value::Array(required)) = keywords.get_mut("required").filter(|_| !is_tested) {
        required.retain(|name| name != left_out);
    }
    if let Some(properties) = keywords.get_mut("properties").and_then(Value::as_object_mut) {
        properties.remove(left_out);
    }
    if let Some(Value::String(target)) = keywords.get_mut("$ref").filter(|_| is_tested) {
        target.push_str(TESTED);
    }
    if let Some(Value::Object(mapping)) = keywords.remove("discriminator").map(|it| it["mapping"].clone()) {
        let union = if keywords.contains_key("oneOf") { "oneOf" } else { "anyOf" };
        keywords[union] = mapping.iter().map(|(tag, target)| tagged(tag, json!({"$ref": target}))).collect();
    }
    for keyword in IN_PLACE.into_iter().chain(OF_PARTS) {
        let is_tested = IN_PLACE.contains(&keyword) && (is_tested || matches!(keyword, "not" | "if"));
        subschemas(schema, keyword).into_iter().for_each(|part| translate(part, left_out, is_tested));
    }
}
