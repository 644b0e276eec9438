//! From text to a [`Document`]: well-formedness, namespaces and the limit on nesting.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::document::{Attribute, Document, ElementId, Record, Span, StoredName};
use super::markup::{self, BAD_CHARACTER, BAD_NAME};
use super::{XSI, XmlError};

const MALFORMED: &str = "the XML is not well-formed";
const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// Parses a document. There are no entities but the five that XML predefines.
pub(super) fn parse(text: &str, max_depth: usize) -> Result<Document, XmlError> {
    // The document stores no part of the text twice, so below this size its indices fit.
    if text.len() + XML_NAMESPACE.len() >= u32::MAX as usize {
        return Err("the XML must be smaller than 4 GiB".into());
    }
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser { max_depth, ..Parser::default() };
    parser.xml_namespace = parser.document.store(XML_NAMESPACE);
    let (reason, at) = match text.find(|c| !markup::is_char(c)) {
        Some(at) => (BAD_CHARACTER, at),
        None => loop {
            let at = reader.buffer_position() as usize;
            let event = reader.read_event().map_err(|_| MALFORMED);
            if matches!(event, Ok(Event::Eof)) && parser.has_root() {
                return Ok(parser.document);
            }
            if let Err(reason) = event.and_then(|event| parser.add(event)) {
                break (reason, at);
            }
        },
    };
    Err(XmlError { line: Some(1 + text.bytes().take(at).filter(|byte| *byte == b'\n').count()), ..reason.into() })
}

/// An element whose end tag is still to come.
struct Open {
    id: ElementId,
    /// Its own text so far.
    text: String,
    /// The prefixes that it declares.
    prefixes: Vec<String>,
}

#[derive(Default)]
struct Parser {
    document: Document,
    max_depth: usize,
    open: Vec<Open>,
    /// What each prefix stands for, innermost last. A namespace is stored once, however many names have it.
    namespaces: HashMap<String, Vec<Span>>,
    xml_namespace: Span,
}

impl Parser {
    /// Whether the root element has ended.
    fn has_root(&self) -> bool {
        self.open.is_empty() && !self.document.elements.is_empty()
    }

    fn add(&mut self, event: Event<'_>) -> Result<(), &'static str> {
        match event {
            Event::Start(start) => self.start(&start)?,
            Event::End(_) => self.end()?,
            Event::Text(text) if self.open.is_empty() && markup::trim(&text).is_empty() => {}
            Event::Text(text) => self.current()?.text.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) => self.current()?.text.push_str(&resolve(&reference)?),
            Event::CData(section) => {
                let element = self.current()?;
                let (id, start) = (element.id, element.text.len());
                element.text.push_str(&section.xml10_content());
                let end = element.text.len();
                self.document.cdata.entry(id).or_insert(start..end).end = end;
            }
            Event::DocType(_) => return Err("the XML must not have a DOCTYPE"),
            Event::Eof => return Err("the XML ends before its root element does"),
            Event::Empty(_) | Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
        }
        Ok(())
    }

    fn current(&mut self) -> Result<&mut Open, &'static str> {
        self.open.last_mut().ok_or("the XML has text outside its root element")
    }

    fn start(&mut self, start: &BytesStart<'_>) -> Result<(), &'static str> {
        if self.has_root() {
            return Err("the XML has more than one root element");
        }
        if self.open.len() >= self.max_depth {
            return Err("the XML is nested too deeply");
        }
        // Declarations are taken first, since one may follow an attribute that uses its prefix.
        let (mut prefixes, mut written) = (Vec::new(), Vec::new());
        for attribute in start.attributes() {
            let attribute = attribute.ok().filter(|attribute| !attribute.value.contains('<')).ok_or(MALFORMED)?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|_| MALFORMED)?;
            if !value.chars().all(markup::is_char) {
                return Err(BAD_CHARACTER);
            }
            let value = self.document.store(&value);
            match split(attribute.key.0)? {
                (prefix @ "", "xmlns") | ("xmlns", prefix) => {
                    self.namespaces.entry(prefix.to_owned()).or_default().push(value);
                    prefixes.push(prefix.to_owned());
                }
                name => written.push((name, value)),
            }
        }
        let (first_attribute, mut nil) = (self.document.attributes.len() as u32, false);
        for ((prefix, local), value) in written {
            // The default namespace does not apply to attributes.
            let namespace = if prefix.is_empty() { Span::default() } else { self.namespace(prefix) };
            if matches!((self.document.string(namespace), prefix), (XSI, _) | ("", "xsi")) {
                nil |= local == "nil" && matches!(markup::trim(self.document.string(value)), "true" | "1");
            } else {
                let name = StoredName { local: self.document.store(local), namespace };
                self.document.attributes.push(Attribute { name, value });
            }
        }
        let (prefix, local) = split(start.name().0)?;
        let name = StoredName { local: self.document.store(local), namespace: self.namespace(prefix) };
        let after = self.open.last().map_or(0, |parent| parent.text.len() as u32);
        self.open.push(Open { id: ElementId(self.document.elements.len() as u32), text: String::new(), prefixes });
        self.document.elements.push(Record { name, text: Span::default(), after, first_attribute, end: 0, nil });
        Ok(())
    }

    fn end(&mut self) -> Result<(), &'static str> {
        let Open { id, text, prefixes } = self.open.pop().ok_or(MALFORMED)?;
        let (stored, end) = (self.document.store(&text), self.document.elements.len() as u32);
        let record = &mut self.document.elements[id.0 as usize];
        (record.text, record.end) = (stored, end);
        if record.nil && (self.document.element(id).has_children() || !markup::trim(&text).is_empty()) {
            return Err("an element with `xsi:nil` must be empty");
        }
        for prefix in prefixes {
            self.namespaces.entry(prefix).or_default().pop();
        }
        Ok(())
    }

    /// A prefix that is not declared is no error, since specs give a `prefix` with no `namespace`. Its span is empty.
    fn namespace(&self, prefix: &str) -> Span {
        if prefix == "xml" {
            return self.xml_namespace;
        }
        self.namespaces.get(prefix).and_then(|scopes| scopes.last()).copied().unwrap_or_default()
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
