//! The descriptors of GraphQL types: the statics that generated code holds, and that the rest of this module reads.

use std::borrow::Cow;

use crate::model::internal::Pick;
use crate::schema::{Json, Schema};

/// A model, or the marker of a checked one, that a resolver can return.
pub trait Output {
    const TY: &'static Ty;
}

/// A model, or the marker of a checked one, that a resolver can take.
pub trait Input {
    const TY: &'static Ty;
}

/// A type where it is used. Unlike GraphQL's own, it is not null unless it says so.
pub enum Ty {
    Leaf(Leaf),
    Named(&'static Definition),
    List(&'static Ty),
    Nullable(&'static Ty),
}

/// A scalar.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Leaf {
    Boolean,
    Int,
    BigInt,
    Float,
    /// A number of a user's type. It is a `String` of its digits, since a `Float` would round it.
    Digits,
    String,
    Date,
    DateTime,
    Uuid,
    Json,
}

/// A named type.
pub struct Definition {
    pub name: &'static str,
    pub docs: &'static str,
    /// The module of its spec, which tells it from another spec's type of the same name.
    pub owner: &'static str,
    pub kind: Kind,
}

pub enum Kind {
    Enum(&'static [Choice]),
    Object(&'static [Field]),
    /// Each member is an object or another union.
    Union(&'static Pick, &'static [&'static Definition]),
    /// An input object. If it is a variant of a tagged union, the property and value of its tag, which has no field.
    Input(&'static [Field], Option<(&'static str, Json)>),
    /// A union as input: an object with a field for each variant, of which exactly one is given.
    OneOf(&'static Pick, &'static [Field]),
}

/// A value of an enum.
pub struct Choice {
    pub name: &'static str,
    /// As JSON has it.
    pub value: &'static str,
    pub docs: &'static str,
}

pub struct Field {
    pub name: &'static str,
    pub source: Source,
    pub ty: Ty,
    pub docs: &'static str,
    pub default: Option<Json>,
    pub is_deprecated: bool,
    /// It is kept out of async-graphql's logs.
    pub is_secret: bool,
}

/// The part of a JSON value that a field stands for.
#[derive(Clone, Copy)]
pub enum Source {
    Property(&'static str),
    /// The properties that no other field has.
    Rest,
    /// The value itself, as for a variant of a union.
    Whole,
    /// The value itself, if it matches this branch of an `anyOf`.
    Branch(&'static Schema),
    /// No part. It is the placeholder of an empty struct, since a GraphQL object needs a field.
    Nothing,
}

impl Choice {
    pub const fn new(name: &'static str, value: &'static str, docs: &'static str) -> Self {
        Self { name, value, docs }
    }
}

impl Field {
    pub const fn new(name: &'static str, source: Source, ty: Ty, docs: &'static str) -> Self {
        Self { name, source, ty, docs, default: None, is_deprecated: false, is_secret: false }
    }

    pub const fn or(self, default: Json) -> Self {
        Self { default: Some(default), ..self }
    }

    pub const fn deprecated(self) -> Self {
        Self { is_deprecated: true, ..self }
    }

    pub const fn secret(self) -> Self {
        Self { is_secret: true, ..self }
    }
}

impl Leaf {
    /// Where async-graphql has a scalar of the same meaning, its name is used, so that a schema has only one of them.
    pub fn name(self) -> &'static str {
        match self {
            Self::Boolean => "Boolean",
            Self::Int => "Int",
            Self::BigInt => "BigInt",
            Self::Float => "Float",
            Self::String | Self::Digits => "String",
            Self::Date => "Date",
            Self::DateTime => "DateTime",
            Self::Uuid => "UUID",
            Self::Json => "JSON",
        }
    }
}

impl Ty {
    /// As GraphQL writes it, but without the final `!`: `[Int!]`.
    pub fn name(&self) -> Cow<'static, str> {
        match self {
            Self::Leaf(leaf) => leaf.name().into(),
            Self::Named(definition) => definition.name.into(),
            Self::List(item) => format!("[{}]", item.qualified_name()).into(),
            Self::Nullable(inner) => inner.name(),
        }
    }

    /// As GraphQL writes it: `[Int!]!`.
    pub fn qualified_name(&self) -> String {
        format!("{}{}", self.name(), if matches!(self, Self::Nullable(_)) { "" } else { "!" })
    }
}
