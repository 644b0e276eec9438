//! Reading and writing notes.

use specbake::Result;

use super::security::Caller;
use crate::App;
use crate::notes::NotesApi;
use crate::notes::models::Note;
use crate::notes::ops::{create_note, delete_note, get_note, list_notes, update_note};
use crate::store::Updated;

impl NotesApi for App {
    async fn list_notes(&self, input: list_notes::Input) -> Result<list_notes::Output> {
        let page = self.store.page(*input.query.after, usize::try_from(*input.query.limit)?).await?;
        Ok(list_notes::Output::Ok(page))
    }

    async fn get_note(&self, input: get_note::Input) -> Result<get_note::Output> {
        let found: Option<Note> = self.store.find(input.path.note_id).await?;
        Ok(found.map_or(get_note::Output::NotFound, get_note::Output::Ok))
    }

    async fn create_note(&self, caller: Caller, input: create_note::Input) -> Result<create_note::Output> {
        let created = self.store.create(caller.id, input.body).await?;
        Ok(created.map_or(create_note::Output::Conflict, create_note::Output::Created))
    }

    async fn update_note(&self, caller: Caller, input: update_note::Input) -> Result<update_note::Output> {
        if !self.owns_note(&caller, input.path.note_id).await? {
            return Ok(update_note::Output::NotFound);
        }
        Ok(match self.store.update(input.path.note_id, input.body).await? {
            Updated::Done(note) => update_note::Output::Ok(note),
            Updated::TitleTaken => update_note::Output::Conflict,
            Updated::Gone => update_note::Output::NotFound,
        })
    }

    async fn delete_note(&self, caller: Caller, input: delete_note::Input) -> Result<delete_note::Output> {
        let id = input.path.note_id;
        let deleted = self.owns_note(&caller, id).await? && self.store.delete(id).await?;
        Ok(if deleted { delete_note::Output::NoContent } else { delete_note::Output::NotFound })
    }
}
