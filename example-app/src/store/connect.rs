//! The connections to SQLite or PostgreSQL. Every wait has a limit, so trouble gives errors and not a growing queue.

use std::time::{Duration, Instant};

use sea_orm::{ConnectOptions, ConnectionTrait, Database, DatabaseConnection, DbErr, RuntimeErr, SqlxError};

/// How long a request waits for a connection, and for a lock.
const PATIENCE: Duration = Duration::from_secs(2);

/// PostgreSQL ends a transaction that has been idle for this long, which frees the rows that a frozen replica locked.
const IDLE_TRANSACTION: Duration = Duration::from_secs(5);

const CONNECTIONS: u32 = 10;

/// A pool for reads and one for writes, so that writers that wait for a lock never hold up a reader.
#[derive(Clone)]
pub struct Pools {
    pub reader: DatabaseConnection,
    pub writer: DatabaseConnection,
}

impl Pools {
    pub async fn open(url: &str) -> Result<Self, DbErr> {
        if !url.starts_with("sqlite:") {
            return Ok(Self { reader: pool(url, CONNECTIONS).await?, writer: pool(url, CONNECTIONS).await? });
        }
        // SQLite has one writer at a time. The pool's queue is fair, where SQLite's own wait is by polling.
        let writer = pool(url, 1).await?;
        if url.contains(":memory:") || url.contains("mode=memory") {
            // A second pool would be a second database.
            return Ok(Self { reader: writer.clone(), writer });
        }
        use_write_ahead_log(&writer).await?;
        Ok(Self { reader: pool(url, CONNECTIONS).await?, writer })
    }

    pub async fn close(self) -> Result<(), DbErr> {
        self.reader.close().await?;
        self.writer.close().await
    }
}

pub async fn pool(url: &str, connections: u32) -> Result<DatabaseConnection, DbErr> {
    let timeouts = [("lock_timeout", PATIENCE), ("idle_in_transaction_session_timeout", IDLE_TRANSACTION)];
    let mut options = ConnectOptions::new(url);
    options
        .max_connections(connections)
        .acquire_timeout(PATIENCE)
        .sqlx_logging(false)
        .map_sqlx_sqlite_opts(|sqlite| sqlite.busy_timeout(PATIENCE))
        .map_sqlx_postgres_opts(move |postgres| postgres.options(timeouts.map(|(name, it)| (name, it.as_millis()))));
    Database::connect(options).await.map_err(|error| match error {
        // SeaORM's own errors about a URL quote it, with its password.
        DbErr::Conn(RuntimeErr::Internal(_)) => DbErr::Conn(RuntimeErr::Internal(
            "the URL must be like sqlite://FILE or postgres://USER:PASSWORD@HOST/NAME, percent-encoded".into(),
        )),
        other => other,
    })
}

/// In WAL mode, which the file remembers, readers and the writer do not block each other.
async fn use_write_ahead_log(db: &DatabaseConnection) -> Result<(), DbErr> {
    let start = Instant::now();
    loop {
        match db.execute_unprepared("PRAGMA journal_mode = WAL").await {
            // SQLite does not wait for this lock, and a replica that starts at the same time may hold it.
            Err(error) if is_transient(&error) && start.elapsed() < PATIENCE => tokio::time::sleep(PATIENCE / 50).await,
            switched => return switched.map(drop),
        }
    }
}

/// Whether the database is busy or away, so that the same request may succeed later.
pub fn is_transient(error: &DbErr) -> bool {
    let (DbErr::Conn(RuntimeErr::SqlxError(cause))
    | DbErr::Exec(RuntimeErr::SqlxError(cause))
    | DbErr::Query(RuntimeErr::SqlxError(cause))) = error
    else {
        return matches!(error, DbErr::ConnectionAcquire(_));
    };
    match &**cause {
        SqlxError::Io(_) | SqlxError::PoolTimedOut => true,
        SqlxError::Database(cause) => matches!(
            cause.code().as_deref().unwrap_or_default(),
            // SQLite: busy, and busy while recovering.
            "5" | "261"
            // PostgreSQL: an idle transaction ended, a deadlock, too many connections, a lock not had in time.
            | "25P03" | "40P01" | "53300" | "55P03"
            // PostgreSQL: shutting down, crashed, starting.
            | "57P01" | "57P02" | "57P03"
        ),
        _ => false,
    }
}
