//! The Swagger UI bundle.

use super::File;

/// A spec as it is served: one self-contained document.
#[derive(Debug)]
pub(crate) struct Served {
    /// The module's name.
    pub name: String,
    pub title: String,
    pub json: String,
    pub yaml: String,
}

/// Every file of the folder that `include_docs!` embeds. `specs` is sorted by name.
pub(crate) fn bundle(_specs: &[Served]) -> Result<Vec<File>, String> {
    Ok(Vec::new())
}
