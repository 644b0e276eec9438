//! Mappings, seen through their `$ref`s.
//!
//! `{$ref: '#/components/parameters/Limit', description: Mine}` is an [`Object`] of two layers: the mapping with the
//! `$ref`, and its target. A key is looked up in the nearest layer first, so `description` is "Mine" and `name` is the
//! target's.

use super::Lowerer;
use super::keys::Kind;
use crate::diagnostic::Location;
use crate::load::{At, Node};

/// How many references may lead from one to the next, outside schemas.
const LONGEST_CHAIN: usize = 128;

/// A mapping, with the keys that were written beside the references to it.
#[derive(Debug, Clone)]
pub(super) struct Object<'a> {
    /// Where the last reference led.
    pub location: Location,
    /// Each mapping that the references lead through, from the first to the target. Never empty.
    layers: Vec<At<'a>>,
    /// Whether any key beside a `$ref` counts, or only annotations.
    merges: bool,
}

impl<'a> From<At<'a>> for Object<'a> {
    fn from(at: At<'a>) -> Self {
        Self { location: at.location.clone(), layers: vec![at], merges: true }
    }
}

/// Whether `key` may stand beside any `$ref`.
fn is_annotation(key: &str) -> bool {
    matches!(key, "description" | "summary") || key.starts_with("x-")
}

impl<'a> Object<'a> {
    /// The mapping that the references led to.
    pub fn target(&self) -> &At<'a> {
        &self.layers[self.layers.len() - 1]
    }

    fn layers_for(&self, key: &str) -> &[At<'a>] {
        if self.layers.len() == 1 || self.merges || is_annotation(key) {
            &self.layers
        } else {
            std::slice::from_ref(self.target())
        }
    }

    /// The value of `key`, even if it is null.
    pub fn written(&self, key: &str) -> Option<At<'a>> {
        for layer in self.layers_for(key) {
            if let Some(node) = layer.node.get(key) {
                return Some(layer.child(key, node));
            }
        }
        None
    }

    /// The value of `key`, unless it is absent or left empty.
    pub fn get(&self, key: &str) -> Option<At<'a>> {
        self.written(key).filter(|at| !at.node.is_null())
    }

    /// Each key that counts, and the mapping that has it.
    pub fn keys(&self) -> Vec<(&'a str, &At<'a>)> {
        let mut keys = Vec::new();
        for (depth, layer) in self.layers.iter().enumerate().rev() {
            let is_target = depth + 1 == self.layers.len();
            for (key, _) in layer.node.entries() {
                let counts = |is_target| is_target || key != "$ref" && (self.merges || is_annotation(key));
                let hidden =
                    depth > 0 && counts(false) && self.layers[..depth].iter().any(|at| at.node.get(key).is_some());
                if counts(is_target) && !hidden {
                    keys.push((key.as_str(), layer));
                }
            }
        }
        keys
    }

    pub fn entries(&self) -> Vec<(&'a str, At<'a>)> {
        self.keys().into_iter().filter_map(|(key, layer)| Some((key, layer.child(key, layer.node.get(key)?)))).collect()
    }
}

impl<'a> Lowerer<'a> {
    /// What the reference under `key` of `holder` names. It is an error if that is nothing.
    pub(super) fn follow(&mut self, holder: &At<'a>, key: &str, reference: &str) -> Option<At<'a>> {
        let resolved = self.documents.resolve(&holder.location, reference).map_err(|unresolved| {
            let faults = self.documents.faults_of(unresolved, holder.location.child(key));
            faults.into_iter().for_each(|fault| self.report.add(fault));
        });
        resolved.ok()
    }

    /// `at` and each node that its references lead through, the last of which is no reference.
    fn chain(&mut self, at: At<'a>) -> Option<Vec<At<'a>>> {
        let mut chain = vec![at];
        loop {
            let last = chain.last()?;
            let Some(reference) = self.reference_in(last) else {
                return last.node.get("$ref").is_none_or(|node| node.as_map().is_some()).then_some(chain);
            };
            let next = self.follow(last, "$ref", reference)?;
            if chain.iter().any(|earlier| earlier.node.identity() == next.node.identity()) {
                self.endless_reference(&last.location.child("$ref"));
                return None;
            }
            if chain.len() > LONGEST_CHAIN {
                let message = format!("this starts a chain of more than {LONGEST_CHAIN} references");
                self.report.error(&chain[0].location.child("$ref"), message, "refer to the end of the chain directly");
                return None;
            }
            chain.push(next);
        }
    }

    /// The text of `$ref`. A mapping there is a property of that name.
    pub(super) fn reference_in(&mut self, at: &At<'a>) -> Option<&'a str> {
        let node: &'a Node = at.node.get("$ref")?;
        if node.as_str().is_none() && node.as_map().is_none() {
            let help = "put it in quotes, since YAML takes an unquoted `#` for a comment";
            self.report.error(
                &at.location.child("$ref"),
                format!("`$ref` must be a string, but is {}", node.kind()),
                help,
            );
        }
        node.as_str()
    }

    pub(super) fn endless_reference(&mut self, at: &Location) {
        self.report.error(at, "this reference only leads back to itself", "make it name a real definition");
    }

    /// `at`, or what it refers to.
    pub(super) fn dereference(&mut self, at: At<'a>) -> Option<At<'a>> {
        if at.node.get("$ref").is_none() { Some(at) } else { self.chain(at)?.pop() }
    }

    /// A mapping in which every key beside a `$ref` counts. An empty value is an empty mapping.
    pub(super) fn merged(&mut self, at: At<'a>, name: &str) -> Option<Object<'a>> {
        let layers = self.chain(at)?;
        let target = layers.last()?;
        if target.node.as_map().is_none() && !target.node.is_null() {
            self.mistyped(target, name, "a mapping");
            return None;
        }
        Some(Object { location: target.location.clone(), layers, merges: true })
    }

    /// An object for which a Reference Object may stand, with its keys checked.
    pub(super) fn object(&mut self, at: At<'a>, kind: &Kind) -> Option<Object<'a>> {
        let object = self.unchecked_object(at, kind)?;
        self.check_keys(&object, kind);
        Some(object)
    }

    pub(super) fn unchecked_object(&mut self, at: At<'a>, kind: &Kind) -> Option<Object<'a>> {
        let object = Object { merges: false, ..self.merged(at, kind.name)? };
        for layer in &object.layers[..object.layers.len() - 1] {
            for (key, node) in layer.node.entries() {
                if key != "$ref" && !is_annotation(key) && object.target().node.get(key) != Some(node) {
                    let help = "move it to what is referred to, or write that out here";
                    self.report.warn(&layer.location.child(key), format!("`{key}` is ignored beside `$ref`"), help);
                }
            }
        }
        Some(object)
    }

    /// The mapping under `key`.
    pub(super) fn section(&mut self, object: &Object<'a>, key: &str) -> Option<Object<'a>> {
        self.merged(object.get(key)?, &format!("`{key}`"))
    }

    /// The entries of the mapping under `key`.
    pub(super) fn entries(&mut self, object: &Object<'a>, key: &str) -> Vec<(&'a str, At<'a>)> {
        self.section(object, key).map_or_else(Vec::new, |section| section.entries())
    }
}
