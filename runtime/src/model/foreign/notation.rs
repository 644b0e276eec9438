//! Translating between the notation that a schema asks for and the one that a user's type has in serde.
//!
//! Mostly they are the same. These differences are bridged:
//!
//! | The schema has | The type reads and writes | Example |
//! |---|---|---|
//! | A number | Its digits as a string | `rust_decimal::Decimal` |
//! | A string | A number | `i64`, for an ID that travels as a string |
//! | `format: date` | Year and day of the year | `time::Date` |
//! | `format: date-time` | Those, then hour to nanosecond, then the offset's hours to seconds | `time::OffsetDateTime` |

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, Timelike};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::format::{Format, Formatted};
use crate::schema::{Keyword, Kinds, Schema};
use crate::tape::{Buffer, Content, Decimal, Node, Num, Scalar, Tape, ValueError};

/// Up to this many digits, a type that rounds a number means to: any float would hold them.
const FEW_DIGITS: usize = f64::DIGITS as usize;

/// The value in `buffer`, which `schema` has accepted.
pub(super) fn read<P: Serialize + DeserializeOwned>(buffer: &Buffer, schema: &Schema) -> Result<P, &'static str> {
    let from = |tape: Tape| P::deserialize(Buffer::from(tape).replay()).ok();
    let (sent, direct) = (buffer.node(), P::deserialize(buffer.replay()).ok());
    let value = match (sent.as_text(), digits_of(sent)) {
        (Some(text), _) => direct.or_else(|| from(Tape::of(Scalar::number(text)?))).or_else(|| {
            let parts = to_parts(text, format_of(schema)?)?;
            // A type that stops before the offset would take the time for another.
            let keeps_all = |value: &P| Tape::record_compact(value).is_ok_and(|own| integers(own.root()) == parts);
            from(Tape::record(&parts).ok()?).filter(keeps_all)
        }),
        (None, Some(digits)) => {
            // A type that writes a string may read a number too, but only through a float.
            let writes_text = |value: &P| Tape::record(value).is_ok_and(|own| own.root().as_text().is_some());
            if direct.as_ref().is_none_or(writes_text) {
                from(Tape::of(Scalar::Text(&digits))).or(direct)
            } else {
                direct
            }
        }
        (None, None) => direct,
    };
    // The type's own message may quote the value, which a refusal never does.
    let value = value.ok_or("is not a value of its type")?;
    if is_rounded(sent, &value) { Err("has more digits than its type holds") } else { Ok(value) }
}

/// Whether `value` has lost some of the many digits that were sent. A type that writes a float may round, as one does.
fn is_rounded(sent: Node<'_>, value: &impl Serialize) -> bool {
    fn numeral(node: Node<'_>) -> Option<&str> {
        if let Content::Scalar(Scalar::Text(text) | Scalar::Decimal(text)) = node.content() { Some(text) } else { None }
    }
    let Some(sent) = numeral(sent).filter(|text| text.len() > FEW_DIGITS).and_then(Decimal::parse) else {
        return false;
    };
    Tape::record(value).is_ok_and(|held| numeral(held.root()).and_then(Decimal::parse).is_some_and(|held| held != sent))
}

/// `value` in the notation of `schema`, or else in its own. It is not checked.
pub(super) fn write(value: &impl Serialize, schema: &Schema) -> Result<Tape, ValueError> {
    let own = Tape::record(value)?;
    let kinds = find(schema, |keyword| if let Keyword::Type(kinds) = keyword { Some(*kinds) } else { None });
    let translated = match (kinds, own.root().as_text(), format_of(schema)) {
        (Some(Kinds::NUMBER | Kinds::INTEGER), Some(text), _) => Scalar::number(text).map(Tape::of),
        (Some(Kinds::STRING), text, Some(format)) if !text.is_some_and(|text| format.accepts(text)) => {
            from_parts(&integers(Tape::record_compact(value)?.root()), format)
        }
        (Some(Kinds::STRING), None, None) => digits_of(own.root()).map(|digits| Tape::of(Scalar::Text(&digits))),
        _ => None,
    };
    Ok(translated.unwrap_or(own))
}

/// The first answer of `pick`, among the keywords that hold whatever the value is.
fn find<T>(schema: &Schema, pick: fn(&Keyword) -> Option<T>) -> Option<T> {
    schema.0.iter().find_map(|keyword| if let Keyword::Also(also) = keyword { find(also, pick) } else { pick(keyword) })
}

/// The schema's format, if it is one that a type may have as a list of integers.
fn format_of(schema: &Schema) -> Option<Format> {
    let format = find(schema, |keyword| match keyword {
        Keyword::Format(format) => Some(*format),
        Keyword::Custom(name, _) => Format::named(name),
        _ => None,
    });
    format.filter(|format| matches!(format, Format::Date | Format::DateTime))
}

fn digits_of(node: Node<'_>) -> Option<String> {
    match node.content() {
        Content::Scalar(Scalar::Number(number)) => Some(number.to_string()),
        Content::Scalar(Scalar::Decimal(digits)) => Some(digits.to_owned()),
        _ => None,
    }
}

/// The items of a list of integers, and nothing for any other value.
fn integers(list: Node<'_>) -> Vec<i32> {
    let integer = |item: Node<'_>| match item.content() {
        Content::Scalar(Scalar::Number(Num::Int(integer))) => integer.try_into().ok(),
        _ => None,
    };
    list.items().map(integer).collect::<Option<_>>().unwrap_or_default()
}

fn to_parts(text: &str, format: Format) -> Option<Vec<i32>> {
    if format == Format::Date {
        return NaiveDate::parse(text).map(|date| vec![date.year(), date.ordinal().cast_signed()]);
    }
    let time = DateTime::<FixedOffset>::parse(text)?;
    let [day, hour, minute, second, nanosecond] =
        [time.ordinal(), time.hour(), time.minute(), time.second(), time.nanosecond()].map(u32::cast_signed);
    let east = time.offset().local_minus_utc();
    Some(vec![time.year(), day, hour, minute, second, nanosecond, east / 3600, east / 60 % 60, east % 60])
}

fn from_parts(parts: &[i32], format: Format) -> Option<Tape> {
    let tape = |text: &str| Tape::of(Scalar::Text(text));
    match (format, parts) {
        (Format::Date, &[year, day]) => NaiveDate::from_yo_opt(year, day.cast_unsigned())?.write(tape),
        (Format::DateTime, &[year, day, hour, minute, second, nanosecond, hours, minutes, seconds]) => {
            let [day, hour, minute, second, nanosecond] =
                [day, hour, minute, second, nanosecond].map(i32::cast_unsigned);
            let local = NaiveDate::from_yo_opt(year, day)?.and_hms_nano_opt(hour, minute, second, nanosecond)?;
            let east = i64::from(hours) * 3600 + i64::from(minutes) * 60 + i64::from(seconds);
            local.and_local_timezone(FixedOffset::east_opt(east.try_into().ok()?)?).single()?.write(tape)
        }
        _ => None,
    }
}
