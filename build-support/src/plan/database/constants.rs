//! Whether a column can hold its own default, enum values and backfill.
//!
//! These are written into SQL, so one that does not fit would stop the service at its start. The rules are
//! those of the runtime's `database::cell`, which a build script cannot call, since it is built without SeaORM.

use serde_json::Value;
use specbake::__private::Format;
use specbake::chrono::{Datelike, Timelike};

use super::keys::type_name;
use super::{Column, Form, Planner};
use crate::tables::ColumnType;

impl Planner<'_> {
    /// Reports each constant of `column` that it cannot hold.
    pub(super) fn check_constants(&mut self, column: &Column) {
        let default = column.default.iter().map(|value| ("the default", value));
        let choices = column.choices.iter().map(|value| ("an enum value", value));
        for (role, value) in default.chain(choices).chain(column.backfill.iter().map(|value| ("the backfill", value))) {
            let (key, ty) = (&column.key, type_name(column.ty));
            if !is_of_kind(value, column) {
                let message = format!("{role} of `{key}` is no value of the type `{ty}`");
                self.report.error(&column.at, message, "write it as it would be in JSON");
            } else if let Some(problem) = misfit(value, column) {
                let message = format!("{role} of `{key}` does not fit its `{ty}` column: it {problem}");
                self.report.error(&column.at, message, "change the value, or give the column another `type`");
            }
        }
    }
}

/// Whether `value` is the kind of JSON value that `column` stores.
fn is_of_kind(value: &Value, column: &Column) -> bool {
    match column.ty {
        _ if value.is_null() => column.is_nullable,
        ColumnType::Json => true,
        ColumnType::Text | ColumnType::Varchar(_) if column.form == Form::Other => true,
        ColumnType::Boolean => value.is_boolean(),
        ColumnType::SmallInt | ColumnType::Integer | ColumnType::BigInt => integer(value).is_some(),
        ColumnType::Real | ColumnType::Double => value.is_number(),
        _ => value.is_string(),
    }
}

/// Why `column` cannot hold `value`, which is of the right kind. The text follows "it".
fn misfit(value: &Value, column: &Column) -> Option<String> {
    let unless = |fits: bool, problem: &str| (!fits).then(|| problem.to_owned());
    let text = match value {
        Value::Null => return None,
        Value::String(text) if column.form != Form::Other => text.clone(),
        other => other.to_string(),
    };
    let in_format = |format: Format| unless(format.accepts(&text), &format!("is not in the format {}", format.name()));
    match column.ty {
        ColumnType::SmallInt => unless(i16::try_from(integer(value)?).is_ok(), "is out of range"),
        ColumnType::Integer => unless(i32::try_from(integer(value)?).is_ok(), "is out of range"),
        ColumnType::BigInt => unless(i64::try_from(integer(value)?).is_ok(), "is out of range"),
        ColumnType::Real => unless((value.as_f64()? as f32).is_finite(), "is out of range"),
        ColumnType::Varchar(max) if text.chars().count() > max as usize => {
            Some(format!("has {} characters", text.chars().count()))
        }
        ColumnType::Text | ColumnType::Varchar(_) => unless(!text.contains('\0'), "contains U+0000"),
        ColumnType::Uuid => in_format(Format::Uuid),
        ColumnType::Date => in_format(Format::Date),
        ColumnType::Timestamp => in_format(Format::DateTime).or_else(|| {
            let time = text.parse::<specbake::DateTime>().ok()?.to_utc();
            let is_held = time.nanosecond() < 1_000_000_000 && (0..=9999).contains(&time.year());
            unless(is_held, "is a leap second, or outside the years 0000 to 9999 in UTC")
        }),
        ColumnType::Bytes if column.form == Form::Base64 => in_format(Format::Byte),
        ColumnType::Json => json_misfit(value),
        ColumnType::Boolean | ColumnType::Double | ColumnType::Bytes => None,
    }
}

fn json_misfit(value: &Value) -> Option<String> {
    let nul = |text: &str| text.contains('\0').then(|| "contains U+0000".to_owned());
    match value {
        Value::String(text) => nul(text),
        Value::Array(items) => items.iter().find_map(json_misfit),
        Value::Object(members) => members.iter().find_map(|(key, member)| {
            let reserved = key.starts_with("$serde_json::private::").then(|| format!("has the key `{key}`"));
            reserved.or_else(|| nul(key)).or_else(|| json_misfit(member))
        }),
        _ => None,
    }
}

/// `2.0` is an integer too, as in JSON Schema.
fn integer(value: &Value) -> Option<i128> {
    let number = value.as_number()?;
    number.as_i128().or_else(|| number.as_f64().filter(|float| float.fract() == 0.0).map(|float| float as i128))
}
