//! Counts the rows that stand in the way of a change, before anything is changed.
//!
//! A later change sees the result of earlier ones: a new column with a default may also be made unique. So the queries do
//! not name columns, but use the expression for what each will hold.

use sea_orm::DbErr;

use super::change::{Action, Change};
use super::survey::{Pair, Survey};
use crate::database::ddl::quoted;
use crate::database::session::Session;
use crate::database::stored::ForeignKey;

/// The rows that a change does not allow.
#[derive(Debug, Clone)]
pub(super) struct Misfit {
    /// What follows `WHERE`.
    pub condition: String,
    /// What follows "3 rows have".
    pub problem: String,
}

/// A query that counts rows, and what follows "3 rows have".
struct Count {
    query: String,
    problem: String,
}

/// The expression for what `column` of the live `table` will hold after `changes`.
pub(super) fn new_value(table: &str, column: &str, changes: &[Change]) -> String {
    let mut value = quoted(column);
    for change in changes.iter().filter(|change| change.table == table) {
        value = match &change.action {
            Action::AddColumn(added) if added.name == column => {
                format!("CAST({} AS {})", added.fill().unwrap_or("NULL"), added.ty)
            }
            Action::Retype { column: name, conversion, .. } if name == column => {
                conversion.value.clone().unwrap_or(value)
            }
            Action::ForbidNull { column: name, fill: Some(fill) } if name == column => {
                format!("coalesce({value}, {fill})")
            }
            _ => value,
        };
    }
    value
}

/// Sets the obstacle of each change that the rows do not allow.
pub(super) async fn find_obstacles(changes: &mut [Change], survey: &Survey, session: &Session) -> Result<(), DbErr> {
    for position in 0..changes.len() {
        for Count { query, problem } in counts(&changes[position], changes, survey) {
            let (rows, change) = (session.number(&query).await?, &mut changes[position]);
            if rows > 0 {
                change.obstacle = Some(format!("{rows} {} {problem}", if rows == 1 { "row has" } else { "rows have" }));
                // The queries of later changes would fail on the values that cannot be converted.
                if matches!(&change.action, Action::Retype { conversion, .. } if conversion.value.is_some()) {
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}

/// Whether the table as it is has a row that SeaORM could not read unless `change` is made.
pub(super) async fn has_unreadable_rows(change: &Change, session: &Session) -> Result<bool, DbErr> {
    let condition = match &change.action {
        Action::ForbidNull { column, .. } => format!("{} IS NULL", quoted(column)),
        Action::Retype { conversion, .. } => {
            conversion.misfit.as_ref().map_or("FALSE".to_owned(), |it| it.condition.clone())
        }
        _ => return Ok(false),
    };
    Ok(session.number(&format!("SELECT count(*) FROM {} WHERE {condition}", quoted(&change.table))).await? > 0)
}

fn counts(change: &Change, changes: &[Change], survey: &Survey) -> Vec<Count> {
    // A new table has no rows.
    let Some(Pair { wanted, live: Some(_), .. }) = survey.pair(&change.table) else { return Vec::new() };
    let Action::ForbidNull { column, fill: Some(_) } = &change.action else {
        return Vec::from_iter(count(change, changes, survey));
    };
    // The value that takes the place of NULL must keep the constraints that NULL was exempt from.
    let indexes = wanted.indexes.iter().filter(|index| index.is_unique && index.columns.contains(column));
    let keys = wanted.foreign_keys.iter().filter(|key| key.columns.contains(column));
    let duplicates = indexes.map(|index| duplicates(&change.table, &index.columns, changes));
    duplicates.chain(keys.map(|key| orphans(&change.table, key, changes, survey))).collect()
}

fn count(change: &Change, changes: &[Change], survey: &Survey) -> Option<Count> {
    let value = |column: &str| new_value(&change.table, column, changes);
    let rows_where = |condition: &str, problem: &str| {
        let query = format!("SELECT count(*) FROM {} WHERE {condition}", quoted(&change.table));
        Some(Count { query, problem: problem.to_owned() })
    };
    let no_value = "no value for it: give it a `default`, or a `backfill` in `x-column`";
    match &change.action {
        Action::Retype { conversion, .. } => {
            conversion.misfit.as_ref().and_then(|it| rows_where(&it.condition, &it.problem))
        }
        Action::AddColumn(column) if !column.is_nullable && !column.is_numbered && column.fill().is_none() => {
            rows_where("TRUE", no_value)
        }
        Action::ForbidNull { column, fill: None } => rows_where(&format!("{} IS NULL", quoted(column)), no_value),
        Action::NarrowChoices { column, choices } => {
            rows_where(&format!("{} NOT IN ({})", value(column), choices.join(", ")), "another value")
        }
        Action::AddKey(columns) => Some(duplicates(&change.table, columns, changes)),
        Action::AddIndex(index) if index.is_unique => Some(duplicates(&change.table, &index.columns, changes)),
        Action::AddForeignKey(key) => Some(orphans(&change.table, key, changes, survey)),
        _ => None,
    }
}

/// `c0, c1`: what `new_rows` calls its columns.
fn aliases(count: usize) -> String {
    (0..count).map(|position| format!("c{position}")).collect::<Vec<_>>().join(", ")
}

/// A subquery for the new values of `columns`, in the rows where none of them is NULL.
fn new_rows(table: &str, columns: &[String], changes: &[Change]) -> String {
    let values: Vec<String> = columns.iter().map(|column| new_value(table, column, changes)).collect();
    let named: Vec<String> =
        values.iter().enumerate().map(|(position, value)| format!("{value} AS c{position}")).collect();
    format!(
        "(SELECT {} FROM {} WHERE {} IS NOT NULL) AS new_rows",
        named.join(", "),
        quoted(table),
        values.join(" IS NOT NULL AND ")
    )
}

fn duplicates(table: &str, columns: &[String], changes: &[Change]) -> Count {
    let (rows, aliases) = (new_rows(table, columns, changes), aliases(columns.len()));
    let groups = format!("SELECT count(*) AS size FROM {rows} GROUP BY {aliases} HAVING count(*) > 1");
    let query = format!("SELECT CAST(coalesce(sum(size), 0) AS bigint) FROM ({groups}) AS duplicates");
    Count { query, problem: "the same value as another".to_owned() }
}

fn orphans(table: &str, key: &ForeignKey, changes: &[Change], survey: &Survey) -> Count {
    let (children, aliases) = (new_rows(table, &key.columns, changes), aliases(key.columns.len()));
    let mut query = format!("SELECT count(*) FROM {children}");
    if survey.live(&key.table).is_some() {
        // `NOT IN` can take quadratic time on PostgreSQL, and `NOT EXISTS` on SQLite. `IN` is fast on both.
        let parents = new_rows(&key.table, &key.key, changes);
        query = format!("SELECT ({query}) - ({query} WHERE ({aliases}) IN (SELECT {aliases} FROM {parents}))");
    }
    Count { query, problem: format!("a value that is no key of `{}`", key.table) }
}
