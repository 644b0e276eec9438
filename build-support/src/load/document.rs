//! One file, parsed.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::{Data, Link, Node, json, text, uri, yaml};
use crate::diagnostic::{Fault, FileId, Severity, Site, Span};

/// What a file's extension says that it holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Yaml,
    Json,
    Markdown,
}

impl Syntax {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "yaml" | "yml" => Some(Self::Yaml),
            "json" => Some(Self::Json),
            "md" | "markdown" => Some(Self::Markdown),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Document {
    pub(super) path: PathBuf,
    pub(super) text: String,
    /// Null if the file is broken. Markdown is one string.
    pub(super) root: Node,
    pub(super) faults: Vec<Fault>,
    /// The files that this one refers to, by the path as a reference writes it.
    pub(super) links: HashMap<String, Link>,
    pub(super) line_breaks: OnceLock<Vec<usize>>,
    broken: bool,
}

impl Document {
    pub(super) fn read(file: FileId, path: PathBuf) -> Self {
        let (text, (root, faults)) = match text::read(&path) {
            Ok(mut text) => {
                let parsed = parse(file, &mut text, Syntax::of(&path));
                (text, parsed)
            }
            Err(text::Unreadable { message, help, partial }) => {
                let site = |(_, offset): &(String, usize)| Site::Text(Span { file, start: *offset as u32, len: 1 });
                let fault = Fault::error(partial.as_ref().map_or(Site::File(file), site), message, help);
                (partial.unwrap_or_default().0, (None, vec![fault]))
            }
        };
        let broken = faults.iter().any(|fault| fault.severity == Severity::Error);
        let root = root.filter(|_| !broken).unwrap_or(Data::Null.into());
        Self { path, text, root, faults, links: HashMap::new(), line_breaks: OnceLock::new(), broken }
    }

    pub(super) fn is_broken(&self) -> bool {
        self.broken
    }

    /// The base of a relative `$id`.
    pub(super) fn uri(&self) -> String {
        let path = std::path::absolute(&self.path).unwrap_or_else(|_| self.path.clone());
        uri::join("file:///", &format!("/{}", path.to_string_lossy().replace('\\', "/")))
    }

    /// The paths that its references may name, and whether it may have an `$id` or an anchor.
    pub(super) fn survey(&self) -> (BTreeSet<String>, bool) {
        let (mut addresses, mut has_identifiers) = (BTreeSet::new(), false);
        let mut note = |node: &Node| {
            let Some(reference) = node.as_str().filter(|text| !text.starts_with('#')) else { return };
            let address = reference.trim().split('#').next().unwrap_or_default();
            let decoded = uri::decode(address);
            if uri::is_relative_path(&decoded) && Syntax::of(Path::new(&decoded)).is_some() {
                addresses.insert(address.to_owned());
            }
        };
        let mut pending = vec![&self.root];
        while let Some(node) = pending.pop() {
            pending.extend(node.items());
            for (key, child) in node.entries() {
                if let Data::String(_) = child.data {
                    match key.as_str() {
                        "$ref" | "$dynamicRef" | "defaultMapping" => note(child),
                        "$id" | "$self" | "$anchor" | "$dynamicAnchor" => has_identifiers = true,
                        _ => {}
                    }
                    continue;
                }
                if key == "mapping" {
                    child.entries().iter().for_each(|(_, target)| note(target));
                }
                pending.push(child);
            }
        }
        (addresses, has_identifiers)
    }
}

/// The text decides between JSON and YAML, since files are often saved under the other's extension.
fn parse(file: FileId, text: &mut String, syntax: Option<Syntax>) -> (Option<Node>, Vec<Fault>) {
    if syntax == Some(Syntax::Markdown) {
        return (Some(Node::string(text.as_str())), Vec::new());
    }
    let start = text.trim_start();
    let is_json = syntax == Some(Syntax::Json);
    if start.starts_with(['{', '[']) || (is_json && start.starts_with('/')) {
        let parsed = json::parse(file, text);
        if parsed.0.is_some() || is_json {
            return parsed;
        }
    }
    yaml::parse(file, text)
}
