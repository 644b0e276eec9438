//! Uploads and downloads.

use specbake::Result;

use super::security::Caller;
use crate::App;
use crate::notes::AttachmentsApi;
use crate::notes::ops::{download_attachment as download, upload_attachment as upload};

impl AttachmentsApi for App {
    async fn upload_attachment(&self, caller: Caller, input: upload::Input) -> Result<upload::Output> {
        if !self.owns_note(&caller, input.path.note_id).await? {
            return Ok(upload::Output::NotFound);
        }
        let stored = self.store.attach(input.path.note_id, input.body.file.bytes().await?.into()).await?;
        Ok(stored.map_or(upload::Output::NotFound, upload::Output::Created))
    }

    async fn download_attachment(&self, input: download::Input) -> Result<download::Output> {
        let found = self.store.attachment(input.path.attachment_id).await?;
        Ok(found.map_or(download::Output::NotFound, |bytes| download::Output::Ok(bytes.into())))
    }
}
