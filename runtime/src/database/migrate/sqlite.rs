//! The SQL of a migration on SQLite.
//!
//! `ALTER TABLE` can add, drop and rename a column. For any other change the table is rebuilt, once for all its changes:
//!
//! 1. The table is renamed out of the way. With foreign keys off and `legacy_alter_table` on, the views, triggers and
//!    foreign keys that name it are not rewritten, so they will mean the new table.
//! 2. The new table is made from the old one's definition, with only the changed clauses replaced.
//! 3. The AUTOINCREMENT counter and the rows are copied, inside the database.
//! 4. The old table is dropped, and its indexes and triggers are made again. So no trigger fires for the copy.

use sea_orm::DbErr;

use super::change::{Action, Change};
use super::plan::Step;
use super::rows::new_value;
use super::survey::Survey;
use crate::database::catalog::{Clause, ColumnDefinition, Definition, LiveTable};
use crate::database::ddl::{Dialect, check, create_index, drop_index, foreign_key, list, quoted};
use crate::database::session::Session;

/// What a table is called while it is rebuilt.
const OLD: &str = "specbake_rebuilt";

pub(super) fn steps(changes: &[Change], survey: &Survey) -> Vec<Step> {
    let rebuilt = rebuilt_tables(changes);
    // Columns that could be added in place are added in the rebuild too, where keys can refer to them.
    let is_in_rebuild = |change: &Change| {
        rebuilt.contains(&change.table.as_str())
            && (in_place(change).is_none() || matches!(change.action, Action::AddColumn(_)))
    };
    let alone = |change: &Change| Some(Step::new(&[change], in_place(change).filter(|_| !is_in_rebuild(change))?));
    let rebuilds = rebuilt.iter().filter_map(|table| {
        let own: Vec<&Change> =
            changes.iter().filter(|change| change.table == *table && is_in_rebuild(change)).collect();
        Some(Step::new(&own, rebuild(survey.live(table)?, changes)))
    });
    let (early, late) =
        changes.split_at(changes.partition_point(|change| change.action.rank() <= Action::DropTable.rank()));
    early.iter().filter_map(alone).chain(rebuilds).chain(late.iter().filter_map(alone)).collect()
}

/// Whether the steps for `changes` would delete or refuse rows if foreign keys were on.
pub(super) fn needs_foreign_keys_off(changes: &[Change]) -> bool {
    changes.iter().any(|change| in_place(change).is_none() || matches!(change.action, Action::DropTable))
}

fn rebuilt_tables(changes: &[Change]) -> Vec<&str> {
    let mut tables: Vec<&str> =
        changes.iter().filter(|it| in_place(it).is_none()).map(|it| it.table.as_str()).collect();
    tables.sort_unstable();
    tables.dedup();
    tables
}

/// The statements for `change`, if it needs no rebuild.
fn in_place(change: &Change) -> Option<Vec<String>> {
    let table = quoted(&change.table);
    Some(match &change.action {
        Action::DropIndex(name) => vec![drop_index(name)],
        Action::DropTable => vec![format!("DROP TABLE {table}")],
        // Existing rows are not touched, and read as the default.
        Action::AddColumn(column)
            if column.fill() == column.default.as_deref() && (column.is_nullable || column.default.is_some()) =>
        {
            vec![format!("ALTER TABLE {table} ADD COLUMN {}", Dialect::Sqlite.column(column))]
        }
        // Unlike a rebuild, this fails if one of the user's indexes, triggers or views needs the column.
        Action::DropColumn(column) => vec![format!("ALTER TABLE {table} DROP COLUMN {}", quoted(column))],
        Action::CreateTable(layout) => vec![Dialect::Sqlite.create_table(layout)],
        Action::RenameIndex { from, to } => vec![drop_index(from), create_index(&change.table, to)],
        Action::AddIndex(index) => vec![create_index(&change.table, index)],
        Action::RenameColumn { from, to } => {
            vec![format!("ALTER TABLE {table} RENAME COLUMN {} TO {}", quoted(from), quoted(to))]
        }
        Action::RenameTable(to) => vec![format!("ALTER TABLE {table} RENAME TO {}", quoted(to))],
        _ => return None,
    })
}

fn rebuild(live: &LiveTable, changes: &[Change]) -> Vec<String> {
    let name = &live.layout.name;
    let own = || changes.iter().filter(|change| change.table == *name).map(|change| &change.action);
    let mut definition = live.definition.clone();
    for action in own() {
        edit(&mut definition, action);
    }

    let mut columns: Vec<String> =
        definition.columns.iter().filter(|it| !it.is_generated()).map(|it| it.name.clone()).collect();
    // Full-text indexes and the like know a row by its rowid. A numbered key is the rowid itself.
    let is_numbered = definition.columns.iter().any(|column| {
        column.ty.eq_ignore_ascii_case("integer") && column.clauses.iter().any(|clause| clause.starts_with("PRIMARY"))
    });
    let copies_rowid = definition.has_rowid() && !is_numbered && definition.column("rowid").is_none();
    columns.extend(copies_rowid.then(|| "rowid".to_owned()));
    let values: Vec<String> = columns.iter().map(|column| new_value(name, column, changes)).collect();

    let counter = format!("UPDATE sqlite_sequence SET name = {} WHERE name = '{OLD}'", Dialect::Sqlite.text(name));
    let mut statements = vec![
        "PRAGMA legacy_alter_table = ON".to_owned(),
        format!("ALTER TABLE {} RENAME TO {OLD}", quoted(name)),
        "PRAGMA legacy_alter_table = OFF".to_owned(),
        definition.to_sql(name),
    ];
    statements.extend(definition.has_counter().then_some(counter));
    // `OR ROLLBACK` overrides the user's `ON CONFLICT IGNORE`, and saves the old table from a tool that goes on after an error.
    statements.push(format!(
        "INSERT OR ROLLBACK INTO {} ({})\n  SELECT {} FROM {OLD}",
        quoted(name),
        list(&columns),
        values.join(", ")
    ));
    statements.push(format!("DROP TABLE {OLD}"));
    let is_dropped = |index: &str| own().any(|action| matches!(action, Action::DropIndex(name) if name == index));
    statements.extend(
        live.attached.iter().filter(|attached| !is_dropped(&attached.name)).map(|attached| attached.sql.clone()),
    );
    statements
}

/// Makes the change in `definition`, if it is one that a rebuild makes.
fn edit(definition: &mut Definition, action: &Action) -> Option<()> {
    let drop_key = |definition: &mut Definition| {
        definition.constraints.retain(|clause| !clause.starts_with("PRIMARY"));
        definition.columns.iter_mut().for_each(|column| column.replace("PRIMARY", None));
    };
    let default_clause = |default: &Option<String>| default.as_ref().map(|default| format!("DEFAULT {default}"));
    match action {
        Action::DropForeignKey(key) => {
            definition.constraints.retain(|clause| !clause.refers(&key.columns, &key.table));
            if let [column] = &key.columns[..] {
                definition.column(column)?.clauses.retain(|clause| !clause.refers(&[], &key.table));
            }
        }
        Action::AddForeignKey(key) => definition.constraints.push(Clause(foreign_key(key))),
        Action::DropKey => drop_key(definition),
        Action::AddKey(columns) => definition.constraints.insert(0, Clause(format!("PRIMARY KEY ({})", list(columns)))),
        Action::StopNumbering(name) => {
            let column = definition.column(name)?;
            let is_key = column.clauses.iter().any(|clause| clause.starts_with("PRIMARY"));
            "bigint".clone_into(&mut column.ty);
            column.replace("PRIMARY", None);
            column.replace("NOT", Some("NOT NULL".to_owned()));
            if is_key {
                edit(definition, &Action::AddKey(vec![name.clone()]));
            }
        }
        Action::StartNumbering(name) => {
            drop_key(definition);
            let column = definition.column(name)?;
            "integer".clone_into(&mut column.ty);
            column.replace("PRIMARY", Some("PRIMARY KEY AUTOINCREMENT".to_owned()));
        }
        Action::AddColumn(column) => definition.columns.push(ColumnDefinition::parse(&Dialect::Sqlite.column(column))),
        Action::Retype { column, conversion, default } => {
            let column = definition.column(column)?;
            column.ty.clone_from(&conversion.to);
            if conversion.value.is_some() {
                column.replace("DEFAULT", default_clause(default));
            }
        }
        Action::SetDefault { column, default } => {
            definition.column(column)?.replace("DEFAULT", default_clause(default))
        }
        Action::AllowNull(column) => definition.column(column)?.replace("NOT", None),
        Action::ForbidNull { column, .. } => {
            definition.column(column)?.clauses.insert(0, Clause("NOT NULL".to_owned()))
        }
        Action::WidenChoices { column, choices } | Action::NarrowChoices { column, choices } => {
            let clauses = &mut definition.column(column)?.clauses;
            if let Some(position) = clauses.iter().position(|clause| clause.choices(column).is_some()) {
                clauses.remove(position);
            }
            clauses.extend((!choices.is_empty()).then(|| Clause(check(column, choices))));
        }
        _ => {}
    }
    Some(())
}

/// Fails if a foreign key from or to a rebuilt table has no row to refer to. It runs after all steps, and so after renames.
pub(super) async fn check_foreign_keys(changes: &[Change], survey: &Survey, session: &Session) -> Result<(), DbErr> {
    const CHECK: &str = r#"SELECT broken."table", broken.parent, count(*)
        FROM (SELECT DISTINCT child.name FROM sqlite_master child, pragma_foreign_key_list(child.name) list
              WHERE child.type = 'table' AND ?1 COLLATE NOCASE IN (child.name, list."table")) related,
            pragma_foreign_key_check(related.name) broken
        WHERE ?1 COLLATE NOCASE IN (broken."table", broken.parent) GROUP BY 1, 2"#;
    for pair in rebuilt_tables(changes).into_iter().filter_map(|table| survey.pair(table)) {
        if let Some((table, parent, rows)) =
            session.rows::<(String, String, i64)>(CHECK, pair.declared.name).await?.pop()
        {
            return Err(DbErr::Migration(format!(
                "nothing was changed, since rows of `{table}` refer to no row of `{parent}`: {rows} of them"
            )));
        }
    }
    Ok(())
}
