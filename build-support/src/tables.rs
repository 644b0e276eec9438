//! Tables declared or changed from `build.rs`, with [`Builder::table`](crate::Builder::table).
//!
//! These types say what `x-table` and `x-column` say in a spec.

use serde_json::Value;

use crate::diagnostic::Location;

/// Makes a schema a table, or changes the one that its `x-table` declares.
///
/// What is set here wins over the spec. Columns go by the names of their properties.
///
/// ```
/// use specbake_build::tables::{Column, ColumnType, Table};
///
/// let users = Table::new("User")
///     .name("users")
///     .primary_key(["id"])
///     .column("email", Column::new().unique(true))
///     .leave_out("password")
///     .add_column("passwordHash", Column::new().column_type(ColumnType::Text));
/// ```
#[derive(Debug, Clone, Default)]
#[must_use = "give it to `Builder::table`"]
pub struct Table {
    pub(crate) schema: String,
    pub(crate) name: Option<String>,
    pub(crate) renamed_from: Vec<String>,
    pub(crate) private: Option<bool>,
    pub(crate) primary_key: Option<Vec<String>>,
    pub(crate) columns: Vec<(String, Column)>,
    pub(crate) added: Vec<(String, Column)>,
    pub(crate) unique: Vec<Vec<String>>,
    pub(crate) index: Vec<Vec<String>>,
    pub(crate) foreign_keys: Vec<ForeignKey>,
    pub(crate) convert_from: Vec<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct ForeignKey {
    pub columns: Vec<String>,
    pub schema: String,
    pub on_delete: OnDelete,
    pub at: Option<Location>,
}

fn owned(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

impl Table {
    /// The table of the schema with this key under `components.schemas` or `definitions`.
    pub fn new(schema: impl Into<String>) -> Self {
        Self { schema: schema.into(), ..Self::default() }
    }

    /// Its name in SQL. The default is the schema's key in snake_case.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// A name that it had before, in SQL or as a schema. A migration renames a table of that name.
    ///
    /// Call it once for each former name.
    pub fn renamed_from(mut self, name: impl Into<String>) -> Self {
        self.renamed_from.push(name.into());
        self
    }

    /// Whether it is no part of the API. Its schema is then left out of the served document, and has no GraphQL type.
    pub fn private(mut self, on: bool) -> Self {
        self.private = Some(on);
        self
    }

    /// The columns of the primary key, in order.
    pub fn primary_key(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.primary_key = Some(owned(columns));
        self
    }

    /// Changes the column of a property.
    pub fn column(mut self, property: impl Into<String>, column: Column) -> Self {
        self.columns.push((property.into(), Column { stored: Some(true), ..column }));
        self
    }

    /// Gives a property no column.
    pub fn leave_out(mut self, property: impl Into<String>) -> Self {
        self.columns.push((property.into(), Column { stored: Some(false), ..Column::new() }));
        self
    }

    /// Adds a column that no model has. It needs a [type](Column::column_type).
    pub fn add_column(mut self, name: impl Into<String>, column: Column) -> Self {
        self.added.push((name.into(), column));
        self
    }

    /// Makes these columns unique together.
    pub fn unique(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.unique.push(owned(columns));
        self
    }

    /// Indexes these columns together.
    pub fn index(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.index.push(owned(columns));
        self
    }

    /// Makes these columns refer to the primary key of the table of `schema`.
    pub fn foreign_key(
        mut self,
        columns: impl IntoIterator<Item = impl Into<String>>,
        schema: impl Into<String>,
        on_delete: OnDelete,
    ) -> Self {
        self.foreign_keys.push(ForeignKey { columns: owned(columns), schema: schema.into(), on_delete, at: None });
        self
    }

    /// Lets the models of another schema, such as `NewNote`, convert to this table's `ActiveModel`.
    pub fn convert_from(mut self, schema: impl Into<String>) -> Self {
        self.convert_from.push(schema.into());
        self
    }

    /// Adds the settings of `later`, which win where both have one.
    pub(crate) fn merge(&mut self, later: Self) {
        self.name = later.name.or(self.name.take());
        self.renamed_from.extend(later.renamed_from);
        self.private = later.private.or(self.private);
        self.primary_key = later.primary_key.or(self.primary_key.take());
        self.columns.extend(later.columns);
        for (name, column) in later.added {
            match self.added.iter_mut().find(|(known, _)| *known == name) {
                Some((_, earlier)) => earlier.merge(column),
                None => self.added.push((name, column)),
            }
        }
        self.unique.extend(later.unique);
        self.index.extend(later.index);
        self.foreign_keys.extend(later.foreign_keys);
        self.convert_from.extend(later.convert_from);
    }
}

/// What `x-column` says, for [`Table::column`] and [`Table::add_column`].
#[derive(Debug, Clone, Default)]
#[must_use = "give it to a `Table`"]
pub struct Column {
    /// Where the spec says this. Settings from `build.rs` have no place.
    pub(crate) at: Option<Location>,
    /// `Some(false)` if the property is to have no column.
    pub(crate) stored: Option<bool>,
    pub(crate) name: Option<String>,
    pub(crate) renamed_from: Vec<String>,
    pub(crate) column_type: Option<ColumnType>,
    pub(crate) unique: Option<bool>,
    pub(crate) index: Option<bool>,
    pub(crate) references: Option<(String, OnDelete)>,
    pub(crate) nullable: Option<bool>,
    pub(crate) default: Option<Value>,
    pub(crate) backfill: Option<Value>,
}

impl Column {
    /// A column with nothing changed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Its name in SQL. The default is the property's name in snake_case.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// A name that it had before, in SQL or as a property. A migration renames a column of that name.
    ///
    /// Call it once for each former name.
    pub fn renamed_from(mut self, name: impl Into<String>) -> Self {
        self.renamed_from.push(name.into());
        self
    }

    /// The value, as it would be written in JSON, that a migration gives to existing rows when it adds this column or
    /// makes it NOT NULL. Unlike a default, it does not apply to new rows.
    pub fn backfill(self, value: impl Into<Value>) -> Self {
        Self { backfill: Some(value.into()), ..self }
    }

    /// Its type, in place of the one that the schema gives.
    pub fn column_type(self, column_type: ColumnType) -> Self {
        Self { column_type: Some(column_type), ..self }
    }

    /// Whether no two rows may have the same value.
    pub fn unique(self, on: bool) -> Self {
        Self { unique: Some(on), ..self }
    }

    /// Whether it has an index.
    pub fn index(self, on: bool) -> Self {
        Self { index: Some(on), ..self }
    }

    /// Makes it refer to the primary key of the table of `schema`.
    pub fn references(self, schema: impl Into<String>, on_delete: OnDelete) -> Self {
        Self { references: Some((schema.into(), on_delete)), ..self }
    }

    /// Whether an added column may be NULL. By default it may not.
    pub fn nullable(self, on: bool) -> Self {
        Self { nullable: Some(on), ..self }
    }

    /// The default of an added column, as it would be written in JSON.
    pub fn default_value(self, value: impl Into<Value>) -> Self {
        Self { default: Some(value.into()), ..self }
    }

    /// Adds the settings of `later`, which win where both have one.
    pub(crate) fn merge(&mut self, later: Self) {
        let earlier = std::mem::take(self);
        *self = Self {
            at: later.at.or(earlier.at),
            stored: later.stored.or(earlier.stored),
            name: later.name.or(earlier.name),
            column_type: later.column_type.or(earlier.column_type),
            unique: later.unique.or(earlier.unique),
            index: later.index.or(earlier.index),
            references: later.references.or(earlier.references),
            nullable: later.nullable.or(earlier.nullable),
            default: later.default.or(earlier.default),
            backfill: later.backfill.or(earlier.backfill),
            renamed_from: [earlier.renamed_from, later.renamed_from].concat(),
        };
    }
}

/// The type of a column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnType {
    /// `bool`.
    Boolean,
    /// `i16`.
    SmallInt,
    /// `i32`.
    Integer,
    /// `i64`.
    BigInt,
    /// `f32`.
    Real,
    /// `f64`.
    Double,
    /// `String`. A value that is not a string is kept as JSON text.
    Text,
    /// `String`, of at most this many characters.
    Varchar(u32),
    /// `Uuid`.
    Uuid,
    /// `Date`.
    Date,
    /// `DateTime`: an instant, to the microsecond.
    Timestamp,
    /// `Vec<u8>`.
    Bytes,
    /// `Value`.
    Json,
}

/// What becomes of a row when the one that it refers to is deleted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnDelete {
    /// The deletion is refused.
    Restrict,
    /// It is deleted too.
    Cascade,
    /// Its reference is cleared.
    SetNull,
}
