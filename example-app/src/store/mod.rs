//! The queries, on the entities that the specs' `x-table` keys give.

mod attachments;
mod changes;
mod notes;
mod users;

use std::time::Duration;

use sea_orm::{
    ConnectOptions, Database, DatabaseConnection, DatabaseTransaction, DbErr, SqlErr, SqliteTransactionMode,
    TransactionOptions, TransactionTrait,
};

pub use notes::Updated;

/// A pool of connections. Clones share it.
#[derive(Clone)]
pub struct Store {
    db: DatabaseConnection,
}

impl Store {
    pub async fn open(url: &str) -> Result<Self, DbErr> {
        let mut options = ConnectOptions::new(url);
        // While the database is down, a request fails after this long and not after 30 seconds.
        options.acquire_timeout(Duration::from_secs(2)).sqlx_logging(false);
        let db = Database::connect(options).await?;
        crate::users::tables::create_missing(&db).await?;
        crate::notes::tables::create_missing(&db).await?;
        Ok(Self { db })
    }

    /// Starts a write. SQLite waits for its lock only if it is asked for at the start.
    async fn begin(&self) -> Result<DatabaseTransaction, DbErr> {
        let sqlite_transaction_mode = Some(SqliteTransactionMode::Immediate);
        self.db.begin_with_options(TransactionOptions { sqlite_transaction_mode, ..Default::default() }).await
    }

    pub async fn close(self) -> Result<(), DbErr> {
        self.db.close().await
    }
}

/// Only the database can tell of a duplicate: a look beforehand would race with other requests.
fn is_duplicate(error: &DbErr) -> bool {
    matches!(error.sql_err(), Some(SqlErr::UniqueConstraintViolation(_)))
}
