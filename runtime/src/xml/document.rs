//! A document as a tree of elements, before any schema is applied.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::markup::{self, BAD_CHARACTER, BAD_NAME};
use super::{XSI, XmlError};

const MALFORMED: &str = "the XML is not well-formed";

pub(super) struct Name {
    pub local: Box<str>,
    pub namespace: Option<Rc<str>>,
}

pub(super) struct Element {
    pub name: Name,
    pub nil: bool,
    /// Without namespace declarations and `xsi:` attributes.
    pub attributes: Vec<(Name, String)>,
    pub children: Vec<Element>,
    /// All of its own text, joined.
    text: String,
    /// From the first CDATA section in `text` to the last.
    cdata: Option<Range<usize>>,
    /// How much of its parent's text comes before it.
    after: usize,
}

impl Element {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text without the indentation around its CDATA sections.
    pub fn cdata(&self) -> &str {
        self.cdata
            .clone()
            .map(|range| &self.text[range])
            .filter(|inner| markup::trim(inner) == markup::trim(&self.text))
            .unwrap_or(&self.text)
    }

    /// The text between the child at `index`, or the end, and the child before it.
    pub fn text_before(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.children[before].after);
        &self.text[start..self.children.get(index).map_or(self.text.len(), |child| child.after)]
    }
}

/// Gives the root element. There are no entities but the five that XML predefines.
pub(super) fn parse(text: &str, max_depth: usize) -> Result<Element, XmlError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut tree = Tree { max_depth, ..Tree::default() };
    let (reason, at) = match text.find(|c| !markup::is_char(c)) {
        Some(at) => (BAD_CHARACTER, at),
        None => loop {
            let at = reader.buffer_position() as usize;
            match reader.read_event().map_err(|_| MALFORMED).and_then(|event| tree.add(event)) {
                Ok(Some(root)) => return Ok(root),
                Ok(None) => {}
                Err(reason) => break (reason, at),
            }
        },
    };
    Err(XmlError { line: Some(1 + text.bytes().take(at).filter(|byte| *byte == b'\n').count()), ..reason.into() })
}

#[derive(Default)]
struct Tree {
    max_depth: usize,
    /// The open elements, each with the prefixes that it declares.
    open: Vec<(Element, Vec<String>)>,
    /// What each prefix stands for, innermost last. A namespace is shared, so that a long one is paid for once.
    namespaces: HashMap<String, Vec<Rc<str>>>,
    root: Option<Element>,
}

impl Tree {
    /// Gives the root at the end of the document.
    fn add(&mut self, event: Event<'_>) -> Result<Option<Element>, &'static str> {
        match event {
            Event::Start(start) => self.start(&start)?,
            Event::End(_) => self.end()?,
            Event::Text(text) if self.open.is_empty() && markup::trim(&text).is_empty() => {}
            Event::Text(text) => self.current()?.text.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) => self.current()?.text.push_str(&resolve(&reference)?),
            Event::CData(section) => {
                let element = self.current()?;
                let start = element.cdata.as_ref().map_or(element.text.len(), |range| range.start);
                element.text.push_str(&section.xml10_content());
                element.cdata = Some(start..element.text.len());
            }
            Event::DocType(_) => return Err("the XML must not have a DOCTYPE"),
            Event::Eof => return self.root.take().map(Some).ok_or("the XML ends before its root element does"),
            Event::Empty(_) | Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
        }
        Ok(None)
    }

    fn current(&mut self) -> Result<&mut Element, &'static str> {
        self.open.last_mut().map(|(element, _)| element).ok_or("the XML has text outside its root element")
    }

    fn start(&mut self, start: &BytesStart<'_>) -> Result<(), &'static str> {
        if self.root.is_some() {
            return Err("the XML has more than one root element");
        }
        if self.open.len() >= self.max_depth {
            return Err("the XML is nested too deeply");
        }
        let (mut declared, mut written) = (Vec::new(), Vec::new());
        for attribute in start.attributes() {
            let attribute = attribute.ok().filter(|attribute| !attribute.value.contains('<')).ok_or(MALFORMED)?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|_| MALFORMED)?;
            if !value.chars().all(markup::is_char) {
                return Err(BAD_CHARACTER);
            }
            match split(attribute.key.0)? {
                (prefix @ "", "xmlns") | ("xmlns", prefix) => {
                    self.namespaces.entry(prefix.to_owned()).or_default().push(value.into());
                    declared.push(prefix.to_owned());
                }
                name => written.push((name, value)),
            }
        }
        let (mut attributes, mut nil) = (Vec::new(), false);
        for ((prefix, local), value) in written {
            let namespace = if prefix.is_empty() { None } else { self.namespace(prefix) };
            if namespace.as_deref().map_or(prefix == "xsi", |namespace| namespace == XSI) {
                nil |= local == "nil" && matches!(markup::trim(&value), "true" | "1");
            } else {
                attributes.push((Name { local: local.into(), namespace }, value.into_owned()));
            }
        }
        let (prefix, local) = split(start.name().0)?;
        let name = Name { local: local.into(), namespace: self.namespace(prefix) };
        let after = self.open.last().map_or(0, |(parent, _)| parent.text.len());
        let element = Element { name, nil, attributes, children: Vec::new(), text: String::new(), cdata: None, after };
        self.open.push((element, declared));
        Ok(())
    }

    fn end(&mut self) -> Result<(), &'static str> {
        let (element, declared) = self.open.pop().ok_or(MALFORMED)?;
        if element.nil && !(element.children.is_empty() && markup::trim(&element.text).is_empty()) {
            return Err("an element with `xsi:nil` must be empty");
        }
        for prefix in declared {
            self.namespaces.entry(prefix).or_default().pop();
        }
        match self.open.last_mut() {
            Some((parent, _)) => parent.children.push(element),
            None => self.root = Some(element),
        }
        Ok(())
    }

    /// A prefix that is not declared has none: specs give a `prefix` with no `namespace`.
    fn namespace(&self, prefix: &str) -> Option<Rc<str>> {
        if prefix == "xml" {
            return Some("http://www.w3.org/XML/1998/namespace".into());
        }
        self.namespaces.get(prefix)?.last().filter(|namespace| !namespace.is_empty()).cloned()
    }
}

/// The prefix, perhaps empty, and the local name.
fn split(name: &str) -> Result<(&str, &str), &'static str> {
    match name.split_once(':') {
        Some((prefix, local)) if markup::is_name(prefix) && markup::is_name(local) => Ok((prefix, local)),
        None if markup::is_name(name) => Ok(("", name)),
        _ => Err(BAD_NAME),
    }
}

fn resolve(reference: &BytesRef<'_>) -> Result<Cow<'static, str>, &'static str> {
    match reference.resolve_char_ref() {
        Ok(Some(c)) if markup::is_char(c) => Ok(c.to_string().into()),
        Ok(None) => quick_xml::escape::resolve_xml_entity(reference).map(Cow::from).ok_or("an entity is not known"),
        _ => Err(BAD_CHARACTER),
    }
}
