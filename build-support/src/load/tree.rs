//! Builds nodes from either parser.
//!
//! Neither parser reports the position of a value. But they hand over keys and strings as slices of the text, so a
//! slice's address, less the address of the text, is its offset.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, Visitor};
use serde_json::Number;

use super::{DEEPEST, Data, EXPANSION, Map, Node};
use crate::diagnostic::{Fault, FileId, Site, Span};

/// A serde `DeserializeSeed` that builds the nodes of one text.
pub(super) struct Tree<'t> {
    file: FileId,
    text: &'t str,
    /// Undoes the replacement of characters that `yaml` made before parsing.
    pub restore: fn(&str) -> String,
    depth: usize,
    budget: usize,
    /// The place of the last slice that the parser handed over.
    last: Option<Span>,
    pub faults: Vec<Fault>,
    /// We stopped the parser ourselves, so its error says nothing new: the cause is already in `faults`.
    pub stopped: bool,
}

impl<'t> Tree<'t> {
    pub fn new(file: FileId, text: &'t str) -> Self {
        let budget = text.len() + EXPANSION;
        Self { file, text, restore: str::to_owned, depth: 0, budget, last: None, faults: Vec::new(), stopped: false }
    }

    /// One character, at `offset`.
    pub fn site(&self, offset: usize) -> Site {
        Site::Text(Span { file: self.file, start: offset as u32, len: 1 })
    }

    fn span_of(&mut self, lent: &str) -> Option<Span> {
        let start = lent.as_ptr().addr().checked_sub(self.text.as_ptr().addr())?;
        self.last = Some(Span { file: self.file, start: start as u32, len: lent.len() as u32 });
        self.last
    }

    pub fn last_site(&self) -> Site {
        self.last.map_or(self.site(0), Site::Text)
    }

    fn stop<E: de::Error>(&mut self, fault: Fault) -> E {
        self.faults.push(fault);
        self.stopped = true;
        E::custom("stopped")
    }

    fn spend<E: de::Error>(&mut self, weight: usize) -> Result<(), E> {
        self.budget = self.budget.saturating_sub(weight);
        if self.budget == 0 { Err(self.stop(too_many_aliases(self.last_site()))) } else { Ok(()) }
    }

    fn scalar<E: de::Error>(&mut self, data: Data) -> Result<Node, E> {
        let node = Node::from(data);
        self.spend(node.weight()).map(|()| node)
    }

    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        if self.depth > DEEPEST { Err(self.stop(too_deep(self.last_site()))) } else { self.spend(1) }
    }

    fn repeated(&mut self, key: &str, first: &Node, second: &Node) {
        let site = second.span.map_or_else(|| self.last_site(), Site::Text);
        self.faults.push(if first == second {
            Fault::error(site, format!("the key `{key}` is repeated, with the same value"), "remove one").into_warning()
        } else {
            let help = "rename or remove one, or join the two; if it belongs further in or out, mend its indentation";
            Fault::error(site, format!("the key `{key}` is repeated, so one of its values would be lost"), help)
        });
    }

    /// Applies `<<` keys: what the mapping says itself wins, and then what is named first.
    fn merge(&mut self, own: Map, merged: Vec<(usize, Node)>) -> Map {
        let mut map = Map::default();
        let mut own = own.into_entries().into_iter();
        let mut taken = 0;
        for (position, source) in merged {
            own.by_ref().take(position - taken).for_each(|(key, node)| map.insert(key, node));
            taken = position;
            let site = source.span.map_or_else(|| self.last_site(), Site::Text);
            let sources = if let Data::List(sources) = source.data { sources } else { vec![source] };
            for source in sources {
                let Data::Map(source) = source.data else {
                    let help = "write `<<: *name`, where `&name` marks a mapping";
                    self.faults.push(Fault::error(site.clone(), "`<<` can merge only mappings", help));
                    continue;
                };
                for (key, node) in source.into_entries() {
                    if map.get(&key).is_none() {
                        map.push(key, node);
                    }
                }
            }
        }
        own.for_each(|(key, node)| map.insert(key, node));
        map
    }

    fn is_quoted(&self, span: Span) -> bool {
        self.text[..span.start as usize].ends_with(['"', '\''])
    }
}

pub(super) fn too_deep(site: Site) -> Fault {
    let help = "move the inner part out and refer to it with `$ref`; an alias cannot be used inside its own anchor";
    Fault::error(site, format!("the document nests deeper than {DEEPEST} levels"), help)
}

pub(super) fn wide_space(site: Site) -> Fault {
    Fault::error(site, "this line is indented with a non-breaking space or the like", "indent with plain spaces")
}

pub(super) fn too_many_aliases(site: Site) -> Fault {
    Fault::error(site, "aliases expand to too much data", "share large parts with `$ref`, which copies nothing")
}

impl<'de> DeserializeSeed<'de> for &mut Tree<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Tree<'_> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        self.scalar(Data::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<Node, E> {
        self.scalar(Data::Null)
    }

    fn visit_bool<E: de::Error>(self, flag: bool) -> Result<Node, E> {
        self.scalar(Data::Bool(flag))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Node, E> {
        self.scalar(Data::Number(number.into()))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Node, E> {
        self.scalar(Data::Number(number.into()))
    }

    fn visit_u128<E: de::Error>(self, number: u128) -> Result<Node, E> {
        self.visit_f64(number as f64)
    }

    fn visit_i128<E: de::Error>(self, number: i128) -> Result<Node, E> {
        self.visit_f64(number as f64)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Node, E> {
        // JSON has no such numbers, so they stay the words that they were.
        let word = || {
            (if number.is_nan() {
                ".nan"
            } else if number > 0.0 {
                ".inf"
            } else {
                "-.inf"
            })
            .to_owned()
        };
        self.scalar(Number::from_f64(number).map_or_else(|| Data::String(word()), Data::Number))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node, E> {
        self.scalar(Data::String((self.restore)(text)))
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<Node, E> {
        let span = self.span_of(text);
        Ok(Node { span, ..self.visit_str(text)? })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        self.descend()?;
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(&mut *self)? {
            items.push(item);
        }
        self.depth -= 1;
        Ok(Node { span: items.first().and_then(|item| item.span), data: Data::List(items) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        self.descend()?;
        let (mut map, mut merged, mut first, mut length) = (Map::default(), Vec::new(), None, 0);
        while let Some(Node { data: Data::String(key), span }) = access.next_key_seed(Key(self))? {
            let mut node = access.next_value_seed(&mut *self)?;
            node.span = span.or(node.span);
            first = first.or(node.span);
            // Text pasted from a web page would otherwise parse, with its keys at the wrong depth.
            if key.starts_with(char::is_whitespace)
                && let Some(span) = span.filter(|&span| !self.is_quoted(span))
            {
                return Err(self.stop(wide_space(Site::Text(span))));
            }
            if key == "<<" && span.is_some_and(|span| !self.is_quoted(span)) {
                merged.push((length, node));
            } else if let Some(earlier) = map.get(&key) {
                self.repeated(&key, earlier, &node);
            } else {
                map.push(key, node);
                length += 1;
            }
        }
        self.depth -= 1;
        Ok(Node { span: first, data: Data::Map(if merged.is_empty() { map } else { self.merge(map, merged) }) })
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Node, A::Error> {
        let (tag, _) = access.variant::<String>()?;
        let help = "quote the value if it is text; to bring in a file, write `$ref: ./file.yaml`";
        Err(self.stop(Fault::error(self.last_site(), format!("the YAML tag `!{tag}` has no meaning in a spec"), help)))
    }
}

/// A key is its text, so that `200` and `true` need no quotes.
struct Key<'a, 't>(&'a mut Tree<'t>);

impl<'de> DeserializeSeed<'de> for Key<'_, '_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_str(self.0)
    }
}
