//! What the test packages share: temporary folders, runs of the generator, snapshots and random schemas.

mod folder;
mod generator;
pub mod random;
mod snapshot;

pub use folder::Folder;
pub use generator::{HEAD, bundled, documents, rendered};
pub use snapshot::{snapshot, snapshot_file};
