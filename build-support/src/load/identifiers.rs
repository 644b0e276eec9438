//! `$id`, `$anchor` and `$dynamicAnchor`: the names that a reference can use in place of a pointer.

use std::collections::HashMap;

use super::{Data, Node, uri};
use crate::diagnostic::{FileId, Location, push_key};

/// The keys under which the user chooses the names, so that `default` or `enum` is no keyword there.
const NAMED: &[&str] = &[
    "properties",
    "patternProperties",
    "dependentSchemas",
    "$defs",
    "definitions",
    "schemas",
    "responses",
    "headers",
    "parameters",
    "requestBodies",
];

/// The keywords whose values are data, in which `$id` means nothing.
const LITERAL: &[&str] = &["enum", "const", "default", "example", "examples"];

/// A resource is a file's root or a schema with an `$id`, and is known by its location.
#[derive(Debug, Default)]
pub(super) struct Identifiers {
    pub resources: HashMap<String, Location>,
    pub uris: HashMap<Location, String>,
    pub anchors: HashMap<(Location, String), Location>,
    pub dynamic_anchors: HashMap<Location, Vec<(String, Location)>>,
}

impl Identifiers {
    pub fn add_file(&mut self, file: FileId, file_uri: &str, root: &Node) {
        self.visit(root, &mut String::new(), &Location::root(file), file_uri, false);
    }

    /// The innermost resource that holds `location`.
    pub fn resource_of(&self, location: &Location) -> Location {
        let mut pointer = &*location.pointer;
        while !self.uris.is_empty() && !pointer.is_empty() {
            let candidate = Location { file: location.file, pointer: pointer.into() };
            if self.uris.contains_key(&candidate) {
                return candidate;
            }
            pointer = pointer.rsplit_once('/').map_or("", |(parent, _)| parent);
        }
        Location::root(location.file)
    }

    fn visit(&mut self, node: &Node, pointer: &mut String, resource: &Location, base: &str, named: bool) {
        let here = || Location { file: resource.file, pointer: pointer.as_str().into() };
        let text = |key| node.get(key).and_then(Node::as_str);
        let id = text("$id").or_else(|| text("$self").filter(|_| pointer.is_empty()));
        // Before 2019, `$id: "#name"` was how an anchor was written.
        let (id, old_anchor) = id.map_or(("", ""), |id| id.split_once('#').unwrap_or((id, "")));
        let own = (!id.is_empty()).then(|| (here(), uri::join(base, id)));
        let (resource, base) = own.as_ref().map_or((resource, base), |(location, uri)| (location, uri));
        if own.is_some() {
            self.resources.entry(base.to_owned()).or_insert_with(here);
            self.uris.insert(here(), base.to_owned());
        }
        let old_anchor = Some(old_anchor).filter(|name| !name.is_empty());
        for name in [text("$anchor"), text("$dynamicAnchor"), old_anchor].into_iter().flatten() {
            self.anchors.entry((resource.clone(), name.to_owned())).or_insert_with(here);
        }
        if let Some(name) = text("$dynamicAnchor") {
            self.dynamic_anchors.entry(resource.clone()).or_default().push((name.to_owned(), here()));
        }

        let length = pointer.len();
        for (index, item) in node.items().iter().enumerate() {
            push_key(pointer, &index.to_string());
            self.visit(item, pointer, resource, base, false);
            pointer.truncate(length);
        }
        for (key, child) in node.entries() {
            if matches!(child.data, Data::Map(_) | Data::List(_)) && (named || !LITERAL.contains(&key.as_str())) {
                push_key(pointer, key);
                self.visit(child, pointer, resource, base, !named && NAMED.contains(&key.as_str()));
                pointer.truncate(length);
            }
        }
    }
}
