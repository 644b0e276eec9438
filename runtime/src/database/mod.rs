//! Database tables, on SeaORM.
//!
//! With `Builder::tables(true)`, each schema marked `x-table` gets an entity in the generated
//! `tables` module. This module has what those entities share, and the [`Plan`] of a migration.

mod catalog;
pub(crate) mod cell;
mod create;
mod ddl;
#[allow(missing_docs, reason = "reached only through `__private`")]
mod layout;
mod migrate;
mod read;
mod record;
mod relation;
mod session;
mod stored;
mod write;

use std::fmt;

pub use migrate::{Plan, Step};
pub use sea_orm;

use crate::model::public::{Checked, Rule};
use crate::schema::Invalid;

/// What generated code calls.
pub(crate) mod internal {
    pub use super::create::create_missing;
    pub use super::ddl::statements;
    pub use super::layout::{Absent, Column, ForeignKey, Form, Index, Source, Storage, Table, Tables, default_of};
    pub use super::migrate::{migrate, plan};
    pub use super::read::{part, to_model};
    pub use super::relation::{find_parent, reverse};
    pub use super::write::to_active_model;
    pub use crate::model::internal::Via;
    pub use crate::schema::Json;

    /// For a value that a builder of a row's model has refused.
    pub fn bad_row(table: &'static str) -> impl FnOnce(super::Invalid) -> super::BadRow {
        move |invalid| super::BadRow { table, invalid }
    }
}

/// A row breaks the schema of its table, so it makes no model.
///
/// It never repeats a stored value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BadRow {
    table: &'static str,
    invalid: Invalid,
}

impl BadRow {
    /// The name of the table, in SQL.
    pub fn table(&self) -> &'static str {
        self.table
    }

    /// The rules that the row breaks. The pointers name properties, not columns.
    pub fn invalid(&self) -> &Invalid {
        &self.invalid
    }
}

impl fmt::Display for BadRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a row of the table `{}` breaks its schema: {}", self.table, self.invalid)
    }
}

impl std::error::Error for BadRow {}

/// Lets a checked value stand in a filter, as in `Column::Email.eq(email)`.
impl<R: Rule<Plain: Into<Self>>> From<Checked<R>> for sea_orm::Value {
    fn from(checked: Checked<R>) -> Self {
        checked.into_inner().into()
    }
}
