//! What one run of the generator is asked to do.

use std::path::PathBuf;

use crate::options::Options;

/// Everything that a `Builder` was told. The stages see only `options`.
#[derive(Debug, Clone, Default)]
pub(crate) struct Config {
    pub sources: Vec<Source>,
    pub overlays: Vec<PathBuf>,
    #[cfg(feature = "schemars")]
    pub rust_types: Vec<crate::load::RustType>,
    pub options: Options,
    pub deny_warnings: bool,
}

/// A file or folder, as the user gave it.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub name: Option<String>,
    pub path: PathBuf,
}
