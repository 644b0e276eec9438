//! A spec as one self-contained document, in its own version and order: what `specbake bundle` prints and the docs serve.
//!
//! It stands beside the plan and emit stages, since it works on the documents as they were written.
//!
//! [`join`] copies the spec's own file node by node (`copy`), and knows at each node what kind of OpenAPI object it is
//! (`role`). A `$ref` into another file is handled in one of two ways:
//!
//! - If every OpenAPI version has components of that kind, the target becomes one (`components`). So
//!   `schema: {$ref: pet.yaml}` becomes `schema: {$ref: "#/components/schemas/pet"}`, and `pet` is queued.
//! - Otherwise, as for a path item, the target is copied in place of the reference.
//!
//! The queued components are copied afterwards, which may queue more. With a filter, the queue starts nearly empty, so
//! only the components that the remaining operations reach are in the result.

mod components;
mod copy;
mod own_keys;
mod role;
mod servers;
pub(crate) mod yaml;

use std::collections::HashSet;

use components::{Component, Components};
use copy::Copier;
use role::Role;

use crate::diagnostic::{Report, push_key};
use crate::load::{Data, Documents, EXPANSION, Node};
use crate::options::Filter;
use crate::spec::{METHODS, Operation, Spec, Version};

/// The document, with only what `filter` let into `spec`, and without the schemas that `private` names.
pub(crate) fn join(
    documents: &Documents,
    spec: &Spec,
    version: Version,
    filter: &Filter,
    private: &[&str],
) -> (Node, Report) {
    let mut components = Components::declared(documents, version);
    let is_private =
        |component: &Component<'_>| component.role == Role::Schema && private.contains(&component.name.as_str());
    for index in 0..components.list.len() {
        // Operations name their security schemes without a `$ref`, so no scheme would be reached.
        if filter.keeps_all() && !is_private(&components.list[index]) || components.list[index].role == Role::Scheme {
            components.want(index);
        }
    }
    for (name, _) in spec.components.iter().filter(|(name, _)| !private.contains(&name.as_str())) {
        components.want_schema(name);
    }
    let kept = (!filter.keeps_all()).then(|| kept_pointers(spec));
    let (report, pointer, inlining) = Default::default();
    let budget = documents.text_length() + EXPANSION;
    let mut copier = Copier { documents, version, report, components, kept, pointer, inlining, budget };

    let mut root = copier.copy(&documents.root(), Role::Spec);
    // Copying a component can queue others.
    while let Some(index) = copier.components.pending.pop_front() {
        copier.pointer = copier.components.pointer(index);
        let (source, role) = (copier.components.list[index].source.clone(), copier.components.list[index].role);
        copier.components.list[index].copy = Some(copier.copy(&source, role));
    }
    // The root was copied with empty sections. Fill them in the order of declaration.
    for component in copier.components.list {
        if component.copy.is_some() && is_private(&component) {
            let message = format!("the table of `{}` is private, but the API refers to its schema", component.name);
            copier.report.error(
                &component.source.location,
                message,
                "remove `private`, or give the API a schema of its own",
            );
        }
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

/// Turns a joined document into the one that the docs serve.
pub(crate) fn prepare_for_serving(root: &mut Node, spec: &Spec, version: Version) {
    servers::point_at_router(root, spec, version);
    own_keys::remove(root, version);
}

/// The lists of keys that may lead from a path item to `operation`: `["get"]`, or `["additionalOperations", "GET"]`.
fn keys_of(operation: &Operation) -> Vec<Vec<String>> {
    let lower = operation.method.to_lowercase();
    let additional = vec!["additionalOperations".to_owned(), operation.method.clone()];
    METHODS.contains(&lower.as_str()).then(|| vec![lower]).into_iter().chain([additional]).collect()
}

/// The JSON pointers of the operations that are in `spec`, and of their path items.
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

/// Keeps the tags that an operation has, and those that are another's parent.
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

/// Writes versions as strings. `version: 1.0` is a number to YAML, and Swagger UI needs `openapi: 3.1` to be `"3.1.0"`.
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
