//! The queries, on the entities that the specs' `x-table` keys give.

mod attachments;
mod changes;
mod connect;
mod notes;
mod users;

use sea_orm::{
    DatabaseConnection, DatabaseTransaction, DbErr, SqliteTransactionMode, TransactionOptions, TransactionTrait,
};

use connect::Pools;
pub use connect::is_transient;

/// The database. Clones share its connections.
#[derive(Clone)]
pub struct Store {
    pools: Pools,
}

impl Store {
    /// Connects, and makes the changes to the tables that lose no data.
    pub async fn open(url: &str) -> Result<Self, DbErr> {
        let pools = Pools::open(url).await?;
        crate::users::tables::migrate(&pools.writer).await?;
        crate::notes::tables::migrate(&pools.writer).await?;
        Ok(Self { pools })
    }

    /// How the database differs from the specs, as commented SQL. It changes nothing.
    pub async fn plan(url: &str) -> Result<String, DbErr> {
        let db = connect::pool(url, 1).await?;
        let (users, notes) = (crate::users::tables::plan(&db).await?, crate::notes::tables::plan(&db).await?);
        db.close().await?;
        Ok(format!("-- specs/users.yaml\n{users}\n-- specs/notes.yaml\n{notes}"))
    }

    fn reader(&self) -> &DatabaseConnection {
        &self.pools.reader
    }

    /// Starts a write. SQLite waits for its lock only if it is asked for at the start.
    async fn begin(&self) -> Result<DatabaseTransaction, DbErr> {
        let sqlite_transaction_mode = Some(SqliteTransactionMode::Immediate);
        self.pools.writer.begin_with_options(TransactionOptions { sqlite_transaction_mode, ..Default::default() }).await
    }

    pub async fn close(self) -> Result<(), DbErr> {
        self.pools.close().await
    }
}
