//! Reads a table from SQLite: most of it from pragmas, and its checks from the statement that made it.

use sea_orm::DbErr;

use super::{Attached, Definition, Dependent, LiveTable, literals, tokens};
use crate::database::ddl::Dialect;
use crate::database::session::Session;
use crate::database::stored::{Column, ForeignKey, Index};

const TABLE: &str = "SELECT name, sql FROM sqlite_master WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE";
const COLUMNS: &str = r#"SELECT name, lower(type), "notnull", dflt_value, pk FROM pragma_table_xinfo(?) ORDER BY cid"#;
const INDEXES: &str = r#"SELECT list.name, list."unique", list.partial, coalesce(part.name, '')
    FROM pragma_index_list(?) list, pragma_index_info(list.name) part
    WHERE list.origin = 'c' ORDER BY list.name, part.seqno"#;
/// A reference that names no columns means the primary key.
const FOREIGN_KEYS: &str = r#"SELECT seq, "table", on_delete, "from",
        coalesce("to", (SELECT name FROM pragma_table_info(list."table") WHERE pk = list.seq + 1), '')
    FROM pragma_foreign_key_list(?) list ORDER BY id DESC, seq"#;
const ATTACHED: &str = "SELECT name, sql FROM sqlite_master
    WHERE type IN ('index', 'trigger') AND tbl_name = ? COLLATE NOCASE AND sql IS NOT NULL ORDER BY rowid";
const MENTIONS: &str = "SELECT name, sql FROM sqlite_master
    WHERE tbl_name <> ?1 COLLATE NOCASE AND instr(lower(sql), lower(?1)) ORDER BY name";

pub(super) async fn table(session: &Session, name: &str) -> Result<Option<LiveTable>, DbErr> {
    let Some((name, sql)) = session.rows::<(String, String)>(TABLE, name).await?.pop() else { return Ok(None) };
    let definition = Definition::parse(&sql).filter(|_| sql.starts_with("CREATE TABLE"));
    let mut table =
        LiveTable { is_view: definition.is_none(), definition: definition.unwrap_or_default(), ..LiveTable::default() };
    table.layout.name.clone_from(&name);
    read_columns(session, &mut table).await?;

    // These two queries give a row for each column of an index or a foreign key.
    for (index, is_unique, is_partial, column) in session.rows::<(String, bool, bool, String)>(INDEXES, &name).await? {
        match table.layout.indexes.last_mut() {
            Some(last) if last.name == index => last.columns.push(column),
            _ => {
                table.incomplete_indexes.extend(is_partial.then(|| index.clone()));
                table.layout.indexes.push(Index { name: index, columns: vec![column], is_unique });
            }
        }
    }
    for (position, target, on_delete, from, to) in
        session.rows::<(i64, String, String, String, String)>(FOREIGN_KEYS, &name).await?
    {
        match table.layout.foreign_keys.last_mut() {
            Some(last) if position > 0 => {
                last.columns.push(from);
                last.key.push(to);
            }
            _ => table.layout.foreign_keys.push(ForeignKey {
                columns: vec![from],
                table: target,
                key: vec![to],
                on_delete,
            }),
        }
    }

    let attached = session.rows::<(String, String)>(ATTACHED, &name).await?;
    table.attached = attached.into_iter().map(|(name, sql)| Attached { name, sql }).collect();
    let users =
        session.rows::<(String, String)>(MENTIONS, &name).await?.into_iter().filter(|(_, sql)| uses(sql, &name));
    table.dependents = users.map(|(name, _)| Dependent { name, column: None }).collect();
    Ok(Some(table))
}

async fn read_columns(session: &Session, table: &mut LiveTable) -> Result<(), DbErr> {
    let rows = session.rows::<(String, String, bool, Option<String>, i64)>(COLUMNS, &table.layout.name).await?;
    let key_length = rows.iter().filter(|(.., key_position)| *key_position > 0).count();
    table.layout.primary_key = vec![String::new(); key_length];
    for (name, ty, is_not_null, default, key_position) in rows {
        if key_position > 0 {
            table.layout.primary_key[key_position as usize - 1].clone_from(&name);
        }
        let is_numbered = key_position == 1 && key_length == 1 && ty == "integer" && table.definition.has_rowid();
        let values = table.definition.column(&name).and_then(|own| own.clauses.iter().find_map(|it| it.choices(&name)));
        let choices = literals(values.unwrap_or_default(), &ty, Dialect::Sqlite);
        let is_nullable = !is_not_null && !is_numbered;
        table.layout.columns.push(Column { name, ty, is_nullable, is_numbered, default, choices, backfill: None });
    }
    Ok(())
}

/// Whether the view, trigger or table that `sql` makes reads, writes or refers to `table`.
fn uses(sql: &str, table: &str) -> bool {
    let names_table = |pair: &[tokens::Token]| {
        pair[0].is_any(&["FROM", "JOIN", "INTO", "UPDATE", "REFERENCES"]) && pair[1].value.eq_ignore_ascii_case(table)
    };
    tokens::split(sql, Dialect::Sqlite).windows(2).any(names_table)
}
