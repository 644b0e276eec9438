//! The transaction in which tables are read and changed, and the lock that makes processes take turns.

use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Wake, Waker};
use std::thread::{self, Thread};

use sea_orm::{
    ConnectionTrait, DatabaseConnection, DatabaseTransaction, DbErr, IsolationLevel, SqliteTransactionMode, Statement,
    TransactionOptions, TransactionTrait, TryGetableMany, Value,
};

use super::ddl::Dialect;

/// The number is "specbake" in ASCII. Every release must take the same lock.
const POSTGRES_LOCK: &str = "SELECT pg_advisory_xact_lock(8318259989280025445)";
/// How PostgreSQL prints defaults depends on these.
const POSTGRES_SETTINGS: &str = "SET LOCAL standard_conforming_strings = on; SET LOCAL bytea_output = hex; \
    SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC; SET LOCAL extra_float_digits = 3";
/// How long a migration waits for its turn.
const TURN_WAIT_MS: i64 = 60_000;
/// How long it waits for a PostgreSQL table that is in use. Other queries of the table queue up behind it meanwhile.
const TABLE_WAIT_MS: i64 = 5_000;
/// The `busy_timeout` that sqlx gives a connection. Any other is the user's choice.
const SQLX_BUSY_TIMEOUT_MS: i64 = 5_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// To plan a migration.
    Read,
    /// To create tables and indexes. It waits as long as the connection's own settings say.
    Create,
    /// To alter tables. On SQLite, foreign keys are off.
    Alter,
}

pub(super) struct Session {
    pub dialect: Dialect,
    /// `None` once it has ended.
    transaction: Option<DatabaseTransaction>,
    /// The pragmas that put SQLite's connection back as it was, for the pool's next user.
    restore: Option<String>,
}

impl Session {
    /// Starts a transaction, and waits for the lock.
    pub async fn begin(db: &DatabaseConnection, purpose: Purpose) -> Result<Self, DbErr> {
        let dialect = Dialect::of(db.get_database_backend())?;
        let options = TransactionOptions {
            // A stricter level would not see what the lock's last holder made.
            isolation_level: (dialect == Dialect::Postgres).then_some(IsolationLevel::ReadCommitted),
            access_mode: None,
            sqlite_transaction_mode: (purpose == Purpose::Create).then_some(SqliteTransactionMode::Immediate),
        };
        let mut session = Self { dialect, transaction: Some(db.begin_with_options(options).await?), restore: None };
        let locked = match dialect {
            Dialect::Postgres => session.lock_postgres(purpose).await,
            Dialect::Sqlite if purpose == Purpose::Alter => session.lock_sqlite().await,
            Dialect::Sqlite => Ok(()),
        };
        match locked {
            Ok(()) => Ok(session),
            Err(error) if purpose == Purpose::Create => session.end(Err(error)).await,
            Err(error) => {
                session.end(Err(DbErr::Migration(format!("could not get the lock for migrations: {error}")))).await
            }
        }
    }

    async fn lock_postgres(&self, purpose: Purpose) -> Result<(), DbErr> {
        if purpose == Purpose::Create {
            return self.execute(&format!("{POSTGRES_LOCK}; {POSTGRES_SETTINGS}")).await;
        }
        // A connection's `lock_timeout` and `statement_timeout` are meant for requests, and too short for this.
        let waits = format!("SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = {TURN_WAIT_MS}");
        self.execute(&format!(
            "{waits}; {POSTGRES_LOCK}; SET LOCAL lock_timeout = {TABLE_WAIT_MS}; {POSTGRES_SETTINGS}"
        ))
        .await
    }

    /// With foreign keys on, dropping a table for its rebuild would delete the rows that refer to it.
    ///
    /// SQLite ignores the pragma inside a transaction, but a transaction is SeaORM's only way to keep hold of one
    /// connection. So SeaORM's is ended behind its back, and `end` starts another for it to commit.
    async fn lock_sqlite(&mut self) -> Result<(), DbErr> {
        let foreign_keys = self.number("PRAGMA foreign_keys").await?;
        let legacy = self.number("PRAGMA legacy_alter_table").await?;
        let own_wait = self.number("PRAGMA busy_timeout").await?;
        let wait = if own_wait == SQLX_BUSY_TIMEOUT_MS { TURN_WAIT_MS } else { own_wait };
        let pragmas = |foreign_keys, legacy, wait| {
            format!(
                "PRAGMA foreign_keys = {foreign_keys}; PRAGMA legacy_alter_table = {legacy}; PRAGMA busy_timeout = {wait}"
            )
        };
        self.restore = Some(pragmas(foreign_keys, legacy, own_wait));
        self.execute(&format!("COMMIT; {}; BEGIN IMMEDIATE", pragmas(0, 0, wait))).await
    }

    /// Commits if `outcome` is `Ok`, and otherwise rolls back.
    pub async fn end<T>(mut self, mut outcome: Result<T, DbErr>) -> Result<T, DbErr> {
        if self.restore.is_some() {
            if outcome.is_ok() {
                outcome = self.execute("COMMIT").await.and(outcome);
            }
            let restored = self.restore_sqlite().await;
            self.restore = None;
            outcome = outcome.and_then(|value| restored.map(|()| value));
        }
        match (self.transaction.take(), outcome) {
            (Some(transaction), Ok(value)) => transaction.commit().await.map(|()| value),
            (Some(transaction), Err(error)) => {
                // The first error is the one to report. If this fails too, the database rolls back by itself.
                let _ = transaction.rollback().await;
                Err(error)
            }
            (None, outcome) => outcome,
        }
    }

    async fn restore_sqlite(&self) -> Result<(), DbErr> {
        let Some(restore) = &self.restore else { return Ok(()) };
        // This fails, harmlessly, if the transaction has ended already.
        let _ = self.execute("ROLLBACK").await;
        self.execute(&format!("{restore}; BEGIN")).await
    }

    fn transaction(&self) -> Result<&DatabaseTransaction, DbErr> {
        self.transaction.as_ref().ok_or_else(|| DbErr::Migration("the transaction has ended".to_owned()))
    }

    pub async fn execute(&self, sql: &str) -> Result<(), DbErr> {
        self.transaction()?.execute_unprepared(sql).await.map(drop)
    }

    /// The rows of a query with one parameter.
    pub async fn rows<T: TryGetableMany>(&self, sql: &str, parameter: &str) -> Result<Vec<T>, DbErr> {
        self.query(sql, vec![parameter.into()]).await
    }

    /// The result of a query that gives one integer.
    pub async fn number(&self, sql: &str) -> Result<i64, DbErr> {
        Ok(self.query(sql, Vec::new()).await?.pop().unwrap_or_default())
    }

    pub async fn query<T: TryGetableMany>(&self, sql: &str, parameters: Vec<Value>) -> Result<Vec<T>, DbErr> {
        let transaction = self.transaction()?;
        let statement = Statement::from_sql_and_values(transaction.get_database_backend(), sql, parameters);
        transaction.query_all_raw(statement).await?.iter().map(|row| row.try_get_many_by_index()).collect()
    }
}

/// If a migration is cancelled, as by a timeout, its connection must not go back to the pool with foreign keys off.
///
/// This blocks until SQLite's current statement ends. It needs no async runtime, since SQLite has a thread of its own.
impl Drop for Session {
    fn drop(&mut self) {
        struct Unpark(Thread);
        impl Wake for Unpark {
            fn wake(self: Arc<Self>) {
                self.0.unpark();
            }
        }
        let waker = Waker::from(Arc::new(Unpark(thread::current())));
        let mut restoring = pin!(self.restore_sqlite());
        while restoring.as_mut().poll(&mut Context::from_waker(&waker)).is_pending() {
            thread::park();
        }
    }
}

/// Logs a warning. With no subscriber it would be lost, so then it goes to standard error.
pub(super) fn warn(message: &str) {
    tracing::warn!(target: "specbake", "{message}");
    if tracing::dispatcher::get_default(|current| current.is::<tracing::subscriber::NoSubscriber>()) {
        let _ = std::io::Write::write_all(&mut std::io::stderr(), format!("specbake: {message}\n").as_bytes());
    }
}
