//! What a schema says of the XML for one value.
//!
//! Unlike a `TypeHints`, a shape can be narrowed to some branches of a union, since each has names of its own.

use std::collections::HashMap;
use std::ptr;
use std::rc::Rc;

use super::document::Name;
use crate::schema::{Keyword, Kinds, Schema, TypeHints, Xml, XmlNode};

pub(super) type Schemas = Vec<&'static Schema>;

/// The name of an element or attribute.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Label<'a> {
    pub local: &'a str,
    pub prefix: Option<&'a str>,
    pub namespace: Option<&'a str>,
}

impl Label<'_> {
    /// A label with no namespace matches a name in any, since an element may inherit a default namespace.
    pub fn matches(&self, name: Name<'_>) -> bool {
        self.local == name.local && (self.namespace.is_none() || self.namespace == name.namespace)
    }
}

pub(super) struct Shape {
    /// The schemas that apply, given the branches that were picked so far.
    pub schemas: Schemas,
    /// How many of their unions are settled: have had their branches picked.
    settled: usize,
    /// The next union to settle.
    pub union: Option<Keyword>,
    /// The keywords of `schemas`, and of every branch that is still open.
    possible: Vec<Keyword>,
    /// For each of the schemas that it was made from, to read text that may be a string or another type.
    pub hints: Vec<TypeHints>,
    pub kinds: Kinds,
    /// The `xml` objects of `schemas`, merged with the nearest first.
    pub xml: Xml,
    /// How many items have a schema of their own.
    pub prefix_items: usize,
}

/// A declared property.
pub(super) struct Field {
    pub key: &'static str,
    /// Whether requests and responses both need it.
    pub required: bool,
    pub shape: Rc<Shape>,
    /// Whether its elements go by `key`, because another property would have the same name.
    pub by_key: bool,
    /// The names that it is read from.
    pub labels: Vec<Label<'static>>,
}

impl Shape {
    /// The name to write, where `inferred` is the one that its place gives it.
    pub fn label<'a>(&self, inferred: &'a str) -> Label<'a> {
        label(&self.xml, inferred)
    }

    /// The names that the schema itself gives, in any branch.
    pub fn given_labels(&self) -> impl Iterator<Item = Label<'static>> {
        let branches = self.possible.iter().filter_map(|keyword| match keyword {
            Keyword::Xml(xml) if self.xml.name.is_none() => Some(merged(self.xml, xml)),
            _ => None,
        });
        branches.chain([self.xml]).filter_map(|xml| Some(label(&xml, xml.name?)))
    }

    pub fn is_text(&self) -> bool {
        matches!(self.xml.node, Some(XmlNode::Text | XmlNode::Cdata))
    }

    /// Whether it can be a list whose items stand directly in the parent.
    pub fn is_bare_list(&self) -> bool {
        self.kinds.overlaps(Kinds::ARRAY) && matches!(self.xml.node, None | Some(XmlNode::None))
    }

    pub fn is_only(&self, kinds: Kinds) -> bool {
        self.kinds.without(Kinds::NULL) == kinds
    }

    /// Whether it is an object whose properties stand directly in the parent.
    pub fn is_inlined(&self) -> bool {
        self.xml.node == Some(XmlNode::None) && self.is_only(Kinds::OBJECT)
    }
}

fn label<'a>(xml: &Xml, inferred: &'a str) -> Label<'a> {
    // Specs also write the prefix into the name.
    let (prefix, local) = match xml.name.and_then(|name| name.split_once(':')) {
        Some((prefix, local)) => (Some(prefix), local),
        None => (xml.prefix, xml.name.unwrap_or(inferred)),
    };
    Label {
        local,
        prefix: prefix.filter(|prefix| !prefix.is_empty()),
        namespace: xml.namespace.filter(|ns| !ns.is_empty()),
    }
}

fn merged(near: Xml, far: &Xml) -> Xml {
    Xml {
        name: near.name.or(far.name),
        namespace: near.namespace.or(far.namespace),
        prefix: near.prefix.or(far.prefix),
        node: near.node.or(far.node),
    }
}

pub(super) fn branches(keyword: Keyword) -> Option<&'static [&'static Schema]> {
    match keyword {
        Keyword::OneOf(branches) | Keyword::AnyOf(branches) => Some(branches),
        Keyword::Tagged(tagged) => Some(tagged.branches),
        _ => None,
    }
}

/// Adds to `schemas` every schema that applies to the same value, and gives all their keywords.
/// `open` is asked at each union whether its branches count.
fn expand(schemas: &mut Schemas, mut open: impl FnMut() -> bool) -> Vec<Keyword> {
    let (mut keywords, mut next) = (Vec::new(), 0);
    while let Some(schema) = schemas.get(next) {
        next += 1;
        for &keyword in schema.0 {
            keywords.push(keyword);
            let (pair, many) = match keyword {
                Keyword::Also(one) | Keyword::Unevaluated(one, ..) | Keyword::DependentSchema(_, one) => {
                    ([Some(one), None], None)
                }
                Keyword::If(_, then, otherwise) => ([then, otherwise], None),
                Keyword::Later(cell) => ([cell.get(), None], None),
                _ => ([None, None], branches(keyword).filter(|_| open())),
            };
            add_new(schemas, pair.into_iter().flatten().chain(many.into_iter().flatten().copied()));
        }
    }
    keywords
}

fn add_new(schemas: &mut Schemas, more: impl IntoIterator<Item = &'static Schema>) {
    for schema in more {
        if !schemas.iter().any(|known| ptr::eq(*known, schema)) {
            schemas.push(schema);
        }
    }
}

/// The shapes met in one document, so that each is worked out once.
#[derive(Default)]
pub(super) struct Shapes {
    known: HashMap<(Vec<*const Schema>, usize), Rc<Shape>>,
    fields: HashMap<*const Shape, Rc<[Field]>>,
}

impl Shapes {
    pub fn of(&mut self, schemas: impl IntoIterator<Item = &'static Schema>) -> Rc<Shape> {
        self.intern(Vec::new(), schemas, 0)
    }

    /// `shape`, with its next union settled on these branches.
    pub fn narrowed(&mut self, shape: &Shape, picked: impl IntoIterator<Item = &'static Schema>) -> Rc<Shape> {
        self.intern(shape.schemas.clone(), picked, shape.settled + 1)
    }

    fn intern(
        &mut self,
        mut schemas: Schemas,
        more: impl IntoIterator<Item = &'static Schema>,
        settled: usize,
    ) -> Rc<Shape> {
        add_new(&mut schemas, more);
        let key = (schemas.iter().map(|schema| ptr::from_ref(*schema)).collect(), settled);
        Rc::clone(self.known.entry(key).or_insert_with(|| Rc::new(work_out(schemas, settled))))
    }

    pub fn item(&mut self, list: &Shape, position: usize) -> Rc<Shape> {
        self.of(list.possible.iter().filter_map(|keyword| match *keyword {
            Keyword::Items(prefix, rest) => prefix.get(position).copied().or(rest),
            Keyword::Unevaluated(_, _, rest) => rest,
            _ => None,
        }))
    }

    /// Whether one nil element can stand for a bare list that is null, and not for a null item.
    pub fn has_null_apart(&mut self, list: &Shape) -> bool {
        list.kinds.overlaps(Kinds::NULL) && !self.item(list, 0).kinds.overlaps(Kinds::NULL)
    }

    pub fn member(&mut self, object: &Shape, key: &str) -> Rc<Shape> {
        let (mut own, mut shared) = (Vec::new(), Vec::new());
        for keyword in &object.possible {
            if let Keyword::Properties(named, patterned, _) = keyword {
                own.extend(named.iter().filter_map(|(name, schema)| (*name == key).then_some(*schema)));
                own.extend(patterned.iter().filter_map(|(pattern, schema)| pattern.is_match(key).then_some(*schema)));
            }
            if let Keyword::Properties(_, _, other) | Keyword::Unevaluated(_, other, _) = keyword {
                shared.extend(*other);
            }
        }
        self.of(if own.is_empty() { shared } else { own })
    }

    pub fn fields(&mut self, object: &Rc<Shape>) -> Rc<[Field]> {
        if let Some(fields) = self.fields.get(&Rc::as_ptr(object)) {
            return Rc::clone(fields);
        }
        let (mut fields, mut required, mut one_way) = (Vec::<Field>::new(), Vec::<&str>::new(), Vec::<&str>::new());
        for keyword in &object.possible {
            match keyword {
                Keyword::Required(keys) => required.extend(*keys),
                Keyword::ReadOnly(keys) | Keyword::WriteOnly(keys) => one_way.extend(*keys),
                Keyword::Properties(named, ..) => {
                    for (key, _) in *named {
                        if fields.iter().all(|field| field.key != *key) {
                            let shape = self.member(object, key);
                            let labels = self.labels(&shape, key);
                            fields.push(Field { key, required: false, shape, by_key: false, labels });
                        }
                    }
                }
                _ => {}
            }
        }
        // `billing` and `shipping` can both refer to a schema whose name is `address`.
        let names: Vec<_> = fields.iter().map(|field| (field.is_attribute(), field.labels.first().copied())).collect();
        for (field, name) in fields.iter_mut().zip(&names) {
            field.required = required.contains(&field.key) && !one_way.contains(&field.key);
            field.by_key = name.1.is_some() && names.iter().filter(|other| *other == name).count() > 1;
            // Many XML libraries write the property's own name in any case.
            let by_key = name.1.map(|label| Label { local: field.key, ..label });
            if field.by_key {
                field.labels.clear();
            }
            let taken = names.iter().any(|other| other.1.is_some_and(|label| label.local == field.key));
            field.labels.extend(by_key.filter(|_| field.by_key || !taken));
        }
        Rc::clone(self.fields.entry(Rc::as_ptr(object)).or_insert(fields.into()))
    }

    /// The names of the nodes that a property puts in its parent.
    fn labels(&mut self, shape: &Shape, key: &'static str) -> Vec<Label<'static>> {
        let mut labels = Vec::new();
        let mut add = |shape: &Shape| labels.extend(shape.given_labels().chain([shape.label(key)]));
        if shape.is_bare_list() {
            (0..=shape.prefix_items).for_each(|position| add(&self.item(shape, position)));
        }
        if !(shape.is_text() || shape.is_inlined() || (shape.is_bare_list() && shape.is_only(Kinds::ARRAY))) {
            add(shape);
        }
        labels
    }
}

impl Field {
    pub fn is_attribute(&self) -> bool {
        self.shape.xml.node == Some(XmlNode::Attribute)
    }

    pub fn matches(&self, name: Name<'_>) -> bool {
        self.labels.iter().any(|label| label.matches(name))
    }
}

/// The shape of `schemas`, whose first `settled` unions are represented by the picked branches among them.
fn work_out(mut schemas: Schemas, settled: usize) -> Shape {
    let hints = schemas.iter().map(|schema| TypeHints::new(schema)).collect();
    // `certain` keywords apply whichever branch is picked. `possible` ones include the branches of open unions.
    let certain = expand(&mut schemas, || false);
    let mut unions = 0;
    let possible = expand(&mut schemas.clone(), || {
        unions += 1;
        unions > settled
    });
    let xml_of = |keyword: &Keyword| if let Keyword::Xml(xml) = keyword { Some(*xml) } else { None };
    let node = possible.iter().filter_map(xml_of).find_map(|xml| xml.node);
    let xml = certain.iter().filter_map(xml_of).fold(Xml { name: None, namespace: None, prefix: None, node }, merged);

    let (mut kinds, mut null, mut prefix_items) = (None, Kinds::NONE, 0);
    for keyword in &possible {
        let mut allow = |more: Kinds| kinds = Some(more.or(kinds.unwrap_or(more)));
        match keyword {
            Keyword::Type(more) => allow(*more),
            Keyword::Texts(_) => allow(Kinds::STRING),
            Keyword::Tagged(_) => allow(Kinds::OBJECT),
            Keyword::Enum(values) => {
                values.iter().filter_map(|value| value.as_scalar()).for_each(|value| allow(value.kind()))
            }
            Keyword::Nullable => null = Kinds::NULL,
            Keyword::Items(prefix, _) => prefix_items = prefix_items.max(prefix.len()),
            _ => {}
        }
    }
    let union = certain.into_iter().filter(|keyword| branches(*keyword).is_some()).nth(settled);
    Shape { schemas, settled, union, possible, hints, kinds: kinds.unwrap_or(Kinds::ANY).or(null), xml, prefix_items }
}
