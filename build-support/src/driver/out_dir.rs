//! `$OUT_DIR/specbake`, where `specs/<name>/` holds each spec's code and `docs/` holds Swagger UI.
//!
//! Two things must hold after a build script has run:
//!
//! - A file whose text is unchanged keeps its date, or cargo would compile it again.
//! - The code of a spec that was removed is gone, or a stale `include_spec!` would still compile.
//!
//! A script may call `compile` many times, and no call knows whether it is the last, so none can clean up at the end.
//! Instead the first call moves everything into `earlier/`, and each call moves back the folders that it writes.
//! If the last build made `notes` and `users` and this one makes only `notes`, then `users` stays in `earlier/`,
//! where nothing includes it, until the next build deletes it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io};

use super::sources::{error_in, name_taken};
use super::{Module, Outcome, sync};
use crate::diagnostic::{Diagnostic, Severity};
use crate::emit::docs::{self, Compressed, Served};
use crate::error::Error;

/// What this process has written, by `OUT_DIR`.
static WRITTEN: Mutex<BTreeMap<PathBuf, Vec<Module>>> = Mutex::new(BTreeMap::new());

/// Adds the modules of `outcome` to those of earlier calls, or returns its errors.
pub fn write_out_dir(out_dir: &Path, outcome: Outcome) -> Result<(), Error> {
    let root = out_dir.join("specbake");
    let unwritable = |error: io::Error| {
        Error::new(vec![error_in(&root, format!("cannot write: {error}"), "check the permissions and the free space")])
    };
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    if !written.contains_key(&root) {
        set_aside(&root).map_err(unwritable)?;
    }
    let written = written.entry(root.clone()).or_default();

    let mut errors: Vec<Diagnostic> =
        outcome.diagnostics.into_iter().filter(|it| it.severity == Severity::Error).collect();
    for module in &outcome.modules {
        let owner = written.iter().find(|other| other.name.to_lowercase() == module.name.to_lowercase());
        errors.extend(owner.map(|owner| name_taken(&module.name, &module.path, &owner.path)));
    }
    if !errors.is_empty() {
        return Err(Error::new(errors));
    }

    if outcome.modules.iter().any(|module| module.document.is_some()) {
        let files = docs_files(written.iter().chain(&outcome.modules)).map_err(|error| Error::new(vec![*error]))?;
        fill(&root, "docs", &files).map_err(unwritable)?;
    }
    for mut module in outcome.modules {
        fill(&root, &format!("specs/{}", module.name), &std::mem::take(&mut module.files)).map_err(unwritable)?;
        written.push(module);
    }
    Ok(())
}

/// The Swagger UI bundle for those of `modules` that have a document.
pub fn docs_files<'a>(
    modules: impl IntoIterator<Item = &'a Module>,
) -> Result<Vec<(String, Vec<u8>)>, Box<Diagnostic>> {
    let served = |module: &Module| {
        let (json, yaml) = module.document.as_ref()?;
        let document = module.compressed.clone().unwrap_or_else(|| Compressed::new(json, yaml));
        Some(Served { name: module.name.clone(), title: module.title.clone(), document })
    };
    let mut specs: Vec<Served> = modules.into_iter().filter_map(served).collect();
    specs.sort_by(|a, b| a.name.cmp(&b.name));
    let files = docs::bundle(&specs).map_err(|cause| {
        Diagnostic::error(format!("cannot make the docs: {cause}"), "to build without them, use `.docs(false)`")
    })?;
    Ok(files.into_iter().map(|file| (file.path, file.bytes)).collect())
}

/// Moves the last build's output into `earlier/`.
fn set_aside(root: &Path) -> io::Result<()> {
    let earlier = root.join("earlier");
    if earlier.exists() {
        fs::remove_dir_all(&earlier)?;
    }
    fs::create_dir_all(&earlier)?;
    for name in ["specs", "docs"].into_iter().filter(|name| root.join(name).exists()) {
        fs::rename(root.join(name), earlier.join(name))?;
    }
    fs::create_dir(root.join("specs"))
}

/// Moves the folder `relative` back from `earlier/`, and makes it hold exactly `files`.
fn fill(root: &Path, relative: &str, files: &[(String, Vec<u8>)]) -> io::Result<()> {
    let (folder, earlier) = (root.join(relative), root.join("earlier").join(relative));
    if earlier.exists() {
        fs::rename(earlier, &folder)?;
    }
    sync::apply(&sync::changes(&folder, files)?)
}
