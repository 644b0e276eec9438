//! Temporary folders of specs.

use std::fs;
use std::path::PathBuf;

use specbake_build::Builder;

/// A temporary folder. Any failure panics.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder that holds `files`, given by relative path.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| drop(folder.write(name, text)));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, bytes).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A builder for the file or folder `name`.
    pub fn builder(&self, name: &str) -> Builder {
        Builder::new().spec(self.path(name))
    }

    /// `text` with paths relative to this folder.
    pub fn relative(&self, text: &str) -> String {
        text.replace(&format!("{}{}", self.0.path().display(), std::path::MAIN_SEPARATOR), "")
    }
}
