//! Copies nodes into the bundle, and points their references at places in it.

use std::collections::HashSet;

use super::components::Components;
use super::role::Role;
use crate::diagnostic::{Report, push_key};
use crate::load::{At, DEEPEST, Data, Documents, Map, Node, uri};
use crate::spec::Version;

/// The most slashes in the pointer of a spec's own operation, as in `/paths/~1a/additionalOperations/COPY`.
/// A deeper operation belongs to a callback.
const OPERATION_DEPTH: usize = 4;

/// The target of a reference, while it is being copied in place of that reference.
pub(super) struct Inlining {
    identity: usize,
    /// Where the copy goes. A reference from inside it back to the target points here.
    pointer: String,
}

/// What becomes of a `$ref`.
enum Followed {
    /// It stays a reference, with this text.
    Reference(String),
    /// This copy of its target takes its place.
    Inlined(Node),
}

pub(super) struct Copier<'a> {
    pub documents: &'a Documents,
    pub version: Version,
    pub report: Report,
    pub components: Components<'a>,
    /// With a filter, the pointers of the path items and operations that stay.
    pub kept: Option<HashSet<String>>,
    /// Where in the bundle the node that is being copied goes.
    pub pointer: String,
    /// From the outermost to the innermost.
    pub inlining: Vec<Inlining>,
    /// How many more nodes may be copied, since references that are copied in place can multiply.
    pub budget: usize,
}

impl<'a> Copier<'a> {
    pub fn copy(&mut self, at: &At<'a>, role: Role) -> Node {
        match (role, &at.node.data) {
            // `join` fills the sections, once it is known which components are needed.
            (Role::Section, _) => Data::Map(Map::default()).into(),
            (Role::Sample, _) => self.verbatim(self.documents.with_files_inlined(at).into_owned()),
            (Role::Mapped, Data::String(name)) if self.components.want_schema(name) => at.node.clone(),
            (Role::Mapped, Data::String(reference)) => self.schema_reference(at, reference),
            (Role::Literal, _) => self.verbatim(at.node.clone()),
            (_, Data::List(items)) => {
                let role = role.child("", self.version);
                let items =
                    items.iter().enumerate().filter_map(|(index, item)| self.child(at, &index.to_string(), item, role));
                Data::List(items.collect()).into()
            }
            (_, Data::Map(_)) => self.mapping(at, role),
            _ => self.verbatim(at.node.clone()),
        }
    }

    /// Takes a node in which nothing is rewritten, and charges it to the budget.
    fn verbatim(&mut self, copy: Node) -> Node {
        self.budget = self.budget.saturating_sub(copy.total_weight());
        copy
    }

    /// Copies what `parent` has under `key`. `None` if the filter leaves it out.
    fn child(&mut self, parent: &At<'a>, key: &str, node: &'a Node, role: Role) -> Option<Node> {
        self.budget = self.budget.saturating_sub(node.weight());
        if role != Role::Mapped && !matches!(node.data, Data::Map(_) | Data::List(_)) {
            return Some(node.clone());
        }
        let length = self.pointer.len();
        push_key(&mut self.pointer, key);
        let is_dropped = self.kept.as_ref().is_some_and(|kept| {
            let is_route = matches!(role, Role::PathItem | Role::Operation)
                && self.pointer.matches('/').count() <= OPERATION_DEPTH;
            is_route && is_under_paths(&self.pointer) && !kept.contains(&self.pointer)
        });
        let copy = (!is_dropped).then(|| self.copy(&parent.child(key, node), role));
        self.pointer.truncate(length);
        copy
    }

    /// Copies a mapping. If its `$ref` is inlined, the keys beside that `$ref` replace the target's.
    fn mapping(&mut self, at: &At<'a>, role: Role) -> Node {
        let mut copy = Node::from(Data::Map(Map::default()));
        let mut reference = None;
        if let Some(written) = at.node.reference() {
            match self.follow(at, written, role) {
                Followed::Reference(text) => reference = Some(text),
                Followed::Inlined(inlined) => copy = inlined,
            }
        }
        let Some(map) = copy.as_map_mut() else { return copy };
        // Once files are joined, their identifiers could clash or misdirect the new references.
        let is_joined = role == Role::Schema && self.documents.has_parts();
        for (key, node) in at.node.entries() {
            let copy = match (key.as_str(), node.as_str()) {
                ("$ref", Some(_)) => reference.take().map(Node::string),
                ("$dynamicRef", Some(written)) if is_joined => Some(self.dynamic_reference(at, written)),
                ("$id" | "$anchor" | "$dynamicAnchor" | "$schema", Some(_)) if is_joined => None,
                _ => self.child(at, key, node, role.child(key, self.version)),
            };
            if let Some(copy) = copy {
                map.insert(key.clone(), copy);
            }
        }
        copy
    }

    fn follow(&mut self, at: &At<'a>, written: &str, role: Role) -> Followed {
        let target = match self.documents.resolve(&at.location, written) {
            Ok(target) => target,
            Err(unresolved) => {
                // Under an `x-` key, `$ref` is another tool's business.
                if !self.pointer.contains("/x-") {
                    let faults = self.documents.faults_of(unresolved, at.location.child("$ref"));
                    faults.into_iter().for_each(|fault| self.report.add(fault.into_warning()));
                }
                return Followed::Reference(written.to_owned());
            }
        };
        // OpenAPI allows a `$ref` only in some places. Elsewhere other tools would not follow it, so it is inlined.
        let may_refer = match role {
            Role::Other => self.pointer.contains("/x-"),
            Role::PathItem => self.kept.is_none() && target.location.file == self.documents.root().location.file,
            Role::Header => self.version != Version::Swagger,
            Role::Parameter | Role::Body | Role::Response | Role::Media | Role::Callback => true,
            Role::Schema | Role::Link | Role::Scheme | Role::Example => true,
            _ => false,
        };
        let cycle = self.inlining.iter().find(|it| it.identity == target.node.identity()).map(|it| it.pointer.clone());
        match may_refer.then(|| self.place_of(&target, role)).flatten().or(cycle) {
            Some(pointer) => Followed::Reference(self.text_for(at, written, &pointer)),
            None if self.inlining.len() >= DEEPEST || self.budget == 0 => {
                let help = "refer to components, which are not copied";
                let root = self.documents.root().location;
                self.report.error(&root, "references expand to too much data when the files are joined", help);
                Followed::Reference(written.to_owned())
            }
            None => {
                self.inlining.push(Inlining { identity: target.node.identity(), pointer: self.pointer.clone() });
                let copy = self.copy(&target, role);
                self.inlining.pop();
                Followed::Inlined(copy)
            }
        }
    }

    /// The pointer of `target` in the bundle, if it has or can be given a place of its own.
    fn place_of(&mut self, target: &At<'a>, role: Role) -> Option<String> {
        let At { location, .. } = target;
        let stays = location.file == self.documents.root().location.file
            && (self.kept.is_none() || !is_under_paths(&location.pointer));
        self.components.find(location).or_else(|| match stays {
            true => Some(location.pointer.to_string()),
            false => self.components.adopt(target, role, &self.documents.name_of(location)),
        })
    }

    /// The text of a reference to `pointer`. The author's own text is kept if it still leads there.
    fn text_for(&self, at: &At<'a>, written: &str, pointer: &str) -> String {
        let holds =
            written.strip_prefix('#').is_some_and(|fragment| fragment == pointer || uri::decode(fragment) == pointer)
                || !self.documents.has_parts() && self.documents.is_by_identifier(&at.location, written);
        if holds { written.to_owned() } else { format!("#{}", uri::encode(pointer)) }
    }

    /// Rewrites a reference that cannot be inlined: a discriminator's mapping, or a `$dynamicRef`.
    fn schema_reference(&mut self, at: &At<'a>, written: &str) -> Node {
        let target = self.documents.resolve(&at.location, written).ok();
        let pointer = target.and_then(|target| self.place_of(&target, Role::Schema));
        Node::string(pointer.map_or_else(|| written.to_owned(), |pointer| self.text_for(at, written, &pointer)))
    }

    fn dynamic_reference(&mut self, at: &At<'a>, written: &str) -> Node {
        if written.split_once('#').is_some_and(|(_, anchor)| self.documents.is_dynamic_anchor_shared(anchor)) {
            let message = "the bundled document fixes this `$dynamicRef` at its first target; generated code does not";
            self.report.warn(
                &at.location.child("$dynamicRef"),
                message,
                "keep the spec in one file to serve it unchanged",
            );
        }
        self.schema_reference(at, written)
    }
}

fn is_under_paths(pointer: &str) -> bool {
    pointer.starts_with("/paths/") || pointer.starts_with("/webhooks/")
}
