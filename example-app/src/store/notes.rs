//! Notes. Each write is committed together with its entry in the log of changes.

use sea_orm::{ActiveModelTrait, ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, Set};
use specbake::chrono::Utc;
use specbake::{Error, Result};

use super::{Store, changes};
use crate::notes::models::{ChangeKind, Note, NotePage, patch, request};
use crate::notes::tables::note;

impl Store {
    pub async fn note(&self, id: i64) -> Result<Note> {
        Ok(note::Entity::find_by_id(id).one(self.reader()).await?.ok_or_else(Error::not_found)?.try_into()?)
    }

    /// Pages go by key and not by offset, so a deletion makes no client skip a note.
    pub async fn page(&self, after: i64, limit: usize) -> Result<NotePage> {
        let query = note::Entity::find().filter(note::Column::Id.gt(after)).order_by_asc(note::Column::Id);
        let rows = query.limit(limit as u64 + 1).all(self.reader()).await?;
        let has_more = rows.len() > limit;
        let items = rows.into_iter().take(limit).map(Note::try_from).collect::<Result<Vec<_>, _>>()?;
        Ok(NotePage { next: items.last().map(|last| last.id).filter(|_| has_more), items })
    }

    pub async fn create(&self, author_id: i64, new: request::Note) -> Result<Note> {
        let row = note::ActiveModel::builder_from(new).author_id(author_id).created_at(Utc::now().into()).build()?;
        let transaction = self.begin().await?;
        let note: Note = row.insert(&transaction).await?.try_into()?;
        changes::commit(transaction, ChangeKind::Created, note.id).await?;
        Ok(note)
    }

    pub async fn update(&self, id: i64, change: patch::NotePatch) -> Result<Note> {
        let row = note::ActiveModel { id: Set(id), ..change.try_into()? };
        let transaction = self.begin().await?;
        let note = row.update(&transaction).await?.try_into()?;
        changes::commit(transaction, ChangeKind::Updated, id).await?;
        Ok(note)
    }

    pub async fn delete(&self, id: i64) -> Result<()> {
        let transaction = self.begin().await?;
        if note::Entity::delete_by_id(id).exec(&transaction).await?.rows_affected == 0 {
            return Err(Error::not_found());
        }
        changes::commit(transaction, ChangeKind::Deleted, id).await
    }
}
