//! Where a new crate gets specbake from.

use std::path::{Path, PathBuf};

use crate::failure::Failure;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The two dependencies, as TOML values.
pub struct Library {
    pub runtime: String,
    pub generator: String,
}

impl Library {
    /// From `source`, or else from where this command came, so that the versions agree.
    pub fn find(source: Option<&str>) -> Result<Self, Failure> {
        match source {
            Some("registry") => Ok(Self::same(format!("\"{VERSION}\""))),
            Some(url) if url.contains("://") => Ok(Self::same(format!("{{ git = {} }}", quoted(url)))),
            Some(folder) => Self::in_folder(Path::new(folder)).ok_or_else(|| {
                Failure::call(
                    format!("{folder} is not a checkout of specbake"),
                    "give its root, a git URL, or `registry`",
                )
            }),
            None => {
                let own = Path::new(env!("CARGO_MANIFEST_DIR"));
                // Cargo unpacks a published crate into `registry/src/<index>/<crate>`.
                let is_published = own.ancestors().nth(2).is_some_and(|path| path.ends_with("registry/src"));
                let local = own.ancestors().skip(1).take(2).filter(|_| !is_published).find_map(Self::in_folder);
                local.map_or_else(|| Self::find(Some("registry")), Ok)
            }
        }
    }

    fn same(value: String) -> Self {
        Self { runtime: value.clone(), generator: value }
    }

    /// From a checkout, or from a folder of unpacked packages.
    fn in_folder(folder: &Path) -> Option<Self> {
        let find = |in_checkout: &str, package: &str| {
            let mut places = [folder.join(in_checkout), folder.join(format!("{package}-{VERSION}"))].into_iter();
            let path: PathBuf = std::path::absolute(places.find(|path| path.join("Cargo.toml").is_file())?).ok()?;
            Some(format!("{{ version = \"{VERSION}\", path = {} }}", quoted(path.to_str()?)))
        };
        Some(Self { runtime: find("runtime", "specbake")?, generator: find("build-support", "specbake-build")? })
    }
}

/// A JSON string is a TOML one too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
