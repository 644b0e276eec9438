//! From a value to a document.

use std::borrow::Cow;
use std::rc::Rc;

use super::markup::{self, BAD_NAME, Quoting};
use super::shape::{Label, Shape, Shapes};
use super::{TEXT_KEY, XSI, XmlError};
use crate::schema::{Kinds, Schema, XmlNode};
use crate::tape::{Content, Node, Scalar};

/// Writes `value` as `schema` describes it, in UTF-8. `root` names the root element if the schema does not.
pub(crate) fn write(value: Node<'_>, schema: &'static Schema, root: &str) -> Result<Vec<u8>, XmlError> {
    let mut writer = Writer { out: r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(), ..Writer::default() };
    let shape = writer.shapes.of([schema]);
    let shape = writer.shapes.for_value(&shape, value);
    // A component's name need not be one that XML allows.
    let root = if markup::is_name(root) { root } else { "root" };
    writer.element(&Part { value, label: shape.label(root), shape, property: None })?;
    Ok(writer.out.into_bytes())
}

/// A value that becomes one node.
struct Part<'a> {
    value: Node<'a>,
    label: Label<'a>,
    shape: Rc<Shape>,
    property: Option<&'static str>,
}

impl Part<'_> {
    fn blame(&self, error: XmlError) -> XmlError {
        match self.property {
            Some(property) => error.within(property),
            None => error,
        }
    }
}

#[derive(Default)]
struct Writer<'a> {
    shapes: Shapes,
    out: String,
    /// The prefixes in scope and their namespaces, innermost last. The default namespace has the empty prefix.
    scope: Vec<(Cow<'a, str>, &'a str)>,
}

impl<'a> Writer<'a> {
    fn element(&mut self, part: &Part<'a>) -> Result<(), XmlError> {
        let mut parts = Vec::new();
        match part.value.content() {
            Content::Object => self.members(part.value, &part.shape, &mut parts),
            Content::Array => self.items(part, part.label.local, &mut parts),
            Content::Scalar(_) | Content::File(_) => {}
        }
        let (attributes, children): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|part| part.shape.xml.node == Some(XmlNode::Attribute));

        let outer = self.scope.len();
        let name = self.qualify(part.label, outer, false)?;
        self.out.extend(["<", &name]);
        self.attributes(&attributes, part.value.kind() == Kinds::NULL, outer)?;
        self.out.push('>');
        if !part.value.kind().overlaps(Kinds::OBJECT.or(Kinds::ARRAY)) {
            self.text(part.value, Quoting::Content)?;
        }
        for child in &children {
            let written = match child.shape.xml.node {
                Some(XmlNode::Text) => self.text(child.value, Quoting::Content),
                Some(XmlNode::Cdata) => self.text(child.value, Quoting::Cdata),
                _ if child.label.local == TEXT_KEY => self.text(child.value, Quoting::Content),
                _ => self.element(child),
            };
            written.map_err(|error| child.blame(error))?;
        }
        self.out.extend(["</", &name, ">"]);
        self.scope.truncate(outer);
        Ok(())
    }

    /// Writes an element's attributes, and declares the prefixes that came into scope after the first `outer`.
    fn attributes(&mut self, attributes: &[Part<'a>], nil: bool, outer: usize) -> Result<(), XmlError> {
        let mut names = std::collections::BTreeSet::new();
        for part in attributes.iter().filter(|part| part.value.kind() != Kinds::NULL) {
            let name = self.qualify(part.label, outer, true).map_err(|error| part.blame(error))?;
            self.out.extend([" ", &name, "=\""]);
            self.text(part.value, Quoting::Attribute).map_err(|error| part.blame(error))?;
            self.out.push('"');
            if name == "xmlns" || !names.insert(name) {
                return Err(part.blame("an attribute's name is already taken".into()));
            }
        }
        if nil {
            let name = self.qualify(Label { local: "nil", prefix: Some("xsi"), namespace: Some(XSI) }, outer, true)?;
            self.out.extend([" ", &name, "=\"true\""]);
        }
        for (prefix, namespace) in &self.scope[outer..] {
            self.out.extend([if prefix.is_empty() { " xmlns" } else { " xmlns:" }, prefix, "=\""]);
            markup::escape(namespace, Quoting::Attribute, &mut self.out)?;
            self.out.push('"');
        }
        Ok(())
    }

    /// The name with its prefix, which is brought into scope.
    fn qualify(&mut self, label: Label<'a>, outer: usize, attribute: bool) -> Result<String, XmlError> {
        if !label.prefix.into_iter().chain([label.local]).all(markup::is_name) {
            return Err(BAD_NAME.into());
        }
        let mut prefix = Cow::from(label.prefix.unwrap_or_default());
        let bound = self.scope.iter().rposition(|(known, _)| *known == prefix);
        match label.namespace {
            _ if prefix == "xml" => {}
            // A prefix that nothing declares would make the document unreadable.
            None if bound.is_none() => prefix = Cow::from(""),
            None => {}
            Some(namespace) => {
                // An attribute takes no default namespace, and must not rebind a prefix that its element may use.
                let differs = bound.is_none_or(|at| self.scope[at].1 != namespace);
                let renamed = attribute && (prefix.is_empty() || (differs && bound.is_some()));
                if renamed {
                    prefix = format!("ns.{outer}.{}", self.scope.len() - outer).into();
                }
                if renamed || differs {
                    self.scope.push((prefix.clone(), namespace));
                }
            }
        }
        Ok(if prefix.is_empty() { label.local.to_owned() } else { format!("{prefix}:{}", label.local) })
    }

    fn text(&mut self, value: Node<'_>, quoting: Quoting) -> Result<(), XmlError> {
        match value.content() {
            Content::Scalar(Scalar::Null) => {}
            Content::Scalar(Scalar::Bool(flag)) => self.out.push_str(if flag { "true" } else { "false" }),
            Content::Scalar(Scalar::Number(number)) => self.out.push_str(&number.to_string()),
            Content::Scalar(Scalar::Decimal(digits)) => self.out.push_str(digits),
            Content::Scalar(Scalar::Text(text)) => markup::escape(text, quoting, &mut self.out)?,
            Content::File(_) => return Err("XML cannot hold raw bytes".into()),
            Content::Array | Content::Object => return Err("an attribute or text cannot hold a list or object".into()),
        }
        Ok(())
    }

    /// Adds the nodes for the members of an object.
    fn members(&mut self, object: Node<'a>, shape: &Rc<Shape>, parts: &mut Vec<Part<'a>>) {
        let fields = self.shapes.fields(shape);
        for (key, value) in object.members() {
            let field = fields.iter().find(|field| field.key == key);
            let declared = field.map_or_else(|| self.shapes.member(shape, key), |field| Rc::clone(&field.shape));
            let shape = self.shapes.for_value(&declared, value);
            let (first, null) = (parts.len(), value.kind() == Kinds::NULL);
            let mut part = Part { value, label: shape.label(key), shape, property: field.map(|field| field.key) };
            if declared.is_inlined() {
                self.members(value, &part.shape, parts);
                continue;
            }
            if value.kind() == Kinds::ARRAY && part.shape.is_bare_list() {
                self.items(&part, key, parts);
            } else if null && declared.is_bare_list() && declared.is_only(Kinds::ARRAY) {
                part.label = self.shapes.item(&declared, 0).label(key);
                parts.extend(self.shapes.has_null_apart(&declared).then_some(part));
            } else {
                parts.push(part);
            }
            // The key of a map is data, so no name in the schema may replace it.
            if field.is_none_or(|field| field.by_key) {
                parts[first..].iter_mut().for_each(|part| part.label.local = key);
            }
        }
    }

    /// Adds the nodes for the items of a list, named `inferred` unless their schema names them.
    fn items(&mut self, list: &Part<'a>, inferred: &'a str, parts: &mut Vec<Part<'a>>) {
        for (position, value) in list.value.items().enumerate() {
            let shape = self.shapes.item(&list.shape, position);
            let shape = self.shapes.for_value(&shape, value);
            parts.push(Part { value, label: shape.label(inferred), shape, property: list.property });
        }
    }
}
