//! Which kind of OpenAPI object each node of a document is.
//!
//! That decides what becomes of a `$ref` there, and whether a key is a keyword or a name. A node's role follows from its
//! parent's and its key: in a `Schema`, `properties` is `Many(Schema)`, so a property that is called `example` is a
//! `Schema`, where the keyword `example` is a `Sample`.

use crate::spec::{METHODS, Version};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Spec,
    Components,
    /// A mapping under `components`, or Swagger's equivalent.
    Section,
    /// A mapping or list of one role.
    Many(&'static Role),
    PathItem,
    Operation,
    Callback,
    Parameter,
    Header,
    Body,
    Response,
    Media,
    Encoding,
    Link,
    Scheme,
    Example,
    Schema,
    Discriminator,
    /// A value of a discriminator's `mapping`.
    Mapped,
    /// An example's value, in which a `$ref` to a file is inlined.
    Sample,
    /// Data in which `$ref` means nothing.
    Literal,
    /// Anything else, such as `info` or an `x-` key's value.
    Other,
}

use Role::*;

const SWAGGER_SECTIONS: &[(&str, Role)] =
    &[("definitions", Schema), ("parameters", Parameter), ("responses", Response), ("securityDefinitions", Scheme)];

const SECTIONS: &[(&str, Role)] = &[
    ("schemas", Schema),
    ("parameters", Parameter),
    ("responses", Response),
    ("securitySchemes", Scheme),
    ("requestBodies", Body),
    ("headers", Header),
    ("examples", Example),
    ("links", Link),
    ("callbacks", Callback),
    ("pathItems", PathItem),
    ("mediaTypes", Media),
];

/// The keys under which `version` keeps components, and the role of each.
pub(super) fn sections(version: Version) -> &'static [(&'static str, Role)] {
    if version == Version::Swagger { SWAGGER_SECTIONS } else { SECTIONS }
}

impl Role {
    /// The role of what stands under `key`, which is empty for a list's item.
    pub fn child(self, key: &str, version: Version) -> Self {
        let is_swagger = version == Version::Swagger;
        let is_section = || sections(version).iter().any(|(name, _)| *name == key);
        match (self, key) {
            (Many(PathItem | Response), _) if key.starts_with("x-") => Other,
            (Many(role), _) => *role,
            // Swagger's tuples are a list under `items`.
            (Schema, "") => Schema,
            (Spec, _) if is_swagger && is_section() => Section,
            (Components, _) if is_section() => Section,
            (Spec, "components") if !is_swagger => Components,
            (Spec, "paths" | "webhooks") => Many(&PathItem),
            (Spec, "definitions") => Many(&Schema),
            (PathItem, _) if METHODS.contains(&key) => Operation,
            (PathItem, "additionalOperations") => Many(&Operation),
            (PathItem | Operation, "parameters") => Many(&Parameter),
            (Operation, "requestBody") => Body,
            (Operation, "responses") => Many(&Response),
            (Operation, "callbacks") => Many(&Callback),
            (Callback, _) if !key.starts_with("x-") => PathItem,
            (Parameter | Header | Response | Media, "schema" | "itemSchema" | "items") => Schema,
            (Parameter | Header | Response | Body, "content") => Many(&Media),
            (Response | Encoding, "headers") => Many(&Header),
            (Response, "links") => Many(&Link),
            (Response, "examples") => Many(&Sample),
            (Media, "encoding") => Many(&Encoding),
            (Parameter | Header | Media, "examples") => Many(&Example),
            (Parameter | Header | Media | Schema, "example") | (Schema, "examples") => Sample,
            (Example, "value" | "dataValue") => Sample,
            (Parameter | Header | Schema, "default" | "enum" | "const") => Literal,
            (Link, "parameters" | "requestBody") => Literal,
            (Schema, "discriminator") => Discriminator,
            (Discriminator, "mapping") => Many(&Mapped),
            (Discriminator, "defaultMapping") => Mapped,
            (Schema, "allOf" | "oneOf" | "anyOf" | "prefixItems" | "$defs" | "definitions") => Many(&Schema),
            (Schema, "properties" | "patternProperties" | "dependentSchemas" | "dependencies") => Many(&Schema),
            (Schema, "items" | "additionalItems" | "unevaluatedItems" | "contains" | "contentSchema") => Schema,
            (Schema, "additionalProperties" | "unevaluatedProperties" | "propertyNames") => Schema,
            (Schema, "not" | "if" | "then" | "else") => Schema,
            _ => Other,
        }
    }
}
