//! The ways in for an entire value: JSON text, a tape or a scalar.
//!
//! A valid value is decoded and checked in one pass. That pass stops at the first fault and knows no pointers, so a
//! refused value is read again onto a tape, where the checker gathers its violations.

use std::cell::Cell;

use serde_json::Value;

use super::destination::{Destination, filled};
use super::mode::Mode;
use super::raw::to_value;
use super::{AsModel, Model};
use crate::pattern::Budget;
use crate::schema::{Invalid, Schema, Side, TypeHints, Violation};
use crate::tape::{Buffer, CountCheck, DepthLimit, File, Kinds, MAX_DEPTH, Scalar, Step, Tape, ValueError, parse_json};

impl Tape {
    /// `value`, written onto a new tape.
    pub fn encode<T: Model>(value: &T) -> Result<Self, ValueError> {
        Self::record(&AsModel(value))
    }
}

impl Buffer {
    /// The buffered value as a `T`, in the thread's mode.
    pub fn decode<T: Model>(&self) -> Result<T, ValueError> {
        T::decode(self.replay())
    }
}

/// Builds an entity, with all that is nested in it, from JSON.
///
/// ```
/// use serde_json::json;
/// use specbake::{Email, instantiate};
///
/// let invalid = instantiate::<Vec<Email>>(json!(["ada", "ada@example.com", 3])).unwrap_err();
/// assert_eq!(invalid.to_string(), "/0 must be in the format email; /2 must be a string");
/// ```
///
/// # Errors
///
/// With every violation.
pub fn instantiate<T: Model>(json: Value) -> Result<T, Invalid> {
    Reading::default().tape(capture(json)?)
}

/// As [`instantiate`], but skips the rules, for data that was checked before or must be taken as it is.
///
/// Lengths, ranges, patterns, counts and rules across fields are not checked, undeclared properties
/// are never refused, and a missing required field gets its `default`. A value that breaks its schema is
/// sent as it is.
///
/// # Errors
///
/// If the Rust type cannot hold the value: a string for a number, an unknown variant, a malformed
/// date, a missing field with no default.
pub fn instantiate_trusted<T: Model>(json: Value) -> Result<T, Invalid> {
    let tape = capture(json)?;
    filled(|destination| fill_trusted(tape, destination))
}

/// Reads the value on `tape` as [`instantiate_trusted`] does.
pub(crate) fn fill_trusted(tape: Tape, destination: &mut dyn Destination) -> Result<(), Invalid> {
    let _budget = Budget::share();
    let buffer = Buffer::from(tape);
    let decoded = Mode { trusted: true, ..Mode::STRICT }.during(|| destination.fill(&buffer));
    decoded.map_err(|error| Invalid::from(misfit(&buffer, &error)))
}

fn capture(json: Value) -> Result<Tape, Invalid> {
    let captured = Tape::capture(&json);
    if captured.is_err() {
        // Dropping a `Value` recurses as deep as it is nested, so one that is too deep is taken apart in a loop.
        let mut parts = vec![json];
        while let Some(part) = parts.pop() {
            match part {
                Value::Array(items) => parts.extend(items),
                Value::Object(members) => parts.extend(members.into_values()),
                _ => {}
            }
        }
    }
    captured.map_err(|error| Invalid::whole("type", error))
}

/// `value` as JSON, exactly as it is held: with its defaults, and with nothing checked again.
pub fn record<T: Model>(value: &T) -> Value {
    record_encoded(&|| Tape::encode(value))
}

/// The part of [`record`] that is the same for every type.
fn record_encoded(encode: &dyn Fn() -> Result<Tape, ValueError>) -> Value {
    let lossy = |file: &File| Ok(String::from_utf8_lossy(&file.read_blocking().unwrap_or_default()).into_owned());
    // Without the tape, the `f32` 0.1 would become 0.10000000149011612.
    let write = || to_value(encode().ok()?.root(), lossy).ok();
    Mode { trusted: true, ..Mode::STRICT }.during(write).unwrap_or_default()
}

/// How values are read.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    pub max_depth: usize,
    pub max_violations: usize,
    /// Undeclared properties are dropped where the schema would refuse them, as a client does.
    pub tolerant: bool,
    /// A value that is refused is read again leniently, by the rules of the module `lenient`.
    pub lenient: bool,
}

/// Why JSON text was refused.
#[derive(Debug)]
pub enum JsonError {
    /// It is not JSON, or it is nested too deep. The message does not repeat the text.
    Malformed(String),
    Invalid(Invalid),
}

impl Default for Reading {
    fn default() -> Self {
        Self { max_depth: MAX_DEPTH, max_violations: usize::MAX, tolerant: false, lenient: false }
    }
}

#[inline]
fn json_text(bytes: &[u8]) -> Result<&str, String> {
    let text = str::from_utf8(bytes).map_err(|error| format!("is not UTF-8 at byte {}", error.valid_up_to()))?;
    Ok(text.strip_prefix('\u{FEFF}').unwrap_or(text))
}

impl Reading {
    #[inline]
    fn mode(self) -> Mode {
        // A lenient reading reports undeclared properties too, so its first pass must not let them through.
        Mode { tolerant: self.tolerant && !self.lenient, ..Mode::STRICT }
    }

    /// Gives the thread these settings, and a budget for patterns, while `run` runs.
    #[inline]
    fn during<R>(self, run: impl FnOnce() -> R) -> R {
        let (_depth, _budget) = (DepthLimit::set(self.max_depth), Budget::share());
        self.mode().during(run)
    }

    /// Reads JSON text. With `T = Value`, it is the way to parse raw JSON in which every key is plain data.
    #[inline]
    pub fn json<T: Model>(self, bytes: &[u8]) -> Result<T, JsonError> {
        let text = json_text(bytes).map_err(JsonError::Malformed)?;
        self.during(|| {
            parse_json(text, |json| T::decode(json))
                .or_else(|_| self.tape(self.reread(text, T::SCHEMA)?).map_err(JsonError::Invalid))
        })
    }

    /// Buffers refused text, to explain it. A list that is far too long ends the reading, and is the only violation.
    #[cold]
    fn reread(self, text: &str, schema: &Schema) -> Result<Tape, JsonError> {
        let too_long = Cell::new(None);
        let counts = |steps: &[Step<'_>], kind: Kinds, count: usize| {
            schema.check_count(steps, kind, count).map_err(|violation| {
                too_long.set(Some(violation));
                String::new()
            })
        };
        let mut tape = Tape::new();
        match self.push_text(text, &mut tape, (!self.lenient).then_some(&counts)) {
            Ok(()) => Ok(tape),
            Err(why) => {
                Err(too_long.take().map_or(JsonError::Malformed(why), |found| JsonError::Invalid(found.into())))
            }
        }
    }

    /// Adds JSON text to `tape`, for a part of a form or a parameter. After an error the tape is of no use.
    pub fn push_json(self, bytes: &[u8], tape: &mut Tape) -> Result<(), String> {
        self.push_text(json_text(bytes)?, tape, None)
    }

    fn push_text(self, text: &str, tape: &mut Tape, counts: Option<CountCheck<'_>>) -> Result<(), String> {
        let _depth = DepthLimit::set(self.max_depth);
        tape.push_json_text(text, counts).map_err(|error| match error.is_data() {
            true => error.to_string(),
            false => format!("is not JSON: {error}"),
        })
    }

    /// Reads the value on `tape`.
    pub fn tape<T: Model>(self, tape: Tape) -> Result<T, Invalid> {
        filled(|destination| self.fill(tape, destination))
    }

    /// As [`Reading::tape`], for any type.
    pub(crate) fn fill(self, tape: Tape, destination: &mut dyn Destination) -> Result<(), Invalid> {
        let (buffer, schema, side) = (Buffer::from(tape), destination.schema(), destination.side());
        let mut decode = || destination.fill(&buffer);
        self.during(|| match self.lenient {
            true => super::lenient::read(&buffer, schema, side, &mut decode),
            false => decode().map_err(|error| self.explain(&buffer, &error, schema, side)),
        })
    }

    /// Reads a lone scalar. It needs no tape unless it is refused.
    #[inline]
    pub fn scalar<T: Model>(self, scalar: Scalar<'_>) -> Result<T, Invalid> {
        T::decode(scalar).or_else(|_| self.tape(Tape::of(scalar)))
    }

    /// Reads text as the scalar that the schema expects. Where its type is known, [`Scalar::read`] is cheaper.
    pub fn text<T: Model>(self, text: &str) -> Result<T, Invalid> {
        self.scalar(TypeHints::new(T::SCHEMA).read(text))
    }

    /// The violations of a value whose decoding ended with `error`.
    #[cold]
    fn explain(self, buffer: &Buffer, error: &ValueError, schema: &Schema, side: Side) -> Invalid {
        let mut found = self.mode().checker(side).gather(schema, buffer.node(), self.max_violations);
        // A type can refuse what its schema accepts: a repeated key, an integer past 64 bits. That is added
        // unless the checker has reported the same place, or one above or below it.
        let misfit = misfit(buffer, error);
        let covers = |outer: &str, inner: &str| {
            inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        let known = found.iter().any(|v| covers(&v.pointer, &misfit.pointer) || covers(&misfit.pointer, &v.pointer));
        if !known && found.len() < self.max_violations {
            found.push(misfit.clone());
        }
        Invalid::unless_empty(found).err().unwrap_or_else(|| misfit.into())
    }
}

/// Where and why typed decoding stopped.
pub(super) fn misfit(buffer: &Buffer, error: &ValueError) -> Violation {
    let root = buffer.node();
    let refused = root.tape.memo.borrow().refused;
    let pointer = refused.map(|cell| root.pointer_to(cell)).unwrap_or_default();
    let detail = error.to_string();
    Violation { pointer, keyword: "type", detail: detail.strip_prefix("the value ").unwrap_or(&detail).to_owned() }
}
