//! The components of the bundle: the spec's own, and those brought in from other files.

use std::collections::{HashMap, HashSet, VecDeque};

use super::role::{Role, sections};
use crate::diagnostic::{Location, push_key};
use crate::load::{At, Documents, Node};
use crate::spec::Version;

pub(super) struct Component<'a> {
    /// Such as `schemas`.
    pub section: &'static str,
    pub name: String,
    pub role: Role,
    pub source: At<'a>,
    /// `None` until it is copied, and for good if nothing needs it.
    pub copy: Option<Node>,
    /// Whether it has been queued.
    is_wanted: bool,
}

pub(super) struct Components<'a> {
    version: Version,
    pub list: Vec<Component<'a>>,
    /// Indices into `list`, by where the component's content is written.
    by_source: HashMap<Location, usize>,
    /// Indices into `list`, by section and name.
    by_name: HashMap<(&'static str, String), usize>,
    /// The queue of components that are needed and not yet copied.
    pub pending: VecDeque<usize>,
}

/// The entries of a mapping, followed by those of the mapping that its `$ref` leads to, and so on.
fn entries<'a>(documents: &'a Documents, mut next: Option<At<'a>>) -> Vec<(&'a str, At<'a>)> {
    let (mut entries, mut keys, mut seen) = (Vec::new(), HashSet::new(), HashSet::new());
    while let Some(at) = next.filter(|at| seen.insert(at.node.identity())) {
        let own = at.node.entries().iter().filter(|(key, _)| key != "$ref" && keys.insert(key));
        entries.extend(own.map(|(key, node)| (key.as_str(), at.child(key, node))));
        next = at.node.reference().and_then(|reference| documents.resolve(&at.location, reference).ok());
    }
    entries
}

impl<'a> Components<'a> {
    /// The components that the spec itself declares. None is queued yet.
    pub fn declared(documents: &'a Documents, version: Version) -> Self {
        let (by_source, by_name, pending) = Default::default();
        let mut components = Self { version, list: Vec::new(), by_source, by_name, pending };
        let holder =
            if version == Version::Swagger { Some(documents.root()) } else { documents.root().get("components") };
        for (key, at) in entries(documents, holder) {
            let Some(&(section, role)) = sections(version).iter().find(|(name, _)| *name == key) else { continue };
            for (name, source) in entries(documents, Some(at)) {
                components.add(section, name.to_owned(), role, source);
            }
        }
        // For `Pet: {$ref: pet.yaml}`, the content of pet.yaml becomes `Pet`, and not a second component.
        for (index, Component { source, .. }) in components.list.iter_mut().enumerate() {
            let reference = source.node.reference().filter(|_| source.node.entries().len() == 1);
            if let Some(Ok(target)) = reference.map(|reference| documents.resolve(&source.location, reference))
                && target.location.file != source.location.file
                && *components.by_source.entry(target.location.clone()).or_insert(index) == index
            {
                *source = target;
            }
        }
        components
    }

    fn add(&mut self, section: &'static str, name: String, role: Role, source: At<'a>) -> usize {
        let index = self.list.len();
        self.by_source.insert(source.location.clone(), index);
        self.by_name.insert((section, name.clone()), index);
        self.list.push(Component { section, name, role, source, copy: None, is_wanted: false });
        index
    }

    /// Queues a component to be copied, once.
    pub fn want(&mut self, index: usize) {
        if !std::mem::replace(&mut self.list[index].is_wanted, true) {
            self.pending.push_back(index);
        }
    }

    /// Whether there is a schema called `name`, which is then queued.
    pub fn want_schema(&mut self, name: &str) -> bool {
        let index = self.by_name.get(&(sections(self.version)[0].0, name.to_owned())).copied();
        index.inspect(|&index| self.want(index)).is_some()
    }

    /// Its JSON pointer in the bundle.
    pub fn pointer(&self, index: usize) -> String {
        let mut pointer = String::from(if self.version == Version::Swagger { "" } else { "/components" });
        push_key(&mut pointer, self.list[index].section);
        push_key(&mut pointer, &self.list[index].name);
        pointer
    }

    /// Where `location` is in the bundle, if it is in a component, which is then queued.
    pub fn find(&mut self, location: &Location) -> Option<String> {
        let mut end = location.pointer.len();
        loop {
            let (outer, rest) = location.pointer.split_at(end);
            if let Some(&index) = self.by_source.get(&Location { file: location.file, pointer: outer.into() }) {
                self.want(index);
                return Some(self.pointer(index) + rest);
            }
            end = outer.rfind('/')?;
        }
    }

    /// Makes `source` a new component, called `name` or, if that is taken, `name_2`, and gives its pointer.
    /// `None` if some version has no components of this role.
    pub fn adopt(&mut self, source: &At<'a>, role: Role, name: &str) -> Option<String> {
        let (section, _) = sections(self.version).iter().find(|(_, known)| *known == role)?;
        if matches!(role, Role::PathItem | Role::Media) {
            return None;
        }
        let stem =
            deunicode::deunicode(name).replace(|c: char| !c.is_ascii_alphanumeric() && c != '.' && c != '-', "_");
        let mut name = if stem.is_empty() { "_".to_owned() } else { stem.clone() };
        // Thousands of files may share a name, so after `_9` the search jumps to a number that is likely free.
        for number in (2..10).chain(self.list.len().max(10)..) {
            if !self.by_name.contains_key(&(*section, name.clone())) {
                break;
            }
            name = format!("{stem}_{number}");
        }
        let index = self.add(section, name, role, source.clone());
        self.want(index);
        Some(self.pointer(index))
    }
}
