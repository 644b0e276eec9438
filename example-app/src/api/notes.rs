//! Reading and writing notes.

use specbake::Result;

use super::security::Caller;
use crate::App;
use crate::notes::NotesApi;
use crate::notes::ops::{create_note, delete_note, get_note, list_notes, update_note};

impl NotesApi for App {
    async fn list_notes(&self, input: list_notes::Input) -> Result<list_notes::Output> {
        let page = self.store.page(*input.query.after, usize::try_from(*input.query.limit)?).await?;
        Ok(list_notes::Output::Ok(page))
    }

    async fn get_note(&self, input: get_note::Input) -> Result<get_note::Output> {
        Ok(get_note::Output::Ok(self.store.note(input.path.note_id).await?))
    }

    async fn create_note(&self, caller: Caller, input: create_note::Input) -> Result<create_note::Output> {
        Ok(create_note::Output::Created(self.store.create(caller.id, input.body).await?))
    }

    async fn update_note(&self, caller: Caller, input: update_note::Input) -> Result<update_note::Output> {
        self.check_author(&caller, input.path.note_id).await?;
        Ok(update_note::Output::Ok(self.store.update(input.path.note_id, input.body).await?))
    }

    async fn delete_note(&self, caller: Caller, input: delete_note::Input) -> Result<delete_note::Output> {
        self.check_author(&caller, input.path.note_id).await?;
        self.store.delete(input.path.note_id).await?;
        Ok(delete_note::Output::NoContent)
    }
}
