//! From the text of a `$ref` to the node that it names.

use super::{At, Documents, Link, Node, ROOT, steps, uri};
use crate::diagnostic::{Fault, FileId, Location, Site, nearest};

/// How many other references the pointer of one may lead through.
const DETOURS: usize = 64;

/// Suggesting a similar name reads every sibling, so only this many broken references get a suggestion.
const SUGGESTIONS: usize = 50;

/// Why a reference leads nowhere.
#[derive(Debug)]
pub(crate) enum Unresolved {
    /// The fault is the reference's own.
    Missing { message: String, help: String },
    /// The fault is in the file that it names.
    Broken(FileId),
}

fn missing(message: String, help: impl Into<String>) -> Unresolved {
    Unresolved::Missing { message, help: help.into() }
}

impl Documents {
    /// The node that `reference`, written at `from`, names.
    pub fn resolve(&self, from: &Location, reference: &str) -> Result<At<'_>, Unresolved> {
        self.resolve_within(from, reference.trim(), &mut DETOURS.clone())
    }

    /// What to report for a reference at `at`.
    pub fn faults_of(&self, unresolved: Unresolved, at: Location) -> Vec<Fault> {
        match unresolved {
            Unresolved::Missing { message, help } => vec![Fault::error(Site::Node(at), message, help)],
            Unresolved::Broken(file) => self[file].faults.clone(),
        }
    }

    /// The file's root or the schema with an `$id` that most closely holds `location`.
    pub fn resource_of(&self, location: &Location) -> Location {
        self.identifiers.resource_of(location)
    }

    /// The `$dynamicAnchor`s of a resource, by name.
    pub fn dynamic_anchors(&self, resource: &Location) -> &[(String, Location)] {
        self.identifiers.dynamic_anchors.get(resource).map_or(&[], Vec::as_slice)
    }

    /// Whether more than one resource declares this `$dynamicAnchor`, so that scope matters.
    pub fn is_dynamic_anchor_shared(&self, name: &str) -> bool {
        self.identifiers.dynamic_anchors.values().flatten().filter(|(known, _)| known == name).count() > 1
    }

    /// Whether `reference`, written at `from`, rests on an `$id` or an anchor, and not on a file's layout.
    pub fn is_by_identifier(&self, from: &Location, reference: &str) -> bool {
        let (address, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let is_anchor = !fragment.is_empty() && !fragment.starts_with('/');
        match address {
            "" => is_anchor || !self.resource_of(from).pointer.is_empty(),
            _ => !matches!(self[from.file].links.get(address), Some(Link::File(_))),
        }
    }

    pub fn at(&self, location: &Location) -> Option<At<'_>> {
        let node = steps(&location.pointer).try_fold(&self[location.file].root, |node, key| node.step(&key))?;
        Some(At { node, location: location.clone() })
    }

    fn resolve_within(&self, from: &Location, reference: &str, detours: &mut usize) -> Result<At<'_>, Unresolved> {
        let (address, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let base = self.resource_of(from);
        let resource = if address.is_empty() { base } else { self.resource_named(&base, address)? };
        let found = self.find(&resource, reference, &uri::decode(fragment), detours);
        match found {
            // People leave a `%` unescaped, so the fragment is also tried as it is written.
            Err(_) if fragment.contains('%') => self.find(&resource, reference, fragment, detours).or(found),
            _ => found,
        }
        .or_else(|unresolved| {
            // They also write `#/components/...` under an `$id`, and in a part, as if the files were joined.
            let is_component = ["/components/", "/definitions/"].iter().any(|start| fragment.starts_with(start));
            let files = [Some(from.file), is_component.then_some(ROOT)].into_iter().flatten();
            let mut roots = files.map(Location::root).filter(|root| address.is_empty() && *root != resource);
            roots.find_map(|root| self.find(&root, reference, &uri::decode(fragment), detours).ok()).ok_or(unresolved)
        })
    }

    fn resource_named(&self, base: &Location, address: &str) -> Result<Location, Unresolved> {
        if !self.identifiers.resources.is_empty() {
            let base = self.identifiers.uris.get(base).cloned().unwrap_or_else(|| self[base.file].uri());
            if let Some(resource) = self.identifiers.resources.get(&uri::join(&base, address)) {
                return Ok(resource.clone());
            }
        }
        match self[base.file].links.get(address) {
            Some(Link::File(file)) if self[*file].is_broken() => Err(Unresolved::Broken(*file)),
            Some(Link::File(file)) => Ok(Location::root(*file)),
            Some(Link::Absent(path)) => {
                self.missed.lock().map(|mut missed| missed.insert(path.clone())).ok();
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let folder = path.parent().and_then(|folder| std::path::Path::new(".").join(folder).read_dir().ok());
                let names: Vec<String> = folder
                    .into_iter()
                    .flatten()
                    .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
                    .collect();
                let help = match self.near(&name, names.iter().map(String::as_str)) {
                    Some(meant) => {
                        format!("did you mean `{}{meant}`?", address.strip_suffix(&*name).unwrap_or_default())
                    }
                    None => "the path is relative to the file that holds the reference".to_owned(),
                };
                Err(missing(format!("the file `{address}` does not exist"), help))
            }
            None if uri::is_url(address) => Err(missing(
                format!("`{address}` is a URL, which is never fetched"),
                "save that document beside the spec, and refer to it by a relative path",
            )),
            None if !uri::is_relative_path(address) => Err(missing(
                format!("`{address}` is an absolute path, which a reference may not be"),
                "write the path relative to this file",
            )),
            None => Err(missing(
                format!("`{address}` is not a YAML, JSON or Markdown file"),
                self.elsewhere(address.rsplit('/').next().unwrap_or_default()).unwrap_or_else(|| {
                    "name a .yaml, .yml, .json or .md file, or start with `#/` for a part of this one".to_owned()
                }),
            )),
        }
    }

    fn find(
        &self,
        resource: &Location,
        reference: &str,
        fragment: &str,
        detours: &mut usize,
    ) -> Result<At<'_>, Unresolved> {
        let nothing = |help: Option<String>, otherwise: String| {
            missing(format!("the reference `{reference}` leads nowhere"), help.unwrap_or(otherwise))
        };
        let address = reference.split('#').next().unwrap_or_default();
        if !fragment.is_empty() && !fragment.starts_with('/') {
            let anchor = self.identifiers.anchors.get(&(resource.clone(), fragment.to_owned()));
            return anchor.and_then(|location| self.at(location)).ok_or_else(|| {
                let slash = fragment.contains('/').then(|| format!("did you mean `{address}#/{fragment}`?"));
                nothing(slash.or_else(|| self.elsewhere(fragment)), format!("no schema has `$anchor: {fragment}`"))
            });
        }
        let mut at = self.at(resource).ok_or(Unresolved::Broken(resource.file))?;
        if fragment == "/" && at.node.get("").is_none() {
            return Ok(at);
        }
        for (index, key) in steps(fragment).enumerate() {
            // An entire section may be a reference, as in `schemas: {$ref: schemas.yaml}`.
            while let (None, Some(detour), 1..) = (at.node.step(&key), at.node.reference(), *detours) {
                *detours -= 1;
                at = self.resolve_within(&at.location, detour, detours)?;
            }
            let Some(node) = at.node.step(&key) else {
                let meant = self.near(&key, at.node.entries().iter().map(|(key, _)| key.as_str())).map(|meant| {
                    let mut step = String::new();
                    crate::diagnostic::push_key(&mut step, meant);
                    let mut keys: Vec<&str> = fragment.split('/').collect();
                    keys[index + 1] = &step[1..];
                    format!("did you mean `{address}#{}`?", keys.join("/"))
                });
                let meant =
                    meant.or_else(|| self.elsewhere(fragment.rsplit('/').next()?).filter(|_| resource.file == ROOT));
                let place = match &*at.location.pointer {
                    "" => "at the top of the file".to_owned(),
                    pointer => format!("in `{address}#{pointer}`"),
                };
                return Err(nothing(meant, format!("there is no `{key}` {place}")));
            };
            at = At { node, location: at.location.child(&key) };
        }
        Ok(at)
    }

    /// [`nearest`], for the first few calls.
    pub fn near<'a>(&self, word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
        let searches = self.searches.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        if searches < SUGGESTIONS { nearest(word, candidates) } else { None }
    }

    /// Suggests the component called `name`, for a reference whose path to it is wrong.
    fn elsewhere(&self, name: &str) -> Option<String> {
        let root = self.root().node;
        let components =
            root.get("components").map_or(&[][..], Node::entries).iter().map(|entry| ("components/", entry));
        let mut sections = components.chain(root.entries().iter().map(|entry| ("", entry)));
        let (prefix, (section, _)) = sections.find(|(_, (_, section))| section.get(name).is_some())?;
        Some(format!("did you mean `#/{prefix}{section}/{name}`?"))
    }
}
