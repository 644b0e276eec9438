//! Migrations. Most tests give their tables in the notation of `tests_database::notation`.

mod changes;
mod model;
mod processes;
mod random;
mod users_objects;
mod versions;

use std::sync::atomic::{AtomicUsize, Ordering};

use specbake::__private::database::{Tables, create_missing, migrate, plan, statements};
use specbake::database::sea_orm::{ConnectionTrait, Database, DatabaseConnection, DbBackend, QueryResult, Statement};
use tests_database::Scratch;
use tests_database::notation::spec;

/// A database, with short ways to migrate and inspect it.
struct Db(DatabaseConnection);

impl Db {
    async fn open(scratch: &Scratch) -> Self {
        Self(scratch.connect().await)
    }

    /// A database with these tables, after this SQL.
    async fn with(scratch: &Scratch, tables: &str, sql: &str) -> Self {
        let db = Self::open(scratch).await;
        db.migrate(tables).await.unwrap();
        db.run(sql).await;
        db
    }

    /// The same as the first release made it, with no record.
    async fn released(scratch: &Scratch, tables: &str, sql: &str) -> Self {
        let db = Self::open(scratch).await;
        db.run(&statements(spec(tables), db.0.get_database_backend()).unwrap().join(";")).await;
        db.run(sql).await;
        db
    }

    fn is_sqlite(&self) -> bool {
        self.0.get_database_backend() == DbBackend::Sqlite
    }

    async fn run(&self, sql: &str) {
        self.0.execute_unprepared(sql).await.unwrap_or_else(|error| panic!("{error} in {sql}"));
    }

    async fn refuses(&self, sql: &str) -> bool {
        self.0.execute_unprepared(sql).await.is_err()
    }

    async fn migrate(&self, tables: &str) -> Result<(), String> {
        migrate(spec(tables), &self.0).await.map_err(|error| error.to_string())
    }

    async fn apply(&self, tables: &str) -> Result<(), String> {
        plan(spec(tables), &self.0).await.unwrap().apply(&self.0).await.map_err(|error| error.to_string())
    }

    /// The description of each step of the plan.
    async fn steps(&self, tables: &str) -> Vec<String> {
        plan(spec(tables), &self.0).await.unwrap().steps().iter().map(|step| step.description().to_owned()).collect()
    }

    async fn query(&self, sql: &str) -> Vec<QueryResult> {
        // PostgreSQL refuses a statement that it has prepared before, once the types of its results have changed.
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let sql = format!("{sql} -- {}", COUNT.fetch_add(1, Ordering::Relaxed));
        self.0.query_all_raw(Statement::from_string(self.0.get_database_backend(), &sql)).await.expect(&sql)
    }

    /// The first column of each row, which is text.
    async fn texts(&self, sql: &str) -> Vec<String> {
        self.query(sql).await.iter().map(|row| row.try_get_by_index(0).unwrap()).collect()
    }

    /// Each row of `table` as the text of `columns`, sorted.
    async fn rows(&self, table: &str, columns: &str) -> Vec<String> {
        let texts: Vec<String> =
            columns.split(", ").map(|column| format!("coalesce(CAST({column} AS text), 'NULL')")).collect();
        self.texts(&format!("SELECT {} FROM {table} ORDER BY 1", texts.join(" || ' ' || "))).await
    }

    /// A line for each column, constraint and index, in no order of the database's. It shares no code with `plan`.
    async fn schema(&self) -> Vec<String> {
        let mut lines = self.texts(if self.is_sqlite() { SQLITE_SCHEMA } else { POSTGRES_SCHEMA }).await;
        if self.is_sqlite() {
            for sql in self.texts("SELECT sql FROM sqlite_master WHERE type = 'table'").await {
                let table = sql.split('(').next().unwrap();
                let checks = sql.split("CHECK (").skip(1).map(|check| check.split("))").next().unwrap());
                lines.extend(checks.chain(sql.matches("AUTOINCREMENT")).map(|fact| format!("{table} {fact}")));
            }
        }
        lines.sort();
        lines
    }

    /// Asserts that nothing is left to do, and that the schema is the one that a new database gets.
    async fn assert_is_like_new(&self, tables: &'static Tables, context: &str) {
        let left = plan(tables, &self.0).await.unwrap();
        assert!(left.is_empty(), "{left}\n{context}");
        let migrated = self.schema().await;
        let expected = if self.is_sqlite() {
            let new = Self(Database::connect("sqlite::memory:").await.unwrap());
            create_missing(tables, &new.0).await.unwrap();
            new.schema().await
        } else {
            self.run("ALTER SCHEMA public RENAME TO aside; CREATE SCHEMA public").await;
            create_missing(tables, &self.0).await.unwrap();
            let expected = self.schema().await;
            self.run("DROP SCHEMA public CASCADE; ALTER SCHEMA aside RENAME TO public").await;
            expected
        };
        let only = |one: &[String], other: &[String]| {
            one.iter().filter(|line| !other.contains(line)).cloned().collect::<Vec<_>>()
        };
        assert!(
            migrated == expected,
            "has {:#?}\nlacks {:#?}\n{context}",
            only(&migrated, &expected),
            only(&expected, &migrated)
        );
    }
}

const SQLITE_SCHEMA: &str = r#"
    SELECT printf('%s.%s %s %d %s %d', t.name, c.name, c.type, c."notnull", c.dflt_value, c.pk)
        FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table' AND t.name <> 'sqlite_sequence'
    UNION ALL SELECT printf('%s.%s -> %s.%s %s', t.name, k."from", k."table", k."to", k.on_delete)
        FROM sqlite_master t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table'
    UNION ALL SELECT sql FROM sqlite_master WHERE type <> 'table' AND sql IS NOT NULL"#;

const POSTGRES_SCHEMA: &str = "
    SELECT concat_ws(' ', table_name, column_name, data_type, character_maximum_length, is_nullable, column_default, is_identity)
        FROM information_schema.columns WHERE table_schema = 'public'
    UNION ALL SELECT concat_ws(' ', conrelid::regclass, conname, pg_get_constraintdef(oid))
        FROM pg_constraint WHERE connamespace = 'public'::regnamespace
    UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
    UNION ALL SELECT concat_ws(' ', sequencename, data_type) FROM pg_sequences WHERE schemaname = 'public'";

/// Asserts that `outcome` is an error with this text in it.
#[track_caller]
fn assert_fails(outcome: Result<(), impl ToString>, text: &str) {
    let error = outcome.err().map(|error| error.to_string());
    assert!(error.as_ref().is_some_and(|error| error.contains(text)), "{error:?} lacks {text:?}");
}
