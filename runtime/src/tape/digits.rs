//! Carrying the digits of a number through serde, whose data model has only integers and floats.
//!
//! | From or to | The digits travel |
//! |---|---|
//! | JSON text that we parse | Beside the parser: [`Tape::push_json_text`] finds them in the text afterwards. |
//! | A deserializer or serializer of serde_json | As a `RawValue` |
//! | serde_json with `arbitrary_precision`, and types made for it | As a map or struct with the key [`NUMBER_TOKEN`] |
//! | Another tape | As that same map or struct |
//! | Any other format | As a float. Writing fails if that would lose a digit. |

use std::any::type_name;
use std::fmt;
use std::iter::{Once, once};
use std::sync::LazyLock;

use serde::de::value::MapDeserializer;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde::ser::{self, SerializeStruct};
use serde::{Serialize, Serializer};
use serde_json::de::StrRead;
use serde_json::value::RawValue;

use super::{Cell, CountCheck, Decimal, Num, Tape, ValueError};

/// The key under which serde_json hands over a number, if any crate in the build turns on `arbitrary_precision`.
pub(super) const NUMBER_TOKEN: &str = "$serde_json::private::Number";
/// The newtype name for which serde_json hands over a value's text, as a map with this one key.
const RAW_VALUE_TOKEN: &str = "$serde_json::private::RawValue";

/// Whether `E` is the error type `Known`, and so whose deserializer or serializer is at work.
#[inline]
pub(super) fn is_error<E, Known>() -> bool {
    type_name::<E>() == type_name::<Known>()
}

/// Whether serde_json was built with `arbitrary_precision`.
pub(super) fn has_arbitrary_precision() -> bool {
    static ON: LazyLock<bool> = LazyLock::new(|| serde_json::from_str::<serde_json::Number>("1e999").is_ok());
    *ON
}

type NumberMap<'a> = MapDeserializer<'a, Once<(&'a str, &'a str)>, ValueError>;

/// `digits` as `arbitrary_precision` would hand them to a visitor.
pub(super) fn number_map(digits: &str) -> NumberMap<'_> {
    MapDeserializer::new(once((NUMBER_TOKEN, digits)))
}

/// Whether `key`, the first of a map that `A` reads, announces a number.
///
/// A sender can write an object with that very key, and it must stay an object. The two differ only in the type that
/// reads them.
#[inline]
pub(crate) fn is_number_key<A>(key: &str) -> bool {
    let reader = type_name::<A>().trim_start_matches("&mut ");
    let reads_objects =
        || (reader.starts_with("serde_json::") || reader.starts_with("specbake::")) && !reader.contains("Number");
    key == NUMBER_TOKEN && (reader == type_name::<NumberMap<'_>>() || has_arbitrary_precision() && !reads_objects())
}

/// Writes a number with these very digits.
pub(super) fn serialize<S: Serializer>(digits: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if is_error::<S::Error, ValueError>() {
        let mut number = serializer.serialize_struct(NUMBER_TOKEN, 1)?;
        number.serialize_field(NUMBER_TOKEN, digits)?;
        return number.end();
    }
    match serde_json::from_str::<&RawValue>(digits) {
        Ok(raw) if is_error::<S::Error, serde_json::Error>() => raw.serialize(serializer),
        _ if Decimal::fits_float(digits) => serializer.serialize_f64(Num::nearest(digits).as_f64()),
        _ => Err(ser::Error::custom("has more digits than this format can write")),
    }
}

/// Runs `read` on all of `text`. serde_json's fixed limit on nesting is off, since ours is adjustable.
#[inline]
pub(crate) fn parse_json<'a, T>(
    text: &'a str,
    read: impl FnOnce(&mut serde_json::Deserializer<StrRead<'a>>) -> serde_json::Result<T>,
) -> serde_json::Result<T> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    deserializer.disable_recursion_limit();
    let value = read(&mut deserializer)?;
    deserializer.end().map(|()| value)
}

impl Tape {
    /// Adds JSON text, with the digits of its numbers.
    ///
    /// serde_json has rounded them to floats. But the third number on the tape is the third in the text, so a second
    /// look at the text restores them.
    pub(crate) fn push_json_text(&mut self, text: &str, counts: Option<CountCheck<'_>>) -> serde_json::Result<()> {
        let start = self.cells.len();
        parse_json(text, |json| self.push_within(json, counts))?;
        let added = &mut self.cells[start..];
        if added.iter().any(|cell| matches!(cell, Cell::Float(_))) {
            let is_number = |cell: &&mut Cell| matches!(cell, Cell::Signed(_) | Cell::Unsigned(_) | Cell::Float(_));
            for (cell, digits) in added.iter_mut().filter(is_number).zip(numbers(text)) {
                if let Cell::Float(_) = cell {
                    *cell = Cell::Decimal { start: self.text.len(), end: self.text.len() + digits.len() };
                    self.text.push_str(digits);
                }
            }
        }
        Ok(())
    }

    /// As [`Tape::push_within`], but it asks serde_json for the value's text, to keep the digits of its numbers.
    pub(crate) fn push_exactly<'de, D: Deserializer<'de>>(
        &mut self,
        deserializer: D,
        counts: Option<CountCheck<'_>>,
    ) -> Result<(), D::Error> {
        if !is_error::<D::Error, serde_json::Error>() || has_arbitrary_precision() {
            return self.push_within(deserializer, counts);
        }
        deserializer.deserialize_newtype_struct(RAW_VALUE_TOKEN, RawText { tape: self, counts })
    }
}

/// The numbers of well-formed JSON, in order.
fn numbers(json: &str) -> impl Iterator<Item = &str> {
    let (bytes, mut at, mut in_string) = (json.as_bytes(), 0, false);
    std::iter::from_fn(move || {
        loop {
            match *bytes.get(at)? {
                b'"' => in_string = !in_string,
                b'\\' => at += 1,
                b'-' | b'0'..=b'9' if !in_string => break,
                _ => {}
            }
            at += 1;
        }
        let start = at;
        at += bytes[at..]
            .iter()
            .take_while(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'.' | b'e' | b'E'))
            .count();
        Some(&json[start..at])
    })
}

/// Adds the value that a deserializer hands over for [`RAW_VALUE_TOKEN`].
struct RawText<'a, 'c> {
    tape: &'a mut Tape,
    counts: Option<CountCheck<'c>>,
}

impl<'de> Visitor<'de> for RawText<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut raw: A) -> Result<(), A::Error> {
        let (IgnoredAny, text) = raw.next_entry::<_, String>()?.ok_or_else(|| de::Error::custom("has no value"))?;
        self.tape.push_json_text(&text, self.counts).map_err(de::Error::custom)
    }

    /// serde has buffered the value, for `flatten` or `untagged`, so its text is gone.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.tape.push_within(deserializer, self.counts)
    }
}
