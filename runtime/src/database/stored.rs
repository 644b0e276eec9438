//! A table's layout in SQL's own terms: names, types and literals as text.
//!
//! The spec's tables and the database's are both put in this form, so that they can be compared.

use sea_orm::DbErr;

use super::ddl::{Dialect, index_name};
use super::layout::{self, Table};
use crate::schema::Json;

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Layout {
    pub name: String,
    pub columns: Vec<Column>,
    pub primary_key: Vec<String>,
    pub indexes: Vec<Index>,
    pub foreign_keys: Vec<ForeignKey>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Column {
    pub name: String,
    /// As the dialect writes it, in lower case.
    pub ty: String,
    pub is_nullable: bool,
    /// It is the primary key, and the database numbers a row that comes without it.
    pub is_numbered: bool,
    /// An SQL expression.
    pub default: Option<String>,
    /// The SQL literals that its `CHECK` allows. Empty if it has none.
    pub choices: Vec<String>,
    /// The SQL literal for existing rows that have no value. Only the spec has this.
    pub backfill: Option<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Index {
    pub name: String,
    pub columns: Vec<String>,
    pub is_unique: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct ForeignKey {
    pub columns: Vec<String>,
    /// The table that is referred to.
    pub table: String,
    /// The columns that are referred to.
    pub key: Vec<String>,
    /// In SQL, such as `SET NULL`.
    pub on_delete: String,
}

impl Layout {
    /// The layout that the spec asks for.
    pub fn of(table: &Table, dialect: Dialect) -> Result<Self, DbErr> {
        let owned = |names: &[&str]| names.iter().map(|name| (*name).to_owned()).collect::<Vec<_>>();
        let index = |index: &layout::Index| Index::new(table.name, owned(index.columns), index.is_unique);
        let foreign_key = |key: &layout::ForeignKey| ForeignKey {
            columns: owned(key.columns),
            table: key.table.to_owned(),
            key: owned(key.key),
            on_delete: key.on_delete.to_owned(),
        };
        Ok(Self {
            name: table.name.to_owned(),
            columns: table.columns.iter().map(|column| Column::of(table, column, dialect)).collect::<Result<_, _>>()?,
            primary_key: owned(table.primary_key),
            indexes: table.indexes.iter().map(index).collect(),
            foreign_keys: table.foreign_keys.iter().map(foreign_key).collect(),
        })
    }

    pub fn column(&self, name: &str, dialect: Dialect) -> Option<&Column> {
        self.columns.iter().find(|column| dialect.same_name(&column.name, name))
    }
}

impl Column {
    fn of(table: &Table, column: &layout::Column, dialect: Dialect) -> Result<Self, DbErr> {
        let literal = |json: &Json| match column.constant(json) {
            Ok(value) => Ok(dialect.literal(&value)),
            Err(detail) => {
                Err(DbErr::Migration(format!("the default or enum of `{}`.`{}` {detail}", table.name, column.name)))
            }
        };
        let is_numbered = table.is_numbered && table.primary_key == [column.name];
        Ok(Self {
            name: column.name.to_owned(),
            // SQLite numbers a key only if its type is exactly this.
            ty: if is_numbered && dialect == Dialect::Sqlite {
                "integer".into()
            } else {
                dialect.type_name(column.storage)
            },
            is_nullable: column.is_nullable,
            is_numbered,
            default: column.default.as_ref().map(literal).transpose()?,
            choices: column.choices.iter().map(literal).collect::<Result<_, _>>()?,
            backfill: column.backfill.as_ref().map(literal).transpose()?,
        })
    }

    /// The literal that existing rows get when this column is added, or becomes NOT NULL.
    pub fn fill(&self) -> Option<&str> {
        self.backfill.as_deref().or(self.default.as_deref())
    }
}

impl Index {
    /// An index of `table`, with the name that specbake gives it.
    pub fn new(table: &str, columns: Vec<String>, is_unique: bool) -> Self {
        Self { name: index_name(table, &columns, if is_unique { "key" } else { "idx" }), columns, is_unique }
    }
}
