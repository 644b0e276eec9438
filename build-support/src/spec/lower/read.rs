//! Reads the values of keys. A slip with one plain meaning is mended, such as a lone value where a list belongs. Any
//! other value of the wrong type is reported.

use serde_json::Number;

use super::Lowerer;
use super::object::Object;
use crate::load::{At, Data};
use crate::spec::Example;

impl<'a> Lowerer<'a> {
    pub(super) fn mistyped(&mut self, at: &At<'_>, name: &str, wanted: &str) {
        let message = format!("{name} must be {wanted} but is {}, so it is ignored", at.node.kind());
        self.report.warn(&at.location, message, format!("write {wanted}"));
    }

    /// Any scalar, as it was written. A reference brings in Markdown or a string from elsewhere.
    pub(super) fn text(&mut self, object: &Object<'a>, key: &str) -> Option<String> {
        let mut at = object.get(key)?;
        if at.node.as_map().is_some() {
            let is_prose = matches!(key, "description" | "summary");
            at = if is_prose { self.harmless(|this| this.dereference(at)) } else { self.dereference(at) }?;
        }
        self.scalar(&at, key)
    }

    fn scalar(&mut self, at: &At<'a>, key: &str) -> Option<String> {
        let text = self.documents.scalar_text(at.node);
        if text.is_none() {
            self.mistyped(at, &format!("`{key}`"), "text");
        }
        text
    }

    pub(super) fn flag(&mut self, object: &Object<'a>, key: &str) -> Option<bool> {
        let at = object.get(key)?;
        let meant = match &at.node.data {
            Data::Bool(flag) => return Some(*flag),
            Data::String(text) => match text.to_lowercase().as_str() {
                "true" | "yes" | "on" => Some(true),
                "false" | "no" | "off" => Some(false),
                _ => None,
            },
            _ => None,
        };
        match meant {
            Some(flag) => {
                let message = format!("`{key}` must be a boolean but is a string, which is read as {flag}");
                self.report.warn(&at.location, message, format!("write `{flag}`, without quotes"));
            }
            None => self.mistyped(&at, &format!("`{key}`"), "`true` or `false`"),
        }
        meant
    }

    pub(super) fn is_set(&mut self, object: &Object<'a>, key: &str) -> bool {
        self.flag(object, key) == Some(true)
    }

    pub(super) fn number(&mut self, object: &Object<'a>, key: &str) -> Option<Number> {
        let at = self.dereference(object.get(key)?)?;
        if let Data::Number(number) = &at.node.data {
            return Some(number.clone());
        }
        let meant = at.node.as_str().and_then(|text| text.trim().replace('_', "").parse::<Number>().ok());
        match &meant {
            Some(number) => {
                let message = format!("`{key}` must be a number but is a string, which is read as {number}");
                self.report.warn(&at.location, message, format!("write `{number}`, without quotes"));
            }
            None => self.mistyped(&at, &format!("`{key}`"), "a finite number"),
        }
        meant
    }

    /// A length or a number of items.
    pub(super) fn count(&mut self, object: &Object<'a>, key: &str) -> Option<u64> {
        let number = self.number(object, key)?;
        let integer =
            || number.as_f64().filter(|float| *float >= 0.0 && float.fract() == 0.0).map(|float| float as u64);
        let count = number.as_u64().or_else(integer);
        if count.is_none() {
            let message = format!("`{key}` cannot be {number}, so it is ignored");
            self.report.warn(&object.location.child(key), message, "write a whole number that is not negative");
        }
        count
    }

    /// The items under `key`. A lone value is taken for a list of one.
    pub(super) fn list(&mut self, object: &Object<'a>, key: &str) -> Vec<At<'a>> {
        object.get(key).map_or_else(Vec::new, |at| self.items(at, key))
    }

    pub(super) fn items(&mut self, at: At<'a>, key: &str) -> Vec<At<'a>> {
        let Some(target) = self.dereference(at.clone()) else { return Vec::new() };
        match &target.node.data {
            Data::List(_) => target.items(),
            Data::Map(_) if target.node.entries().is_empty() => Vec::new(),
            _ => {
                let message =
                    format!("`{key}` must be a list but is {}, which is read as its one item", target.node.kind());
                self.report.warn(&at.location, message, "start each item with `- `, or put them in `[` and `]`");
                vec![at]
            }
        }
    }

    /// A list of names, each once.
    pub(super) fn names(&mut self, at: At<'a>, key: &str) -> Vec<String> {
        let mut seen = std::collections::HashSet::new();
        let items = self.items(at, key);
        let name = |item: &At<'a>| if item.node.is_null() { Some("null".to_owned()) } else { self.scalar(item, key) };
        items.iter().filter_map(name).filter(|name| seen.insert(name.clone())).collect()
    }

    pub(super) fn names_under(&mut self, object: &Object<'a>, key: &str) -> Vec<String> {
        object.get(key).map_or_else(Vec::new, |at| self.names(at, key))
    }

    /// An example's value, with the files that it refers to brought in.
    pub(super) fn example(&self, at: &At<'a>) -> Example {
        Example { location: at.location.clone(), name: None, value: self.documents.with_files_inlined(at).to_value() }
    }

    /// Reads something that sound code does not need, so that its errors are only warnings.
    pub(super) fn harmless<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = std::mem::take(self.report);
        let result = read(self);
        for fault in std::mem::replace(self.report, earlier).into_faults() {
            self.report.add(fault.into_warning());
        }
        result
    }

    pub(super) fn rust_name(&mut self, object: &Object<'a>) -> Option<String> {
        let name = self.text(object, "x-rust-name")?;
        let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if is_plain && name != "gen" && syn::parse_str::<syn::Ident>(&name).is_ok() {
            return Some(name);
        }
        let help = "use ASCII letters, digits and `_`, with no digit first, and no Rust keyword";
        self.report.error(&object.get("x-rust-name")?.location, format!("`{name}` cannot be a Rust name"), help);
        None
    }
}
