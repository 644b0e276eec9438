//! Raw bytes inside a value: a part of a multipart body.

use std::cell::Cell;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use bytes::Bytes;
use serde::{Serialize, Serializer, ser};

/// The newtype name by which a tape's recorder knows to take the offered file, and not its text.
pub(super) const FILE_TOKEN: &str = "$specbake::File";

thread_local! {
    /// A serializer cannot be handed anything but data, so a tape takes the file from here.
    static OFFERED: Cell<Option<File>> = const { Cell::new(None) };
}

/// Raw bytes, with the name and media type that they came with. Clones share the bytes.
///
/// In a format that has no files, such as JSON, it is a string, and so must be UTF-8.
#[derive(Clone, Default)]
pub struct File {
    name: Option<String>,
    content_type: Option<String>,
    store: Store,
}

#[derive(Clone)]
enum Store {
    Memory(Bytes),
    /// The path removes its file when the last clone is dropped.
    Spooled {
        path: Arc<dyn AsRef<Path> + Send + Sync>,
        size: u64,
    },
}

impl Default for Store {
    fn default() -> Self {
        Self::Memory(Bytes::new())
    }
}

impl File {
    /// A file that holds `bytes`.
    pub fn new(bytes: impl Into<Bytes>) -> Self {
        Self { store: Store::Memory(bytes.into()), ..Self::default() }
    }

    /// A file on disk.
    #[doc(hidden)]
    pub fn spooled(path: impl AsRef<Path> + Send + Sync + 'static, size: u64) -> Self {
        Self { store: Store::Spooled { path: Arc::new(path), size }, ..Self::default() }
    }

    /// Sets the file name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the media type.
    #[must_use]
    pub fn with_content_type(self, content_type: impl Into<String>) -> Self {
        Self { content_type: Some(content_type.into()), ..self }
    }

    /// The file name that the sender gave. It can be any text: never use it as a path.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The media type that the sender gave.
    pub fn content_type(&self) -> Option<&str> {
        self.content_type.as_deref()
    }

    /// The size in bytes.
    pub fn len(&self) -> u64 {
        match &self.store {
            Store::Memory(bytes) => bytes.len() as u64,
            Store::Spooled { size, .. } => *size,
        }
    }

    /// Whether the size is zero.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The path, if the bytes are on disk.
    #[cfg(feature = "http")]
    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.store {
            Store::Memory(_) => None,
            Store::Spooled { path, .. } => Some((**path).as_ref()),
        }
    }

    pub(crate) fn read_blocking(&self) -> io::Result<Bytes> {
        match &self.store {
            Store::Memory(bytes) => Ok(bytes.clone()),
            Store::Spooled { path, .. } => std::fs::read(&**path).map(Bytes::from),
        }
    }

    pub(crate) fn to_text(&self) -> Result<String, &'static str> {
        let bytes = self.read_blocking().map_err(|_| "could not be read back from its temporary file")?;
        String::from_utf8(bytes.into()).map_err(|_| "must be UTF-8 text")
    }

    /// The text for a value that is no file. One on disk is refused: reading it would block, and pass the limit on memory.
    pub(crate) fn decode_as_text(&self) -> Result<String, &'static str> {
        match self.store {
            Store::Spooled { .. } => Err("is a file, and too large to be taken as text"),
            Store::Memory(_) => self.to_text(),
        }
    }

    pub(super) fn take_offered() -> Option<Self> {
        OFFERED.take()
    }
}

#[cfg(feature = "http")]
impl File {
    /// All of the content, in memory. It needs the cargo feature `http`.
    ///
    /// # Errors
    ///
    /// If its temporary file cannot be read.
    pub async fn bytes(&self) -> io::Result<Bytes> {
        match &self.store {
            Store::Memory(bytes) => Ok(bytes.clone()),
            Store::Spooled { path, .. } => tokio::fs::read(&**path).await.map(Bytes::from),
        }
    }

    /// Writes the content to a file at `destination`, in place of any that is there.
    /// It needs the cargo feature `http`.
    ///
    /// # Errors
    ///
    /// If that file cannot be written.
    pub async fn persist(&self, destination: impl AsRef<Path>) -> io::Result<()> {
        match &self.store {
            Store::Memory(bytes) => tokio::fs::write(destination, bytes).await,
            Store::Spooled { path, .. } => {
                // `fs::copy` would pass on the temporary file's narrow permissions.
                let mut source = tokio::fs::File::open(&**path).await?.into_std().await;
                let mut target = tokio::fs::File::create(destination).await?.into_std().await;
                tokio::task::spawn_blocking(move || io::copy(&mut source, &mut target)).await?.map(drop)
            }
        }
    }

    /// The file at `path`, which is read only when it is sent. Its name is the path's last part.
    /// It needs the cargo feature `http`.
    ///
    /// # Errors
    ///
    /// If there is no such file.
    pub async fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref().to_owned();
        let (size, name) = (tokio::fs::metadata(&path).await?.len(), path.file_name());
        Ok(Self { name: name.map(|name| name.to_string_lossy().into_owned()), ..Self::spooled(path, size) })
    }
}

impl Serialize for File {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct AsText<'a>(&'a File);

        impl Serialize for AsText<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(&self.0.to_text().map_err(ser::Error::custom)?)
            }
        }

        OFFERED.set(Some(self.clone()));
        let result = serializer.serialize_newtype_struct(FILE_TOKEN, &AsText(self));
        OFFERED.take();
        result
    }
}

/// Files on disk are equal only to their own clones.
impl PartialEq for File {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.content_type) == (&other.name, &other.content_type)
            && match (&self.store, &other.store) {
                (Store::Memory(left), Store::Memory(right)) => left == right,
                (Store::Spooled { path: left, .. }, Store::Spooled { path: right, .. }) => Arc::ptr_eq(left, right),
                _ => false,
            }
    }
}

impl Eq for File {}

impl std::hash::Hash for File {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.name, &self.content_type, self.len()).hash(state);
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("File")
            .field("name", &self.name)
            .field("content_type", &self.content_type)
            .field("len", &self.len())
            .finish()
    }
}
