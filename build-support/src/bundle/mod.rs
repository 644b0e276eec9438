//! A spec as one self-contained document, in its own version and order.
//!
//! It stands beside the plan and emit stages, since it works on the documents as they were written.

mod components;
mod copy;
mod role;
mod servers;
pub(crate) mod yaml;

use std::collections::HashSet;

use components::Components;
use copy::Copier;
use role::Role;
pub(crate) use servers::point_at_router;

use crate::diagnostic::{Report, push_key};
use crate::load::{Data, Documents, EXPANSION, Node};
use crate::options::Filter;
use crate::spec::{METHODS, Operation, Spec, Version};

/// The document, with only what `filter` let into `spec`.
pub(crate) fn join(documents: &Documents, spec: &Spec, version: Version, filter: &Filter) -> (Node, Report) {
    let mut components = Components::declared(documents, version);
    for index in 0..components.list.len() {
        // Schemes are asked for by name, not by reference.
        if filter.keeps_all() || components.list[index].role == Role::Scheme {
            components.want(index);
        }
    }
    for (name, _) in &spec.components {
        components.want_schema(name);
    }
    let kept = (!filter.keeps_all()).then(|| kept_pointers(spec));
    let (report, pointer, open) = Default::default();
    let budget = documents.text_length() + EXPANSION;
    let mut copier = Copier { documents, version, report, components, kept, pointer, open, budget };

    let mut root = copier.copy(&documents.root(), Role::Spec);
    while let Some(index) = copier.components.pending.pop_front() {
        copier.pointer = copier.components.pointer(index);
        let (source, role) = (copier.components.list[index].source.clone(), copier.components.list[index].role);
        copier.components.list[index].copy = Some(copier.copy(&source, role));
    }
    for component in copier.components.list {
        let Some(copy) = component.copy else { continue };
        let holder = if version == Version::Swagger { Some(&mut root) } else { root.section("components") };
        if let Some(section) = holder.and_then(|holder| holder.section(component.section)?.as_map_mut()) {
            section.insert(component.name, copy);
        }
    }
    if !filter.keeps_all() {
        drop_unused_tags(&mut root, spec);
    }
    quote_versions(&mut root, documents);
    (root, copier.report)
}

/// The keys that lead from a path item to `operation`. A method could be written in either way.
fn keys_of(operation: &Operation) -> Vec<Vec<String>> {
    let lower = operation.method.to_lowercase();
    let additional = vec!["additionalOperations".to_owned(), operation.method.clone()];
    METHODS.contains(&lower.as_str()).then(|| vec![lower]).into_iter().chain([additional]).collect()
}

fn kept_pointers(spec: &Spec) -> HashSet<String> {
    let mut kept = HashSet::new();
    for (top, operations) in [("/paths", &spec.operations), ("/webhooks", &spec.webhooks)] {
        for operation in operations {
            for keys in keys_of(operation) {
                let mut pointer = top.to_owned();
                for key in [&operation.path].into_iter().chain(&keys) {
                    push_key(&mut pointer, key);
                    kept.insert(pointer.clone());
                }
            }
        }
    }
    kept
}

fn drop_unused_tags(root: &mut Node, spec: &Spec) {
    let used: HashSet<&str> =
        spec.operations.iter().chain(&spec.webhooks).flat_map(|it| &it.tags).map(String::as_str).collect();
    if let Some(Node { data: Data::List(tags), .. }) = root.get_mut("tags") {
        let text = |tag: &Node, key| tag.get(key).and_then(Node::as_str).map(str::to_owned);
        let parents: HashSet<String> = tags.iter().filter_map(|tag| text(tag, "parent")).collect();
        tags.retain(|tag| {
            text(tag, "name").is_some_and(|name| used.contains(name.as_str()) || parents.contains(&name))
        });
    }
}

/// `version: 1.0` is a number to YAML, and Swagger UI shows nothing for `openapi: 3.1`.
fn quote_versions(root: &mut Node, documents: &Documents) {
    for (key, dots) in [("swagger", 1), ("openapi", 2)] {
        if let Some(node) = root.get_mut(key)
            && let Some(text) = documents.scalar_text(node)
        {
            *node = Node::string(text.clone() + &".0".repeat(dots - text.matches('.').count().min(dots)));
        }
    }
    for key in ["title", "version"] {
        if let Some(node) = root.get_mut("info").and_then(|info| info.get_mut(key))
            && let Some(text) = documents.scalar_text(node)
        {
            *node = Node::string(text);
        }
    }
}
