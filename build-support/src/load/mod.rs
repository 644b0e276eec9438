//! Stage 1: bytes to documents, `$ref`s across files, source positions.
//!
//! [`Documents::open`] reads the spec's own file: `text` decodes it, and `yaml` or `json` parses it into a tree of
//! [`Node`]s. Overlays then edit that tree, and [`Documents::complete`] reads every file that a `$ref` names.
//!
//! Nothing here knows OpenAPI, and no `$ref` is replaced. The next stage asks `reference` for each target as it meets
//! one. It names a node by a [`Location`], a file and a JSON pointer, which `position` turns into a line and a column
//! only when a fault is shown.

mod document;
mod identifiers;
mod inline;
mod json;
mod node;
mod overlay;
mod position;
mod reference;
#[cfg(feature = "schemars")]
mod rust_types;
mod text;
mod tree;
pub(crate) mod uri;
mod yaml;

use std::collections::{BTreeSet, HashMap};
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;

use document::Document;
pub(crate) use document::Syntax;
use identifiers::Identifiers;
pub(crate) use node::{DEEPEST, Data, EXPANSION, Map, Node, steps};
#[cfg(feature = "schemars")]
pub(crate) use rust_types::RustType;

use crate::diagnostic::{FileId, Location, Report};

/// Parses JSON text that does not come from a file.
pub(crate) fn parse_json(text: &str) -> Option<Node> {
    json::parse(ROOT, text).0
}

/// A node, and where it is.
#[derive(Debug, Clone)]
pub(crate) struct At<'a> {
    pub node: &'a Node,
    pub location: Location,
}

impl<'a> At<'a> {
    /// The value of `key`, unless it is absent or left empty.
    pub fn get(&self, key: &str) -> Option<Self> {
        self.node.get(key).filter(|node| !node.is_null()).map(|node| self.child(key, node))
    }

    pub fn child(&self, key: &str, node: &'a Node) -> Self {
        Self { node, location: self.location.child(key) }
    }

    pub fn items(&self) -> Vec<Self> {
        self.node.items().iter().enumerate().map(|(index, node)| self.child(&index.to_string(), node)).collect()
    }
}

/// Where the path in a reference leads.
#[derive(Debug)]
enum Link {
    File(FileId),
    Absent(PathBuf),
}

/// A spec's own file, which is the first, and every file that it leads to.
#[derive(Debug)]
pub(crate) struct Documents {
    files: Vec<Document>,
    /// The files that are overlays, and no part of the spec.
    overlays: Vec<FileId>,
    identifiers: Identifiers,
    /// The absent files that a reference asked for.
    missed: Mutex<BTreeSet<PathBuf>>,
    /// How many broken references have had a similar name searched for, to suggest it.
    searches: AtomicUsize,
}

const ROOT: FileId = FileId(0);

impl std::ops::Index<FileId> for Documents {
    type Output = Document;

    fn index(&self, file: FileId) -> &Document {
        &self.files[file.0 as usize]
    }
}

impl Documents {
    /// Reads the one file at `path`.
    pub fn open(path: &Path) -> Self {
        let files = vec![Document::read(ROOT, path.to_owned())];
        let (overlays, identifiers, missed, searches) = Default::default();
        Self { files, overlays, identifiers, missed, searches }
    }

    /// Whether the file is a spec and not a part of one. One that cannot be parsed is judged by its text.
    pub fn is_spec(&self) -> bool {
        let Document { root, text, .. } = &self[ROOT];
        let unknown = self[ROOT].is_broken() && text.is_empty();
        let has = |key| if self[ROOT].is_broken() { text.contains(key) } else { root.get(key).is_some() };
        unknown || has("openapi") || has("swagger")
    }

    /// Reads the files that references name. Their faults wait until a reference is really followed,
    /// since a `$ref` may be mere data in an example, or in a part that is filtered out.
    pub fn complete(&mut self, report: &mut Report) {
        self[ROOT].faults.iter().for_each(|fault| report.add(fault.clone()));
        let mut known: HashMap<PathBuf, FileId> = HashMap::new();
        known.extend(self[ROOT].path.canonicalize().map(|real| (real, ROOT)));
        let mut next = 0;
        while let Some(document) = self.files.get(next) {
            let file = FileId(next as u32);
            next += 1;
            if self.overlays.contains(&file) {
                continue;
            }
            let (addresses, has_identifiers) = document.survey();
            if has_identifiers {
                self.identifiers.add_file(file, &document.uri(), &document.root);
            }
            if !document.is_broken() {
                document.faults.iter().for_each(|fault| report.add(fault.clone()));
            }
            for address in addresses {
                let link = self.link(file, &address, &mut known);
                self.files[file.0 as usize].links.insert(address, link);
            }
        }
    }

    pub fn root(&self) -> At<'_> {
        At { node: &self[ROOT].root, location: Location::root(ROOT) }
    }

    /// In bytes, of all files together.
    pub fn text_length(&self) -> usize {
        self.files.iter().map(|document| document.text.len()).sum()
    }

    /// Whether references lead to other files.
    pub fn has_parts(&self) -> bool {
        self.files.len() > 1 + self.overlays.len()
    }

    /// The last key of `location`, or else its file's stem.
    pub fn name_of(&self, location: &Location) -> String {
        let stem = || self[location.file].path.file_stem().unwrap_or_default().to_string_lossy();
        steps(&location.pointer).last().unwrap_or_else(stem).into_owned()
    }

    /// Every file that the result depends on, with those that are wanted and absent.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let missed = self.missed.lock().map(|missed| missed.clone()).unwrap_or_default();
        self.files.iter().map(|document| document.path.clone()).chain(missed).collect()
    }

    fn link(&mut self, from: FileId, address: &str, known: &mut HashMap<PathBuf, FileId>) -> Link {
        let from = &self[from].path;
        let path = beside(from, &uri::decode(address));
        let existing = |path: PathBuf| Some((path.canonicalize().ok()?, path));
        // A spec that is a symbolic link has its parts beside the real file.
        let found = existing(path.clone())
            .or_else(|| existing(beside(from, address)))
            .or_else(|| existing(beside(&from.canonicalize().ok()?, &uri::decode(address))));
        let Some((real, path)) = found else { return Link::Absent(path) };
        Link::File(*known.entry(real).or_insert_with(|| self.add(path)))
    }

    fn add(&mut self, path: PathBuf) -> FileId {
        let file = FileId(self.files.len() as u32);
        self.files.push(Document::read(file, path));
        file
    }
}

/// The path of `relative` from the folder of `file`, with `..` resolved by the text as in a URL.
fn beside(file: &Path, relative: &str) -> PathBuf {
    let mut path = file.parent().unwrap_or(file).to_owned();
    for part in relative.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." if matches!(path.components().next_back(), Some(Component::Normal(_))) => drop(path.pop()),
            _ => path.push(part),
        }
    }
    path
}
