//! The tree of a document: JSON that keeps the order of its keys and where they were written.

use std::borrow::Cow;
use std::collections::HashMap;

use serde::{Serialize, Serializer};
use serde_json::{Number, Value};

use crate::diagnostic::Span;

/// How deep a document may nest.
pub(crate) const DEEPEST: usize = 128;

/// How many nodes aliases, overlays and bundling may add by copying. It stops a small file from growing exponentially.
pub(crate) const EXPANSION: usize = 1_000_000;

#[derive(Debug, Clone)]
pub(crate) struct Node {
    pub data: Data,
    /// Where it is written: at its key, or at the first text of a list's item.
    pub span: Option<Span>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Data {
    Null,
    Bool(bool),
    Number(Number),
    String(String),
    List(Vec<Node>),
    Map(Map),
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.data == other.data
    }
}

impl From<Data> for Node {
    fn from(data: Data) -> Self {
        Self { data, span: None }
    }
}

impl Node {
    pub fn string(text: impl Into<String>) -> Self {
        Data::String(text.into()).into()
    }

    pub fn is_null(&self) -> bool {
        matches!(self.data, Data::Null)
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Data::String(text) = &self.data { Some(text) } else { None }
    }

    pub fn as_map(&self) -> Option<&Map> {
        if let Data::Map(map) = &self.data { Some(map) } else { None }
    }

    pub fn as_map_mut(&mut self) -> Option<&mut Map> {
        if let Data::Map(map) = &mut self.data { Some(map) } else { None }
    }

    /// The entries of a map, and none for anything else.
    pub fn entries(&self) -> &[(String, Node)] {
        if let Data::Map(map) = &self.data { &map.entries } else { &[] }
    }

    /// The items of a list, and none for anything else.
    pub fn items(&self) -> &[Node] {
        if let Data::List(items) = &self.data { items } else { &[] }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        if let Data::Map(map) = &self.data { map.get(key) } else { None }
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        self.as_map_mut()?.get_mut(key)
    }

    /// The value of `key`, which is first made an empty map if it is absent or null.
    pub fn section(&mut self, key: &str) -> Option<&mut Node> {
        if self.get(key).is_none_or(Self::is_null) {
            self.as_map_mut()?.insert(key.to_owned(), Data::Map(Map::default()).into());
        }
        self.get_mut(key)
    }

    /// The items of a list, or the values of a map.
    pub fn children(&self) -> impl Iterator<Item = &Node> {
        self.items().iter().chain(self.entries().iter().map(|(_, node)| node))
    }

    /// The text of `$ref`.
    pub fn reference(&self) -> Option<&str> {
        self.get("$ref")?.as_str()
    }

    /// The child that one step of a JSON pointer names.
    pub fn step(&self, key: &str) -> Option<&Node> {
        match &self.data {
            Data::List(items) => items.get(key.parse().ok().filter(|index: &usize| index.to_string() == key)?),
            _ => self.get(key),
        }
    }

    /// Tells this node from every other, for as long as its tree is borrowed.
    pub fn identity(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// How much of [`EXPANSION`] a copy of this node uses, without its children.
    pub fn weight(&self) -> usize {
        1 + self.as_str().map_or(0, |text| text.len() / 64)
    }

    pub fn total_weight(&self) -> usize {
        self.weight() + self.children().map(Self::total_weight).sum::<usize>()
    }

    /// What it is, for a message.
    pub fn kind(&self) -> &'static str {
        match self.data {
            Data::Null => "empty",
            Data::Bool(_) => "a boolean",
            Data::Number(_) => "a number",
            Data::String(_) => "a string",
            Data::List(_) => "a list",
            Data::Map(_) => "a mapping",
        }
    }

    pub fn to_value(&self) -> Value {
        match &self.data {
            Data::Null => Value::Null,
            Data::Bool(flag) => Value::Bool(*flag),
            Data::Number(number) => Value::Number(number.clone()),
            Data::String(text) => Value::String(text.clone()),
            Data::List(items) => items.iter().map(Self::to_value).collect(),
            Data::Map(map) => map.entries.iter().map(|(key, node)| (key.clone(), node.to_value())).collect(),
        }
    }
}

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.data {
            Data::Null => serializer.serialize_unit(),
            Data::Bool(flag) => serializer.serialize_bool(*flag),
            Data::Number(number) => number.serialize(serializer),
            Data::String(text) => serializer.serialize_str(text),
            Data::List(items) => serializer.collect_seq(items),
            Data::Map(map) => serializer.collect_map(map.entries.iter().map(|(key, node)| (key, node))),
        }
    }
}

/// The keys that a JSON pointer steps through.
pub(crate) fn steps(pointer: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let unescape = |key: &str| key.replace("~1", "/").replace("~0", "~");
    pointer.split('/').skip(1).map(move |key| if key.contains('~') { unescape(key).into() } else { key.into() })
}

/// Entries in the order written. Only a large map pays for an index, as hashing is slow in a build script.
#[derive(Debug, Clone, Default)]
pub(crate) struct Map {
    entries: Vec<(String, Node)>,
    #[expect(clippy::box_collection, reason = "keeps every node small")]
    index: Option<Box<HashMap<String, usize>>>,
}

impl Map {
    const LARGE: usize = 24;

    pub fn position(&self, key: &str) -> Option<usize> {
        match &self.index {
            Some(index) => index.get(key).copied(),
            None => self.entries.iter().position(|(known, _)| known.len() == key.len() && known == key),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        Some(&self.entries[self.position(key)?].1)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        let position = self.position(key)?;
        Some(&mut self.entries[position].1)
    }

    /// Replaces the value of `key` in its place, or adds it at the end.
    pub fn insert(&mut self, key: String, node: Node) {
        match self.position(&key) {
            Some(position) => self.entries[position].1 = node,
            None => self.push(key, node),
        }
    }

    /// Adds a key that is known to be new.
    pub fn push(&mut self, key: String, node: Node) {
        if let Some(index) = &mut self.index {
            index.insert(key.clone(), self.entries.len());
        }
        self.entries.push((key, node));
        if self.index.is_none() {
            self.reindex();
        }
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&str, &mut Node) -> bool) {
        let before = self.entries.len();
        self.entries.retain_mut(|(key, node)| keep(key, node));
        if self.entries.len() != before {
            self.reindex();
        }
    }

    pub fn nth_mut(&mut self, position: usize) -> Option<&mut Node> {
        self.entries.get_mut(position).map(|(_, node)| node)
    }

    pub fn into_entries(self) -> Vec<(String, Node)> {
        self.entries
    }

    fn reindex(&mut self) {
        self.index = (self.entries.len() > Self::LARGE)
            .then(|| Box::new(self.entries.iter().enumerate().map(|(at, (key, _))| (key.clone(), at)).collect()));
    }
}

impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        self.entries.len() == other.entries.len() && self.entries.iter().all(|(key, node)| other.get(key) == Some(node))
    }
}
