//! Schemas taken from Rust types, added to a spec as if they were written in it.

use std::collections::HashMap;

use schemars::generate::SchemaSettings;
use schemars::transform::{Transform, transform_subschemas};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::{Value, json};

use super::{Data, Documents, Map, Node, ROOT, uri};
use crate::diagnostic::{Location, Report, push_key};

/// A type that the builder was given.
#[derive(Debug, Clone)]
pub(crate) struct RustType {
    name: String,
    schema: fn(&mut SchemaGenerator) -> Schema,
}

impl RustType {
    pub fn of<T: JsonSchema + ?Sized>(name: String) -> Self {
        Self { name, schema: SchemaGenerator::subschema_for::<T> }
    }
}

impl Documents {
    /// Adds `types`, and the types that they are made of, to the spec's named schemas.
    pub fn add_rust_types(&mut self, types: &[RustType], report: &mut Report) {
        if types.is_empty() || self[ROOT].is_broken() {
            return;
        }
        let root = &self[ROOT].root;
        let version = root.get("openapi").and_then(|version| self.scalar_text(version));
        let (section, nullable): (&[&str], _) = match version.as_deref().map(|it| it.trim().trim_start_matches('v')) {
            None => (&["definitions"], Some("x-nullable")),
            Some(version) => {
                (&["components", "schemas"], (version == "3" || version.starts_with("3.0")).then_some("nullable"))
            }
        };
        let location = section.iter().fold(Location::root(ROOT), |location, key| location.child(key));
        let holder = section.iter().try_fold(&mut self.files[0].root, |node, key| node.section(key));
        // A section that is no mapping is reported when the spec is read.
        let Some(holder) = holder.and_then(Node::as_map_mut) else { return };
        for (name, schema) in definitions(types, &location.pointer, nullable) {
            if holder.get(&name).is_none() {
                holder.push(name, node(schema.to_value()));
            } else {
                let message = format!("two schemas are named `{name}`, and at least one comes from a Rust type");
                report.error(&location.child(&name), message, "give that type another name with `Builder::schema`");
            }
        }
    }
}

fn definitions(types: &[RustType], section: &str, nullable: Option<&'static str>) -> Vec<(String, Schema)> {
    let settings = SchemaSettings::draft2020_12().with(|settings| settings.definitions_path = "/$defs".into());
    let mut generator = settings.into_generator();
    let (mut names, mut schemas) = (HashMap::new(), Vec::new());
    for RustType { name, schema } in types {
        let schema = schema(&mut generator);
        match target(&schema).filter(|own| !names.contains_key(own)) {
            Some(own) => drop(names.insert(own, name.clone())),
            None => schemas.push((name.clone(), schema)),
        }
    }
    let defined = generator.take_definitions(false).into_iter();
    schemas.extend(
        defined.filter_map(|(own, schema)| Some((names.get(&own).cloned().unwrap_or(own), schema.try_into().ok()?))),
    );
    schemas.sort_by(|left, right| left.0.cmp(&right.0));
    let mut dialect = Dialect { names, section, nullable };
    schemas.iter_mut().for_each(|(_, schema)| dialect.transform(schema));
    schemas
}

/// The definition that `schema` refers to.
fn target(schema: &Schema) -> Option<String> {
    let pointer = uri::decode(schema.get("$ref")?.as_str()?.strip_prefix("#/$defs")?);
    super::steps(&pointer).next().map(Into::into)
}

/// Writes what schemars gives in the terms of one spec.
struct Dialect<'a> {
    /// For each name that schemars chose, the name that the builder was given for that type.
    names: HashMap<String, String>,
    section: &'a str,
    /// The keyword for `null`, in the versions before OpenAPI 3.1.
    nullable: Option<&'static str>,
}

impl Transform for Dialect<'_> {
    fn transform(&mut self, schema: &mut Schema) {
        if let Some(own) = target(schema) {
            let mut reference = format!("#{}", self.section);
            push_key(&mut reference, &self.names.get(&own).unwrap_or(&own).replace('%', "%25").replace(' ', "%20"));
            schema.insert("$ref".to_owned(), reference.into());
        }
        // `isize` and `usize`.
        if let Some(format @ ("int" | "uint")) = schema.get("format").and_then(Value::as_str) {
            schema.insert("format".to_owned(), format!("{format}64").into());
        }
        let keyword = self.nullable.filter(|_| take_null(schema));
        transform_subschemas(self, schema);
        // schemars does not count it among the subschemas.
        let rest = schema.get_mut("unevaluatedProperties").filter(|rest| rest.is_object());
        rest.into_iter().flat_map(<&mut Schema>::try_from).for_each(|rest| self.transform(rest));
        if self.nullable.is_some() {
            schema_of_draft_4(schema);
        }
        if let Some(keyword) = keyword {
            schema.insert(keyword.to_owned(), true.into());
        }
    }
}

/// Takes `null` out of `type` or `anyOf`, and says whether it was there.
fn take_null(schema: &mut Schema) -> bool {
    let Some(keywords) = schema.as_object_mut() else { return false };
    for (key, null) in [("type", json!("null")), ("anyOf", json!({ "type": "null" }))] {
        let Some(Value::Array(options)) = keywords.get_mut(key) else { continue };
        if options.len() < 2 || !options.contains(&null) {
            continue;
        }
        options.retain(|option| *option != null);
        match (key, &mut options[..]) {
            ("type", [only]) => keywords["type"] = only.take(),
            (_, [only]) => {
                let only = only.take();
                keywords.remove(key);
                require(keywords, only);
            }
            _ => {}
        }
        return true;
    }
    false
}

fn require(keywords: &mut serde_json::Map<String, Value>, schema: Value) {
    if let Value::Array(all) = keywords.entry("allOf").or_insert(json!([])) {
        all.push(schema);
    }
}

/// Rewrites the keywords that older versions write differently. One that they lack is kept, and still checked.
fn schema_of_draft_4(schema: &mut Schema) {
    let keywords = schema.ensure_object();
    if keywords.get("additionalProperties") == Some(&json!({ "not": {} })) {
        keywords["additionalProperties"] = false.into();
    }
    if let Some(value) = keywords.remove("const") {
        keywords.insert("enum".to_owned(), json!([value]));
    }
    if let Some(first) = keywords.remove("examples").and_then(|mut examples| examples.get_mut(0).map(Value::take)) {
        keywords.insert("example".to_owned(), first);
    }
    for (exclusive, inclusive) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if let Some(bound) = keywords.remove(exclusive) {
            let pair = [(inclusive.to_owned(), bound), (exclusive.to_owned(), true.into())];
            if keywords.contains_key(inclusive) {
                require(keywords, Value::from_iter(pair))
            } else {
                keywords.extend(pair)
            }
        }
    }
    if keywords.len() > 1
        && let Some(reference) = keywords.remove("$ref")
    {
        require(keywords, json!({ "$ref": reference }));
    }
}

/// Keys are sorted, since their order would depend on a feature of serde_json. Only `required`
/// keeps the order of the fields, so those properties come first, as `new` takes them.
fn node(value: Value) -> Node {
    match value {
        Value::Null => Data::Null,
        Value::Bool(flag) => Data::Bool(flag),
        Value::Number(number) => Data::Number(number),
        Value::String(text) => Data::String(text),
        Value::Array(items) => Data::List(items.into_iter().map(node).collect()),
        Value::Object(members) => {
            let required = members.get("required").and_then(Value::as_array).cloned().unwrap_or_default();
            let rank = |name: &str| required.iter().position(|it| it == name).unwrap_or(usize::MAX);
            let members = members.into_iter().map(|(key, value)| match (key.as_str(), node(value)) {
                ("properties", Node { data: Data::Map(map), .. }) => (key, sorted(map.into_entries(), &rank).into()),
                (_, node) => (key, node),
            });
            sorted(members.collect(), &|key| usize::from(key != "type"))
        }
    }
    .into()
}

fn sorted(mut entries: Vec<(String, Node)>, rank: &dyn Fn(&str) -> usize) -> Data {
    entries.sort_by_cached_key(|(key, _)| (rank(key), key.clone()));
    let mut map = Map::default();
    entries.into_iter().for_each(|(key, node)| map.push(key, node));
    Data::Map(map)
}
