//! Notes. Each write is committed together with its entry in the log of changes.

use sea_orm::{ActiveModelTrait, ColumnTrait, DbErr, EntityTrait, QueryFilter, QueryOrder, QuerySelect, Set};
use specbake::Result;
use specbake::chrono::Utc;

use super::{Store, changes, is_duplicate};
use crate::notes::models::{ChangeKind, Note, NotePage, patch, request};
use crate::notes::tables::note;

pub enum Updated {
    Done(Note),
    TitleTaken,
    Gone,
}

impl Store {
    pub async fn find(&self, id: i64) -> Result<Option<Note>> {
        Ok(note::Entity::find_by_id(id).one(self.reader()).await?.map(Note::try_from).transpose()?)
    }

    /// Pages go by key and not by offset, so a deletion makes no client skip a note.
    pub async fn page(&self, after: i64, limit: usize) -> Result<NotePage> {
        let query = note::Entity::find().filter(note::Column::Id.gt(after)).order_by_asc(note::Column::Id);
        let rows = query.limit(limit as u64 + 1).all(self.reader()).await?;
        let has_more = rows.len() > limit;
        let items = rows.into_iter().take(limit).map(Note::try_from).collect::<Result<Vec<_>, _>>()?;
        Ok(NotePage { next: items.last().map(|last| last.id).filter(|_| has_more), items })
    }

    /// `None` if the author has a note with that title.
    pub async fn create(&self, author_id: i64, new: request::Note) -> Result<Option<Note>> {
        let row =
            note::ActiveModel { author_id: Set(author_id), created_at: Set(Utc::now().into()), ..new.try_into()? };
        let transaction = self.begin().await?;
        let note: Note = match row.insert(&transaction).await {
            Err(error) if is_duplicate(&error) => return Ok(None),
            inserted => inserted?.try_into()?,
        };
        changes::commit(transaction, ChangeKind::Created, note.id).await?;
        Ok(Some(note))
    }

    pub async fn update(&self, id: i64, change: patch::NotePatch) -> Result<Updated> {
        let row = note::ActiveModel { id: Set(id), ..change.try_into()? };
        let transaction = self.begin().await?;
        let note: Note = match row.update(&transaction).await {
            Err(error) if is_duplicate(&error) => return Ok(Updated::TitleTaken),
            Err(DbErr::RecordNotUpdated | DbErr::RecordNotFound(_)) => return Ok(Updated::Gone),
            updated => updated?.try_into()?,
        };
        changes::commit(transaction, ChangeKind::Updated, id).await?;
        Ok(Updated::Done(note))
    }

    /// `false` if there is no such note.
    pub async fn delete(&self, id: i64) -> Result<bool> {
        let transaction = self.begin().await?;
        if note::Entity::delete_by_id(id).exec(&transaction).await?.rows_affected == 0 {
            return Ok(false);
        }
        changes::commit(transaction, ChangeKind::Deleted, id).await?;
        Ok(true)
    }
}
