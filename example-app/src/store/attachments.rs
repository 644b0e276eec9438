//! Attached files. They are in the database, since another replica has another disk.

use sea_orm::{ActiveModelTrait, EntityTrait, NotSet, Set, SqlErr};
use specbake::Result;

use super::Store;
use crate::notes::models::Attachment;
use crate::notes::tables::attachment;

impl Store {
    /// `None` if there is no such note.
    pub async fn attach(&self, note_id: i64, content: Vec<u8>) -> Result<Option<Attachment>> {
        let size = Set(content.len().try_into()?);
        let row = attachment::ActiveModel { id: NotSet, note_id: Set(note_id), size, content: Set(content) };
        let transaction = self.begin().await?;
        let attachment = match row.insert(&transaction).await {
            Err(error) if matches!(error.sql_err(), Some(SqlErr::ForeignKeyConstraintViolation(_))) => return Ok(None),
            inserted => inserted?.try_into()?,
        };
        transaction.commit().await?;
        Ok(Some(attachment))
    }

    pub async fn attachment(&self, id: i64) -> Result<Option<Vec<u8>>> {
        Ok(attachment::Entity::find_by_id(id).one(self.reader()).await?.map(|row| row.content))
    }
}
