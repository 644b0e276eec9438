//! `oneOf`, `anyOf` and discriminators as enums: buffer the value, pick a variant, decode it.

use serde::de::{Deserializer, Error};
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::check::{is_unchecked, read_buffer, serialize_checked, violations};
use super::mode::Mode;
use super::{Model, lenient};
use crate::schema::binary::{may_be_unsuited, suited_branches};
use crate::schema::{Checker, Kinds, Schema, Side, Tagged};
use crate::tape::{Buffer, Node, Tape, ValueError};

/// A generated enum whose variants hold data.
pub trait Union: Model {
    const PICK: &'static Pick;
    /// It was generated with `Builder::lenient`, so its value may break its schema and must still be written.
    const IS_LENIENT: bool = false;
    /// The variant for an object whose tag is unknown.
    const UNRECOGNIZED: Option<fn(Value) -> Self> = None;

    fn read(variant: usize, value: &Buffer) -> Result<Self, ValueError>;
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

/// How a value's variant is found. Each list has an entry for each variant.
pub enum Pick {
    /// No two variants are of the same JSON type.
    ByKind(&'static [Kinds]),
    ByTag(&'static Tagged),
    /// By the tag if it is a known one, and otherwise as `Only` among the `branches` of the `Tagged`.
    ByTagOrOnly(&'static Tagged),
    /// The first that matches: `anyOf`, or a `oneOf` whose branches cannot overlap.
    First(&'static [&'static Schema]),
    /// The only one that matches.
    Only(&'static [&'static Schema]),
}

impl Pick {
    /// The schemas that are tried on a value, if the variant is found that way.
    fn branches(&self) -> &'static [&'static Schema] {
        match *self {
            Self::First(branches) | Self::Only(branches) => branches,
            Self::ByTagOrOnly(tagged) => tagged.branches,
            Self::ByKind(_) | Self::ByTag(_) => &[],
        }
    }

    /// Whether `value` has the property of the tag.
    fn is_tagged(&self, value: Node<'_>) -> bool {
        let (Self::ByTag(tagged) | Self::ByTagOrOnly(tagged)) = self else { return false };
        value.get(tagged.property).is_some_and(|tag| tag.kind() != Kinds::NULL)
    }

    pub(crate) fn variant(&self, value: Node<'_>, side: Side) -> Option<usize> {
        let (branches, only) = match *self {
            Self::ByKind(kinds) => return kinds.iter().position(|kinds| kinds.overlaps(value.kind())),
            Self::ByTag(tagged) => return tagged.pick(value),
            Self::ByTagOrOnly(tagged) => match tagged.pick(value) {
                Some(variant) => return Some(variant),
                None => (tagged.branches, true),
            },
            Self::First(branches) => (branches, false),
            Self::Only(branches) => (branches, true),
        };
        let mut strict = Checker::new(side);
        let mut matches = (0..branches.len()).filter(|&index| strict.accepts(branches[index], value));
        let first = matches.next();
        let is_ambiguous = only && first.is_some() && matches.next().is_some();
        // Branches that differ in `format: binary` match the same values, and are told apart by a file or text there.
        if first.is_some_and(|first| is_ambiguous || may_be_unsuited(branches[first], value)) {
            let mut suited = suited_branches(branches, value);
            suited.retain(|&index| strict.accepts(branches[index], value));
            if !strict.has_stopped() && (suited.len() == 1 || !only && !suited.is_empty()) {
                return suited.first().copied();
            }
        }
        match first {
            // A branch that could not be decided may match too, or may be the first to match.
            _ if is_ambiguous || strict.has_stopped() => first.filter(|_| Mode::current().trusted),
            None if Mode::current().tolerant => {
                let mut tolerant = Mode::current().checker(side);
                branches.iter().position(|branch| tolerant.accepts(branch, value))
            }
            first => first,
        }
    }
}

pub fn decode<'de, T: Union, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    read_buffer(deserializer, T::SCHEMA)?.consume(from_buffer).map_err(D::Error::custom)
}

fn from_buffer<T: Union>(buffer: &Buffer) -> Result<T, ValueError> {
    if let Some(variant) = T::PICK.variant(buffer.node(), T::SIDE) {
        return T::read(variant, buffer);
    }
    let (mode, branches) = (Mode::current(), T::PICK.branches());
    if let Some(unrecognized) = T::UNRECOGNIZED
        && mode.skips_rules()
        && T::PICK.is_tagged(buffer.node())
    {
        return buffer.decode().map(unrecognized);
    }
    if T::IS_LENIENT && mode.lenient && !branches.is_empty() {
        let mut value = None;
        let mut read = |variant| T::read(variant, buffer).map(|read| value = Some(read));
        lenient::closest(buffer.node(), branches, T::SIDE, &mut read)?;
        return Ok(value.expect("the branch that was taken has set the value"));
    }
    // Trusted data may break the rules of every branch. It gets the first whose shape it has.
    if mode.trusted
        && let Some(value) = (0..branches.len()).find_map(|variant| T::read(variant, buffer).ok())
    {
        return Ok(value);
    }
    Err(ValueError::custom(violations(buffer.node(), T::SCHEMA, T::SIDE, 1)))
}

#[inline]
pub fn encode<T: Union, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    struct Variant<'a, T>(&'a T);

    impl<T: Union> Serialize for Variant<'_, T> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.0.write(serializer)
        }
    }

    // A variant's value may match another branch too, which the types cannot rule out.
    if matches!(T::PICK, Pick::Only(_) | Pick::ByTagOrOnly(_)) && !T::IS_LENIENT && !is_unchecked() {
        return serialize_checked(&|| Tape::record(&Variant(value)), serializer, T::SCHEMA, T::SIDE);
    }
    value.write(serializer)
}
