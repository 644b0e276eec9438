//! Entries of async-graphql's registry, made by its own derive macros, for `registry` to copy and fill in.
//!
//! Those structs are hidden from async-graphql's documentation, and its patch releases have added fields to
//! them. A struct literal here would then stop every user's build. A copy of a derived entry has whatever
//! fields the installed version has, each at its usual value.

use async_graphql::registry::{Deprecation, MetaEnumValue, MetaField, MetaInputValue, MetaType, Registry};
use async_graphql::{Enum, InputObject, SimpleObject, Union};

#[derive(Enum, Clone, Copy, PartialEq, Eq)]
enum BlankEnum {
    Value,
}

#[derive(SimpleObject)]
struct BlankObject {
    #[graphql(deprecation)]
    field: bool,
}

#[derive(InputObject)]
struct BlankInput {
    field: bool,
}

#[derive(Union)]
enum BlankUnion {
    Member(BlankObject),
}

/// One entry of each kind.
pub(super) struct Blanks {
    pub scalar: MetaType,
    pub enumeration: MetaType,
    pub object: MetaType,
    pub input: MetaType,
    pub union: MetaType,
    pub enum_value: MetaEnumValue,
    pub output_field: MetaField,
    pub input_field: MetaInputValue,
    /// `@deprecated`, with no reason.
    pub deprecated: Deprecation,
}

impl Blanks {
    /// It is `None` only if a derive macro registers another kind of type than it is named for.
    pub fn new() -> Option<Self> {
        let mut registry = Registry::default();
        let (enumeration, object) =
            (registry.create_fake_output_type::<BlankEnum>(), registry.create_fake_output_type::<BlankObject>());
        let input = registry.create_fake_input_type::<BlankInput>();
        let (MetaType::Enum { enum_values, .. }, MetaType::InputObject { input_fields, .. }) = (&enumeration, &input)
        else {
            return None;
        };
        let output_field = object.field_by_name("field")?.clone();
        Some(Self {
            enum_value: enum_values.values().next()?.clone(),
            input_field: input_fields.values().next()?.clone(),
            deprecated: output_field.deprecation.clone(),
            output_field,
            scalar: registry.create_fake_output_type::<bool>(),
            union: registry.create_fake_output_type::<BlankUnion>(),
            enumeration,
            object,
            input,
        })
    }
}
