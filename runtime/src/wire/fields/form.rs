//! An object whose properties are the fields of a form.

use std::borrow::Cow;

use super::entry::{Entry, Groups, Properties, Raw};
use super::text;
use super::tree::Builder;
use super::write::{self, Escape};
use crate::grammar::media_type::MediaType;
use crate::grammar::percent::Escaping;
use crate::schema::{Kinds, Schema, TypeHints};
use crate::tape::{Node, Tape};
use crate::wire::descriptor::Field;
use crate::wire::limits::ReadOptions;
use crate::wire::rejection::Rejection;

impl Field {
    pub(crate) fn named(fields: &'static [Self], name: &str) -> Option<&'static Self> {
        fields.iter().find(|field| field.name == name)
    }

    /// Whether the first of its media types is written in `syntax`.
    pub(crate) fn has_syntax(&self, syntax: &str) -> bool {
        let first = self.content_types.first().and_then(|name| MediaType::parse(name));
        self.styling.is_none() && first.is_some_and(|first| first.has_syntax(syntax))
    }
}

/// Reads `application/x-www-form-urlencoded`.
pub(crate) fn read(
    form: &str,
    schema: &'static Schema,
    fields: &'static [Field],
    options: &ReadOptions,
) -> Result<Tape, Rejection> {
    if text::has_more_pairs(form, options.limits.fields) {
        return Err(Rejection::too_large(options.limits.fields, "fields"));
    }
    let entries = text::pairs(form, '&').map(|(key, value)| Ok((Escaping::Form.decode(key)?, Raw::Text(value))));
    let entries = entries.collect::<Result<Vec<_>, &str>>().map_err(Rejection::malformed)?;
    assemble(&entries, Escaping::Form, schema, fields, options)
}

/// Makes the object of which `entries` are the fields.
pub(crate) fn assemble(
    entries: &[(Cow<'_, str>, Raw<'_>)],
    escaping: Escaping,
    schema: &'static Schema,
    fields: &'static [Field],
    options: &ReadOptions,
) -> Result<Tape, Rejection> {
    let own = Properties::of(TypeHints::new(schema));
    // The properties of an exploded object stand among the form's own fields.
    let exploded = fields.iter().filter_map(|field| {
        Some((field.name, Properties::of_exploded(field.styling?, &own.hints.property(field.name))?))
    });
    let exploded: Vec<_> = exploded.collect();
    let mut groups = Groups::default();
    for (key, value) in entries {
        let (name, brackets) = own.split(key);
        let declaring = exploded.iter().find(|(_, inner)| inner.declares(key));
        // An exploded object may have a property with its own name, and then the key is that property.
        let is_own = !brackets.is_empty() || own.declares(key) && declaring.is_none_or(|(field, _)| field != key);
        match declaring.or(exploded.iter().find(|(_, inner)| inner.is_open)) {
            Some((field, inner)) if !is_own => groups.add(field, inner.entry(key, *value)),
            _ => groups.add(name, Entry { member: None, brackets, value: *value }),
        }
    }
    let mut builder = Builder { is_form: true, ..Builder::new(escaping, options.reading()) };
    let object = builder.tape.open_object();
    for (name, entries) in groups.list {
        let (field, property) = (Field::named(fields, name), own.hints.property(name));
        builder.json = field.is_some_and(|field| field.has_syntax("json"));
        builder.member(name, entries, &property, |builder, entries| match field.and_then(|field| field.styling) {
            Some(styling) => builder.styled(entries, styling, &property, property.kinds()),
            None => builder.tree(entries, &property, property.kinds(), 1),
        })?;
    }
    builder.tape.close(object);
    Ok(builder.tape)
}

/// The values that a property with no style is sent as: a list has one for each item.
///
/// Where empty text would be read as a string, `null` can only be left out.
pub(crate) fn values<'a>(value: Node<'a>, property: &TypeHints, field: Option<&Field>) -> Vec<Node<'a>> {
    let json = field.is_some_and(|field| field.has_syntax("json"));
    match value.kind() {
        Kinds::ARRAY if !json || value.items().next().is_some() => value.items().collect(),
        Kinds::NULL if !json && property.kinds().overlaps(Kinds::STRING) => Vec::new(),
        _ => vec![value],
    }
}

/// Writes `application/x-www-form-urlencoded`.
pub(crate) fn write(object: Node<'_>, schema: &'static Schema, fields: &'static [Field]) -> Result<String, String> {
    if object.kind() != Kinds::OBJECT {
        return Err("only an object can be sent as a form".to_owned());
    }
    let hints = TypeHints::new(schema);
    let mut pairs = Vec::new();
    for (name, value) in object.members() {
        let field = Field::named(fields, name);
        if let Some(styling) = field.and_then(|field| field.styling) {
            pairs.extend(write::pairs(name, value, styling, &Escape::query(styling.allow_reserved))?);
            continue;
        }
        let escape = |text: &str| Escape::query(false).apply(text).replace("%20", "+");
        for value in values(value, &hints.property(name), field) {
            let json = field.is_some_and(|field| field.has_syntax("json"));
            pairs.push((escape(name), escape(&if json { write::json(value)? } else { write::atom(value)? })));
        }
    }
    Ok(write::join(&pairs, "&"))
}
