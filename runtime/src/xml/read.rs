//! From a document to a value.
//!
//! An element becomes a scalar, a list or an object, as its schema says. For an object, each declared property takes
//! its attributes, children or text out of an [`Unread`]. What is left becomes undeclared members.

use std::rc::Rc;

use super::document::{Document, Element, ElementId, Name};
use super::parse::parse;
use super::shape::{Field, Shape, Shapes};
use super::{TEXT_KEY, XmlError, charset, markup};
use crate::schema::{Kinds, Schema, XmlNode};
use crate::tape::{Scalar, Tape};

const REPEATED: &str = "a value that is not a list is given more than once";
const STRAY_TEXT: &str = "there is text where only elements belong";

const CONTAINERS: Kinds = Kinds::OBJECT.or(Kinds::ARRAY);

/// Reads a document as the value that `schema` describes. `charset` is the media type's parameter.
pub(crate) fn read(
    bytes: &[u8],
    charset: Option<&str>,
    schema: &'static Schema,
    max_depth: usize,
) -> Result<Tape, XmlError> {
    let document = parse(&charset::decode(bytes, charset)?, max_depth)?;
    let root = document.root();
    let mut reader = Reader { document: &document, shapes: Shapes::default(), tape: Tape::default() };
    let shape = reader.shapes.of([schema]);
    if !shape.label(root.name().local).matches(root.name()) {
        return Err("the root element does not have the name and namespace that the schema gives".into());
    }
    reader.element(root, &shape)?;
    Ok(reader.tape)
}

/// What `text` stands for. Other values than strings are also read in XML Schema's notation, such as `1` for true.
pub(super) fn scalar<'a>(text: &'a str, shape: &Shape) -> Scalar<'a> {
    if shape.is_only(Kinds::STRING) {
        return Scalar::Text(text);
    }
    if shape.kinds.overlaps(Kinds::STRING) {
        let mut readings = shape.hints.iter().map(|hints| hints.read(text));
        return readings.find(|reading| !matches!(reading, Scalar::Text(_))).unwrap_or(Scalar::Text(text));
    }
    match markup::trim(text) {
        flag @ ("0" | "1") if shape.is_only(Kinds::BOOLEAN) => Scalar::Bool(flag == "1"),
        text => {
            let unsigned = text.strip_prefix('+').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
            Scalar::read(unsigned.unwrap_or(text), shape.kinds)
        }
    }
}

struct Reader<'a> {
    document: &'a Document,
    shapes: Shapes,
    tape: Tape,
}

/// The parts of an element that no property has taken yet.
struct Unread<'a> {
    element: Element<'a>,
    attributes: Vec<(Name<'a>, &'a str)>,
    children: Vec<ElementId>,
    text: bool,
    /// The objects being read from this same element, which a schema could otherwise nest without end.
    inlining: Vec<Rc<Shape>>,
}

impl Reader<'_> {
    fn element(&mut self, element: Element<'_>, shape: &Rc<Shape>) -> Result<(), XmlError> {
        let may_be = |kinds| shape.kinds.overlaps(kinds);
        let is_leaf = !element.has_children() && (element.attributes().len() == 0 || !may_be(Kinds::OBJECT));
        if element.is_nil() {
            self.tape.push(Scalar::Null);
        } else if is_leaf && (!may_be(CONTAINERS) || !CONTAINERS.or(Kinds::NULL).contains(shape.kinds)) {
            self.tape.push(scalar(element.text(), shape));
        } else if may_be(Kinds::ARRAY) && (!may_be(Kinds::OBJECT) || self.has_named_items(element, shape)) {
            self.list(element, shape)?;
        } else {
            let shape = self.shapes.for_element(shape, element);
            self.object(element, &shape)?;
        }
        Ok(())
    }

    fn has_named_items(&mut self, element: Element<'_>, list: &Shape) -> bool {
        let item = self.shapes.item(list, 0);
        element.children().next().is_some_and(|first| item.given_labels().any(|label| label.matches(first.name())))
    }

    /// Reads the contents of an element that wraps a list.
    fn list(&mut self, wrapper: Element<'_>, shape: &Shape) -> Result<(), XmlError> {
        let list = self.tape.open_array();
        let (mut position, mut previous) = (0, None);
        // Text between the children is an item too, where the schema has a text node at that position.
        for child in wrapper.children().map(Some).chain([None]) {
            let text = wrapper.text_between(std::mem::replace(&mut previous, child), child);
            let mut item = self.shapes.item(shape, position);
            let blank = markup::trim(text).is_empty();
            if item.is_text() && (!blank || (position < shape.prefix_items && child.is_some())) {
                self.tape.push(scalar(text, &item));
                position += 1;
                item = self.shapes.item(shape, position);
            } else if !blank {
                return Err(STRAY_TEXT.into());
            }
            let Some(child) = child else { break };
            if !item.label(child.name().local).matches(child.name()) {
                return Err("an item does not have the name and namespace that the schema gives".into());
            }
            self.element(child, &item)?;
            position += 1;
        }
        self.tape.close(list);
        Ok(())
    }

    fn object(&mut self, element: Element<'_>, shape: &Rc<Shape>) -> Result<(), XmlError> {
        let (attributes, children) =
            (element.attributes().collect(), element.children().map(|child| child.id).collect());
        let mut unread = Unread { element, attributes, children, text: true, inlining: Vec::new() };
        let object = self.tape.open_object();
        let fields = self.fields(&mut unread, shape)?;
        let declared = |key: &str| fields.iter().find(|field| field.key == key);

        // What is left is undeclared. It is kept, for the schema to take, drop or refuse.
        let document = self.document;
        let name_of = |id: &ElementId| document.element(*id).name().local;
        unread.children.sort_by_key(name_of);
        for (name, value) in unread.attributes {
            let is_element = unread.children.binary_search_by_key(&name.local, name_of).is_ok();
            if name.namespace.is_none() && declared(name.local).is_none() && !is_element {
                let member = self.shapes.member(shape, name.local);
                self.tape.push_text(name.local);
                self.tape.push(scalar(value, &member));
            }
        }
        // Children of one name are one member, which stands where the first of them did.
        let mut groups: Vec<_> = unread.children.chunk_by(|left, right| name_of(left) == name_of(right)).collect();
        groups.sort_unstable_by_key(|group| group[0]);
        for group in groups {
            let key = name_of(&group[0]);
            if let Some(field) = declared(key) {
                return Err(XmlError::from("an element is not the node that the schema asks for").within(field.key));
            }
            let member = self.shapes.member(shape, key);
            self.tape.push_text(key);
            self.elements(group, &member)?;
        }
        if unread.text && !markup::trim(element.text()).is_empty() {
            if shape.kinds != Kinds::ANY && shape.kinds.overlaps(Kinds::OBJECT) {
                return Err(STRAY_TEXT.into());
            }
            self.tape.push_text(TEXT_KEY);
            self.tape.push_text(element.text());
        }
        self.tape.close(object);
        Ok(())
    }

    /// Adds the members for the declared properties of `shape`, and gives those.
    fn fields(&mut self, unread: &mut Unread<'_>, shape: &Rc<Shape>) -> Result<Rc<[Field]>, XmlError> {
        let fields = self.shapes.fields(shape);
        // A name in a namespace goes first, since the same name in none would match its nodes too.
        for qualified in [true, false] {
            for field in
                fields.iter().filter(|field| field.labels.iter().any(|label| label.namespace.is_some()) == qualified)
            {
                self.field(unread, field).map_err(|error| error.within(field.key))?;
            }
        }
        Ok(fields)
    }

    /// Adds the member for one declared property. XML can write a null attribute, an empty unwrapped list or empty text
    /// only by leaving it out, so a required property that is absent is read as one of those.
    fn field(&mut self, unread: &mut Unread<'_>, field: &Field) -> Result<(), XmlError> {
        let shape = &field.shape;
        let value = if field.is_attribute() {
            match unread.attributes.extract_if(.., |(name, _)| field.matches(*name)).collect::<Vec<_>>()[..] {
                [] => (field.required && shape.kinds.overlaps(Kinds::NULL)).then_some(Scalar::Null),
                [(_, text)] => Some(scalar(text, shape)),
                _ => return Err(REPEATED.into()),
            }
        } else if shape.is_text() {
            let element = unread.element;
            let text = if shape.xml.node == Some(XmlNode::Cdata) { element.cdata() } else { element.text() };
            let absent = text.is_empty() || (element.has_children() && markup::trim(text).is_empty());
            let wanted = std::mem::take(&mut unread.text) && (field.required || !absent);
            wanted.then(|| scalar(text, shape))
        } else if shape.is_inlined() {
            return self.inlined(unread, field);
        } else {
            let is_own = |child: &mut ElementId| field.matches(self.document.element(*child).name());
            let elements: Vec<_> = unread.children.extract_if(.., is_own).collect();
            if !elements.is_empty() || (field.required && shape.is_bare_list() && shape.kinds != Kinds::ANY) {
                self.tape.push_text(field.key);
                self.elements(&elements, shape)?;
            }
            None
        };
        if let Some(value) = value {
            self.tape.push_text(field.key);
            self.tape.push(value);
        }
        Ok(())
    }

    /// Reads an object that has no element of its own. It is there if any of its nodes is.
    fn inlined(&mut self, unread: &mut Unread<'_>, field: &Field) -> Result<(), XmlError> {
        if unread.inlining.iter().any(|outer| Rc::ptr_eq(outer, &field.shape)) {
            return Ok(());
        }
        let left = |unread: &Unread<'_>| {
            (
                unread.attributes.len(),
                unread.children.len(),
                unread.text && !markup::trim(unread.element.text()).is_empty(),
            )
        };
        let (outer, before) = (std::mem::take(&mut self.tape), left(unread));
        let object = self.tape.open_object();
        let shape = self.shapes.for_element(&field.shape, unread.element);
        unread.inlining.push(Rc::clone(&field.shape));
        self.fields(unread, &shape)?;
        unread.inlining.pop();
        self.tape.close(object);
        let inner = std::mem::replace(&mut self.tape, outer);
        if field.required || left(unread) != before {
            self.tape.push_text(field.key);
            self.tape.push_node(inner.root());
        }
        Ok(())
    }

    /// Reads all the elements that stand for one member.
    fn elements(&mut self, elements: &[ElementId], shape: &Rc<Shape>) -> Result<(), XmlError> {
        let is_list = shape.is_bare_list() && shape.is_only(Kinds::ARRAY);
        let document = self.document;
        match *elements {
            [only] if !is_list || (document.element(only).is_nil() && self.shapes.has_null_apart(shape)) => {
                self.element(document.element(only), shape)
            }
            _ if shape.is_bare_list() || shape.kinds == Kinds::NONE => {
                let list = self.tape.open_array();
                for (position, element) in elements.iter().enumerate() {
                    let item = self.shapes.item(shape, position);
                    self.element(document.element(*element), &item)?;
                }
                self.tape.close(list);
                Ok(())
            }
            _ => Err(REPEATED.into()),
        }
    }
}
