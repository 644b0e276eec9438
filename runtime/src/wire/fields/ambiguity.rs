//! Finds the values that would not arrive as they were given, so that a request with one is refused.
//!
//! Parameters and form fields are text, and some values have no text of their own:
//!
//! | Value | Is written as | And so arrives as |
//! |---|---|---|
//! | `[]`, exploded | Nothing | Absent, or the default |
//! | `null`, where a string is allowed too | `name=` | `""` |
//! | `[""]`, joined with commas | `name=` | `[]` |
//! | `["a,b"]` in a header, which has no escapes | `a,b` | `["a", "b"]` |
//!
//! A scalar that only changes its type is not refused: `5` and `"5"` are the same text to every server.

use super::form;
use super::write::atom;
use crate::grammar::percent::Escaping;
use crate::schema::{Kinds, Schema, TypeHints};
use crate::tape::Node;
use crate::wire::descriptor::{Codec, Field, Parameter, Place, Shape, Style, Styling};

const NULL_AS_TEXT: &str = "null would arrive as an empty string";
const WRITTEN_AS_NOTHING: &str = "an empty list or object is written as nothing, so it would arrive as absent";

/// Whether each item or member gets a `name=value` pair of its own. Otherwise they are joined into one text.
fn is_spread(styling: Styling) -> bool {
    styling.style == Style::DeepObject
        || styling.explode && !matches!(styling.style, Style::Simple | Style::Label | Style::Matrix)
}

fn is_container(value: Node<'_>) -> bool {
    matches!(value.kind(), Kinds::ARRAY | Kinds::OBJECT)
}

fn is_empty_container(value: Node<'_>) -> bool {
    is_container(value) && value.items().next().is_none() && value.members().next().is_none()
}

/// Checks the value of a parameter that has a `style`.
pub(crate) fn check(parameter: &Parameter, value: Node<'_>, schema: &'static Schema) -> Result<(), String> {
    check_styled(parameter, value, &TypeHints::new(schema))?;
    match parameter.escaping() {
        Escaping::None => check_unescaped(parameter.styling, value),
        _ => Ok(()),
    }
}

fn check_styled(parameter: &Parameter, value: Node<'_>, hints: &TypeHints) -> Result<(), &'static str> {
    let is_spread = is_spread(parameter.styling);
    if is_spread && is_empty_container(value) {
        // A server that finds no member of a required exploded object reads an empty object.
        let is_implied =
            parameter.required && value.kind() == Kinds::OBJECT && parameter.styling.style != Style::DeepObject;
        return if is_implied { Ok(()) } else { Err(WRITTEN_AS_NOTHING) };
    }
    let is_blank = |node: Node<'_>| node.kind() == Kinds::NULL || node.as_text() == Some("");
    let is_one_blank_item = value.items().count() == 1 && value.items().all(is_blank);
    if is_one_blank_item && !is_spread {
        return Err("a list of one empty item would be read as an empty list");
    }
    let is_empty_text = is_empty_container(value) || is_one_blank_item;
    if is_empty_text && hints.kinds() != Kinds::ANY && hints.kinds().overlaps(Kinds::NULL) {
        return Err("it is written as an empty value, which would arrive as null");
    }
    let has_empty_value = is_empty_text
        || is_blank(value)
        || is_spread && (value.items().any(is_blank) || value.members().any(|(_, member)| is_blank(member)));
    if parameter.allow_empty && has_empty_value {
        return Err("with `allowEmptyValue`, an empty value would arrive as absent");
    }
    check_parts(value, hints, parameter.styling)
}

/// Checks `value`, and every part of it that the style writes as text. Deeper parts are JSON, which loses nothing.
fn check_parts(value: Node<'_>, hints: &TypeHints, styling: Styling) -> Result<(), &'static str> {
    if value.kind() == Kinds::NULL && hints.kinds().overlaps(Kinds::STRING) {
        return Err(NULL_AS_TEXT);
    }
    let check = |part: Node<'_>, hints: &dyn Fn() -> TypeHints| {
        let is_part_spread = styling.style == Style::DeepObject
            || is_spread(styling) && value.kind() == Kinds::OBJECT && part.kind() == Kinds::ARRAY;
        if is_part_spread && is_empty_container(part) {
            Err(WRITTEN_AS_NOTHING)
        } else if part.kind() == Kinds::NULL || is_container(part) && (is_part_spread || styling.inner.is_some()) {
            check_parts(part, &hints(), styling)
        } else {
            Ok(())
        }
    };
    value.items().enumerate().try_for_each(|(position, item)| check(item, &|| hints.item(position)))?;
    value.members().try_for_each(|(name, member)| check(member, &|| hints.property(name)))
}

/// Checks a value in a header or a `style: cookie`, where nothing can be percent-encoded.
fn check_unescaped(styling: Styling, value: Node<'_>) -> Result<(), String> {
    if styling.explode && value.members().any(|(key, _)| key.contains('=')) {
        return Err("a property name holds `=`, which cannot be escaped there".to_owned());
    }
    let texts: Vec<String> = match value.kind() {
        Kinds::ARRAY => value.items().map(atom).collect::<Result<_, _>>()?,
        Kinds::OBJECT => {
            value.members().flat_map(|(key, member)| [Ok(key.to_owned()), atom(member)]).collect::<Result<_, _>>()?
        }
        _ => vec![atom(value)?],
    };
    let is_joined = is_container(value) && !is_spread(styling);
    if is_joined && texts.iter().any(|text| text.as_bytes().contains(&styling.delimiter())) {
        return Err("an item holds the delimiter, which cannot be escaped there".to_owned());
    }
    if texts.iter().any(|text| text.trim_ascii() != text) {
        return Err("white space at the start or end of a value would be lost".to_owned());
    }
    Ok(())
}

/// Checks a body, or a parameter with `content`. Only a form, URL-encoded or multipart, can lose a value.
pub(crate) fn check_content(object: Node<'_>, codec: Codec, schema: &'static Schema) -> Result<(), String> {
    let (Codec::Form(fields) | Codec::Multipart(_, fields)) = codec else { return Ok(()) };
    let hints = TypeHints::new(schema);
    for (name, value) in object.members() {
        let (field, property) = (Field::named(fields, name), hints.property(name));
        // A field with no style is written as an exploded one is, except that an object is JSON.
        let mut parameter = Parameter::new(Place::Query, "", Shape::Hinted);
        let checked = match field.and_then(|field| field.styling) {
            Some(styling) => {
                // The text of a part is not percent-encoded, so a list that is joined there is like one in a header.
                if matches!(codec, Codec::Multipart(..)) && is_container(value) && !is_spread(styling) {
                    check_unescaped(styling, value).map_err(|problem| format!("the field {name}: {problem}"))?;
                }
                parameter.styling = styling;
                check_styled(&parameter, value, &property)
            }
            None if form::values(value, &property, field).is_empty() => {
                Err(if value.kind() == Kinds::NULL { "null would arrive as absent" } else { WRITTEN_AS_NOTHING })
            }
            None if value.kind() == Kinds::OBJECT || field.is_some_and(|field| field.has_syntax("json")) => Ok(()),
            None => check_styled(&parameter, value, &property),
        };
        // A required field that is left out cannot be taken for an optional one that was not set. Many
        // servers read it as empty, as they do for a browser, and the others answer that it is missing.
        let is_left_out = value.kind() == Kinds::NULL && checked != Err(NULL_AS_TEXT) || is_empty_container(value);
        if !(is_left_out && hints.requires(name)) {
            checked.map_err(|problem| format!("the field {name}: {problem}"))?;
        }
    }
    Ok(())
}
