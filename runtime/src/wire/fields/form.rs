//! An object whose properties are the fields of a form.

use std::borrow::Cow;

use super::text;
use super::tree::{Branch, Builder, Claim, Groups, Raw};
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
    let hints = TypeHints::new(schema);
    let own = Claim::of(&hints);
    let exploded: Vec<_> = fields
        .iter()
        .filter_map(|field| Some((field.name, Claim::of_exploded(field.styling?, &hints.property(field.name))?)))
        .collect();
    let mut groups = Groups::default();
    for (key, value) in entries {
        let (base, brackets) = key.split_at(key.find('[').unwrap_or(key.len()));
        let nests = || {
            let kinds = hints.property(base).kinds();
            kinds.overlaps(super::tree::CONTAINERS) && (own.declares(base) || kinds != Kinds::ANY)
        };
        let claimant = exploded.iter().find(|(_, claim)| claim.declares(key));
        match claimant.or(exploded.iter().find(|(_, claim)| claim.open)) {
            _ if own.declares(key) && claimant.is_none_or(|(name, _)| name != key) => {
                groups.add(key, Branch::whole(*value));
            }
            _ if !brackets.is_empty() && nests() => groups.add(base, Branch { brackets, ..Branch::whole(*value) }),
            Some((name, _)) => groups.add(name, Branch::member(key, *value)),
            None => groups.add(key, Branch::whole(*value)),
        }
    }
    let mut builder = Builder::new(escaping, options.reading());
    let object = builder.tape.open_object();
    for (name, branches) in groups.list {
        let (field, property) = (Field::named(fields, name), hints.property(name));
        builder.tape.push_text(name);
        builder.json = field.is_some_and(|field| field.has_syntax("json"));
        let built = match field.and_then(|field| field.styling) {
            Some(styling) => builder.styled(branches, styling, &property, property.kinds()),
            None => builder.tree(branches, &property, property.kinds(), 1),
        };
        built.map_err(|error| error.under(name))?;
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
