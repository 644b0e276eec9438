//! Makes "Try it out" call the server that serves the document.

use super::keys_of;
use crate::load::{Data, Map, Node};
use crate::spec::{Spec, Version};

/// Replaces the servers that the author wrote by the paths that the router uses.
pub(super) fn point_at_router(root: &mut Node, spec: &Spec, version: Version) {
    let Some(map) = root.as_map_mut() else { return };
    if version == Version::Swagger {
        let is_needed = |key: &str| key == "basePath" && !spec.base_path.is_empty();
        map.retain(|key, _| !matches!(key, "host" | "schemes" | "basePath") || is_needed(key));
        if let Some(base_path) = map.get_mut("basePath") {
            *base_path = Node::string(&spec.base_path);
        }
    } else {
        map.insert("servers".to_owned(), servers(&spec.base_path));
    }

    // An operation keeps `servers` only if the router serves it under a base path of its own.
    for operation in &spec.operations {
        let Some(item) = root.get_mut("paths").and_then(|paths| paths.get_mut(&operation.path)) else { continue };
        forget_servers(item);
        for keys in keys_of(operation) {
            let Some(node) = keys.iter().try_fold(&mut *item, |node, key| node.get_mut(key)) else { continue };
            forget_servers(node);
            if let Some((base_path, map)) =
                operation.base_path.as_ref().filter(|it| **it != spec.base_path).zip(node.as_map_mut())
            {
                map.insert("servers".to_owned(), servers(base_path));
            }
        }
    }
}

fn forget_servers(node: &mut Node) {
    if let Some(map) = node.as_map_mut() {
        map.retain(|key, _| key != "servers" && key != "schemes");
    }
}

fn servers(base_path: &str) -> Node {
    let mut server = Map::default();
    server.push("url".to_owned(), Node::string(if base_path.is_empty() { "/" } else { base_path }));
    Data::List(vec![Data::Map(server).into()]).into()
}
