//! The statics in which generated code describes its tables: their layouts, and how columns map to properties.

use sea_orm::Value;

use super::cell;
use crate::schema::{Json, Schema};
use crate::tape::Tape;

/// All tables of one spec.
#[derive(Debug)]
pub struct Tables {
    /// The path of the generated module, `info.title` and `info.version`. They tell the specs in one database apart.
    pub module: &'static str,
    pub title: &'static str,
    pub version: &'static str,
    pub tables: &'static [&'static Table],
}

#[derive(Debug)]
pub struct Table {
    pub name: &'static str,
    /// The names that it may still have in a database.
    pub renamed_from: &'static [&'static str],
    /// In the order of the entity's `Column`.
    pub columns: &'static [Column],
    pub primary_key: &'static [&'static str],
    /// The database numbers a row that comes without its key.
    pub is_numbered: bool,
    pub indexes: &'static [Index],
    pub foreign_keys: &'static [ForeignKey],
    /// The properties that have no column.
    pub left_out: &'static [&'static str],
    /// A discriminator with one value, which needs no column.
    pub tag: Option<(&'static str, Json)>,
    /// The position of the column for undeclared properties.
    pub extra: Option<usize>,
}

impl Table {
    /// Whether the schema names this property, so that it does not belong in the column for undeclared ones.
    pub(super) fn declares(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column.property == Some(name))
            || self.left_out.contains(&name)
            || self.tag.is_some_and(|(tag, _)| tag == name)
    }
}

#[derive(Debug)]
pub struct Column {
    pub name: &'static str,
    /// `None` for a column that no model has.
    pub property: Option<&'static str>,
    pub storage: Storage,
    pub form: Form,
    pub is_nullable: bool,
    pub absent: Absent,
    pub is_write_only: bool,
    pub default: Option<Json>,
    /// The only values allowed, if there are any.
    pub choices: &'static [Json],
    /// The names that it may still have in a database.
    pub renamed_from: &'static [&'static str],
    /// What a migration gives the rows that have no value for it.
    pub backfill: Option<Json>,
}

impl Column {
    pub const fn new(name: &'static str, property: Option<&'static str>, storage: Storage, form: Form) -> Self {
        let absent = Absent::Never;
        Self {
            name,
            property,
            storage,
            form,
            is_nullable: false,
            absent,
            is_write_only: false,
            default: None,
            choices: &[],
            renamed_from: &[],
            backfill: None,
        }
    }

    /// A constant of the spec, as this column holds it.
    pub(super) fn constant(&self, json: &Json) -> Result<Value, String> {
        let mut tape = Tape::new();
        tape.push_json(json);
        cell::store(self, tape.root())
    }
}

/// The type of a column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Boolean,
    SmallInt,
    Integer,
    BigInt,
    Real,
    Double,
    Text,
    Varchar(u32),
    Uuid,
    Date,
    Timestamp,
    Bytes,
    Json,
}

/// What a property's value is, where the column's type does not tell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text,
    Base64,
    File,
    /// Anything but a string. A text column holds it as JSON.
    Other,
}

/// Which stored value means that the property is absent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Absent {
    Never,
    /// NULL, since the property cannot be `null`.
    IfNull,
    /// NULL, but only if reading it as `null` breaks a rule across fields, such as `maxProperties`.
    MaybeIfNull,
    /// The default, but only if reading it as a value breaks a rule across fields.
    MaybeIfDefault,
}

#[derive(Debug)]
pub struct Index {
    pub columns: &'static [&'static str],
    pub is_unique: bool,
}

#[derive(Debug)]
pub struct ForeignKey {
    pub columns: &'static [&'static str],
    pub table: &'static str,
    pub key: &'static [&'static str],
    /// In SQL.
    pub on_delete: &'static str,
}

/// A model that converts to rows of a table.
#[derive(Debug)]
pub struct Source {
    /// The positions of the columns that its properties fill.
    pub columns: &'static [usize],
    /// Its properties that fill none.
    pub ignored: &'static [&'static str],
    /// The table's schema, if the model has another, whose rules may be looser.
    pub rules: Option<&'static Schema>,
}

/// The default of a column, for SeaORM's own tools. `create_missing` reports one that cannot be stored.
pub fn default_of(table: &Table, position: usize) -> Value {
    let column = &table.columns[position];
    column.default.and_then(|default| column.constant(&default).ok()).unwrap_or_else(|| cell::null(column.storage))
}
