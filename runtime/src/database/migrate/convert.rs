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

/// The conversion of the column `name` between two types that differ.
pub(super) fn between(name: &str, from: &str, to: &str, dialect: Dialect) -> Conversion {
    use Family::{Float, Integer, Other, Text, Unknown};
    let column = quoted(name);
    let pick = |sqlite: String, postgres: String| if dialect == Dialect::Sqlite { sqlite } else { postgres };
    let misfit = |condition: String, problem: &str| Some(Misfit { condition, problem: problem.to_owned() });
    let outside = |value: &str, bits: u32| {
        format!("{value} NOT BETWEEN {} AND {}", -(1_i128 << (bits - 1)), (1_i128 << (bits - 1)) - 1)
    };
    let too_long = |value: &str, max: u32| {
        misfit(format!("length({value}) > {max}"), &format!("more than {max} characters")).filter(|_| max < u32::MAX)
    };
    let plain = Conversion {
        from: from.to_owned(),
        to: to.to_owned(),
        value: None,
        misfit: None,
        effect: Effect::Restricts,
        need: Need::Required,
    };
    let cast = Conversion { value: Some(format!("CAST({column} AS {to})")), ..plain.clone() };
    let widens_if = |is_wider: bool, conversion: Conversion| match is_wider {
        true => Conversion { effect: Effect::Extends, misfit: None, ..conversion },
        false => conversion,
    };

    match (Family::of(from, dialect), Family::of(to, dialect)) {
        (Text { max_length: old }, Text { max_length: new }) => {
            widens_if(new >= old, Conversion { misfit: too_long(&column, new), need: Need::Optional, ..plain })
        }
        (Integer { bits: old }, Integer { bits: new }) => {
            // PostgreSQL's driver reads an integer only into the Rust type of its own size.
            let need = if dialect == Dialect::Sqlite { Need::UnlessRowsFit } else { Need::Required };
            widens_if(
                new >= old,
                Conversion { misfit: misfit(outside(&column, new), "a value out of range"), need, ..plain },
            )
        }
        (Float { bits: old }, Float { bits: new }) if new >= old => widens_if(true, plain),
        (Integer { bits: old }, Float { bits: new }) => widens_if(
            new >= old,
            Conversion { misfit: misfit(outside(&column, new + 1), "a value that a float would round"), ..cast },
        ),
        (Float { .. }, Integer { bits }) => {
            // The upper bound is exclusive, since 2⁶³ − 1 is no float.
            let limit = 1_i128 << (bits - 1);
            let condition = format!("{column} <> round({column}) OR {column} < -{limit} OR {column} >= {limit}");
            Conversion { misfit: misfit(condition, "a value that is no such integer"), ..cast }
        }
        (Text { .. }, Integer { bits }) => {
            let condition = pick(
                format!(
                    "CAST(CAST({column} AS integer) AS text) <> {column} OR {}",
                    outside(&format!("CAST({column} AS integer)"), bits)
                ),
                format!(
                    "CASE WHEN {column} ~ '^(0|-?[1-9][0-9]{{0,18}})$' THEN {} ELSE {column} IS NOT NULL END",
                    outside(&format!("{column}::numeric"), bits)
                ),
            );
            Conversion { misfit: misfit(condition, "a value that is no such integer"), ..cast }
        }
        (Text { .. }, Other(Storage::Uuid)) => {
            let pattern = [8, 4, 4, 4, 12].map(|digits| "[0-9a-f]".repeat(digits)).join("-");
            let condition = pick(format!("{column} NOT GLOB '{pattern}'"), format!("{column} !~ '^{pattern}$'"));
            let value = pick(format!("unhex({column}, '-')"), format!("{column}::uuid"));
            Conversion {
                value: Some(value),
                misfit: misfit(condition, "a value that is no UUID in lower case"),
                ..plain
            }
        }
        (
            old @ (Integer { .. } | Other(Storage::Boolean | Storage::Uuid | Storage::Date | Storage::Timestamp)),
            Text { max_length },
        ) => {
            let value = pick(sqlite_text(&column, old), format!("(to_jsonb({column}) #>> '{{}}')"));
            // PostgreSQL writes the year 0 as `0001 BC`, which is not RFC 3339.
            let is_date = dialect == Dialect::Postgres && matches!(old, Other(Storage::Date | Storage::Timestamp));
            let misfit = match too_long(&value, max_length) {
                Some(long) if is_date => misfit(
                    format!("{} OR {value} LIKE '%BC'", long.condition),
                    &format!("{}, or the year 0", long.problem),
                ),
                None if is_date => misfit(format!("{value} LIKE '%BC'"), "the year 0"),
                long => long,
            };
            Conversion { value: Some(value), misfit, ..plain }
        }
        (old, _) => Conversion {
            value: Some(pick(column.clone(), format!("{column}::text::{to}"))),
            misfit: misfit(format!("{column} IS NOT NULL"), "a value, which only SQL of your own can convert"),
            // The service has presumably been running with the type that the user chose.
            need: if matches!(old, Unknown) { Need::Optional } else { Need::Required },
            ..plain
        },
    }
}

/// The expression that gives a value of SQLite as JSON has it, without quotes.
fn sqlite_text(column: &str, family: Family) -> String {
    match family {
        Family::Other(Storage::Boolean) => format!("CASE {column} WHEN 1 THEN 'true' WHEN 0 THEN 'false' END"),
        Family::Other(Storage::Uuid) => {
            let groups =
                ["1, 8", "9, 4", "13, 4", "17, 4", "21"].map(|range| format!("substr(hex({column}), {range})"));
            format!("CASE WHEN {column} IS NOT NULL THEN lower({}) END", groups.join(" || '-' || "))
        }
        _ => format!("CAST({column} AS text)"),
    }
}
