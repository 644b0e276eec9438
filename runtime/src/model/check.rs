//! The ways in which a plain value is held to its rules. The generator picks the cheapest that is exact.

use serde::{Deserializer, Serialize, Serializer, de, ser};

use super::Model;
use super::mode::Mode;
use crate::pattern::Budget;
use crate::schema::{Checker, Invalid, Schema, Side};
use crate::tape::{Buffer, Kinds, Node, Step, Tape, ValueError};

/// Holds a `P` to the schema of `M`, the type around it.
pub trait Check<P> {
    fn decode<'de, M: Model, D: Deserializer<'de>>(deserializer: D) -> Result<P, D::Error>;
    fn verify<M: Model>(plain: &P) -> Result<(), Invalid>;
    fn encode<M: Model, S: Serializer>(plain: &P, serializer: S) -> Result<S::Ok, S::Error>;
}

/// Any keyword, run on the value as it was sent.
#[derive(Debug)]
pub enum Buffered {}

/// As [`Buffered`], where filled-in defaults may break a rule that the value kept as it was sent.
#[derive(Debug)]
pub enum Defaulted {}

impl<P: Model> Check<P> for Buffered {
    fn decode<'de, M: Model, D: Deserializer<'de>>(deserializer: D) -> Result<P, D::Error> {
        read_checked(deserializer, M::SCHEMA, M::SIDE)?.decode().map_err(de::Error::custom)
    }

    fn verify<M: Model>(plain: &P) -> Result<(), Invalid> {
        write_checked(&|| Tape::encode(plain), M::SCHEMA, M::SIDE).map(drop)
    }

    fn encode<M: Model, S: Serializer>(plain: &P, serializer: S) -> Result<S::Ok, S::Error> {
        plain.encode(serializer)
    }
}

impl<P: Model> Check<P> for Defaulted {
    fn decode<'de, M: Model, D: Deserializer<'de>>(deserializer: D) -> Result<P, D::Error> {
        Buffered::decode::<M, D>(deserializer)
    }

    fn verify<M: Model>(plain: &P) -> Result<(), Invalid> {
        Buffered::verify::<M>(plain)
    }

    fn encode<M: Model, S: Serializer>(plain: &P, serializer: S) -> Result<S::Ok, S::Error> {
        if is_unchecked() {
            return plain.encode(serializer);
        }
        // A value that was read must be writable. If a rule held only by an undeclared property, which was then
        // dropped, the value fits neither with its defaults nor without, and it is written as it is.
        match write_checked(&|| Tape::encode(plain), M::SCHEMA, M::SIDE) {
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

/// Buffers the next value, but stops at a list that is far longer than `schema` allows.
#[inline]
pub(super) fn read_buffer<'de, D: Deserializer<'de>>(deserializer: D, schema: &Schema) -> Result<Buffer, D::Error> {
    let counts = |steps: &[Step<'_>], kind: Kinds, count: usize| match Mode::current().stops_at_counts() {
        true => schema.check_count(steps, kind, count).map_err(|violation| violation.to_string()),
        false => Ok(()),
    };
    Buffer::read_with(deserializer, |tape, deserializer| match schema.keeps_digits() {
        true => tape.push_exactly(deserializer, Some(&counts)),
        false => tape.push_within(deserializer, Some(&counts)),
    })
}

/// Buffers the next value, and holds it to `schema`.
pub(super) fn read_checked<'de, D: Deserializer<'de>>(
    deserializer: D,
    schema: &Schema,
    side: Side,
) -> Result<Buffer, D::Error> {
    let buffer = read_buffer(deserializer, schema)?;
    if !Mode::current().checker(side).accepts(schema, buffer.node()) {
        refuse_unless_skipped(|| violations(buffer.node(), schema, side, 1))?;
    }
    Ok(buffer)
}

/// Writes a value in a way that `schema` accepts: as it is, or else without the fields that hold their defaults.
pub(super) fn write_checked(
    write: &dyn Fn() -> Result<Tape, ValueError>,
    schema: &Schema,
    side: Side,
) -> Result<Tape, Invalid> {
    let _budget = Budget::share();
    let attempt = |omit_defaults: bool| Mode { deferred: true, omit_defaults, ..Mode::current() }.during(write);
    let is_valid = |tape: &Tape| Checker::new(side).accepts(schema, tape.root());
    match attempt(false) {
        Ok(entire) if is_valid(&entire) => Ok(entire),
        entire => attempt(true).ok().filter(is_valid).ok_or_else(|| explain(entire, schema, side)),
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
pub(super) fn refuse_unless_skipped<E: de::Error>(why: impl FnOnce() -> Invalid) -> Result<(), E> {
    if Mode::current().skips_rules() { Ok(()) } else { Err(E::custom(why())) }
}

#[cold]
pub(super) fn explain(written: Result<Tape, ValueError>, schema: &Schema, side: Side) -> Invalid {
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
