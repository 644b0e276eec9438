//! The table `specbake_tables`, in which a database remembers what specbake made in it.
//!
//! The catalog says what a table looks like, but not whether a column that the spec lacks was removed from the spec or
//! added by the user, nor whether this binary's spec is older than the database. The record has a row for each table:
//!
//! ```json
//! {"module": "app::notes::tables", "title": "Notes", "version": "1.2", "history": ["9f0c…", "41d7…"],
//!  "made": {"columns": ["id", "kind"], "checks": ["kind"], "foreignKeys": [["author_id", "users"]]},
//!  "formerNames": ["memos"], "formerColumns": [["sort", "kind"]]}
//! ```
//!
//! This is a stored format. A table with no row was made before there was a record, or by hand.

use sea_orm::DbErr;
use serde_json::{Value, json};

use super::catalog;
use super::ddl::{Dialect, create_index, foreign_key, list};
use super::layout::{Table, Tables};
use super::session::Session;
use super::stored::{ForeignKey, Layout};

const NAME: &str = "specbake_tables";

#[derive(Debug)]
pub(super) struct Record {
    dialect: Dialect,
    /// Whether the database has the record's own table.
    exists: bool,
    pub entries: Vec<Entry>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Entry {
    pub table: String,
    /// The Rust module, `info.title` and `info.version` of the last spec that declared the table.
    pub module: String,
    pub title: String,
    pub version: String,
    /// The [`fingerprint`] of each spec that has declared it, with the current one last.
    pub history: Vec<String>,
    /// `None` once the table has been dropped or renamed.
    pub made: Option<Made>,
    /// What the spec's `renamedFrom` said of the table.
    pub former_names: Vec<String>,
    /// What it said of the columns, each as `[former name, name]`.
    pub former_columns: Vec<Vec<String>>,
}

/// The parts of a table that specbake made. Indexes are not listed, since their names show it.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Made {
    pub columns: Vec<String>,
    /// The columns that have an enum's `CHECK`.
    pub checks: Vec<String>,
    /// Each as its columns, and then the table that it refers to.
    pub foreign_keys: Vec<Vec<String>>,
}

impl Made {
    fn of(layout: &Layout) -> Self {
        let with_check = layout.columns.iter().filter(|column| !column.choices.is_empty());
        Self {
            columns: layout.columns.iter().map(|column| column.name.clone()).collect(),
            checks: with_check.map(|column| column.name.clone()).collect(),
            foreign_keys: layout.foreign_keys.iter().map(Self::foreign_key).collect(),
        }
    }

    /// `key` as it is listed in `foreign_keys`.
    pub fn foreign_key(key: &ForeignKey) -> Vec<String> {
        key.columns.iter().chain([&key.table]).cloned().collect()
    }
}

impl Entry {
    /// The entry of a table that is as `spec` declares it. It has no history yet.
    pub fn new(spec: &Tables, table: &Table, dialect: Dialect) -> Result<Self, DbErr> {
        let renames = table.columns.iter().flat_map(|column| {
            column.renamed_from.iter().map(|former| vec![(*former).to_owned(), column.name.to_owned()])
        });
        Ok(Self {
            table: table.name.to_owned(),
            module: spec.module.to_owned(),
            title: spec.title.to_owned(),
            version: spec.version.to_owned(),
            history: Vec::new(),
            made: Some(Made::of(&Layout::of(table, dialect)?)),
            former_names: table.renamed_from.iter().map(|name| (*name).to_owned()).collect(),
            former_columns: renames.collect(),
        })
    }

    /// Whether a spec with this fingerprint declared the table once, and a later one has since.
    pub fn has_outgrown(&self, fingerprint: &str) -> bool {
        self.history.iter().rev().skip(1).any(|earlier| earlier == fingerprint)
    }

    /// Whether `spec` may be another version of the spec that wrote this. A file can be renamed and a title changed.
    pub fn is_related_to(&self, spec: &Tables) -> bool {
        self.module == spec.module || self.title == spec.title
    }

    fn parse(table: String, json: &Value) -> Option<Self> {
        let text = |value: &Value| value.as_str().map(str::to_owned);
        let texts = |value: &Value| value.as_array()?.iter().map(text).collect::<Option<Vec<_>>>();
        let lists = |value: &Value| value.as_array()?.iter().map(texts).collect::<Option<Vec<_>>>();
        let made = match &json["made"] {
            Value::Null => None,
            made => Some(Made {
                columns: texts(&made["columns"])?,
                checks: texts(&made["checks"])?,
                foreign_keys: lists(&made["foreignKeys"])?,
            }),
        };
        Some(Self {
            table,
            module: text(&json["module"])?,
            title: text(&json["title"])?,
            version: text(&json["version"])?,
            history: texts(&json["history"])?,
            made,
            former_names: texts(&json["formerNames"])?,
            former_columns: lists(&json["formerColumns"])?,
        })
    }

    fn to_json(&self) -> Value {
        let made =
            |made: &Made| json!({"columns": made.columns, "checks": made.checks, "foreignKeys": made.foreign_keys});
        json!({
            "module": self.module, "title": self.title, "version": self.version, "history": self.history,
            "made": self.made.as_ref().map(made), "formerNames": self.former_names, "formerColumns": self.former_columns,
        })
    }
}

impl Record {
    pub async fn read(session: &Session) -> Result<Self, DbErr> {
        let exists = catalog::table(session, NAME).await?.is_some();
        let query = format!("SELECT name, record FROM {NAME} ORDER BY name");
        let rows: Vec<(String, String)> = if exists { session.query(&query, Vec::new()).await? } else { Vec::new() };
        let parse = |(table, json): (String, String)| {
            let entry = serde_json::from_str(&json).ok().and_then(|json| Entry::parse(table.clone(), &json));
            entry.ok_or_else(|| DbErr::Migration(format!("the row of `{table}` in `{NAME}` cannot be read: delete it")))
        };
        Ok(Self { dialect: session.dialect, exists, entries: rows.into_iter().map(parse).collect::<Result<_, _>>()? })
    }

    /// Like `read`, but `None` if PostgreSQL does not let this role use the record.
    pub async fn read_if_allowed(session: &Session) -> Result<Option<Self>, DbErr> {
        let denied = format!(
            "SELECT count(*) FROM unnest(ARRAY['SELECT', 'INSERT', 'UPDATE']) AS privilege \
             WHERE NOT has_table_privilege(to_regclass('{NAME}'), privilege)"
        );
        if session.dialect == Dialect::Postgres && session.number(&denied).await? > 0 {
            return Ok(None);
        }
        Self::read(session).await.map(Some)
    }

    pub fn entry(&self, table: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| self.dialect.same_name(&entry.table, table))
    }

    /// A sentence on who else uses `table`, if it is a spec that has nothing to do with `spec`.
    pub fn other_owner(&self, table: &str, spec: &Tables) -> Option<String> {
        let entry = self.entry(table).filter(|entry| entry.made.is_some() && !entry.is_related_to(spec))?;
        // If its other tables have moved on without this one, the owner has given it up.
        let is_given_up =
            self.entries.iter().any(|other| entry.history.last().is_some_and(|last| other.has_outgrown(last)));
        (!is_given_up).then(|| {
            format!(
                "the table `{table}` belongs to the spec \"{}\" ({}), and \"{}\" would share its rows: give one of the \
                 tables another name or, to hand it over, run `DELETE FROM {NAME} WHERE name = {}`",
                entry.title,
                entry.module,
                spec.title,
                self.dialect.text(&entry.table),
            )
        })
    }

    /// The statements that store `entries`. There are none if the record has them already.
    pub fn statements(&self, entries: &[Entry]) -> Vec<String> {
        let store = |entry: &Entry| {
            let name = self.entry(&entry.table).map_or(&entry.table, |known| &known.table);
            let (name, json) = (self.dialect.text(name), self.dialect.text(&entry.to_json().to_string()));
            format!(
                "INSERT INTO {NAME} VALUES ({name}, {json})\n  ON CONFLICT (name) DO UPDATE SET record = excluded.record"
            )
        };
        let mut statements: Vec<String> =
            entries.iter().filter(|entry| !self.entries.contains(entry)).map(store).collect();
        if !self.exists && !statements.is_empty() {
            statements.insert(
                0,
                format!("CREATE TABLE IF NOT EXISTS {NAME} (name text NOT NULL PRIMARY KEY, record text NOT NULL)"),
            );
        }
        statements
    }

    /// The history of `table` once the spec with `fingerprint` has declared it.
    pub fn history_after(&self, table: &str, fingerprint: &str) -> Vec<String> {
        let earlier = self.entry(table).into_iter().flat_map(|entry| &entry.history).map(String::as_str);
        earlier.filter(|earlier| *earlier != fingerprint).chain([fingerprint]).map(str::to_owned).collect()
    }
}

/// A hash (FNV-1a) of all that `spec` says about its tables, in any order. It must not change between releases.
pub(super) fn fingerprint(spec: &Tables, dialect: Dialect) -> Result<String, DbErr> {
    let mut facts = Vec::new();
    for table in spec.tables {
        let layout = Layout::of(table, dialect)?;
        let columns = layout.columns.iter().zip(table.columns).map(|(column, declared)| {
            let backfill = column.backfill.as_deref().unwrap_or_default();
            format!("{} {backfill} {}", dialect.column(column), declared.renamed_from.join(" "))
        });
        let own = columns
            .chain(layout.indexes.iter().map(|index| create_index(table.name, index)))
            .chain(layout.foreign_keys.iter().map(foreign_key))
            .chain([list(&layout.primary_key), table.renamed_from.join(" ")]);
        facts.extend(own.map(|fact| format!("{}\0{fact}\0", table.name)));
    }
    facts.sort_unstable();
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    Ok(format!("{:016x}", facts.concat().bytes().fold(0xcbf2_9ce4_8422_2325, step)))
}
