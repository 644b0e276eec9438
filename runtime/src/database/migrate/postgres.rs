//! The SQL of a migration on PostgreSQL, where `ALTER TABLE` can make every change.
//!
//! PostgreSQL names constraints and sequences after their table and columns. Those names are kept in step with renames,
//! so that a migrated database equals a fresh one.

use sea_orm::DbErr;
use serde_json::{Value, json};

use super::change::{Action, Change};
use super::plan::Step;
use super::survey::Survey;
use crate::database::catalog::{Named, Role};
use crate::database::ddl::{Dialect, check, create_index, drop_index, foreign_key, list, quoted};
use crate::database::session::Session;
use crate::database::stored::Column;

/// The most bytes in a name.
const MAX_NAME: usize = 63;

pub(super) async fn steps(changes: &[Change], survey: &Survey, session: &Session) -> Result<Vec<Step>, DbErr> {
    let mut writer = Writer { survey, changes, gone: Vec::new() };
    let mut steps: Vec<Step> = changes.iter().map(|change| Step::new(&[change], writer.statements(change))).collect();

    // The user's views and triggers are dropped before the first change of a type, and made again after the last.
    let retypes = changes.iter().enumerate().filter_map(|(position, change)| match &change.action {
        Action::Retype { column, .. } => Some((position, json!([change.table, column]))),
        _ => None,
    });
    let (positions, columns): (Vec<usize>, Vec<Value>) = retypes.unzip();
    if let Some((first, last)) = positions.first().zip(positions.last()) {
        let dependents =
            session.rows::<(String, Value)>(include_str!("dependents.sql"), &json!(columns).to_string()).await?;
        for (removal, restoration) in dependents {
            steps[*first].statements.insert(0, removal);
            steps[*last]
                .statements
                .extend(restoration.as_array().into_iter().flatten().filter_map(Value::as_str).map(str::to_owned));
        }
    }
    Ok(steps)
}

/// Keeps other connections from writing values that cannot be converted, after the rows have been checked.
pub(super) async fn lock_converted(changes: &[Change], session: &Session) -> Result<(), DbErr> {
    for change in changes {
        if matches!(&change.action, Action::Retype { conversion, .. } if conversion.misfit.is_some()) {
            session
                .execute(&format!("LOCK TABLE {}", quoted(&change.table)))
                .await
                .map_err(|error| super::failed(change, &error))?;
        }
    }
    Ok(())
}

struct Writer<'a> {
    survey: &'a Survey,
    changes: &'a [Change],
    /// The constraints and sequences that earlier statements have dropped or renamed.
    gone: Vec<&'a Named>,
}

impl<'a> Writer<'a> {
    fn statements(&mut self, change: &Change) -> Vec<String> {
        let table = change.table.as_str();
        let alter = |action: String| format!("ALTER TABLE {} {action}", quoted(table));
        let alter_column = |column: &str, action: &str| alter(format!("ALTER COLUMN {} {action}", quoted(column)));
        let set_default = |column: &str, default: Option<&String>| {
            alter_column(column, &default.map_or("DROP DEFAULT".to_owned(), |default| format!("SET DEFAULT {default}")))
        };
        match &change.action {
            Action::DropForeignKey(key) => {
                self.drop_constraint(table, &Role::ForeignKey(key.table.clone()), Some(&key.columns))
            }
            Action::DropIndex(name) => vec![drop_index(name)],
            Action::DropKey => self.drop_constraint(table, &Role::PrimaryKey, None),
            Action::StopNumbering(column) => {
                self.take(table, &Role::Sequence, Some(std::slice::from_ref(column)));
                vec![alter_column(column, "DROP IDENTITY IF EXISTS"), set_default(column, None)]
            }
            Action::DropTable => {
                // Tables that are dropped together may refer to each other.
                let (survey, role, mut statements) = (self.survey, Role::ForeignKey(table.to_owned()), Vec::new());
                let later = survey.removed.iter().skip_while(|live| live.layout.name != table).skip(1);
                for other in later {
                    for named in other.named.iter().filter(|named| named.role == role) {
                        statements.extend(self.drop_constraint(&other.layout.name, &role, Some(&named.columns)));
                    }
                }
                [statements, vec![format!("DROP TABLE {}", quoted(table))]].concat()
            }
            Action::WidenChoices { column, choices } | Action::NarrowChoices { column, choices } => {
                let columns = std::slice::from_ref(column);
                let mut statements = self.drop_constraint(table, &Role::Check, Some(columns));
                let narrows = |other: &Change| {
                    other.table == table
                        && matches!(&other.action, Action::NarrowChoices { column: own, .. } if own == column)
                };
                let is_last = narrows(change) || !self.changes.iter().any(narrows);
                if is_last && !choices.is_empty() {
                    statements.push(alter(format!(
                        "ADD {}{}",
                        self.naming(table, &Role::Check, columns),
                        check(column, choices)
                    )));
                }
                statements
            }
            Action::Retype { column, conversion, default } => {
                let using = conversion.value.as_ref().map(|value| format!(" USING {value}")).unwrap_or_default();
                let old = self.survey.live(table).and_then(|live| live.layout.column(column, Dialect::Postgres));
                // The old default has the old type.
                let mut statements =
                    Vec::from_iter(old.and_then(|old| old.default.as_ref()).map(|_| set_default(column, None)));
                statements.push(alter_column(column, &format!("TYPE {}{using}", conversion.to)));
                statements.extend(default.as_ref().map(|default| set_default(column, Some(default))));
                statements
            }
            Action::AddColumn(column) => {
                // Existing rows read as the default that the column is added with, and are not rewritten.
                let first = Column { default: column.fill().map(str::to_owned), choices: Vec::new(), ..column.clone() };
                let mut sql = Dialect::Postgres.column(&first);
                if !column.choices.is_empty() {
                    let naming = self.naming(table, &Role::Check, std::slice::from_ref(&column.name));
                    sql += &format!(" {naming}{}", check(&column.name, &column.choices));
                }
                let reset =
                    (first.default != column.default).then(|| set_default(&column.name, column.default.as_ref()));
                [alter(format!("ADD COLUMN {sql}"))].into_iter().chain(reset).collect()
            }
            Action::SetDefault { column, default } => vec![set_default(column, default.as_ref())],
            Action::AllowNull(column) => vec![alter_column(column, "DROP NOT NULL")],
            Action::ForbidNull { column, fill } => {
                let update =
                    |fill| format!("UPDATE {} SET {1} = {fill} WHERE {1} IS NULL", quoted(table), quoted(column));
                fill.iter().map(update).chain([alter_column(column, "SET NOT NULL")]).collect()
            }
            Action::AddKey(columns) => {
                vec![alter(format!(
                    "ADD {}PRIMARY KEY ({})",
                    self.naming(table, &Role::PrimaryKey, columns),
                    list(columns)
                ))]
            }
            Action::StartNumbering(column) => {
                let [table_text, column_text] = [&quoted(table), column].map(|name| Dialect::Postgres.text(name));
                let sequence = format!("pg_get_serial_sequence({table_text}, {column_text})");
                let skip_used = format!(
                    "SELECT setval({sequence}, max({0})) FROM {1} HAVING max({0}) > 0",
                    quoted(column),
                    quoted(table)
                );
                vec![alter_column(column, "ADD GENERATED BY DEFAULT AS IDENTITY"), skip_used]
            }
            Action::DropColumn(column) => {
                self.gone.extend(self.named(table).iter().filter(|named| named.columns.contains(column)));
                vec![alter(format!("DROP COLUMN {}", quoted(column)))]
            }
            Action::CreateTable(layout) => vec![Dialect::Postgres.create_table(layout)],
            Action::RenameIndex { from, to } => {
                vec![format!("ALTER INDEX {} RENAME TO {}", quoted(from), quoted(&to.name))]
            }
            Action::AddIndex(index) => vec![create_index(table, index)],
            Action::AddForeignKey(key) => {
                let naming = self.naming(table, &Role::ForeignKey(key.table.clone()), &key.columns);
                vec![alter(format!("ADD {naming}{}", foreign_key(key)))]
            }
            Action::RenameColumn { from, to } => {
                let rename = alter(format!("RENAME COLUMN {} TO {}", quoted(from), quoted(to)));
                [self.rename_named(table), vec![rename]].concat()
            }
            Action::RenameTable(to) => {
                [self.rename_named(table), vec![alter(format!("RENAME TO {}", quoted(to)))]].concat()
            }
        }
    }

    fn named(&self, table: &str) -> &'a [Named] {
        self.survey.live(table).map_or(&[], |live| &live.named)
    }

    fn is_gone(&self, named: &Named) -> bool {
        self.gone.iter().any(|gone| std::ptr::eq(*gone, named))
    }

    /// The constraint or sequence with this role, and these columns if they are given. It then counts as gone.
    fn take(&mut self, table: &str, role: &Role, columns: Option<&[String]>) -> Option<&'a Named> {
        let fits = |named: &&Named| named.role == *role && columns.is_none_or(|columns| named.columns == columns);
        let found = self.named(table).iter().filter(fits).find(|named| !self.is_gone(named))?;
        self.gone.push(found);
        Some(found)
    }

    fn drop_constraint(&mut self, table: &str, role: &Role, columns: Option<&[String]>) -> Vec<String> {
        let drop = |named: &Named| format!("ALTER TABLE {} DROP CONSTRAINT {}", quoted(table), quoted(&named.name));
        Vec::from_iter(self.take(table, role, columns).map(drop))
    }

    /// The name that PostgreSQL would choose after the renames, if that is another than it would choose now.
    fn new_name(&self, table: &str, role: &Role, columns: &[String]) -> Option<String> {
        let pair = self.survey.pair(table)?;
        let name = default_name(pair.declared.name, role, &pair.new_column_names(columns));
        let is_taken = self.named(table).iter().any(|named| named.name == name && !self.is_gone(named));
        (name != default_name(table, role, columns) && !is_taken).then_some(name)
    }

    /// `CONSTRAINT name ` for a new constraint, if the name that PostgreSQL would choose is about to be outdated.
    fn naming(&self, table: &str, role: &Role, columns: &[String]) -> String {
        self.new_name(table, role, columns).map(|name| format!("CONSTRAINT {} ", quoted(&name))).unwrap_or_default()
    }

    /// Renames those of the table's constraints and sequences that have the names that PostgreSQL chose.
    fn rename_named(&mut self, table: &str) -> Vec<String> {
        let mut statements = Vec::new();
        for named @ Named { name, role, columns } in self.named(table) {
            if !self.is_gone(named)
                && *name == default_name(table, role, columns)
                && let Some(new) = self.new_name(table, role, columns)
            {
                self.gone.push(named);
                statements.push(match role {
                    Role::Sequence => format!("ALTER SEQUENCE {} RENAME TO {}", quoted(name), quoted(&new)),
                    _ => {
                        format!("ALTER TABLE {} RENAME CONSTRAINT {} TO {}", quoted(table), quoted(name), quoted(&new))
                    }
                });
            }
        }
        statements
    }
}

/// The name that PostgreSQL chooses, such as `posts_author_id_fkey`. It shortens the longer of the first two parts to fit.
fn default_name(table: &str, role: &Role, columns: &[String]) -> String {
    let (columns, suffix) = match role {
        Role::PrimaryKey => return format!("{}_pkey", &table[..table.floor_char_boundary(MAX_NAME - "_pkey".len())]),
        Role::ForeignKey(_) => (columns.join("_"), "fkey"),
        Role::Check => (columns.join("_"), "check"),
        Role::Sequence => (columns.join("_"), "seq"),
    };
    let (mut table_length, mut columns_length) = (table.len(), columns.len());
    while table_length + columns_length + suffix.len() + "__".len() > MAX_NAME {
        if table_length > columns_length { table_length -= 1 } else { columns_length -= 1 }
    }
    format!(
        "{}_{}_{suffix}",
        &table[..table.floor_char_boundary(table_length)],
        &columns[..columns.floor_char_boundary(columns_length)]
    )
}
