//! Reads a table from PostgreSQL's system catalogs.

use sea_orm::DbErr;
use serde_json::Value;

use super::{Dependent, LiveTable, Named, Role, literals, tokens};
use crate::database::ddl::Dialect;
use crate::database::session::{Session, warn};
use crate::database::stored::{Column, ForeignKey, Index};

/// The relation that the name means in a query: its kind, its schema, and the schema where new tables go.
const RELATION: &str = r#"SELECT t.relkind::text, n.nspname::text, coalesce(current_schema()::text, ''),
        current_schema() IS NOT DISTINCT FROM current_user AND current_setting('search_path') LIKE '"$user"%'
    FROM pg_class t JOIN pg_namespace n ON n.oid = t.relnamespace WHERE t.oid = to_regclass(quote_ident($1))"#;

const COLUMNS: &str = "SELECT a.attname::text, format_type(a.atttypid, a.atttypmod), a.attnotnull,
        pg_get_expr(d.adbin, d.adrelid),
        (SELECT relname::text FROM pg_class WHERE oid = to_regclass(pg_get_serial_sequence(quote_ident($1), a.attname)))
    FROM pg_attribute a LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
    WHERE a.attrelid = to_regclass(quote_ident($1)) AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum";

/// The indexes and constraints that use each column. `DROP COLUMN` would drop them too.
const DEPENDENTS: &str = "SELECT DISTINCT coalesce(i.relname, c.conname)::text, a.attname::text FROM pg_depend d
    JOIN pg_attribute a ON a.attrelid = d.refobjid AND a.attnum = d.refobjsubid
    LEFT JOIN pg_class i ON d.classid = 'pg_class'::regclass AND i.oid = d.objid AND i.relkind IN ('i', 'I')
    LEFT JOIN pg_constraint c ON d.classid = 'pg_constraint'::regclass AND c.oid = d.objid AND c.contype <> 'n'
    WHERE d.refclassid = 'pg_class'::regclass AND d.refobjid = to_regclass(quote_ident($1)) AND d.deptype = 'a'
        AND coalesce(i.oid, c.oid) IS NOT NULL ORDER BY 1, 2";

/// An expression that turns an array of the column numbers of `table` into a JSON array of names.
fn names_of(table: &str, numbers: &str) -> String {
    format!(
        "(SELECT coalesce(json_agg(coalesce(a.attname::text, '') ORDER BY k.position), '[]')
        FROM unnest({numbers}) WITH ORDINALITY k(number, position)
        LEFT JOIN pg_attribute a ON a.attrelid = {table} AND a.attnum = k.number)"
    )
}

fn strings(names: &Value) -> Vec<String> {
    names.as_array().into_iter().flatten().filter_map(Value::as_str).map(str::to_owned).collect()
}

pub(super) async fn table(session: &Session, name: &str) -> Result<Option<LiveTable>, DbErr> {
    let relation = session.rows::<(String, String, String, bool)>(RELATION, name).await?.pop();
    let Some((kind, ..)) = relation.filter(|(_, schema, current, _)| schema == current) else { return Ok(None) };
    // `r` is a plain table, and `p` a partitioned one.
    let mut table = LiveTable { is_view: !matches!(kind.as_str(), "r" | "p"), ..LiveTable::default() };
    name.clone_into(&mut table.layout.name);

    for (name, ty, is_not_null, default, sequence) in
        session.rows::<(String, String, bool, Option<String>, Option<String>)>(COLUMNS, name).await?
    {
        let (ty, is_numbered) = (ty.replace("character varying", "varchar"), sequence.is_some());
        table.named.extend(sequence.map(|sequence| Named {
            name: sequence,
            role: Role::Sequence,
            columns: vec![name.clone()],
        }));
        table.layout.columns.push(Column {
            name,
            ty,
            is_nullable: !is_not_null,
            is_numbered,
            default,
            ..Column::default()
        });
    }
    read_constraints(session, &mut table).await?;

    let indexes = format!(
        "SELECT i.relname::text, x.indisunique, x.indisvalid AND x.indpred IS NULL, {}
        FROM pg_index x JOIN pg_class i ON i.oid = x.indexrelid
        WHERE x.indrelid = to_regclass(quote_ident($1)) AND NOT x.indisprimary ORDER BY 1",
        names_of("x.indrelid", "(x.indkey::int2[])[:x.indnkeyatts - 1]"),
    );
    for (name, is_unique, is_complete, columns) in session.rows::<(String, bool, bool, Value)>(&indexes, name).await? {
        table.incomplete_indexes.extend((!is_complete).then(|| name.clone()));
        table.layout.indexes.push(Index { name, columns: strings(&columns), is_unique });
    }
    let dependents = session.rows::<(String, Option<String>)>(DEPENDENTS, name).await?;
    table.dependents = dependents.into_iter().map(|(name, column)| Dependent { name, column }).collect();
    Ok(Some(table))
}

async fn read_constraints(session: &Session, table: &mut LiveTable) -> Result<(), DbErr> {
    // `detail` is the condition of a check, or the table that a foreign key refers to.
    let query = format!(
        "SELECT c.conname::text, c.contype::text, {}, coalesce(pg_get_expr(c.conbin, c.conrelid),
            CASE WHEN pg_table_is_visible(t.oid) THEN t.relname::text ELSE t.oid::regclass::text END, '') AS detail, {},
            CASE c.confdeltype WHEN 'c' THEN 'CASCADE' WHEN 'n' THEN 'SET NULL' WHEN 'd' THEN 'SET DEFAULT'
                WHEN 'r' THEN 'RESTRICT' ELSE 'NO ACTION' END
        FROM pg_constraint c LEFT JOIN pg_class t ON t.oid = c.confrelid
        WHERE c.conrelid = to_regclass(quote_ident($1)) ORDER BY c.oid",
        names_of("c.conrelid", "c.conkey"),
        names_of("c.confrelid", "c.confkey"),
    );
    let rows = session.rows::<(String, String, Value, String, Value, String)>(&query, &table.layout.name).await?;
    let layout = &mut table.layout;
    for (name, kind, columns, detail, key, on_delete) in rows {
        let columns = strings(&columns);
        let role = match kind.as_str() {
            "p" => {
                layout.primary_key.clone_from(&columns);
                Role::PrimaryKey
            }
            "f" => {
                layout.foreign_keys.push(ForeignKey {
                    columns: columns.clone(),
                    table: detail.clone(),
                    key: strings(&key),
                    on_delete,
                });
                Role::ForeignKey(detail)
            }
            // specbake's checks have the names that PostgreSQL chooses: `<table>_<column>_check`, and a number if that is taken.
            "c" if name.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with("_check") => {
                let column =
                    layout.columns.iter_mut().find(|it| columns == [it.name.as_str()] && it.choices.is_empty());
                let Some(column) = column else { continue };
                let condition = tokens::split(&detail, Dialect::Postgres);
                let Some(values) = tokens::choices(&condition, &column.name, Dialect::Postgres) else { continue };
                column.choices = literals(values, &column.ty, Dialect::Postgres);
                Role::Check
            }
            _ => continue,
        };
        table.named.push(Named { name, role, columns });
    }
    Ok(())
}

/// A new table goes to the first schema of `search_path`, and so hides one of its name in a later schema.
///
/// That is what someone wants who sets `search_path` to `tenant, public`. But the default path starts with `"$user"`,
/// which comes into play unnoticed when a schema with the role's name is made, and then the service's rows would vanish.
pub(super) async fn check_hiding(session: &Session, name: &str) -> Result<(), DbErr> {
    let relation = session.rows::<(String, String, String, bool)>(RELATION, name).await?.pop();
    let Some((_, schema, current, is_by_default)) = relation else { return Ok(()) };
    let problem = format!("a new table `{name}` in the schema `{current}` hides the one in `{schema}`");
    if is_by_default {
        return Err(DbErr::Migration(format!("{problem}: set `search_path` to the schema that you mean")));
    }
    warn(&format!("{problem}, which is later in `search_path`"));
    Ok(())
}
