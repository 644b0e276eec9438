//! The planned tables, as plain data. They mirror the runtime's `database::layout`.

use serde_json::Value;

use crate::diagnostic::Location;
use crate::plan::models::compiled::CompiledId;
use crate::plan::models::{TypeId, TypeUse};
pub(crate) use crate::tables::{ColumnType, OnDelete};

/// Every table of a spec.
#[derive(Debug)]
pub(crate) struct Database {
    /// `info.title` and `info.version`, which a migration records.
    pub title: String,
    pub version: String,
    pub entities: Vec<Entity>,
    /// The enums in columns, which can stand in a filter.
    pub enums: Vec<FilterEnum>,
}

/// An enum that converts to SeaORM's `Value`.
#[derive(Debug)]
pub(crate) struct FilterEnum {
    pub id: TypeId,
    /// The method that gives what is stored.
    pub accessor: &'static str,
}

/// One table, and its module.
#[derive(Debug)]
pub(crate) struct Entity {
    /// The key of its schema.
    pub schema: String,
    /// Its `x-table`, or its schema if `build.rs` made it a table.
    pub at: Location,
    pub module: String,
    /// In SQL.
    pub name: String,
    /// The SQL names that it may still have in a database.
    pub renamed_from: Vec<String>,
    pub docs: String,
    pub model: TypeId,
    pub columns: Vec<Column>,
    /// Positions in `columns`, as are all other lists of columns.
    pub primary_key: Vec<usize>,
    /// The database numbers a row that comes without its key.
    pub is_numbered: bool,
    pub indexes: Vec<Index>,
    pub foreign_keys: Vec<ForeignKey>,
    pub relations: Vec<Relation>,
    /// The properties that have no column.
    pub left_out: Vec<String>,
    /// Those of them that a response has.
    pub parts: Vec<Part>,
    /// A row alone makes a response: no part is required.
    pub row_makes_model: bool,
    /// The name and value of a discriminator that has one value, and so needs no column.
    pub tag: Option<(String, Value)>,
    /// The column for undeclared properties.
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
    /// The SQL names that it may still have in a database.
    pub renamed_from: Vec<String>,
    /// In the Rust struct `Model`.
    pub field: String,
    /// In the Rust enum `Column`.
    pub variant: String,
    pub docs: String,
    pub ty: ColumnType,
    pub form: Form,
    pub is_nullable: bool,
    pub absent: Absent,
    pub is_write_only: bool,
    pub default: Option<Value>,
    /// What a migration gives the rows that have no value for it.
    pub backfill: Option<Value>,
    /// The values of its enum, which its `CHECK` allows. Empty if it has none.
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
pub(crate) struct Index {
    pub columns: Vec<usize>,
    pub is_unique: bool,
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
    /// Set if `Related<other::Entity>` follows this relation.
    pub related: Option<Related>,
    /// The name of its `Linked` type. SeaORM needs one to join a table to itself.
    pub link: Option<String>,
}

/// How `Related` is implemented.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Related {
    /// With SeaORM's own query.
    OtherTable,
    /// With the runtime's query, since SeaORM's cannot join a table to itself.
    SameTable,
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
    /// The columns that its properties fill.
    pub columns: Vec<usize>,
    /// Its properties that fill none.
    pub ignored: Vec<String>,
    /// The table's own rules, for a model of another schema.
    pub rules: Option<CompiledId>,
}
