//! OpenAPI Overlays: edits to a spec's own file, kept in another.

mod parse;
mod query;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use super::{At, Data, Documents, EXPANSION, Node, ROOT, uri};
use crate::diagnostic::{Location, Report, suggest};
use query::Route;

const ACTION_KEYS: [&str; 5] = ["target", "description", "update", "remove", "copy"];

impl Documents {
    /// Applies the overlay at `path`. If the spec is one of several, the overlay may extend another,
    /// and the result is false.
    pub fn apply_overlay(&mut self, path: &Path, is_alone: bool, report: &mut Report) -> bool {
        let file = self.add(path.to_owned());
        self[file].faults.iter().for_each(|fault| report.add(fault.clone()));
        if self[file].is_broken() || self[ROOT].is_broken() {
            return true;
        }
        // Its `$ref`s are the spec's once they are copied there, and must not be followed from here.
        let overlay = std::mem::replace(&mut self.files[file.0 as usize].root, Data::Null.into());
        let at = At { node: &overlay, location: Location::root(file) };
        let extends = overlay.get("extends").and_then(Node::as_str).map(uri::decode);
        let applies =
            is_alone || extends.is_none_or(|other| Path::new(&other).file_name() == self[ROOT].path.file_name());
        match at.get("actions").filter(|it| at.get("overlay").is_some() && matches!(it.node.data, Data::List(_))) {
            _ if !applies => {}
            Some(actions) => {
                let mut editor = Editor { root: &mut self.files[0].root, report, budget: EXPANSION };
                for action in actions.items() {
                    if editor.budget > 0 {
                        editor.act(&action);
                    }
                }
            }
            None => {
                let help = "an overlay has `overlay: 1.0.0` and a list of `actions`";
                report.error(&at.location, "this is not an overlay", help);
            }
        }
        self.files[file.0 as usize].root = overlay;
        self.overlays.push(file);
        applies
    }
}

struct Editor<'a> {
    root: &'a mut Node,
    report: &'a mut Report,
    /// How many more nodes may be added. Each `copy` can double a document.
    budget: usize,
}

impl Editor<'_> {
    fn act(&mut self, action: &At<'_>) -> Option<()> {
        for (key, _) in action
            .node
            .entries()
            .iter()
            .filter(|(key, _)| !key.starts_with("x-") && !ACTION_KEYS.contains(&key.as_str()))
        {
            let help = suggest(key, ACTION_KEYS, "an action has `target`, and `update`, `remove` or `copy`");
            self.report.warn(
                &action.location.child(key),
                format!("`{key}` is no key of an action, and is ignored"),
                help,
            );
        }
        let targets = self.select(action, "target")?;
        if targets.is_empty() {
            let help = "mend the path, or remove the action; it cannot reach through a `$ref`";
            self.report.warn(
                &action.location.child("target"),
                "this target matches nothing, so the action has no effect",
                help,
            );
        }
        if action.get("remove").is_some_and(|at| at.node.data == Data::Bool(true)) {
            return self.remove(targets);
        }
        let update = match (action.node.get("update"), action.get("copy")) {
            (Some(update), _) => update.clone(),
            (None, Some(copy)) => match &self.select(action, "copy")?[..] {
                [source] => descend(self.root, source)?.clone(),
                sources => {
                    let message = format!("`copy` must match one node, but matches {}", sources.len());
                    self.report.error(&copy.location, message, "mend the path");
                    return None;
                }
            },
            (None, None) => {
                self.report.warn(
                    &action.location,
                    "this action does nothing",
                    "add `update`, `copy` or `remove: true`",
                );
                return None;
            }
        };
        self.update(action, &targets, &update)
    }

    fn select(&mut self, action: &At<'_>, key: &str) -> Option<Vec<Route>> {
        let text =
            action.node.get(key).and_then(Node::as_str).ok_or_else(|| "it is missing, or is not a string".to_owned());
        let routes = text.and_then(parse::query).and_then(|query| query.routes(self.root));
        let help = "write a JSONPath query such as `$.paths['/notes'].get`";
        routes
            .map_err(|cause| {
                self.report.error(&action.location.child(key), format!("`{key}` cannot be used: {cause}"), help)
            })
            .ok()
    }

    fn update(&mut self, action: &At<'_>, targets: &[Route], update: &Node) -> Option<()> {
        self.budget = self.budget.saturating_sub(update.total_weight().saturating_mul(targets.len()));
        if self.budget == 0 {
            self.report.error(
                &action.location,
                "the overlay adds too much data",
                "add a component once, and refer to it",
            );
            return None;
        }
        // Inner nodes go first, as a change to an outer one may replace them.
        for route in targets.iter().rev() {
            let target = descend(self.root, route)?;
            match (&mut target.data, &update.data) {
                (Data::List(_), Data::List(_)) | (Data::Map(_), Data::Map(_)) => merge(target, update),
                (Data::List(items), _) => items.push(update.clone()),
                (Data::Map(_), _) => {
                    let message = format!("the target is a mapping, but its update is {}", update.kind());
                    self.report.error(&action.location.child("update"), message, "give the keys to add or replace");
                }
                _ => *target = update.clone(),
            }
        }
        Some(())
    }

    fn remove(&mut self, targets: Vec<Route>) -> Option<()> {
        let mut by_parent: BTreeMap<Route, HashSet<usize>> = BTreeMap::new();
        for mut route in targets {
            let last = route.pop()?;
            by_parent.entry(route).or_default().insert(last);
        }
        // Inner nodes go first, as a removal shifts the positions below it.
        for (parent, doomed) in by_parent.iter().rev() {
            let mut positions = 0..;
            let mut stays = || positions.next().is_some_and(|position| !doomed.contains(&position));
            match &mut descend(self.root, parent)?.data {
                Data::List(items) => items.retain(|_| stays()),
                Data::Map(map) => map.retain(|_, _| stays()),
                _ => {}
            }
        }
        Some(())
    }
}

fn descend<'a>(root: &'a mut Node, route: &[usize]) -> Option<&'a mut Node> {
    route.iter().try_fold(root, |node, &position| match &mut node.data {
        Data::List(items) => items.get_mut(position),
        Data::Map(map) => map.nth_mut(position),
        _ => None,
    })
}

/// Mappings merge, lists are joined, and anything else is replaced.
fn merge(target: &mut Node, update: &Node) {
    match (&mut target.data, &update.data) {
        (Data::List(items), Data::List(more)) => items.extend(more.iter().cloned()),
        (Data::Map(map), Data::Map(_)) => {
            for (key, node) in update.entries() {
                match map.get_mut(key) {
                    Some(present) => merge(present, node),
                    None => map.push(key.clone(), node.clone()),
                }
            }
        }
        _ => *target = update.clone(),
    }
}
