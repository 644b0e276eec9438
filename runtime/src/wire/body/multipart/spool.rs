//! An uploaded file, in memory while it is small.

use std::io;
use std::path::{Path, PathBuf};

use tokio::io::AsyncWriteExt;

use crate::model::File;

/// A larger file goes to disk.
const IN_MEMORY: usize = 256 << 10;

/// Removes its file when it is dropped.
struct TemporaryPath(PathBuf);

impl AsRef<Path> for TemporaryPath {
    fn as_ref(&self) -> &Path {
        &self.0
    }
}

impl Drop for TemporaryPath {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}

/// It does not await, so that a request that is dropped cannot leave a file that nothing owns.
fn create() -> io::Result<(tokio::fs::File, TemporaryPath)> {
    let path = std::env::temp_dir().join(format!("specbake-{:032x}", crate::wire::unguessable()));
    let mut options = std::fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    Ok((options.write(true).create_new(true).open(&path)?.into(), TemporaryPath(path)))
}

pub(super) struct Spool {
    /// What is not yet written.
    pending: Vec<u8>,
    disk: Option<(tokio::fs::File, TemporaryPath)>,
    size: u64,
    room: usize,
}

impl Spool {
    /// `room` is what is left of the memory that the body's files may take together.
    pub fn new(room: usize) -> Self {
        Self { pending: Vec::new(), disk: None, size: 0, room: room.min(IN_MEMORY) }
    }

    pub async fn push(&mut self, chunk: &[u8]) -> io::Result<()> {
        self.size += chunk.len() as u64;
        self.pending.extend_from_slice(chunk);
        if self.disk.is_none() && self.pending.len() > self.room {
            self.disk = Some(create()?);
        }
        if let Some((file, _)) = self.disk.as_mut().filter(|_| self.pending.len() > IN_MEMORY) {
            file.write_all(&self.pending).await?;
            self.pending.clear();
        }
        Ok(())
    }

    /// The entire content, unless it is on disk.
    pub fn in_memory(&self) -> Option<&[u8]> {
        self.disk.is_none().then_some(&self.pending)
    }

    pub async fn finish(mut self) -> io::Result<File> {
        let Some((file, _)) = &mut self.disk else { return Ok(File::new(self.pending)) };
        file.write_all(&self.pending).await?;
        file.flush().await?;
        Ok(self.disk.map_or_else(File::default, |(_, path)| File::spooled(path, self.size)))
    }
}
