//! Reads tables as they are in the live database. `create_missing` and migrations both start from this.

mod definition;
mod postgres;
mod sqlite;
mod tokens;

use sea_orm::DbErr;

pub(super) use definition::{Clause, ColumnDefinition, Definition};

use super::ddl::Dialect;
use super::layout::Storage;
use super::session::Session;
use super::stored::Layout;

/// A table of the live database.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct LiveTable {
    /// With every column, index and foreign key, whoever made it.
    pub layout: Layout,
    /// It is a view or a virtual table, which cannot be altered.
    pub is_view: bool,
    /// The indexes that do not cover every row: partial ones, and those that PostgreSQL failed to build.
    pub incomplete_indexes: Vec<String>,
    /// What the database would drop or break in silence along with a column, or with the table.
    pub dependents: Vec<Dependent>,
    /// PostgreSQL: the names of the primary key, the foreign keys, the enums' checks and the key's sequence.
    pub named: Vec<Named>,
    /// SQLite: the statement that made the table.
    pub definition: Definition,
    /// SQLite: the indexes and triggers, which a rebuild must make again.
    pub attached: Vec<Attached>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Dependent {
    pub name: String,
    /// The column that it needs. `None` if it needs the table.
    pub column: Option<String>,
}

/// Something of a table that PostgreSQL knows by a name.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Named {
    pub name: String,
    pub role: Role,
    pub columns: Vec<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Role {
    PrimaryKey,
    /// To this table.
    ForeignKey(String),
    Check,
    Sequence,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Attached {
    pub name: String,
    pub sql: String,
}

/// The table called `name`, if there is one. On PostgreSQL it must be in the schema where new tables go.
pub(super) async fn table(session: &Session, name: &str) -> Result<Option<LiveTable>, DbErr> {
    match session.dialect {
        Dialect::Sqlite => sqlite::table(session, name).await,
        Dialect::Postgres => postgres::table(session, name).await,
    }
}

/// To be called before a table is created, in case it would hide one that is later in PostgreSQL's `search_path`.
pub(super) async fn check_hiding(session: &Session, name: &str) -> Result<(), DbErr> {
    match session.dialect {
        Dialect::Sqlite => Ok(()),
        Dialect::Postgres => postgres::check_hiding(session, name).await,
    }
}

/// The value of an SQL expression that is one constant, without its quotes and casts.
pub(super) fn constant(sql: &str, dialect: Dialect) -> Option<String> {
    let [value] = tokens::constants(&tokens::split(sql, dialect))?.try_into().ok()?;
    Some(value)
}

/// The values of an enum's `CHECK` as specbake writes them for a column of the type `ty`.
fn literals(values: Vec<String>, ty: &str, dialect: Dialect) -> Vec<String> {
    let is_integer = matches!(dialect.storage(ty), Some(Storage::SmallInt | Storage::Integer | Storage::BigInt));
    let literal = |value: String| if is_integer && value.parse::<i64>().is_ok() { value } else { dialect.text(&value) };
    values.into_iter().map(literal).collect()
}
