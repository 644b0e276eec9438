//! The names and values of a query or form, before they are put together.

use std::collections::HashMap;

use crate::schema::{Kinds, TypeHints};
use crate::tape::Node;
use crate::wire::descriptor::{Style, Styling};
use crate::wire::rejection::Rejection;

pub(super) const CONTAINERS: Kinds = Kinds::ARRAY.or(Kinds::OBJECT);

/// A value as it arrived.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Raw<'a> {
    /// Still escaped.
    Text(&'a str),
    /// A part that needs no more reading: JSON, XML or a file.
    Node(Node<'a>),
}

/// One value of the message, and the steps that lead to it from the value that is being built.
///
/// For the parameter `filter`, the pair `filter[size][min]=3` is the value `3` with the steps `size` and `min`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Entry<'a> {
    /// The first step, where it has no brackets: a property of an exploded object.
    pub member: Option<&'a str>,
    /// Further steps, as in `[size][min]`.
    pub brackets: &'a str,
    pub value: Raw<'a>,
}

impl<'a> Entry<'a> {
    /// A value with no steps.
    pub fn plain(value: Raw<'a>) -> Self {
        Self { member: None, brackets: "", value }
    }

    pub fn has_steps(&self) -> bool {
        self.member.is_some() || !self.brackets.is_empty()
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.value, Raw::Text(""))
    }

    /// Takes the next step off. It is empty for `[]`, and if there is none.
    pub fn take_step(&mut self) -> Result<&'a str, Rejection> {
        if self.member.is_some() || self.brackets.is_empty() {
            return Ok(self.member.take().unwrap_or_default());
        }
        let split = self.brackets.strip_prefix('[').and_then(|inner| inner.split_once(']'));
        let (step, rest) = split.ok_or_else(|| Rejection::malformed("has a name with unmatched brackets"))?;
        self.brackets = rest;
        Ok(step)
    }
}

/// Where a step puts an item in a list, if it can be a step into one. `[]` comes after every numbered item.
pub(crate) fn list_position(step: &str) -> Option<u32> {
    if step.is_empty() { Some(u32::MAX) } else { step.parse().ok() }
}

/// Gathers entries by name, in the order in which the names first came.
#[derive(Default)]
pub(super) struct Groups<'a> {
    positions: HashMap<&'a str, usize>,
    pub list: Vec<(&'a str, Vec<Entry<'a>>)>,
}

impl<'a> Groups<'a> {
    pub fn add(&mut self, name: &'a str, entry: Entry<'a>) {
        let position = *self.positions.entry(name).or_insert(self.list.len());
        match self.list.get_mut(position) {
            Some((_, entries)) => entries.push(entry),
            None => self.list.push((name, vec![entry])),
        }
    }
}

/// The names that an object takes, where its properties stand as pairs of their own: in a form, or when it is exploded.
pub(crate) struct Properties {
    pub hints: TypeHints,
    declared: Vec<&'static str>,
    /// It also takes any name that nothing else declares.
    pub is_open: bool,
}

impl Properties {
    pub fn of(hints: TypeHints) -> Self {
        let declared = hints.property_names();
        Self { is_open: declared.is_empty() || hints.has_other_properties(), declared, hints }
    }

    /// It is `None` unless the value is an object that `styling` explodes.
    pub fn of_exploded(styling: Styling, hints: &TypeHints) -> Option<Self> {
        let kinds = hints.kinds();
        let spreads = styling.explode && styling.style != Style::DeepObject;
        (spreads && kinds != Kinds::ANY && kinds.overlaps(Kinds::OBJECT)).then(|| Self::of(hints.clone()))
    }

    /// Whether `key` is the name of a declared property, or leads into one.
    pub fn declares(&self, key: &str) -> bool {
        self.declared.contains(&self.split(key).0)
    }

    /// The property that `key` is for, and the brackets that lead into it: `tags[]` gives `tags` and `[]`.
    ///
    /// Brackets are part of the name if it is declared so, or if the name before them is no list or object.
    pub fn split<'a>(&self, key: &'a str) -> (&'a str, &'a str) {
        let (name, brackets) = key.split_at(key.find('[').unwrap_or(key.len()));
        let nests = || {
            let kinds = self.hints.property(name).kinds();
            kinds.overlaps(CONTAINERS) && (self.declared.contains(&name) || kinds != Kinds::ANY)
        };
        if !brackets.is_empty() && !self.declared.contains(&key) && nests() { (name, brackets) } else { (key, "") }
    }

    /// The pair `key` and `value` as an entry of this object.
    pub(super) fn entry<'a>(&self, key: &'a str, value: Raw<'a>) -> Entry<'a> {
        let (name, brackets) = self.split(key);
        Entry { member: Some(name), brackets, value }
    }
}
