//! Removes specbake's own `x-` keys from the served document.
//!
//! They describe the Rust code and the storage, such as a column `passwordHash`, which callers have no business with.
//! A key is specbake's only where it is a keyword. In `properties: {x-table: {...}}` it is a property's name, and in
//! an example it is data, so both stay. The [`Role`] of each mapping tells these apart.

use std::collections::HashSet;

use super::role::{Role, sections};
use crate::load::{Data, Node, steps, uri};
use crate::spec::Version;

fn is_own(key: &str) -> bool {
    matches!(key, "x-table" | "x-column" | "x-primary-key") || key.starts_with("x-rust-")
}

pub(super) fn remove(root: &mut Node, version: Version) {
    let mut walk = Walk { version, pending: vec![(String::new(), Role::Spec)] };
    // A schema may live where no role says so, as in `#/x-models/User`. A reference to it reveals what it is.
    let mut seen = HashSet::new();
    while let Some((pointer, role)) = walk.pending.pop() {
        if seen.insert(pointer.clone())
            && let Some(node) = at_pointer(root, &pointer)
        {
            walk.clean(node, role);
        }
    }
}

struct Walk {
    version: Version,
    /// The JSON pointers that references led to, with the role of each reference.
    pending: Vec<(String, Role)>,
}

impl Walk {
    fn clean(&mut self, node: &mut Node, role: Role) {
        if matches!(role, Role::Sample | Role::Literal | Role::Other) {
            return;
        }
        if let Some(pointer) = node.reference().and_then(|reference| reference.strip_prefix('#'))
            && pointer.starts_with('/')
        {
            self.pending.push((uri::decode(pointer), role));
        }
        if let Data::List(items) = &mut node.data {
            items.iter_mut().for_each(|item| self.clean(item, role.child("", self.version)));
        }
        let Some(map) = node.as_map_mut() else { return };
        map.retain(|key, child| {
            let section = sections(self.version).iter().find(|(name, _)| *name == key);
            match (role.child(key, self.version), section) {
                (Role::Section, Some((_, component))) => self.clean(child, Role::Many(component)),
                (role, _) => self.clean(child, role),
            }
            matches!(role, Role::Many(_)) || !is_own(key)
        });
    }
}

fn at_pointer<'a>(root: &'a mut Node, pointer: &str) -> Option<&'a mut Node> {
    steps(pointer).try_fold(root, |node, key| match &mut node.data {
        Data::List(items) => items.get_mut(key.parse::<usize>().ok()?),
        Data::Map(map) => map.get_mut(&key),
        _ => None,
    })
}
