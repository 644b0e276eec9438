//! From the paths that the user gave to named specs.

use std::path::{Path, PathBuf};

use super::{Outcome, Source};
use crate::diagnostic::{Diagnostic, Severity};
use crate::load::{Documents, Syntax};
use crate::plan::names::snake;

/// A spec whose own file has been read.
pub(super) struct Found {
    pub name: String,
    pub path: PathBuf,
    pub documents: Documents,
}

pub(super) fn error_in(path: &Path, message: impl Into<String>, help: &str) -> Diagnostic {
    Diagnostic { file: Some(path.display().to_string()), ..Diagnostic::error(message, help) }
}

pub(super) fn find(sources: &[Source], outcome: &mut Outcome) -> Vec<Found> {
    if sources.is_empty() {
        outcome.diagnostics.push(Diagnostic::error("the builder has no spec", "add one with `.spec(\"specs\")`"));
    }
    let mut specs: Vec<Found> = Vec::new();
    for Source { name, path } in sources {
        outcome.inputs.insert(path.clone());
        let found = if name.is_none() && path.is_dir() { in_folder(path) } else { Ok(vec![open(name.clone(), path)]) };
        for mut spec in found.map_err(|error| outcome.diagnostics.push(*error)).unwrap_or_default() {
            if name.is_none() && !is_usable(&spec.name) {
                outcome.diagnostics.push(rename(&mut spec));
            }
            match check_name(&spec, &specs) {
                Ok(()) => specs.push(spec),
                Err(error) => outcome.diagnostics.push(*error),
            }
        }
    }
    specs
}

fn open(name: Option<String>, path: &Path) -> Found {
    let name = name.unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
    Found { name, path: path.to_owned(), documents: Documents::open(path) }
}

fn in_folder(folder: &Path) -> Result<Vec<Found>, Box<Diagnostic>> {
    let paths = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> =
        paths.map_err(|error| error_in(folder, format!("cannot read the folder: {error}"), "check its permissions"))?;
    // Editors and archives leave hidden copies beside a file.
    let is_hidden = |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    paths.retain(|path| {
        matches!(Syntax::of(path), Some(Syntax::Yaml | Syntax::Json)) && !is_hidden(path) && !path.is_dir()
    });
    paths.sort();
    let specs: Vec<Found> = paths.iter().map(|path| open(None, path)).filter(|it| it.documents.is_spec()).collect();
    if specs.is_empty() {
        let help = "a spec is a .yaml, .yml or .json file directly in the folder, with an `openapi` or `swagger` key";
        return Err(error_in(folder, "there is no spec in this folder", help).into());
    }
    Ok(specs)
}

/// A name becomes a folder and a part of a URL.
fn is_usable(name: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "_-.+@() ".contains(c);
    !name.is_empty() && !name.starts_with('.') && !name.ends_with(['.', ' ']) && name.chars().all(is_plain)
}

/// Gives the spec in a file such as `a-&-b.json` the name `a_b`, and returns the note that says so.
fn rename(spec: &mut Found) -> Diagnostic {
    spec.name = snake(&spec.name);
    let message = format!("this spec is called `{}`, since its file's name cannot be part of a URL", spec.name);
    let help = "rename the file, or give it a name with `spec_named` or `--name`";
    Diagnostic { severity: Severity::Note, ..error_in(&spec.path, message, help) }
}

fn check_name(Found { name, path, .. }: &Found, earlier: &[Found]) -> Result<(), Box<Diagnostic>> {
    if !is_usable(name) {
        let message = format!("`{name}` cannot name a spec: use letters, digits, `_`, `-` and `.`");
        return Err(error_in(path, message, "rename the file, or give it a name with `spec_named`").into());
    }
    // Some file systems ignore case.
    match earlier.iter().find(|other| other.name.to_lowercase() == name.to_lowercase()) {
        Some(other) => Err(name_taken(name, path, &other.path).into()),
        None => Ok(()),
    }
}

pub(super) fn name_taken(name: &str, path: &Path, owner: &Path) -> Diagnostic {
    let message = format!("the name `{name}` is already that of {}", owner.display());
    error_in(path, message, "rename one of the files, or give it a name with `spec_named`")
}
