//! Converts one value to what its column stores, and back.
//!
//! A value that either database would refuse or alter is refused for both, so that a service behaves the same on each.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use chrono::{SubsecRound, Timelike};
use sea_orm::Value;

use super::layout::{Column, Form, Storage};
use crate::format::Formatted;
use crate::model::public::{Date, DateTime, File};
use crate::schema::Num;
use crate::tape::{Content, Decimal, Node, Scalar, Tape};

/// The drivers read JSON with serde_json, which goes no deeper.
const MAX_DEPTH: usize = 127;
/// The keyword of a violation that the column causes, not the schema.
pub(crate) const KEYWORD: &str = "x-column";
pub(crate) const HAS_NUL: &str = "must not contain U+0000, which its column cannot hold";
/// The one failure for which the value is not to blame.
pub(super) const UNREADABLE: &str = "could not be read back from its temporary file";
/// The drivers read JSON into serde_json's `Value`, which takes an object with one of these keys for its own markup. It
/// would come back as another value, or make every query of its row fail.
const RESERVED_KEYS: [&str; 2] = ["$serde_json::private::RawValue", "$serde_json::private::Number"];
const TOO_MANY_DIGITS: &str = "has more digits than its column holds";
const MISFIT: &str = "does not fit the type of its column";

/// NULL, with the type that SeaORM expects of the column.
pub(super) fn null(storage: Storage) -> Value {
    match storage {
        Storage::Boolean => Value::Bool(None),
        Storage::SmallInt => Value::SmallInt(None),
        Storage::Integer => Value::Int(None),
        Storage::BigInt => Value::BigInt(None),
        Storage::Real => Value::Float(None),
        Storage::Double => Value::Double(None),
        Storage::Text | Storage::Varchar(_) => Value::String(None),
        Storage::Uuid => Value::Uuid(None),
        Storage::Date => Value::ChronoDate(None),
        Storage::Timestamp => Value::ChronoDateTimeWithTimeZone(None),
        Storage::Bytes => Value::Bytes(None),
        Storage::Json => Value::Json(None),
    }
}

pub(super) fn is_null(node: Node<'_>) -> bool {
    matches!(node.content(), Content::Scalar(Scalar::Null))
}

/// `node` as `column` holds it. An error is the detail of a violation.
pub(super) fn store(column: &Column, node: Node<'_>) -> Result<Value, String> {
    let is_text = matches!(column.storage, Storage::Text | Storage::Varchar(_));
    match (column.storage, node.content()) {
        (storage, Content::Scalar(Scalar::Null)) if column.is_nullable => Ok(null(storage)),
        (_, Content::Scalar(Scalar::Null)) => Err("must not be null, since its column is NOT NULL".into()),
        (Storage::Json, _) => {
            check_json(node, MAX_DEPTH)?;
            serde_json::to_value(node).map(Value::from).map_err(|error| error.to_string())
        }
        (_, _) if is_text && column.form == Form::Other => {
            store_text(column, &serde_json::to_string(&node).map_err(|error| error.to_string())?)
        }
        (Storage::Bytes, Content::File(file)) => match file.read_blocking() {
            Ok(bytes) => Ok(Vec::from(bytes).into()),
            Err(_) => Err(UNREADABLE.into()),
        },
        (Storage::Boolean, Content::Scalar(Scalar::Bool(flag))) => Ok(flag.into()),
        (storage, Content::Scalar(Scalar::Number(number))) => store_number(storage, number),
        (Storage::Real | Storage::Double, Content::Scalar(Scalar::Decimal(digits))) if !Decimal::fits_float(digits) => {
            Err(TOO_MANY_DIGITS.into())
        }
        (storage, Content::Scalar(Scalar::Decimal(digits))) => store_number(storage, Num::nearest(digits)),
        (_, Content::Scalar(Scalar::Text(text))) => store_text(column, text),
        _ => Err(MISFIT.into()),
    }
}

/// Refuses JSON that would not come back from its column. `depth` is how many more levels it may have.
fn check_json(node: Node<'_>, depth: usize) -> Result<(), String> {
    match node.content() {
        Content::Scalar(Scalar::Text(text)) if text.contains('\0') => Err(HAS_NUL.into()),
        // The drivers pass JSON through a `Value`, which rounds unless serde_json has `arbitrary_precision`.
        Content::Scalar(Scalar::Decimal(digits)) if !Decimal::fits_value(digits) => Err(TOO_MANY_DIGITS.into()),
        Content::Scalar(_) => Ok(()),
        Content::File(file) if file.to_text()?.contains('\0') => Err(HAS_NUL.into()),
        Content::File(_) => Ok(()),
        _ if depth == 0 => Err(format!("must not be nested more than {MAX_DEPTH} deep")),
        Content::Array => node.items().try_for_each(|item| check_json(item, depth - 1)),
        Content::Object => node.members().try_for_each(|(key, value)| match key {
            _ if key.contains('\0') => Err(HAS_NUL.into()),
            _ if RESERVED_KEYS.contains(&key) => {
                Err(format!("must not have the key {key}, which its column cannot hold"))
            }
            _ => check_json(value, depth - 1),
        }),
    }
}

fn store_number(storage: Storage, number: Num) -> Result<Value, String> {
    fn integer<T: TryFrom<i128> + Into<Value>>(number: Num) -> Result<Value, String> {
        let fitted = number.as_whole().and_then(|integer| T::try_from(integer).ok());
        let bits = 8 * size_of::<T>();
        fitted.map(T::into).ok_or_else(|| format!("must fit its column, a signed integer of {bits} bits"))
    }
    match storage {
        Storage::SmallInt => integer::<i16>(number),
        Storage::Integer => integer::<i32>(number),
        Storage::BigInt => integer::<i64>(number),
        Storage::Real if (number.as_f64() as f32).is_finite() => Ok((number.as_f64() as f32).into()),
        Storage::Double => Ok(number.as_f64().into()),
        _ => Err(MISFIT.into()),
    }
}

fn store_text(column: &Column, text: &str) -> Result<Value, String> {
    let value = match column.storage {
        Storage::Text | Storage::Varchar(_) if text.contains('\0') => return Err(HAS_NUL.into()),
        // PostgreSQL would cut off trailing spaces without a word, and SQLite ignores the length.
        Storage::Varchar(max) if text.chars().nth(max as usize).is_some() => {
            return Err(format!("must have at most {max} characters, to fit its column"));
        }
        Storage::Text | Storage::Varchar(_) => Some(text.into()),
        Storage::Bytes if column.form == Form::Base64 => STANDARD.decode(text).ok().map(Value::from),
        Storage::Bytes => Some(text.as_bytes().into()),
        Storage::Uuid => <uuid::Uuid as Formatted>::parse(text).map(Value::from),
        Storage::Date => <Date as Formatted>::parse(text).map(Value::from),
        Storage::Timestamp => <DateTime as Formatted>::parse(text).map(instant).transpose()?.map(Value::from),
        _ => None,
    };
    value.ok_or_else(|| MISFIT.into())
}

/// `sent` as PostgreSQL stores it: in UTC, to the microsecond.
///
/// SQLite gets the same, because it compares the text, which is in time order only if all offsets are equal.
fn instant(sent: DateTime) -> Result<DateTime, &'static str> {
    let kept = sent.to_utc().trunc_subsecs(6).fixed_offset();
    if kept.nanosecond() >= 1_000_000_000 {
        return Err("must not be a leap second, which its column cannot hold");
    }
    kept.write(|_| kept).ok_or("must be in the years 0000 to 9999 in UTC")
}

/// Adds what `column` holds to `tape`. After an error the tape is of no use.
pub(super) fn load(column: &Column, value: &Value, tape: &mut Tape) -> Result<(), String> {
    fn formatted(value: &impl Formatted, tape: &mut Tape) -> Result<(), &'static str> {
        value.write(|text| tape.push_text(text)).ok_or("is out of range")
    }
    let integer = |number: i64| Scalar::Number(Num::Int(number.into()));
    match value {
        Value::Bool(Some(flag)) => tape.push(Scalar::Bool(*flag)),
        Value::SmallInt(Some(number)) => tape.push(integer((*number).into())),
        Value::Int(Some(number)) => tape.push(integer((*number).into())),
        Value::BigInt(Some(number)) => tape.push(integer(*number)),
        Value::Float(Some(number)) => tape.push(Scalar::Number(Num::finite(Num::widen(*number))?)),
        Value::Double(Some(number)) => tape.push(Scalar::Number(Num::finite(*number)?)),
        Value::String(Some(text)) if column.form == Form::Other => {
            crate::model::internal::Reading::default().push_json(text.as_bytes(), tape)?;
        }
        Value::String(Some(text)) => tape.push_text(text),
        Value::Bytes(Some(bytes)) => match column.form {
            Form::Base64 => tape.push_text(&STANDARD.encode(bytes)),
            Form::File => tape.push_file(File::new(bytes.clone())),
            Form::Text | Form::Other => tape.push_text(str::from_utf8(bytes).map_err(|_| "must be UTF-8 text")?),
        },
        Value::Uuid(Some(uuid)) => formatted(uuid, tape)?,
        Value::ChronoDate(Some(date)) => formatted(date, tape)?,
        Value::ChronoDateTimeWithTimeZone(Some(time)) => formatted(time, tape)?,
        Value::Json(Some(json)) => tape.push_deserialized(&**json).map_err(|error| error.to_string())?,
        _ => tape.push(Scalar::Null),
    }
    Ok(())
}
