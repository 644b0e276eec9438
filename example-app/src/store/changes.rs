//! The log of changes to notes.

use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseTransaction, DbBackend, EntityTrait, QueryFilter, QueryOrder, QuerySelect,
    QueryTrait,
};
use specbake::Result;

use super::Store;
use crate::notes::models::{Change, ChangeKind};
use crate::notes::tables::change;

const BATCH: u64 = 500;

/// Logs what `transaction` did, and commits both.
pub async fn commit(transaction: DatabaseTransaction, kind: ChangeKind, note_id: i64) -> Result<()> {
    let row = change::ActiveModel::builder().kind(kind.to_string()).note_id(note_id).build()?;
    let insert = change::Entity::insert(row);
    if transaction.get_database_backend() == DbBackend::Postgres {
        // Ids must appear in order, or a reader that has seen 8 would miss a 7 that commits later. So writers take
        // turns under a lock. It is taken and released in one message, since a replica that froze between two
        // messages would hold it against all others. `AND CHAIN` leaves an empty transaction for SeaORM to end.
        let insert = insert.build(DbBackend::Postgres);
        let message = format!("LOCK TABLE changes IN SHARE ROW EXCLUSIVE MODE; {insert}; COMMIT AND CHAIN");
        transaction.execute_unprepared(&message).await?;
    } else {
        insert.exec_without_returning(&transaction).await?;
    }
    Ok(transaction.commit().await?)
}

impl Store {
    /// The next few changes, the oldest first.
    pub async fn changes_after(&self, id: i64) -> Result<Vec<Change>> {
        let query = change::Entity::find().filter(change::Column::Id.gt(id)).order_by_asc(change::Column::Id);
        let rows = query.limit(BATCH).all(self.reader()).await?;
        Ok(rows.into_iter().map(Change::try_from).collect::<Result<_, _>>()?)
    }
}
