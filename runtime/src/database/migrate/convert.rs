//! How the values of a column get from one type to another.
//!
//! A value is converted only where it has one meaning in the new type, as `42` has in `"42"`. Every other row is counted
//! as a misfit, and stops the migration.

use super::change::{Effect, Need};
use super::rows::Misfit;
use crate::database::ddl::{Dialect, quoted};
use crate::database::layout::Storage;

#[derive(Debug, Clone)]
pub(super) struct Conversion {
    /// The types, in SQL.
    pub from: String,
    pub to: String,
    /// The expression for the new value. `None` if the types differ only in size.
    pub value: Option<String>,
    /// The rows that cannot be converted, if there can be any.
    pub misfit: Option<Misfit>,
    pub effect: Effect,
    pub need: Need,
}

/// The kinds of type within which only the size differs.
#[derive(Clone, Copy)]
enum Family {
    Integer {
        bits: u32,
    },
    /// It holds every integer of up to `bits` bits exactly.
    Float {
        bits: u32,
    },
    Text {
        max_length: u32,
    },
    Other(Storage),
    /// A type that the user gave the column by hand.
    Unknown,
}

impl Family {
    fn of(ty: &str, dialect: Dialect) -> Self {
        match dialect.storage(ty) {
            Some(Storage::SmallInt) => Self::Integer { bits: 16 },
            Some(Storage::Integer) => Self::Integer { bits: 32 },
            Some(Storage::BigInt) => Self::Integer { bits: 64 },
            Some(Storage::Real) => Self::Float { bits: f32::MANTISSA_DIGITS },
            Some(Storage::Double) => Self::Float { bits: f64::MANTISSA_DIGITS },
            Some(Storage::Text) => Self::Text { max_length: u32::MAX },
            Some(Storage::Varchar(max_length)) => Self::Text { max_length },
            Some(other) => Self::Other(other),
            None => Self::Unknown,
        }
    }
}

impl Conversion {
    /// The conversion of the column `name` between two types that differ.
    pub fn new(name: &str, from: &str, to: &str, dialect: Dialect) -> Self {
        use Family::{Float, Integer, Other, Text, Unknown};
        let column = quoted(name);
        let cast = format!("CAST({column} AS {to})");
        let base = Self {
            from: from.into(),
            to: to.into(),
            value: None,
            misfit: None,
            effect: Effect::Restricts,
            need: Need::Required,
        };
        match (Family::of(from, dialect), Family::of(to, dialect)) {
            (Text { max_length: old }, Text { max_length: new }) => {
                Self { misfit: too_long(&column, new), need: Need::Optional, ..base }.widening_if(new >= old)
            }
            (Integer { bits: old }, Integer { bits: new }) => {
                // PostgreSQL's driver reads an integer only into the Rust type of its own size.
                let need = if dialect == Dialect::Sqlite { Need::UnlessRowsFit } else { Need::Required };
                let misfit = misfit(out_of_range(&column, new), "a value out of range");
                Self { misfit, need, ..base }.widening_if(new >= old)
            }
            (Float { bits: old }, Float { bits: new }) if new >= old => Self { effect: Effect::Extends, ..base },
            (Integer { bits: old }, Float { bits: new }) => {
                let misfit = misfit(out_of_range(&column, new + 1), "a value that a float could round");
                Self { value: Some(cast), misfit, ..base }.widening_if(new >= old)
            }
            (Float { .. }, Integer { bits }) => {
                Self { value: Some(cast), misfit: float_is_no_integer(&column, bits), ..base }
            }
            (Text { .. }, Integer { bits }) => {
                Self { value: Some(cast), misfit: text_is_no_integer(&column, bits, dialect), ..base }
            }
            (Text { .. }, Other(Storage::Uuid)) => {
                let value = if dialect == Dialect::Sqlite { format!("unhex({column}, '-')") } else { cast };
                Self { value: Some(value), misfit: text_is_no_uuid(&column, dialect), ..base }
            }
            (old @ (Integer { .. } | Other(Storage::Boolean | Storage::Uuid)), Text { max_length }) => {
                let value = as_text(&column, old, dialect);
                Self { misfit: too_long(&value, max_length), value: Some(value), ..base }
            }
            (old @ Other(Storage::Date | Storage::Timestamp), Text { max_length }) => {
                let value = as_text(&column, old, dialect);
                // PostgreSQL writes the year 0 as `0001 BC`, which is not RFC 3339.
                let condition = format!("length({value}) > {max_length} OR {value} LIKE '%BC'");
                Self {
                    misfit: misfit(condition, "a value that is too long, or in the year 0"),
                    value: Some(value),
                    ..base
                }
            }
            (old, _) => Self {
                value: Some(if dialect == Dialect::Sqlite { column.clone() } else { format!("{column}::text::{to}") }),
                misfit: misfit(format!("{column} IS NOT NULL"), "a value, which only SQL of your own can convert"),
                // The service has presumably been running with the type that the user chose.
                need: if matches!(old, Unknown) { Need::Optional } else { Need::Required },
                ..base
            },
        }
    }

    fn widening_if(self, is_wider: bool) -> Self {
        if is_wider { Self { effect: Effect::Extends, misfit: None, ..self } } else { self }
    }

    /// Whether the values get another kind of type, so that the column's check and foreign keys must be made anew.
    ///
    /// That is not done for a conversion that `migrate` would leave, since it would leave the column without them.
    pub fn changes_kind(&self) -> bool {
        self.value.is_some() && self.need == Need::Required
    }
}

fn misfit(condition: String, problem: &str) -> Option<Misfit> {
    Some(Misfit { condition, problem: problem.to_owned() })
}

fn too_long(value: &str, max_length: u32) -> Option<Misfit> {
    misfit(format!("length({value}) > {max_length}"), &format!("more than {max_length} characters"))
        .filter(|_| max_length < u32::MAX)
}

/// The condition that `value` is no signed integer of `bits` bits.
fn out_of_range(value: &str, bits: u32) -> String {
    let limit = 1_i128 << (bits - 1);
    format!("{value} NOT BETWEEN -{limit} AND {}", limit - 1)
}

fn float_is_no_integer(column: &str, bits: u32) -> Option<Misfit> {
    // The upper bound is exclusive, since 2⁶³ − 1 is no float.
    let limit = 1_i128 << (bits - 1);
    misfit(
        format!("{column} <> round({column}) OR {column} < -{limit} OR {column} >= {limit}"),
        "a value that is no such integer",
    )
}

/// Only the plain notation counts, so that no two texts become one integer.
fn text_is_no_integer(column: &str, bits: u32, dialect: Dialect) -> Option<Misfit> {
    let condition = match dialect {
        // SQLite's cast never fails, so the test is whether the text comes back.
        Dialect::Sqlite => {
            let integer = format!("CAST({column} AS integer)");
            format!("CAST({integer} AS text) <> {column} OR {}", out_of_range(&integer, bits))
        }
        Dialect::Postgres => {
            let is_outside = out_of_range(&format!("{column}::numeric"), bits);
            format!("CASE WHEN {column} ~ '^(0|-?[1-9][0-9]{{0,18}})$' THEN {is_outside} ELSE {column} IS NOT NULL END")
        }
    };
    misfit(condition, "a value that is no such integer")
}

fn text_is_no_uuid(column: &str, dialect: Dialect) -> Option<Misfit> {
    let pattern = [8, 4, 4, 4, 12].map(|digits| "[0-9a-f]".repeat(digits)).join("-");
    let condition = match dialect {
        Dialect::Sqlite => format!("{column} NOT GLOB '{pattern}'"),
        Dialect::Postgres => format!("{column} !~ '^{pattern}$'"),
    };
    misfit(condition, "a value that is no UUID in lower case")
}

/// The expression that gives a value as JSON writes it, without quotes.
fn as_text(column: &str, family: Family, dialect: Dialect) -> String {
    match family {
        _ if dialect == Dialect::Postgres => format!("(to_jsonb({column}) #>> '{{}}')"),
        Family::Other(Storage::Boolean) => format!("CASE {column} WHEN 1 THEN 'true' WHEN 0 THEN 'false' END"),
        Family::Other(Storage::Uuid) => {
            let groups =
                ["1, 8", "9, 4", "13, 4", "17, 4", "21"].map(|range| format!("substr(hex({column}), {range})"));
            format!("CASE WHEN {column} IS NOT NULL THEN lower({}) END", groups.join(" || '-' || "))
        }
        _ => format!("CAST({column} AS text)"),
    }
}
