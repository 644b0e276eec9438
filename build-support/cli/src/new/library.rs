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
            Some("registry") => Ok(Self::registry()),
            Some(url) if url.contains("://") => Ok(Self::git(url)),
            Some(folder) => Self::in_folder(Path::new(folder)).ok_or_else(|| {
                Failure::call(
                    format!("{folder} is not a checkout of specbake"),
                    "give its root, a git URL, or `registry`",
                )
            }),
            None => Ok(Self::built_in(Path::new(env!("CARGO_MANIFEST_DIR")))),
        }
    }

    /// Where this command came from, given the folder `own` that it was compiled in. If that is in cargo's cache, the
    /// answer is the git URL or the registry, since the path would exist on no other machine.
    fn built_in(own: &Path) -> Self {
        // Cargo unpacks a published crate into `registry/src/<index>/<crate>`.
        let is_published = own.ancestors().nth(2).is_some_and(|path| path.ends_with("registry/src"));
        let local = || own.ancestors().skip(1).take(2).filter(|_| !is_published).find_map(Self::in_folder);
        fetched_from(own).map(|url| Self::git(&url)).or_else(local).unwrap_or_else(Self::registry)
    }

    fn registry() -> Self {
        Self::same(format!("\"{VERSION}\""))
    }

    fn git(url: &str) -> Self {
        Self::same(format!("{{ git = {} }}", quoted(url)))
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

/// The git URL that `own` was cloned from, if it is under cargo's `git/checkouts/<repository>`.
/// Git noted that URL in `git/db/<repository>/FETCH_HEAD`.
fn fetched_from(own: &Path) -> Option<String> {
    let repository = own.ancestors().find(|path| path.parent().is_some_and(|it| it.ends_with("git/checkouts")))?;
    let database = repository.ancestors().nth(2)?.join("db").join(repository.file_name()?);
    let fetched = std::fs::read_to_string(database.join("FETCH_HEAD")).ok()?;
    let (scheme, rest) = fetched.lines().next()?.split_whitespace().last()?.split_once("://")?;
    // Over HTTP, what stands before the host is a credential, which must not reach a manifest.
    let login = rest.split('/').next()?.rfind('@').filter(|_| scheme.starts_with("http"));
    Some(format!("{scheme}://{}", &rest[login.map_or(0, |at| at + 1)..]))
}

/// A JSON string is a TOML one too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_command_installed_from_git_names_the_repository() {
        let home = std::env::temp_dir().join(format!("specbake-library-{}", std::process::id()));
        let (own, database) = (home.join("git/checkouts/s-1f/c815ae0/build-support/cli"), home.join("git/db/s-1f"));
        fs::create_dir_all(&database).unwrap();
        for (fetched, url) in [
            ("file:///my%20clone", "file:///my%20clone"),
            ("branch 'main' of ssh://git@example.com/s", "ssh://git@example.com/s"),
            ("https://ada:secret@example.com/@ada/s", "https://example.com/@ada/s"),
        ] {
            fs::write(database.join("FETCH_HEAD"), format!("c815ae0\t\t{fetched}\n")).unwrap();
            assert_eq!(Library::built_in(&own).runtime, format!("{{ git = \"{url}\" }}"));
        }
        fs::remove_dir_all(&home).unwrap();
        assert_eq!(Library::built_in(&own).runtime, Library::registry().runtime);
    }
}
