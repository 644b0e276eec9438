//! Uploads and downloads.

use specbake::Result;

use super::security::Caller;
use crate::App;
use crate::notes::AttachmentsApi;
use crate::notes::ops::{download_attachment as download, upload_attachment as upload};

impl AttachmentsApi for App {
    async fn upload_attachment(&self, caller: Caller, input: upload::Input) -> Result<upload::Output> {
        self.check_author(&caller, input.path.note_id).await?;
        let content = input.body.file.bytes().await?.into();
        Ok(upload::Output::Created(self.store.attach(input.path.note_id, content).await?))
    }

    async fn download_attachment(&self, input: download::Input) -> Result<download::Output> {
        Ok(download::Output::Ok(self.store.attachment(input.path.attachment_id).await?.into()))
    }
}
