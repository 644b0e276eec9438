//! The note that a spec has other tools' keys, which are read only with `Builder::vendor_extensions`.

use super::Lowerer;
use super::object::Object;
use crate::diagnostic::Location;

/// The keys that the option gives a meaning.
const KEYS: &[&str] = &[
    "x-enum-varnames",
    "x-enumNames",
    "x-enum-descriptions",
    "x-ms-enum",
    "x-extensible-enum",
    "x-ms-paths",
    "x-multi-segment",
    "x-ms-skip-url-encoding",
];

/// What the option would read: each key or notation once, and where the first was met.
#[derive(Default)]
pub(super) struct Unread {
    names: Vec<&'static str>,
    first: Option<Location>,
}

impl Unread {
    /// Remembers `key` of the mapping at `holder`, if it is one that the option reads.
    pub fn meet_key(&mut self, key: &str, holder: &Location) {
        if let Some(known) = KEYS.iter().find(|known| **known == key) {
            self.add(known, || holder.child(key));
        }
    }

    fn add(&mut self, name: &'static str, at: impl FnOnce() -> Location) {
        if !self.names.contains(&name) {
            self.names.push(name);
            self.first.get_or_insert_with(at);
        }
    }
}

/// The notation with which `path` lets a parameter span segments, if it does.
fn spanning_notation(path: &str) -> Option<&'static str> {
    let parameters = path.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let notation = parameters.into_iter().find_map(|parameter| match parameter {
        _ if parameter.contains('=') => Some("{name=*}"),
        _ if parameter.ends_with('+') || parameter.starts_with('+') => Some("{name+}"),
        _ => None,
    });
    notation.or(path.split('/').any(|segment| segment == "**").then_some("**"))
}

impl<'a> Lowerer<'a> {
    /// Gives one note for the entire spec. It runs last, when every key has been met.
    pub(super) fn note_vendor_keys(&mut self, root: &Object<'a>) {
        if self.options.vendor_extensions {
            return;
        }
        for (path, item) in self.entries(root, "paths") {
            if let Some(notation) = spanning_notation(path) {
                self.unread.add(notation, || item.location);
            }
        }
        let Some(at) = &self.unread.first else { return };
        let names: Vec<String> = self.unread.names.iter().map(|name| format!("`{name}`")).collect();
        self.report.note(
            at,
            format!("the spec uses extensions of other tools, which are ignored: {}", names.join(", ")),
            "to read them, use `.vendor_extensions(true)` or `--vendor-extensions`; generated names and types may change",
        );
    }
}
