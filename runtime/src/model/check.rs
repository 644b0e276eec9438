//! The ways in which a plain value is held to its rules. The generator picks the cheapest that is exact.

use std::collections::{BTreeMap, HashSet};
use std::hash::Hash;

use serde::{Deserializer, Serialize, Serializer, de, ser};

use super::Model;
use super::mode::Mode;
use super::primitive::{Numeric, read_number};
use crate::schema::{Checker, Invalid, Num, Schema, Side};
use crate::tape::{Buffer, Node, Scalar, Tape, ValueError};

/// Holds a `P` to a schema.
pub trait Check<P> {
    fn decode<'de, D: Deserializer<'de>>(deserializer: D, schema: &'static Schema, side: Side) -> Result<P, D::Error>;

    fn verify(plain: &P, schema: &'static Schema, side: Side) -> Result<(), Invalid>;

    fn encode<S: Serializer>(plain: &P, serializer: S, schema: &'static Schema, side: Side) -> Result<S::Ok, S::Error>;
}

/// Lengths, ranges, patterns, formats and counts, which are read off the plain value.
#[derive(Debug)]
pub enum Direct {}

/// Counts and `uniqueItems`, for items that are equal in Rust exactly when they are in JSON.
#[derive(Debug)]
pub enum Unique {}

/// Any keyword, run on the value as it was sent.
#[derive(Debug)]
pub enum Buffered {}

/// As [`Buffered`], where filled-in defaults may break a rule that the value kept as it was sent.
#[derive(Debug)]
pub enum Defaulted {}

macro_rules! after_decoding {
    ($check:ident, [$($generics:tt)*] $plain:ty, |$value:ident, $schema:ident| $holds:expr) => {
        impl<$($generics)*> Check<$plain> for $check {
            #[inline(always)]
            fn decode<'de, D: Deserializer<'de>>(deserializer: D, $schema: &'static Schema, side: Side) -> Result<$plain, D::Error> {
                let plain = <$plain>::decode(deserializer)?;
                let $value = &plain;
                if !$holds {
                    refuse_unless_trusted(|| explain(Tape::encode(&plain), $schema, side))?;
                }
                Ok(plain)
            }

            #[inline]
            fn verify($value: &$plain, $schema: &'static Schema, side: Side) -> Result<(), Invalid> {
                if $holds { Ok(()) } else { Err(explain(Tape::encode($value), $schema, side)) }
            }

            #[inline]
            fn encode<S: Serializer>(plain: &$plain, serializer: S, _: &'static Schema, _: Side) -> Result<S::Ok, S::Error> {
                plain.encode(serializer)
            }
        }
    };
}

after_decoding!(Direct, [] String, |text, schema| schema.0.iter().all(|keyword| keyword.admits_text(text)));
after_decoding!(Direct, [T: Model] Vec<T>, |list, schema| admits_count(schema, list.len()));
after_decoding!(Direct, [T: Model] BTreeMap<String, T>, |map, schema| admits_count(schema, map.len()));
after_decoding!(Unique, [T: Model + Eq + Hash] Vec<T>, |list, schema| admits_count(schema, list.len()) && distinct(list));

#[inline(always)]
fn admits_count(schema: &Schema, count: usize) -> bool {
    schema.0.iter().all(|keyword| keyword.admits_count(count))
}

fn distinct<T: Eq + Hash>(list: &[T]) -> bool {
    if list.len() <= 16 {
        return list.iter().enumerate().all(|(position, item)| !list[..position].contains(item));
    }
    let mut seen = HashSet::with_capacity(list.len());
    list.iter().all(|item| seen.insert(item))
}

impl<N: Numeric> Check<N> for Direct {
    #[inline(always)]
    fn decode<'de, D: Deserializer<'de>>(deserializer: D, schema: &'static Schema, side: Side) -> Result<N, D::Error> {
        read_number(deserializer, |sent| {
            let plain = N::from_num(sent)?;
            // Rounding to a float must not carry the value across a bound.
            let kept = plain.to_num();
            let verdict = verify_number(sent, schema, side);
            let verdict = if kept == sent { verdict } else { verdict.and_then(|()| verify_number(kept, schema, side)) };
            verdict.or_else(|invalid| refuse_unless_trusted(|| invalid)).map(|()| plain)
        })
    }

    #[inline]
    fn verify(plain: &N, schema: &'static Schema, side: Side) -> Result<(), Invalid> {
        let number = plain.to_num();
        Num::finite(number.as_f64()).map_err(|detail| Invalid::whole("type", detail))?;
        verify_number(number, schema, side)
    }

    #[inline]
    fn encode<S: Serializer>(plain: &N, serializer: S, _: &'static Schema, _: Side) -> Result<S::Ok, S::Error> {
        plain.encode(serializer)
    }
}

#[inline(always)]
fn verify_number(number: Num, schema: &Schema, side: Side) -> Result<(), Invalid> {
    #[cold]
    fn explain_number(number: Num, schema: &Schema, side: Side) -> Invalid {
        explain(Ok(Tape::of(Scalar::Number(number))), schema, side)
    }
    if schema.0.iter().all(|keyword| keyword.admits_number(number)) {
        Ok(())
    } else {
        Err(explain_number(number, schema, side))
    }
}

impl<P: Model> Check<P> for Buffered {
    fn decode<'de, D: Deserializer<'de>>(deserializer: D, schema: &'static Schema, side: Side) -> Result<P, D::Error> {
        read_checked(deserializer, schema, side)?.decode().map_err(de::Error::custom)
    }

    fn verify(plain: &P, schema: &'static Schema, side: Side) -> Result<(), Invalid> {
        write_checked(&|| Tape::encode(plain), schema, side).map(drop)
    }

    fn encode<S: Serializer>(plain: &P, serializer: S, _: &'static Schema, _: Side) -> Result<S::Ok, S::Error> {
        plain.encode(serializer)
    }
}

impl<P: Model> Check<P> for Defaulted {
    fn decode<'de, D: Deserializer<'de>>(deserializer: D, schema: &'static Schema, side: Side) -> Result<P, D::Error> {
        Buffered::decode(deserializer, schema, side)
    }

    fn verify(plain: &P, schema: &'static Schema, side: Side) -> Result<(), Invalid> {
        Buffered::verify(plain, schema, side)
    }

    fn encode<S: Serializer>(plain: &P, serializer: S, schema: &'static Schema, side: Side) -> Result<S::Ok, S::Error> {
        if is_unchecked() {
            return plain.encode(serializer);
        }
        // What was read is always written: a value that lost undeclared properties may fit neither way.
        match write_checked(&|| Tape::encode(plain), schema, side) {
            Ok(tape) => tape.root().serialize(serializer),
            Err(_) => plain.encode(serializer),
        }
    }
}

/// Whether a value that is being written needs no check of its own.
pub(super) fn is_unchecked() -> bool {
    let mode = Mode::current();
    mode.trusted || mode.deferred
}

/// Buffers the next value, and holds it to `schema`.
pub(super) fn read_checked<'de, D: Deserializer<'de>>(
    deserializer: D,
    schema: &Schema,
    side: Side,
) -> Result<Buffer, D::Error> {
    let buffer = Buffer::read(deserializer)?;
    if !Mode::current().checker(side).accepts(schema, buffer.node()) {
        refuse_unless_trusted(|| violations(buffer.node(), schema, side, 1))?;
    }
    Ok(buffer)
}

/// Writes a value in a way that `schema` accepts: as it is, or else without the fields that hold their defaults.
pub(super) fn write_checked(
    write: &dyn Fn() -> Result<Tape, ValueError>,
    schema: &Schema,
    side: Side,
) -> Result<Tape, Invalid> {
    let attempt = |omit_defaults: bool| Mode { deferred: true, omit_defaults, ..Mode::current() }.during(write);
    let is_valid = |tape: &Tape| Checker::new(side).accepts(schema, tape.root());
    match attempt(false) {
        Ok(whole) if is_valid(&whole) => Ok(whole),
        whole => attempt(true).ok().filter(is_valid).ok_or_else(|| explain(whole, schema, side)),
    }
}

/// Writes what [`write_checked`] gives, or fails with the violations.
pub(super) fn serialize_checked<S: Serializer>(
    write: &dyn Fn() -> Result<Tape, ValueError>,
    serializer: S,
    schema: &Schema,
    side: Side,
) -> Result<S::Ok, S::Error> {
    write_checked(write, schema, side).map_err(ser::Error::custom)?.root().serialize(serializer)
}

#[cold]
pub(super) fn refuse_unless_trusted<E: de::Error>(why: impl FnOnce() -> Invalid) -> Result<(), E> {
    if Mode::current().trusted { Ok(()) } else { Err(E::custom(why())) }
}

#[cold]
fn explain(written: Result<Tape, ValueError>, schema: &Schema, side: Side) -> Invalid {
    match written {
        Ok(tape) => violations(tape.root(), schema, side, usize::MAX),
        Err(error) => Invalid::whole("type", error),
    }
}

/// Why `schema` refuses `value`.
#[cold]
pub(super) fn violations(value: Node<'_>, schema: &Schema, side: Side, max: usize) -> Invalid {
    let found = Mode::current().checker(side).gather(schema, value, max);
    Invalid::unless_empty(found).err().unwrap_or_else(|| Invalid::whole("type", "does not fit its Rust type"))
}
