//! Creates the tables and indexes that a database lacks, and alters nothing.

use sea_orm::{DatabaseConnection, DbErr};

use super::catalog::{self, LiveTable};
use super::ddl::{Dialect, create_index, drop_index};
use super::layout::{Table, Tables};
use super::record::{Entry, Record, fingerprint};
use super::session::{Purpose, Session, warn};
use super::stored::Layout;

/// All or nothing, and under a lock, so that processes that start together take turns.
pub async fn create_missing(spec: &Tables, db: &DatabaseConnection) -> Result<(), DbErr> {
    let session = Session::begin(db, Purpose::Create).await?;
    let outcome = create(spec, &session).await;
    session.end(outcome).await
}

async fn create(spec: &Tables, session: &Session) -> Result<(), DbErr> {
    // A role that was granted only the tables of the spec must still be able to start.
    let (dialect, record) = (session.dialect, Record::read_if_allowed(session).await?);
    let fingerprint = fingerprint(spec, dialect)?;
    let (mut statements, mut constraints, mut entries) = (Vec::new(), Vec::new(), Vec::new());
    for table in spec.tables {
        let (wanted, live) = (Layout::of(table, dialect)?, catalog::table(session, table.name).await?);
        if let Some(live) = &live {
            check_columns(&wanted, live, dialect)?;
            // Specs could always share a table on purpose, so this is no error.
            if let Some(problem) = record.as_ref().and_then(|record| record.other_owner(table.name, spec)) {
                warn(&problem);
            }
        } else {
            check_rename(table, session).await?;
            catalog::check_hiding(session, table.name).await?;
            statements.push(dialect.create_table(&wanted));
            constraints.extend(dialect.late_constraints(&wanted));
            if let Some(record) = &record {
                entries.push(Entry {
                    history: record.history_after(table.name, &fingerprint),
                    ..Entry::new(spec, table, dialect)?
                });
            }
        }
        let live = live.unwrap_or_default();
        for index in &wanted.indexes {
            // A `CREATE UNIQUE INDEX CONCURRENTLY` that failed leaves an index that lets duplicates in.
            let is_incomplete = live.incomplete_indexes.contains(&index.name);
            statements.extend(is_incomplete.then(|| drop_index(&index.name)));
            if is_incomplete || live.layout.indexes.iter().all(|other| other.name != index.name) {
                statements.push(create_index(table.name, index));
            }
        }
    }
    let recording = record.map(|record| record.statements(&entries)).unwrap_or_default();
    for statement in [statements, constraints, recording].concat() {
        session.execute(&statement).await?;
    }
    Ok(())
}

/// A missing column would fail every query, so it is better to fail at the start.
fn check_columns(wanted: &Layout, live: &LiveTable, dialect: Dialect) -> Result<(), DbErr> {
    let names = wanted.columns.iter().map(|column| column.name.as_str());
    let missing: Vec<&str> = names.filter(|name| live.layout.column(name, dialect).is_none()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    Err(DbErr::Migration(format!(
        "the table `{}` has no column `{}`, and `create_missing` never alters a table: call `tables::migrate` instead",
        wanted.name,
        missing.join("`, `"),
    )))
}

/// A new, empty table would leave the rows behind under the former name.
async fn check_rename(table: &Table, session: &Session) -> Result<(), DbErr> {
    for former in table.renamed_from {
        if catalog::table(session, former).await?.is_some() {
            return Err(DbErr::Migration(format!(
                "the table `{}` is still called `{former}`, and `create_missing` never renames a table: \
                 call `tables::migrate` instead",
                table.name,
            )));
        }
    }
    Ok(())
}
