//! Schemas, in the terms of JSON Schema 2020-12 whatever the spec's version.

use serde_json::{Number, Value};
use specbake::__private::Kinds;

use crate::diagnostic::Location;

/// An index into [`Spec::schemas`](super::Spec::schemas).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SchemaId(pub usize);

/// One schema object. `true` is a schema with no keywords, and `false` one whose `kinds` are none.
///
/// A place in a file has one id however often it is referred to, except that a schema which
/// reaches a `$dynamicRef` has one for each scope that resolves it differently.
#[derive(Debug, Clone)]
pub struct Schema {
    pub location: Location,
    /// For a `$ref` target that is not a component: its last key, or else its file's stem.
    pub referred_as: Option<String>,
    pub notes: Annotations,
    /// `type`, as written or inferred.
    pub kinds: Option<Kinds>,
    /// `null` is accepted whatever the other keywords say: `nullable` and `x-nullable`.
    pub nullable: bool,
    /// `enum` and `const`; with both, the values that they share.
    pub values: Option<Vec<Value>>,
    /// The values that an open enum lists. They are no rule: it accepts others too.
    pub known_values: Option<Vec<Value>>,
    /// With `Builder::lenient`: the schema says that it may be `null`, but its `enum` does not list `null`.
    pub has_unlisted_null: bool,
    /// `format`. Other notations of raw bytes are `binary` here, and those of base64 are `byte`.
    pub format: Option<String>,
    pub number: NumberRules,
    pub string: StringRules,
    pub array: ArrayRules,
    pub object: ObjectRules,
    /// The targets of `$ref` and `$dynamicRef`.
    pub references: Vec<SchemaId>,
    pub all_of: Vec<SchemaId>,
    pub one_of: Vec<SchemaId>,
    pub any_of: Vec<SchemaId>,
    pub not: Option<SchemaId>,
    pub condition: Option<Condition>,
    pub discriminator: Option<Discriminator>,
}

/// The keywords that refuse nothing.
#[derive(Debug, Clone, Default)]
pub struct Annotations {
    pub title: Option<String>,
    pub description: Option<String>,
    pub default: Option<Value>,
    /// `example` and `examples`.
    pub examples: Vec<Example>,
    pub deprecated: bool,
    pub read_only: bool,
    pub write_only: bool,
    pub xml: Option<Xml>,
    /// `x-rust-name`, known to be an identifier.
    pub rust_name: Option<String>,
    /// `x-rust-type`, known to parse as a type.
    pub rust_type: Option<String>,
    /// What other tools' keys say of the values of `enum`. A value may have several entries, and the first wins.
    pub constants: Vec<ConstantNotes>,
    /// Every other `x-` key, as written.
    pub extensions: Vec<(String, Value)>,
}

/// The name or description of one value of an enum.
#[derive(Debug, Clone)]
pub struct ConstantNotes {
    pub value: Value,
    /// As written, in any case and with any characters.
    pub name: Option<String>,
    pub description: Option<String>,
}

/// An example value, which may well break its schema.
#[derive(Debug, Clone)]
pub struct Example {
    pub location: Location,
    /// Its key, if it is in the `examples` of a media type or a parameter.
    pub name: Option<String>,
    pub value: Value,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct NumberRules {
    pub minimum: Option<Number>,
    pub maximum: Option<Number>,
    pub exclusive_minimum: Option<Number>,
    pub exclusive_maximum: Option<Number>,
    /// Greater than zero.
    pub multiple_of: Option<Number>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct StringRules {
    pub min_length: Option<u64>,
    pub max_length: Option<u64>,
    /// As written, and not yet checked.
    pub pattern: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ArrayRules {
    pub prefix_items: Vec<SchemaId>,
    pub items: Option<SchemaId>,
    pub min_items: Option<u64>,
    pub max_items: Option<u64>,
    pub unique_items: bool,
    pub contains: Option<Contains>,
    pub unevaluated_items: Option<SchemaId>,
}

/// `contains`, with `minContains` and `maxContains`.
#[derive(Debug, Clone, PartialEq)]
pub struct Contains {
    pub schema: SchemaId,
    pub min: u64,
    pub max: Option<u64>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ObjectRules {
    /// In the order written.
    pub properties: Vec<(String, SchemaId)>,
    pub pattern_properties: Vec<(String, SchemaId)>,
    pub additional_properties: Option<SchemaId>,
    pub required: Vec<String>,
    pub property_names: Option<SchemaId>,
    pub min_properties: Option<u64>,
    pub max_properties: Option<u64>,
    pub dependent_required: Vec<(String, Vec<String>)>,
    pub dependent_schemas: Vec<(String, SchemaId)>,
    pub unevaluated_properties: Option<SchemaId>,
}

/// `if`, `then` and `else`.
#[derive(Debug, Clone)]
pub struct Condition {
    pub test: SchemaId,
    pub then: Option<SchemaId>,
    pub otherwise: Option<SchemaId>,
}

#[derive(Debug, Clone)]
pub struct Discriminator {
    pub property: String,
    /// Only what is written out: `mapping`, and Swagger's `x-discriminator-value` on children.
    pub mapping: Vec<(String, SchemaId)>,
    /// `defaultMapping`: the schema for an absent or unknown tag.
    pub fallback: Option<SchemaId>,
}

/// The `xml` object.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Xml {
    pub name: Option<String>,
    pub namespace: Option<String>,
    pub prefix: Option<String>,
    /// `nodeType`; `attribute: true` is `Attribute` and `wrapped: true` is `Element`.
    pub node: Option<specbake::__private::XmlNode>,
}

impl Schema {
    /// The schema `true`.
    pub fn any(location: Location) -> Self {
        Self {
            location,
            referred_as: None,
            notes: Annotations::default(),
            kinds: None,
            nullable: false,
            values: None,
            known_values: None,
            has_unlisted_null: false,
            format: None,
            number: NumberRules::default(),
            string: StringRules::default(),
            array: ArrayRules::default(),
            object: ObjectRules::default(),
            references: Vec::new(),
            all_of: Vec::new(),
            one_of: Vec::new(),
            any_of: Vec::new(),
            not: None,
            condition: None,
            discriminator: None,
        }
    }
}
