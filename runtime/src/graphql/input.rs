//! Turns a GraphQL argument into the JSON that HTTP would carry, and reads the model from that JSON.
//!
//! `{pageCount: "12", status: ON_SHELF}` becomes `{"page_count": 12, "status": "on-shelf"}`. So the rules, and the
//! pointers of violations, are exactly those of a request body.

use async_graphql::indexmap::IndexMap;
use async_graphql::{InputType, InputValueError, InputValueResult, Name, Value};

use super::descriptor::{Field, Kind, Leaf, Source, Ty};
use super::json::{self, Place};
use super::output::Writer;
use crate::model::Model;
use crate::model::internal::Reading;
use crate::schema;
use crate::schema::{Invalid, Json, Side, Violation};
use crate::tape::Tape;

/// As many as a refusal over HTTP lists by default.
const MAX_VIOLATIONS: usize = 32;

/// How deep lists and objects may nest, as in JSON.
pub(super) const MAX_DEPTH: usize = 128;

type Members = IndexMap<Name, Value>;

/// Reads an argument of the GraphQL type `ty`. The error lists the violations under `extensions.errors`.
pub fn parse<T: Model + InputType>(value: Option<Value>, ty: &Ty) -> InputValueResult<T> {
    let reading = Reading { max_violations: MAX_VIOLATIONS, ..Reading::default() };
    let read = to_tape(value.unwrap_or_default(), ty, T::SCHEMA).and_then(|tape| reading.tape(tape));
    read.map_err(|invalid| InputValueError::custom(&invalid).with_extension("errors", errors(invalid)))
}

/// The argument that [`parse`] would read as `value`.
pub fn to_value<T: Model>(value: &T, ty: &Ty) -> Value {
    let writer = Writer { context: None, side: T::SIDE };
    let write = |tape: Tape| writer.value(tape.root(), ty, &[], Place::Root(T::SCHEMA)).ok();
    Tape::encode(value).ok().and_then(write).unwrap_or_default()
}

/// The default of `field` as GraphQL text, if there is such a text.
pub(super) fn default_text(field: &Field) -> Option<String> {
    let mut tape = Tape::new();
    tape.push_json(field.default.as_ref()?);
    let writer = Writer { context: None, side: Side::Request };
    let value = writer.value(tape.root(), &field.ty, &[], Place::Root(&schema::Schema(&[]))).ok()?;
    is_printable(&value).then(|| value.to_string())
}

/// Whether `value` can be written in SDL. GraphQL has no quoted keys, and async-graphql misprints most control characters.
fn is_printable(value: &Value) -> bool {
    let is_name = |key: &str| {
        key.starts_with(|c: char| !c.is_ascii_digit()) && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    match value {
        Value::String(text) => !text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\r' | '\t')),
        Value::List(items) => items.iter().all(is_printable),
        Value::Object(members) => members.iter().all(|(key, value)| is_name(key) && is_printable(value)),
        _ => true,
    }
}

fn errors(invalid: Invalid) -> Value {
    let entry = |Violation { pointer, keyword, detail }| {
        let members = [("pointer", pointer), ("keyword", keyword.to_owned()), ("detail", detail)];
        Value::Object(members.into_iter().map(|(name, text)| (Name::new(name), Value::String(text))).collect())
    };
    Value::List(invalid.into_iter().map(entry).collect())
}

fn to_tape(value: Value, ty: &Ty, schema: &'static schema::Schema) -> Result<Tape, Invalid> {
    // `convert` recurses, so the depth is checked first.
    if nests_too_deep(&value) {
        return Err(Invalid::whole("type", format_args!("is nested more than {MAX_DEPTH} deep")));
    }
    let mut tape = Tape::new();
    json::push(&convert(value, ty, Place::Root(schema))?, &mut tape).map_err(|error| Invalid::whole("type", error))?;
    Ok(tape)
}

fn nests_too_deep(value: &Value) -> bool {
    let mut pending = vec![(value, 0)];
    while let Some((value, depth)) = pending.pop() {
        match value {
            Value::List(_) | Value::Object(_) if depth == MAX_DEPTH => return true,
            Value::List(items) => pending.extend(items.iter().map(|item| (item, depth + 1))),
            Value::Object(members) => pending.extend(members.values().map(|member| (member, depth + 1))),
            _ => {}
        }
    }
    false
}

/// Converts `value` of the type `ty` to JSON. What does not fit `ty` is left as it is, for the model's check to refuse.
fn convert(value: Value, ty: &Ty, place: Place<'_>) -> Result<Value, Violation> {
    Ok(match (ty, value) {
        (_, Value::Null) => Value::Null,
        (Ty::Nullable(inner), value) => convert(value, inner, place)?,
        (Ty::List(item), value) => {
            // GraphQL takes one value for a list of one.
            let items = if let Value::List(items) = value { items } else { vec![value] };
            let items = items.into_iter().enumerate().map(|(at, value)| convert(value, item, Place::Item(&place, at)));
            Value::List(items.collect::<Result<_, _>>()?)
        }
        (Ty::Leaf(Leaf::BigInt), Value::String(text)) => match json::parse_integer(&text) {
            Some(integer) => Value::Number(integer),
            None if place.has_digits() => json::digits(text),
            None => Value::String(text),
        },
        (Ty::Leaf(Leaf::Digits), Value::String(text)) => json::digits(text),
        (Ty::Leaf(Leaf::Json), mut value) => {
            json::read(&mut value, place);
            value
        }
        (Ty::Leaf(_), value) => value,
        (Ty::Named(definition), value) => match (&definition.kind, value) {
            (Kind::Enum(choices), value) => {
                let name = match &value {
                    Value::Enum(name) => name.as_str(),
                    Value::String(name) => name,
                    _ => "",
                };
                choices.iter().find(|choice| choice.name == name).map_or(value, |choice| choice.value.into())
            }
            (Kind::Input(fields, tag), Value::Object(members)) => object(members, fields, tag.as_ref(), place)?,
            (Kind::OneOf(_, fields), Value::Object(mut members)) => {
                let chosen = members.pop().filter(|_| members.is_empty());
                match chosen.and_then(|(name, value)| Some((fields.iter().find(|field| name == field.name)?, value))) {
                    Some((field, value)) => convert(value, &field.ty, place)?,
                    None => return Err(refusal(place, "oneOf", "must have exactly one of its fields")),
                }
            }
            (_, value) => value,
        },
    })
}

/// Converts an input object. Each field gives a piece of the JSON object, and the pieces are merged.
///
/// A piece is usually one property. A branch of an `anyOf`, or `additionalProperties`, gives several.
fn object(
    members: Members,
    fields: &[Field],
    tag: Option<&(&str, Json)>,
    place: Place<'_>,
) -> Result<Value, Violation> {
    let single = |name: &str, value| Value::Object(Members::from([(Name::new(name), value)]));
    let mut merged = tag.map(|(name, tag)| single(name, async_graphql::to_value(tag.as_scalar()).unwrap_or_default()));
    for (name, value) in members {
        let part = match fields.iter().find(|field| name == field.name).map(|field| (field.source, &field.ty)) {
            Some((Source::Property(name), ty)) => single(name, convert(value, ty, Place::Member(&place, name))?),
            Some((Source::Nothing, _)) => continue,
            Some(_) if value == Value::Null => continue,
            Some((_, ty)) => convert(value, ty, place)?,
            None => single(&name, value),
        };
        match &mut merged {
            Some(merged) => merge(merged, part, place)?,
            None => merged = Some(part),
        }
    }
    Ok(merged.unwrap_or(Value::Object(Members::new())))
}

/// Branches of an `anyOf` may share a property, and must then agree on it.
fn merge(merged: &mut Value, part: Value, place: Place<'_>) -> Result<(), Violation> {
    match (merged, part) {
        (Value::Object(known), Value::Object(members)) => members.into_iter().try_for_each(|(name, value)| {
            match known.get_mut(&name) {
                Some(known) => return merge(known, value, Place::Member(&place, &name)),
                None => known.insert(name, value),
            };
            Ok(())
        }),
        (known, value) if *known == value => Ok(()),
        _ => Err(refusal(place, "type", "is given twice, with different values")),
    }
}

fn refusal(place: Place<'_>, keyword: &'static str, detail: &str) -> Violation {
    Violation { pointer: place.pointer(), keyword, detail: detail.to_owned() }
}
