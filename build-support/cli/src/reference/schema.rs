//! A schema as a tree of fields.
//!
//! Inside a field, a named schema (see `names`) is only linked to, so the tree ends however the schemas refer to each
//! other. At the top of a body or a section, the named schemas that it extends are expanded too. With
//! `Cat: {allOf: [Pet, {properties: {friend: Pet}}]}`, the section of `Cat` lists the properties of `Pet` and then
//! `friend`, whose type is a link to `Pet`.

use std::collections::{HashMap, HashSet};

use specbake::__private::Kinds;
use specbake_build::__private::inspect::{Schema, SchemaId};

use super::names::Schemas;
use super::page::Field;
use super::rules;
use super::text::Text;

/// A named enum with more values is only linked to. A smaller one is also listed wherever it is used.
const MOST_REPEATED_VALUES: usize = 12;

/// Which properties are shown.
#[derive(Clone, Copy, PartialEq)]
pub enum View {
    /// None that is `readOnly`.
    Request,
    /// None that is `writeOnly`.
    Response,
    Both,
}

/// What becomes of the named schemas that a schema extends or refers to.
#[derive(Clone, Copy, PartialEq)]
pub enum Named {
    Linked,
    Expanded,
    /// As `Expanded`. If the object is only an envelope, as `{data: Task}` is, so is its one property.
    Unwrapped,
}

impl<'a> Schemas<'a> {
    /// The named schema `id`, for its own section.
    pub fn definition(&mut self, id: SchemaId) -> Field {
        let (all, bases) = (self.parts(&[id], |_| true).0, self.parts(&[id], |other| other == id).1);
        let mut field = self.expand(&all, View::Both, Named::Linked);
        if !bases.is_empty() {
            field.rules.insert(0, Text::plain("Based on ") + Text::joined(bases.iter().map(|id| self.link(*id)), ", "));
        }
        Field { description: Text::described(self.spec[id].notes.description.as_deref()), flags: flags(&all), ..field }
    }

    /// A value that must meet all of `ids`, as a field with no name.
    pub fn field(&mut self, ids: &[SchemaId], view: View, named: Named) -> Field {
        let (all, (inline, bases)) = (self.parts(ids, |_| true).0, self.parts(ids, |_| false));
        // A named string or number is repeated beside its link, which saves the reader a click.
        let is_small = !bases.is_empty() && all.iter().all(|part| is_small_scalar(part));
        let shown = if named != Named::Linked || is_small { &all } else { &inline };
        let mut field =
            self.expand(shown, view, if named == Named::Unwrapped { Named::Expanded } else { Named::Linked });
        if !bases.is_empty() {
            let links = Text::joined(bases.iter().map(|id| self.link(*id)), " and ");
            field.kind = match is_small {
                true => links + ": " + field.kind,
                false if inline.iter().any(|part| part.nullable) => links + " or null",
                false => links,
            };
        }
        // The description of a named object stays in its own section.
        let described = if all.iter().all(|part| part.object.properties.is_empty()) { &all } else { &inline };
        let description = described.iter().rev().find_map(|part| part.notes.description.as_deref());
        Field { description: Text::described(description), flags: flags(&all), ..field }
    }

    /// The type, rules and children of a value that must meet all of `parts`. `sole` is for an object's only property.
    fn expand(&mut self, parts: &[&'a Schema], view: View, sole: Named) -> Field {
        let mut field = Field { rules: parts.iter().flat_map(|part| rules::of(part)).collect(), ..Field::default() };
        field.example = parts.iter().rev().find_map(|part| part.notes.examples.first()).and_then(rules::example);
        self.properties(&mut field, parts, view, sole);

        let items: Vec<SchemaId> = parts.iter().filter_map(|part| part.array.items).collect();
        let is_tuple = parts.iter().any(|part| !part.array.prefix_items.is_empty());
        let mut item = (!items.is_empty()).then(|| self.field(&items, view, Named::Linked));
        field.kind = kind(parts, item.as_ref().filter(|_| !is_tuple).map(|item| &item.kind));
        for part in parts {
            self.subschemas(&mut field, part, view);
            self.unions(&mut field, part, view);
        }
        // The list's type says the item's, so the item needs a row only if there is more to tell.
        if let Some(plain) = item.take_if(|item| !is_tuple && item.is_bare()) {
            field.children.extend(plain.children);
        }
        let name = Text::plain(if is_tuple { "each further item" } else { "each item" });
        field.children.extend(item.map(|item| Field { name, ..item }));
        if field.kind.is_empty() {
            field.kind = Text::plain("any");
        } else if parts.iter().any(|part| part.nullable) {
            field.kind = field.kind + " or null";
        }
        field
    }

    fn properties(&mut self, field: &mut Field, parts: &[&'a Schema], view: View, sole: Named) {
        let required: Vec<&String> = parts.iter().flat_map(|part| &part.object.required).collect();
        // Several parts may declare one property. It keeps its first place, and must meet all of their schemas.
        let (mut order, mut schemas) = (Vec::new(), HashMap::<&String, Vec<SchemaId>>::new());
        let declared = parts.iter().flat_map(|part| &part.object.properties).map(|(name, id)| (name, Some(*id)));
        for (name, id) in declared.chain(required.iter().map(|name| (*name, None))) {
            order.extend((!schemas.contains_key(name)).then_some(name));
            schemas.entry(name).or_default().extend(id);
        }
        let required: HashSet<&String> = required.into_iter().collect();
        let named = if order.len() == 1 { sole } else { Named::Linked };
        for name in order {
            let mut child = Field { name: Text::code(name), ..self.field(&schemas[name], view, named) };
            if required.contains(name) {
                child.flags.insert(0, "required");
            }
            let is_hidden =
                |flag: &&str| matches!((view, *flag), (View::Request, READ_ONLY) | (View::Response, WRITE_ONLY));
            if !child.flags.iter().any(is_hidden) {
                field.children.push(child);
            }
        }
    }

    /// Adds a child for each keyword of `part` that has a subschema, other than properties, items and unions.
    fn subschemas(&mut self, field: &mut Field, part: &Schema, view: View) {
        let Schema { object, array, condition, .. } = part;
        let mut children: Vec<(Text, SchemaId)> = Vec::new();
        let patterns = object.pattern_properties.iter();
        children
            .extend(patterns.map(|(pattern, id)| (Text::plain("properties that match ") + Text::code(pattern), *id)));
        let dependent = object.dependent_schemas.iter();
        children.extend(dependent.map(|(name, id)| (Text::plain("if it has ") + Text::code(name), *id)));
        children
            .extend((1..).zip(&array.prefix_items).map(|(number, id)| (Text::plain(format!("item {number}")), *id)));
        if let Some(contains) = &array.contains {
            let count = rules::range(Some(contains.min), contains.max, "item").unwrap_or(Text::plain("Some items"));
            children.push((count + " must be", contains.schema));
        }
        let others = [
            ("other properties", object.additional_properties.or(object.unevaluated_properties)),
            ("each property's name", object.property_names),
            ("other items", array.unevaluated_items),
            ("must not be", part.not),
            ("if", condition.as_ref().map(|it| it.test)),
            ("then", condition.as_ref().and_then(|it| it.then)),
            ("else", condition.as_ref().and_then(|it| it.otherwise)),
        ];
        children.extend(others.into_iter().filter_map(|(name, id)| Some((Text::plain(name), id?))));
        field
            .children
            .extend(children.into_iter().map(|(name, id)| Field { name, ..self.field(&[id], view, Named::Linked) }));
    }

    fn unions(&mut self, field: &mut Field, part: &Schema, view: View) {
        for (words, ids) in [("one of these options", &part.one_of), ("any of these options", &part.any_of)] {
            let branches: Vec<Field> = ids.iter().map(|id| self.field(&[*id], view, Named::Linked)).collect();
            let is_plain = |it: &Field| it.children.is_empty() && it.is_bare();
            if branches.is_empty() {
                continue;
            }
            // "Cat or Dog" can be the type, unless the schema says more than that.
            let is_alone = field.children.is_empty()
                && part.array.items.is_none()
                && (part.one_of.is_empty() || part.any_of.is_empty());
            if is_alone && branches.iter().all(is_plain) {
                field.kind = Text::joined(branches.into_iter().map(|branch| branch.kind), " or ");
                continue;
            }
            let numbered =
                (1..).zip(branches).map(|(number, it)| Field { name: Text::plain(format!("option {number}")), ..it });
            if field.kind.is_empty() {
                field.kind = Text::plain(words);
                field.children.extend(numbered);
            } else {
                field.children.push(Field {
                    name: Text::plain(words),
                    children: numbered.collect(),
                    ..Field::default()
                });
            }
        }
        if let Some(discriminator) = &part.discriminator {
            field.rules.push(Text::code(&discriminator.property) + " tells the subtypes apart");
            let mapping = discriminator.mapping.iter().map(|(tag, id)| (Text::code(tag), *id));
            let fallback = discriminator.fallback.map(|id| (Text::plain("Any other value"), id));
            field.rules.extend(mapping.chain(fallback).map(|(tag, id)| tag + " means " + self.link(id)));
        }
    }
}

const READ_ONLY: &str = "read-only";
const WRITE_ONLY: &str = "write-only";

fn flags(parts: &[&Schema]) -> Vec<&'static str> {
    let flag = |name, is_set: fn(&Schema) -> bool| parts.iter().any(|part| is_set(part)).then_some(name);
    let flags = [
        flag(READ_ONLY, |it| it.notes.read_only),
        flag(WRITE_ONLY, |it| it.notes.write_only),
        flag("deprecated", |it| it.notes.deprecated),
    ];
    flags.into_iter().flatten().collect()
}

/// Whether `schema` has no subschema but its bases, and no long list of values.
fn is_small_scalar(schema: &Schema) -> bool {
    let is_scalar = !schema.kinds.is_some_and(|kinds| kinds.overlaps(Kinds::OBJECT.or(Kinds::ARRAY)));
    let has_parts = schema.object != Default::default() || schema.array != Default::default();
    let has_logic =
        !schema.one_of.is_empty() || !schema.any_of.is_empty() || schema.not.is_some() || schema.condition.is_some();
    is_scalar
        && !has_parts
        && !has_logic
        && schema.values.as_ref().is_none_or(|values| values.len() <= MOST_REPEATED_VALUES)
}

/// Such as "string (date)" or "array of Pet or null". It is empty if no part has a `type`.
fn kind(parts: &[&Schema], item: Option<&Text>) -> Text {
    let Some(kinds) = parts.iter().filter_map(|part| part.kinds).reduce(Kinds::and) else { return Text::default() };
    let format = parts.iter().rev().find_map(|part| part.format.as_ref());
    let mut names: Vec<&str> = kinds.split().map(|(name, _)| name).collect();
    names.sort_by_key(|name| *name == "null");
    let worded = names.iter().map(|name| match (*name, item, format) {
        ("array", Some(item), _) => Text::plain("array of ") + item.clone(),
        ("string" | "integer" | "number", _, Some(format)) => Text::plain(format!("{name} ({format})")),
        _ => Text::plain(*name),
    });
    if names.is_empty() { Text::plain("not allowed") } else { Text::joined(worded, " or ") }
}
