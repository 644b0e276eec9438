//! Creating the tables and indexes that a database lacks.

use sea_orm::{
    ConnectionTrait, DatabaseConnection, DatabaseTransaction, DbErr, IsolationLevel, SqliteTransactionMode, Statement,
    TransactionOptions, TransactionTrait,
};

use super::ddl::{Dialect, create_index, index_name};
use super::layout::Table;

/// The number is "specbake" in ASCII. Every release must take the same lock.
const LOCK: &str = "SELECT pg_advisory_xact_lock(8318259989280025445)";

/// All or nothing, and under a lock, so that processes that start together take turns.
pub async fn create_missing(tables: &[&Table], db: &DatabaseConnection) -> Result<(), DbErr> {
    let dialect = Dialect::of(db.get_database_backend())?;
    let options = TransactionOptions {
        // A stricter level would not see what the lock's last holder made.
        isolation_level: (dialect == Dialect::Postgres).then_some(IsolationLevel::ReadCommitted),
        access_mode: None,
        sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
    };
    let transaction = db.begin_with_options(options).await?;
    if dialect == Dialect::Postgres {
        transaction.execute_unprepared(LOCK).await?;
    }
    let (mut statements, mut constraints) = (Vec::new(), Vec::new());
    for table in tables {
        let columns = names(&transaction, dialect.columns_query(), table).await?;
        if columns.is_empty() {
            statements.push(dialect.table(table)?);
            constraints.extend(dialect.late_constraints(table));
        } else {
            check_columns(dialect, table, &columns)?;
        }
        let indexes = names(&transaction, dialect.indexes_query(), table).await?;
        let missing = table.indexes.iter().filter(|index| !indexes.contains(&index_name(table, index)));
        statements.extend(missing.map(|index| create_index(table, index)));
    }
    for statement in statements.iter().chain(&constraints) {
        transaction.execute_unprepared(statement).await?;
    }
    transaction.commit().await
}

impl Dialect {
    fn columns_query(self) -> &'static str {
        match self {
            Self::Sqlite => "SELECT name FROM pragma_table_xinfo(?)",
            Self::Postgres => {
                "SELECT a.attname::text FROM pg_attribute a JOIN pg_class t ON t.oid = a.attrelid \
                 WHERE t.relname = $1 AND pg_table_is_visible(t.oid) AND a.attnum > 0 AND NOT a.attisdropped"
            }
        }
    }

    fn indexes_query(self) -> &'static str {
        match self {
            Self::Sqlite => "SELECT name FROM pragma_index_list(?)",
            Self::Postgres => {
                "SELECT i.relname::text FROM pg_index x JOIN pg_class i ON i.oid = x.indexrelid \
                 JOIN pg_class t ON t.oid = x.indrelid WHERE t.relname = $1 AND pg_table_is_visible(t.oid)"
            }
        }
    }
}

async fn names(transaction: &DatabaseTransaction, query: &str, table: &Table) -> Result<Vec<String>, DbErr> {
    let statement = Statement::from_sql_and_values(transaction.get_database_backend(), query, [table.name.into()]);
    transaction.query_all_raw(statement).await?.iter().map(|row| row.try_get_by_index(0)).collect()
}

/// A missing column would fail every query, so it is better to fail at the start.
fn check_columns(dialect: Dialect, table: &Table, present: &[String]) -> Result<(), DbErr> {
    let is_present = |name: &str| {
        present.iter().any(|other| other == name || dialect == Dialect::Sqlite && other.eq_ignore_ascii_case(name))
    };
    let missing: Vec<&str> = table.columns.iter().map(|column| column.name).filter(|name| !is_present(name)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    Err(DbErr::Migration(format!(
        "the table `{}` has no column `{}`, and an existing table is never altered: \
         change it with ALTER TABLE, to what `tables::statements` gives",
        table.name,
        missing.join("`, `"),
    )))
}
