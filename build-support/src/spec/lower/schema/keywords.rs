//! One schema object: its references and the keywords that combine schemas.

use serde_json::Value;
use specbake::__private::Kinds;

use super::Holder;
use crate::load::{At, Data, Node};
use crate::spec::lower::object::Object;
use crate::spec::lower::{Lowerer, Version, keys};
use crate::spec::{Condition, Schema, SchemaId};

/// The keywords that hold no rule, or that people mean even beside a `$ref` in the older versions.
fn is_annotation(key: &str) -> bool {
    let plain =
        ["description", "title", "nullable", "readOnly", "writeOnly", "deprecated", "example", "examples", "xml"];
    plain.contains(&key)
        || matches!(key, "externalDocs" | "definitions")
        || key.starts_with("x-")
        || key.starts_with('$') && !key.ends_with("ef")
}

impl<'a> Lowerer<'a> {
    pub(super) fn keywords(&mut self, id: SchemaId, at: At<'a>, holder: Holder) -> Schema {
        let mut schema = Schema::any(at.location.clone());
        match &at.node.data {
            Data::Map(_) => {}
            Data::Bool(accepts) => return Schema { kinds: (!accepts).then_some(Kinds::NONE), ..schema },
            _ => {
                let help = match at.node.as_str() {
                    Some(name) if Kinds::named(name).is_some() => format!("write `{{type: {name}}}`"),
                    Some(name) if name.contains("#/") => format!("write `{{$ref: \"{name}\"}}`"),
                    _ => "write its keywords, or `{}` for any value".to_owned(),
                };
                let message = format!("a schema must be a mapping but is {}, so any value is accepted", at.node.kind());
                self.report.warn(&at.location, message, help);
                return schema;
            }
        }
        let object = Object::from(at.clone());
        if holder == Holder::Schema {
            self.check_keys(&object, &keys::SCHEMA);
        }
        schema.notes = self.notes(&object, holder);

        let reference = self.reference_in(&at);
        let target = reference.and_then(|reference| self.follow(&at, "$ref", reference));
        // Before 3.1, rules beside a `$ref` are ignored.
        if reference.is_some() && self.version < Version::OpenApi31 {
            self.warn_of_siblings(&at, target.as_ref().map(|target| target.node));
            schema.references.extend(target.map(|target| self.referred_schema(target)));
            schema.notes.default = None;
            schema.nullable = self.nullable(&object, &schema);
            return schema;
        }
        schema.references.extend(target.map(|target| self.referred_schema(target)));
        self.dynamic_reference(id, &object, &mut schema);

        self.kinds_and_format(&object, &mut schema);
        self.values(&object, &mut schema);
        self.vendor_enum(&object, &mut schema);
        self.rules(&object, holder, &mut schema);
        self.combinations(&object, &mut schema);
        schema.discriminator = self.discriminator(&object);
        schema.nullable = self.nullable(&object, &schema);
        schema.has_unlisted_null = self.options.lenient && self.has_unlisted_null(&object, &schema);
        self.null_member(&object, &mut schema);
        schema
    }

    fn warn_of_siblings(&mut self, at: &At<'a>, target: Option<&Node>) {
        for (key, node) in at.node.entries() {
            let is_rule = key != "$ref" && !is_annotation(key) && keys::SCHEMA.always.contains(&key.as_str());
            // The parent reads a property's own `required: true`.
            let is_flag = key == "required" && matches!(node.data, Data::Bool(_));
            if is_rule && !is_flag && target.is_some_and(|target| target.get(key) != Some(node)) {
                let message = format!("`{key}` is ignored beside `$ref`, as it is before OpenAPI 3.1");
                self.report.warn(&at.location.child(key), message, "to apply both, move the `$ref` into an `allOf`");
            }
        }
    }

    pub(super) fn subschema(&mut self, object: &Object<'a>, key: &str) -> Option<SchemaId> {
        Some(self.schema(object.get(key)?))
    }

    pub(super) fn subschemas(&mut self, object: &Object<'a>, key: &str) -> Vec<SchemaId> {
        self.list(object, key).into_iter().map(|at| self.schema(at)).collect()
    }

    fn combinations(&mut self, object: &Object<'a>, schema: &mut Schema) {
        for (key, members) in
            [("allOf", &mut schema.all_of), ("oneOf", &mut schema.one_of), ("anyOf", &mut schema.any_of)]
        {
            *members = self.subschemas(object, key);
            if let Some(at) = object
                .get(key)
                .filter(|at| key != "allOf" && matches!(&at.node.data, Data::List(items) if items.is_empty()))
            {
                self.report.warn(
                    &at.location,
                    format!("`{key}` is empty, so it is ignored"),
                    "list its schemas, or remove it",
                );
            }
        }
        schema.not = self.subschema(object, "not");
        schema.condition = self.subschema(object, "if").map(|test| Condition {
            test,
            then: self.subschema(object, "then"),
            otherwise: self.subschema(object, "else"),
        });
        self.needs(object, "if", &["then", "else"]);
    }

    /// Warns of each of `dependents` that is written without `key`.
    pub(super) fn needs(&mut self, object: &Object<'a>, key: &str, dependents: &[&str]) {
        for dependent in dependents {
            if let Some(at) = object.get(dependent).filter(|_| object.get(key).is_none()) {
                let message = format!("`{dependent}` has no effect without `{key}`");
                self.report.warn(&at.location, message, format!("add `{key}`, or remove it"));
            }
        }
    }

    /// Whether `nullable` or `x-nullable` makes the schema accept `null`.
    fn nullable(&mut self, object: &Object<'a>, schema: &Schema) -> bool {
        if self.is_set(object, "x-nullable") {
            return true;
        }
        if !self.is_set(object, "nullable") {
            return false;
        }
        let at = object.location.child("nullable");
        if schema.values.as_ref().is_some_and(|values| !values.contains(&Value::Null)) {
            let message = "null is refused in spite of `nullable`, because `enum` does not list it";
            if !self.options.lenient {
                self.report.warn(&at, message, "add `null` to `enum`, or remove `nullable`");
            }
            return false;
        }
        if self.version == Version::OpenApi31 {
            let message = "OpenAPI 3.1 has no `nullable`; null is accepted here, but other tools may refuse it";
            self.report.warn(&at, message, "add \"null\" to `type`, as in `type: [string, \"null\"]`");
        }
        true
    }

    /// Whether `nullable` or `type` allows `null`, and an `enum` of scalars refuses it.
    fn has_unlisted_null(&mut self, object: &Object<'a>, schema: &Schema) -> bool {
        let is_scalar = |value: &Value| value.is_string() || value.is_number() || value.is_boolean();
        schema.values.as_ref().is_some_and(|values| !values.is_empty() && values.iter().all(is_scalar))
            && !schema.nullable
            && (self.is_set(object, "nullable") || schema.kinds.is_some_and(|kinds| kinds.overlaps(Kinds::NULL)))
    }

    /// `allOf: [{$ref: X}, {nullable: true}]` is how many tools write "X or null".
    fn null_member(&mut self, object: &Object<'a>, schema: &mut Schema) {
        let says_only_null = |member: &Node| {
            let is_true = |key| member.get(key).is_some_and(|node| node.data == Data::Bool(true));
            (is_true("nullable") || is_true("x-nullable"))
                && member.entries().iter().all(|(key, _)| key == "type" || is_annotation(key))
        };
        if !schema.all_of.is_empty() {
            schema.nullable |= object.get("allOf").is_some_and(|at| at.node.items().iter().any(says_only_null));
        }
    }
}
