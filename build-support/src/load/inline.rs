//! Examples that are kept in files of their own.

use std::borrow::Cow;

use super::{At, DEEPEST, Data, Documents, Map, Node};
use crate::diagnostic::Location;

/// How many nodes one example may have before its references are no longer followed.
const LARGEST: usize = 100_000;

struct Inliner<'a> {
    documents: &'a Documents,
    budget: usize,
    /// The identities of the targets that are being copied. Meeting one again is a cycle.
    open: Vec<usize>,
}

impl Documents {
    /// `at`, with each `$ref` that involves another file replaced by what it names. An example is
    /// data, so any other `$ref` in it stays, as does one that leads back to itself.
    pub fn with_files_inlined<'a>(&self, at: &At<'a>) -> Cow<'a, Node> {
        if !self.has_parts() {
            return Cow::Borrowed(at.node);
        }
        Cow::Owned(Inliner { documents: self, budget: LARGEST, open: Vec::new() }.copy(at.node, &at.location, 0))
    }
}

impl Inliner<'_> {
    fn copy(&mut self, node: &Node, from: &Location, depth: usize) -> Node {
        self.budget = self.budget.saturating_sub(node.weight());
        let target = self.target(node, from, depth);
        match (&node.data, target) {
            (Data::List(items), _) => {
                Data::List(items.iter().map(|item| self.copy(item, from, depth + 1)).collect()).into()
            }
            (Data::Map(_), target) => {
                let is_inlined = target.is_some();
                let mut copy = target.unwrap_or(Data::Map(Map::default()).into());
                for (key, child) in node.entries().iter().filter(|(key, _)| !is_inlined || key != "$ref") {
                    if let Some(map) = copy.as_map_mut() {
                        map.insert(key.clone(), self.copy(child, from, depth + 1));
                    }
                }
                copy
            }
            _ => node.clone(),
        }
    }

    fn target(&mut self, node: &Node, from: &Location, depth: usize) -> Option<Node> {
        let reference = node.reference().filter(|text| !text.starts_with('#') && self.budget > 0 && depth < DEEPEST)?;
        let target = self.documents.resolve(from, reference).ok()?;
        if self.open.contains(&target.node.identity()) {
            return None;
        }
        self.open.push(target.node.identity());
        let copy = self.copy(target.node, &target.location, depth + 1);
        self.open.pop();
        Some(copy)
    }
}
