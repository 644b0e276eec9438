//! A document as a tree of elements, before any schema is applied.
//!
//! An element can be four bytes, `<a/>`, so it must not cost an allocation. All elements stand in one list in document
//! order, each with the index at which its descendants end, and all names and text stand in one string.

use std::collections::HashMap;
use std::ops::Range;

use super::markup;

/// A parsed document. Its indices are `u32`, to keep an element small.
#[derive(Default)]
pub(super) struct Document {
    pub elements: Vec<Record>,
    pub attributes: Vec<Attribute>,
    /// From the first CDATA section in an element's text to the last, for the few elements that have one.
    pub cdata: HashMap<ElementId, Range<usize>>,
    /// Names, namespaces, attribute values and text.
    strings: String,
}

/// A part of [`Document::strings`].
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
pub(super) struct StoredName {
    pub local: Span,
    /// Empty for none.
    pub namespace: Span,
}

pub(super) struct Attribute {
    pub name: StoredName,
    pub value: Span,
}

/// An element as it is stored.
pub(super) struct Record {
    pub name: StoredName,
    /// All of its own text, joined.
    pub text: Span,
    /// How many bytes of its parent's text come before it.
    pub after: u32,
    /// Its attributes run from here to the first of the next element.
    pub first_attribute: u32,
    /// The index of the first later element that is not inside it.
    pub end: u32,
    pub nil: bool,
}

/// An element's index, for long lists of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ElementId(pub u32);

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub local: &'a str,
    pub namespace: Option<&'a str>,
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    document: &'a Document,
    pub id: ElementId,
}

impl Document {
    pub fn root(&self) -> Element<'_> {
        self.element(ElementId(0))
    }

    pub fn element(&self, id: ElementId) -> Element<'_> {
        Element { document: self, id }
    }

    pub fn string(&self, span: Span) -> &str {
        &self.strings[span.start as usize..span.end as usize]
    }

    pub fn store(&mut self, text: &str) -> Span {
        let start = self.strings.len() as u32;
        self.strings.push_str(text);
        Span { start, end: self.strings.len() as u32 }
    }

    fn name(&self, name: StoredName) -> Name<'_> {
        let has_namespace = name.namespace.start != name.namespace.end;
        Name { local: self.string(name.local), namespace: has_namespace.then(|| self.string(name.namespace)) }
    }
}

impl<'a> Element<'a> {
    fn record(self) -> &'a Record {
        &self.document.elements[self.id.0 as usize]
    }

    pub fn name(self) -> Name<'a> {
        self.document.name(self.record().name)
    }

    pub fn is_nil(self) -> bool {
        self.record().nil
    }

    /// Each name and value, without namespace declarations and `xsi:` attributes.
    pub fn attributes(self) -> impl ExactSizeIterator<Item = (Name<'a>, &'a str)> {
        let document = self.document;
        let next = document.elements.get(self.id.0 as usize + 1);
        let end = next.map_or(document.attributes.len(), |next| next.first_attribute as usize);
        let own = &document.attributes[self.record().first_attribute as usize..end];
        own.iter().map(|attribute| (document.name(attribute.name), document.string(attribute.value)))
    }

    pub fn has_children(self) -> bool {
        self.record().end > self.id.0 + 1
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let child_at = move |index: u32| (index < self.record().end).then_some(Self { id: ElementId(index), ..self });
        std::iter::successors(child_at(self.id.0 + 1), move |child| child_at(child.record().end))
    }

    /// All of its own text, joined.
    pub fn text(self) -> &'a str {
        self.document.string(self.record().text)
    }

    /// The text without the indentation around its CDATA sections.
    pub fn cdata(self) -> &'a str {
        let text = self.text();
        let inner = self.document.cdata.get(&self.id).map(|range| &text[range.clone()]);
        inner.filter(|inner| markup::trim(inner) == markup::trim(text)).unwrap_or(text)
    }

    /// Its own text between two of its children. `None` is its start, or its end.
    pub fn text_between(self, first: Option<Self>, second: Option<Self>) -> &'a str {
        let (text, after) = (self.text(), |child: Self| child.record().after as usize);
        &text[first.map_or(0, after)..second.map_or(text.len(), after)]
    }
}
