//! Attached files. They are in the database, since another replica has another disk.

use sea_orm::{ActiveModelTrait, EntityTrait};
use specbake::{Error, Result};

use super::Store;
use crate::notes::models::Attachment;
use crate::notes::tables::attachment;

impl Store {
    pub async fn attach(&self, note_id: i64, content: Vec<u8>) -> Result<Attachment> {
        let size = i64::try_from(content.len())?;
        let row = attachment::ActiveModel::builder().note_id(note_id).size(size).content(content).build()?;
        let transaction = self.begin().await?;
        let attachment = row.insert(&transaction).await?.try_into()?;
        transaction.commit().await?;
        Ok(attachment)
    }

    pub async fn attachment(&self, id: i64) -> Result<Vec<u8>> {
        Ok(attachment::Entity::find_by_id(id).one(self.reader()).await?.ok_or_else(Error::not_found)?.content)
    }
}
