//! The keys that each kind of object may have, so that a misspelt one does not pass in silence.

use super::object::Object;
use super::{Lowerer, Version};
use crate::diagnostic::nearest;
use crate::load::Node;

type Keys = &'static [&'static str];

/// A kind of object.
pub(in crate::spec) struct Kind {
    pub name: &'static str,
    /// The commonest come first.
    pub always: Keys,
    swagger: Keys,
    openapi: Keys,
    /// Which of our own `x-` keys mean something here.
    ours: Keys,
}

const RUST_NAME: Keys = &["x-rust-name"];
const OURS: Keys = &["x-rust-name", "x-rust-type"];

/// On a schema, the planner of tables checks these.
const TABLE_KEYS: Keys = &["x-table", "x-primary-key", "x-column"];

pub(super) use kinds::*;

#[rustfmt::skip]
mod kinds {
    use super::{Kind, OURS, RUST_NAME};

    const PLAIN: Kind = Kind { name: "", always: &[], swagger: &[], openapi: &[], ours: &[] };

    pub(in crate::spec) const SPEC: Kind = Kind {
        name: "a spec",
        always: &["swagger", "openapi", "info", "paths", "security", "tags", "externalDocs", "$schema"],
        swagger: &[
            "host", "basePath", "schemes", "consumes", "produces", "definitions", "parameters", "responses",
            "securityDefinitions",
        ],
        openapi: &["servers", "components", "webhooks", "jsonSchemaDialect", "$self"],
        ..PLAIN
    };
    pub(in crate::spec) const COMPONENTS: Kind = Kind {
        name: "`components`",
        always: &[
            "schemas", "responses", "parameters", "examples", "requestBodies", "headers", "securitySchemes", "links",
            "callbacks", "pathItems", "mediaTypes",
        ],
        ..PLAIN
    };
    pub(in crate::spec) const INFO: Kind = Kind {
        name: "`info`",
        always: &["title", "summary", "description", "termsOfService", "contact", "license", "version"],
        ..PLAIN
    };
    pub(in crate::spec) const TAG: Kind = Kind {
        name: "a tag",
        always: &["name", "summary", "description", "externalDocs", "parent", "kind"],
        ..PLAIN
    };
    pub(in crate::spec) const SERVER: Kind = Kind { name: "a server", always: &["url", "name", "description", "variables"], ..PLAIN };
    pub(in crate::spec) const VARIABLE: Kind = Kind { name: "a server variable", always: &["default", "enum", "description"], ..PLAIN };
    pub(in crate::spec) const PATH_ITEM: Kind = Kind {
        name: "a path item",
        always: &[
            "get", "put", "post", "delete", "options", "head", "patch", "trace", "query", "additionalOperations",
            "parameters", "summary", "description",
        ],
        openapi: &["servers"],
        ..PLAIN
    };
    pub(in crate::spec) const OPERATION: Kind = Kind {
        name: "an operation",
        always: &[
            "operationId", "summary", "description", "tags", "parameters", "responses", "security", "deprecated",
            "externalDocs",
        ],
        swagger: &["consumes", "produces", "schemes"],
        openapi: &["requestBody", "callbacks", "servers"],
        ours: RUST_NAME,
    };
    pub(in crate::spec) const PARAMETER: Kind = Kind {
        name: "a parameter",
        always: &[
            "name", "in", "description", "required", "schema", "deprecated", "allowEmptyValue", "example", "examples",
        ],
        openapi: &["style", "explode", "allowReserved", "content"],
        ours: RUST_NAME,
        ..PLAIN
    };
    /// With `type` in place of `schema`, as Swagger has it.
    pub(in crate::spec) const BARE_PARAMETER: Kind = Kind {
        name: "a parameter",
        always: &[
            "name", "in", "description", "required", "deprecated", "allowEmptyValue", "example", "examples", "type",
            "format", "items", "collectionFormat", "default", "enum", "minimum", "maximum", "exclusiveMinimum",
            "exclusiveMaximum", "multipleOf", "minLength", "maxLength", "pattern", "minItems", "maxItems",
            "uniqueItems",
        ],
        openapi: &["style", "explode", "allowReserved"],
        ours: OURS,
        ..PLAIN
    };
    pub(in crate::spec) const BODY: Kind = Kind { name: "a request body", always: &["description", "required", "content"], ..PLAIN };
    pub(in crate::spec) const MEDIA: Kind = Kind {
        name: "a media type",
        always: &["schema", "itemSchema", "example", "examples", "encoding", "description"],
        ..PLAIN
    };
    pub(in crate::spec) const ENCODING: Kind = Kind {
        name: "an encoding",
        always: &["contentType", "headers", "style", "explode", "allowReserved"],
        ..PLAIN
    };
    pub(in crate::spec) const EXAMPLE: Kind = Kind {
        name: "an example",
        always: &["summary", "description", "value", "externalValue", "dataValue", "serializedValue"],
        ..PLAIN
    };
    pub(in crate::spec) const RESPONSE: Kind = Kind {
        name: "a response",
        always: &["description", "summary", "headers"],
        swagger: &["schema", "examples"],
        openapi: &["content", "links"],
        ..PLAIN
    };
    pub(in crate::spec) const SCHEME: Kind = Kind {
        name: "a security scheme",
        always: &["type", "description", "name", "in", "scheme", "bearerFormat", "deprecated"],
        swagger: &["flow", "authorizationUrl", "tokenUrl", "scopes"],
        openapi: &["flows", "openIdConnectUrl", "oauth2MetadataUrl"],
        ..PLAIN
    };
    pub(in crate::spec) const DISCRIMINATOR: Kind = Kind {
        name: "a discriminator",
        always: &["propertyName", "mapping", "defaultMapping"],
        ..PLAIN
    };
    pub(in crate::spec) const XML: Kind = Kind {
        name: "`xml`",
        always: &["name", "namespace", "prefix", "attribute", "wrapped", "nodeType"],
        ..PLAIN
    };
    pub(in crate::spec) const SCHEMA: Kind = Kind {
        name: "a schema",
        always: &[
            "type", "description", "$ref", "properties", "example", "required", "format", "items", "enum", "nullable",
            "title", "default", "allOf", "oneOf", "anyOf", "readOnly", "writeOnly", "additionalProperties", "minimum",
            "maximum", "minLength", "maxLength", "pattern", "minItems", "maxItems", "not", "if", "then", "else",
            "const", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "prefixItems", "additionalItems",
            "uniqueItems", "contains", "minContains", "maxContains", "unevaluatedItems", "patternProperties",
            "propertyNames", "minProperties", "maxProperties", "dependentRequired", "dependentSchemas",
            "dependencies", "unevaluatedProperties", "discriminator", "deprecated", "examples", "xml", "externalDocs",
            "contentMediaType", "contentEncoding", "contentSchema", "definitions", "$defs", "$id", "$schema",
            "$comment", "$anchor", "$dynamicRef", "$dynamicAnchor", "$vocabulary",
        ],
        ours: OURS,
        ..PLAIN
    };
}

impl Lowerer<'_> {
    pub(super) fn check_keys(&mut self, object: &Object<'_>, kind: &Kind) {
        let is_swagger = self.version == Version::Swagger;
        let (own, other) = if is_swagger { (kind.swagger, kind.openapi) } else { (kind.openapi, kind.swagger) };
        for (key, layer) in object.keys() {
            if key.starts_with("x-") {
                self.unread.meet_key(key, &layer.location);
                let is_for_tables = self.options.tables && kind.name != SCHEMA.name && TABLE_KEYS.contains(&key);
                if let Some((message, help)) =
                    check_extension(key, kind).or_else(|| is_for_tables.then(|| misplaced(key, kind, "a schema")))
                {
                    self.report.warn(&layer.location.child(key), message, help);
                }
                continue;
            }
            if kind.always.contains(&key) || own.contains(&key) {
                continue;
            }
            let known = kind.always.iter().chain(own).chain(kind.ours).copied();
            let help = if other.contains(&key) {
                let (theirs, ours) =
                    if is_swagger { ("OpenAPI 3", "Swagger 2.0") } else { ("Swagger 2.0", "OpenAPI 3") };
                format!("that is how {theirs} says it; write it as {ours} does")
            } else if let Some(meant) = nearest(key, known) {
                format!("did you mean `{meant}`?")
            } else if layer.node.get(key).is_some_and(Node::is_null) {
                "if it is the rest of a text, put that in quotes: between `{` and `}`, a comma ends it".to_owned()
            } else {
                "check its indentation, or start it with `x-` if it is a key of your own".to_owned()
            };
            self.report.warn(
                &layer.location.child(key),
                format!("`{key}` is no key of {}, and is ignored", kind.name),
                help,
            );
        }
    }
}

fn misplaced(key: &str, kind: &Kind, places: &str) -> (String, String) {
    (format!("`{key}` has no effect on {}", kind.name), format!("put it on {places}"))
}

/// The message and help for one of our `x-` keys that is misspelt or misplaced.
fn check_extension(key: &str, kind: &Kind) -> Option<(String, String)> {
    if kind.ours.contains(&key) || !key.starts_with("x-r") && !key.starts_with("x-R") && !key.contains("ust") {
        return None;
    }
    let meant = OURS.iter().find(|ours| strsim::osa_distance(&key.to_lowercase(), ours) <= 2)?;
    Some(if *meant == key {
        let places =
            if key == "x-rust-name" { "a schema, a property, a parameter or an operation" } else { "a schema" };
        misplaced(key, kind, places)
    } else {
        (format!("`{key}` is not a key of specbake, and is ignored"), format!("did you mean `{meant}`?"))
    })
}
