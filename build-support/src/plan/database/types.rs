//! The planned tables, as plain data. They mirror the runtime's `database::layout`.

use serde_json::Value;

use super::settings::{ColumnType, OnDelete};
use crate::diagnostic::Location;
use crate::plan::models::compiled::CompiledId;
use crate::plan::models::{TypeId, TypeUse};

/// Every table of a spec.
#[derive(Debug)]
pub(crate) struct Database {
    pub entities: Vec<Entity>,
    /// The enums in columns, which can stand in a filter.
    pub enums: Vec<(TypeId, ColumnType)>,
}

/// One table, and its module.
#[derive(Debug)]
pub(crate) struct Entity {
    /// The key of its schema.
    pub schema: String,
    pub module: String,
    /// In SQL.
    pub name: String,
    pub docs: String,
    pub model: TypeId,
    pub columns: Vec<Column>,
    /// Positions in `columns`, as are all other lists of columns.
    pub primary_key: Vec<usize>,
    pub is_numbered: bool,
    /// Each with whether it is unique.
    pub indexes: Vec<(Vec<usize>, bool)>,
    pub foreign_keys: Vec<ForeignKey>,
    pub relations: Vec<Relation>,
    /// The properties that have no column.
    pub left_out: Vec<String>,
    /// Those of them that a response has.
    pub parts: Vec<Part>,
    /// A row alone makes a response: no part is required.
    pub is_whole: bool,
    pub tag: Option<(String, Value)>,
    pub extra: Option<usize>,
    pub sources: Vec<Source>,
}

#[derive(Debug)]
pub(crate) struct Column {
    /// What the settings call it: its property, or the name that it was added under.
    pub key: String,
    pub is_property: bool,
    /// In SQL.
    pub name: String,
    pub field: String,
    pub variant: String,
    pub docs: String,
    pub ty: ColumnType,
    pub form: Form,
    pub is_nullable: bool,
    pub absent: Absent,
    pub is_write_only: bool,
    pub default: Option<Value>,
    pub choices: Vec<Value>,
    pub at: Location,
}

/// The runtime's `Form` of the same name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Text,
    Base64,
    File,
    Other,
}

/// The runtime's `Absent` of the same name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Absent {
    Never,
    IfNull,
    MaybeIfNull,
    MaybeIfDefault,
}

#[derive(Debug)]
pub(crate) struct ForeignKey {
    pub columns: Vec<usize>,
    /// An index into the entities.
    pub target: usize,
    pub on_delete: OnDelete,
}

/// A variant of `Relation`.
#[derive(Debug)]
pub(crate) struct Relation {
    pub variant: String,
    /// The entity at the other end.
    pub other: usize,
    pub kind: RelationKind,
    /// It is the plain way to `other`, and so gets `Related`.
    pub is_related: bool,
}

#[derive(Debug)]
pub(crate) enum RelationKind {
    /// By this foreign key of the entity's own.
    BelongsTo(usize),
    /// The reverse of the other entity's variant.
    Has { variant: String, is_unique: bool },
}

/// An argument of `to_model`.
#[derive(Debug)]
pub(crate) struct Part {
    pub name: String,
    pub property: String,
    pub ty: TypeId,
    pub via: Option<TypeId>,
    pub is_optional: bool,
}

/// A model that converts to the `ActiveModel`.
#[derive(Debug)]
pub(crate) struct Source {
    pub model: TypeUse,
    pub columns: Vec<usize>,
    pub ignored: Vec<String>,
    /// The table's own rules, for a model of another schema.
    pub rules: Option<CompiledId>,
}
