//! The keywords that refuse nothing.

use specbake::__private::XmlNode;

use super::Holder;
use crate::diagnostic::suggest;
use crate::load::Data;
use crate::spec::lower::object::Object;
use crate::spec::lower::{Lowerer, keys};
use crate::spec::{Annotations, Example, Xml};

const NODE_TYPES: [(&str, XmlNode); 5] = [
    ("element", XmlNode::Element),
    ("attribute", XmlNode::Attribute),
    ("text", XmlNode::Text),
    ("cdata", XmlNode::Cdata),
    ("none", XmlNode::None),
];

impl<'a> Lowerer<'a> {
    pub(super) fn notes(&mut self, object: &Object<'a>, holder: Holder) -> Annotations {
        let mut notes = Annotations::default();
        // On a parameter these describe the field, not its type.
        let is_own = holder != Holder::Parameter;
        let at = object.target();
        for (key, node) in at.node.entries() {
            match key.as_str() {
                "title" => notes.title = self.text(object, key),
                "description" if is_own => notes.description = self.text(object, key),
                "default" => notes.default = Some(node.to_value()),
                "deprecated" if is_own => notes.deprecated = self.is_set(object, key),
                "readOnly" => notes.read_only = self.is_set(object, key),
                "writeOnly" => notes.write_only = self.is_set(object, key),
                "example" if is_own => notes.examples.push(self.example(&at.child(key, node))),
                "examples" if is_own => notes.examples.extend(self.schema_examples(object)),
                "xml" => notes.xml = self.xml(object),
                "x-rust-name" if is_own => notes.rust_name = self.rust_name(object),
                "x-rust-type" => notes.rust_type = self.rust_type(object),
                "x-rust-name" => {}
                _ if key.starts_with("x-") => notes.extensions.push((key.clone(), node.to_value())),
                _ => {}
            }
        }
        if notes.read_only && notes.write_only {
            let message =
                "a property cannot be both `readOnly` and `writeOnly`; it is taken as `writeOnly`, and never sent";
            self.report.warn(&at.location.child("readOnly"), message, "remove one of the two");
            notes.read_only = false;
        }
        notes
    }

    /// A list of values, though people also write the mapping that a media type has.
    fn schema_examples(&mut self, object: &Object<'a>) -> Vec<Example> {
        let Some(at) = object.get("examples") else { return Vec::new() };
        match at.node.data {
            Data::List(_) => at.items().iter().map(|item| self.example(item)).collect(),
            _ => {
                let values = at.node.entries().iter().filter_map(|(key, node)| at.child(key, node).get("value"));
                values.map(|value| self.example(&value)).collect()
            }
        }
    }

    fn rust_type(&mut self, object: &Object<'a>) -> Option<String> {
        let at = object.get("x-rust-type")?;
        // typify and progenitor give the same key a mapping, which names a crate of the vendor's.
        if at.node.as_map().is_some() {
            let message = "this `x-rust-type` is written for another generator, and is ignored";
            self.report.warn(&at.location, message, "to use a type of your own, write its path as a string");
            return None;
        }
        let text = self.text(object, "x-rust-type")?;
        // The bound keeps the parser's recursion shallow.
        if text.len() <= 500 && syn::parse_str::<syn::TypePath>(&text).is_ok() && !text.contains(['{', '!', '#']) {
            return Some(text);
        }
        self.report.error(
            &at.location,
            format!("`{text}` is not the path of a Rust type"),
            "write it like `crate::money::Money`",
        );
        None
    }

    fn xml(&mut self, schema: &Object<'a>) -> Option<Xml> {
        let xml = self.object(schema.get("xml")?, &keys::XML)?;
        let node = self.text(&xml, "nodeType").and_then(|name| {
            let node = NODE_TYPES.iter().find(|(known, _)| *known == name).map(|(_, node)| *node);
            if node.is_none() {
                let help =
                    suggest(&name, NODE_TYPES.map(|(known, _)| known), "write element, attribute, text, cdata or none");
                self.report.warn(
                    &xml.location.child("nodeType"),
                    format!("there is no node type `{name}`, so it is ignored"),
                    help,
                );
            }
            node
        });
        let attribute = self.is_set(&xml, "attribute").then_some(XmlNode::Attribute);
        let wrapped = self.is_set(&xml, "wrapped").then_some(XmlNode::Element);
        Some(Xml {
            name: self.text(&xml, "name"),
            namespace: self.text(&xml, "namespace"),
            prefix: self.text(&xml, "prefix"),
            node: node.or(attribute).or(wrapped),
        })
    }
}
