//! Reading and writing a struct. Generated code supplies only its list of fields.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, Visitor};
use serde::ser::{SerializeMap, Serializer};

use super::collection::REPEATED;
use super::construct::constant;
use super::extra::Extra;
use super::mode::Mode;
use super::{AsModel, Level, Model, ModelSeed, lenient};
use crate::pattern::{OutOfSteps, Pattern};
use crate::schema::Json;
use crate::tape::{Buffer, Skip, same};

/// A generated struct.
pub trait Object: Model {
    /// The property of each field.
    const NAMES: &'static [&'static str];
    /// For each field, whether its property may be absent.
    const OPTIONAL: &'static [bool];
    const SHAPE: &'static Shape;

    fn read<'de, A: MapAccess<'de>>(reader: Reader<A, Self>) -> Result<Self, A::Error>;
}

/// What a struct does with the properties that are not its fields.
#[derive(Debug)]
pub struct Shape {
    pub unknown: Unknown,
    /// Declared for the other side only, and so dropped.
    pub left_out: &'static [&'static str],
    /// A discriminator with one value, which needs no field.
    pub tag: Option<(&'static str, Json)>,
}

#[derive(Debug)]
pub enum Unknown {
    Drop,
    Refuse,
    Keep,
    KeepMatching(&'static [&'static Pattern]),
}

impl Shape {
    pub const DROP: Self = Self { unknown: Unknown::Drop, left_out: &[], tag: None };
    pub const REFUSE: Self = Self { unknown: Unknown::Refuse, ..Self::DROP };
    pub const KEEP: Self = Self { unknown: Unknown::Keep, ..Self::DROP };

    /// Whether a member that is not a field is the [`TAG`], an [`EXTRA`] or [`DROPPED`], or else why it is refused.
    fn classify(&self, key: &str) -> Result<usize, &'static str> {
        let kept = match self.unknown {
            _ if self.tag.is_some_and(|(tag, _)| same(tag, key)) => return Ok(TAG),
            _ if self.left_out.contains(&key) => false,
            Unknown::Refuse if !Mode::current().tolerant && !Mode::current().skips_rules() => {
                return Err("is not a declared property");
            }
            Unknown::Drop | Unknown::Refuse => false,
            Unknown::Keep => true,
            Unknown::KeepMatching(patterns) => patterns
                .iter()
                .try_fold(false, |found, pattern| Ok(found || pattern.try_match(key)?))
                .map_err(|OutOfSteps| "has a name that takes too many steps to check against a pattern")?,
        };
        Ok(if kept { EXTRA } else { DROPPED })
    }

    pub(super) fn reserves(&self, name: &str) -> bool {
        self.left_out.contains(&name) || self.tag.is_some_and(|(tag, _)| tag == name)
    }
}

#[inline]
pub fn decode<'de, T: Object, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    struct Of<T>(PhantomData<T>);

    impl<'de, T: Object> Visitor<'de> for Of<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        #[inline]
        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
            let _level = Level::enter()?;
            let keys = Keys { expected: 0, extra: None, owner: PhantomData };
            T::read(Reader { map, keys, tagged: false, lack: None })
        }
    }

    deserializer.deserialize_map(Of(PhantomData))
}

/// Hands a struct its members one by one.
#[derive(Debug)]
pub struct Reader<A, O> {
    map: A,
    keys: Keys<O>,
    tagged: bool,
    /// The first field that has no value.
    lack: Option<usize>,
}

#[derive(Debug)]
struct Keys<O> {
    /// Members mostly come in the order declared, so the search starts after the last one found.
    expected: usize,
    /// The name of the extra property that comes next.
    extra: Option<String>,
    owner: PhantomData<O>,
}

/// Up to this many names are compared as constants, one after another.
const FEW: usize = 12;

/// What [`Reader::next_field`] gives for a member that is not a field.
const EXTRA: usize = usize::MAX;
const DROPPED: usize = usize::MAX - 1;
const TAG: usize = usize::MAX - 2;

impl<'de, O: Object> DeserializeSeed<'de> for &mut Keys<O> {
    type Value = usize;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl<O: Object> Visitor<'_> for &mut Keys<O> {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a property name")
    }

    #[inline(always)]
    fn visit_str<E: Error>(self, key: &str) -> Result<usize, E> {
        if let Some(index) =
            if O::NAMES.len() <= FEW { position(O::NAMES, key) } else { search(O::NAMES, key, &mut self.expected) }
        {
            return Ok(index);
        }
        let other = O::SHAPE.classify(key).map_err(E::custom)?;
        if !matches!(O::SHAPE.unknown, Unknown::Drop | Unknown::Refuse) && other == EXTRA {
            self.extra = Some(key.to_owned());
        }
        Ok(other)
    }
}

#[inline(always)]
#[expect(clippy::manual_find, clippy::needless_range_loop, reason = "this form is unrolled over the constant names")]
fn position(names: &[&str], key: &str) -> Option<usize> {
    for index in 0..names.len() {
        if names[index] == key {
            return Some(index);
        }
    }
    None
}

fn search(names: &[&str], key: &str, expected: &mut usize) -> Option<usize> {
    let index = (*expected..names.len()).chain(0..*expected).find(|&index| same(names[index], key))?;
    *expected = index + 1;
    Some(index)
}

impl<'de, A: MapAccess<'de>, O: Object> Reader<A, O> {
    /// The index of the field that comes next, or an index past the fields.
    #[inline]
    pub fn next_field(&mut self) -> Result<Option<usize>, A::Error> {
        self.map.next_key_seed(&mut self.keys)
    }

    #[inline]
    pub fn fill<T: Model>(&mut self, slot: &mut Option<T>) -> Result<(), A::Error> {
        if slot.is_some() {
            return Err(A::Error::custom(REPEATED));
        }
        *slot = Some(self.map.next_value_seed(ModelSeed::default())?);
        Ok(())
    }

    /// Goes on after the `error` of the member at `index`, if it is optional and the reading is lenient.
    #[cold]
    pub fn excuse(&self, index: usize, error: A::Error) -> Result<(), A::Error> {
        if O::OPTIONAL.get(index).copied().unwrap_or(index == EXTRA) { lenient::excuse(error) } else { Err(error) }
    }

    /// Reads a member that is not a field, for a struct that keeps none.
    #[inline]
    pub fn other(&mut self, index: usize) -> Result<(), A::Error> {
        let Some((name, tag)) = O::SHAPE.tag.filter(|_| index == TAG) else {
            return self.map.next_value_seed(Skip);
        };
        if std::mem::replace(&mut self.tagged, true) {
            return Err(A::Error::custom(REPEATED));
        }
        if self.map.next_value_seed(Is(tag))? {
            Ok(())
        } else {
            Err(A::Error::custom(format_args!("{name} must be {tag}")))
        }
    }

    /// Reads a member that is not a field, for a struct that keeps some.
    pub fn other_into<T: Model>(&mut self, index: usize, extra: &mut Extra<O, T>) -> Result<(), A::Error> {
        if index != EXTRA {
            return self.other(index);
        }
        let value = self.map.next_value_seed(ModelSeed::default())?;
        match extra.entries.insert(self.keys.extra.take().unwrap_or_default(), value) {
            Some(_) => Err(A::Error::custom(REPEATED)),
            None => Ok(()),
        }
    }

    #[inline]
    pub fn optional<T>(&mut self, _: usize, _: &mut Option<T>) {}

    #[inline]
    pub fn required<T>(&mut self, index: usize, slot: &mut Option<T>) {
        if slot.is_none() {
            self.lack.get_or_insert(index);
        }
    }

    #[inline]
    pub fn defaulted<T: Model>(&mut self, index: usize, slot: &mut Option<T>, default: &Json) {
        if slot.is_none() {
            *slot = constant(default).ok();
        }
        self.required(index, slot);
    }

    /// A required field whose default stands in for trusted data only.
    #[inline]
    pub fn required_or<T: Model>(&mut self, index: usize, slot: &mut Option<T>, default: &Json) {
        if slot.is_none() && Mode::current().trusted {
            *slot = constant(default).ok();
        }
        self.required(index, slot);
    }

    /// After this has passed, every field that [`slot`] unwraps has a value.
    #[inline]
    pub fn finish(self) -> Result<(), A::Error> {
        match (self.lack, O::SHAPE.tag) {
            (Some(index), _) => Err(A::Error::missing_field(O::NAMES[index])),
            (None, Some((name, _))) if !self.tagged && !Mode::current().trusted => Err(A::Error::missing_field(name)),
            _ => Ok(()),
        }
    }
}

/// Tells whether the next value is a given tag.
struct Is(Json);

impl<'de> DeserializeSeed<'de> for Is {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        match self.0 {
            Json::Text(tag) => super::primitive::read_text(deserializer, |text| Some(text == tag), String::new),
            tag => Ok(Buffer::read(deserializer)?.node().is(&tag)),
        }
    }
}

/// Whether a property may be absent, by the kind of its field.
#[expect(non_upper_case_globals, reason = "they are looked up by the names that `object!` is given")]
pub mod is_optional {
    pub const optional: bool = true;
    pub const defaulted: bool = true;
    pub const required: bool = false;
    pub const required_or: bool = false;
}

/// From what was read to a field's value, by the kind of field.
pub mod slot {
    pub use self::{required as defaulted, required as required_or};

    #[inline]
    pub fn optional<T>(slot: Option<T>) -> Option<T> {
        slot
    }

    #[inline]
    pub fn required<T>(slot: Option<T>) -> T {
        slot.expect("`Reader::finish` refuses a missing field")
    }
}

/// Takes a struct's fields one by one. It holds on to the first error, so that its callers need no `?`.
pub struct Writer<S: Serializer> {
    map: S::SerializeMap,
    result: Result<(), S::Error>,
}

impl<S: Serializer> Writer<S> {
    #[inline]
    pub fn new(serializer: S, shape: &Shape) -> Result<Self, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        if let Some((name, tag)) = &shape.tag {
            map.serialize_entry(name, &tag.as_scalar())?;
        }
        Ok(Self { map, result: Ok(()) })
    }

    #[inline]
    pub fn required<T: Model>(&mut self, name: &str, value: &T) {
        if self.result.is_ok()
            && let Err(error) = self.map.serialize_entry(name, &AsModel(value))
        {
            self.result = Err(error);
        }
    }

    #[inline]
    pub fn required_or<T: Model>(&mut self, name: &str, value: &T, _: &Json) {
        self.required(name, value);
    }

    #[inline]
    pub fn optional<T: Model>(&mut self, name: &str, value: &Option<T>) {
        if let Some(value) = value {
            self.required(name, value);
        }
    }

    #[inline]
    pub fn defaulted<T: Model + PartialEq>(&mut self, name: &str, value: &T, default: &Json) {
        if !(Mode::current().omit_defaults && constant::<T>(default).is_ok_and(|default| default == *value)) {
            self.required(name, value);
        }
    }

    pub fn extra<O, T: Model>(&mut self, extra: &Extra<O, T>) {
        extra.iter().for_each(|(name, value)| self.required(name, value));
    }

    #[inline]
    pub fn finish(self) -> Result<S::Ok, S::Error> {
        self.result?;
        self.map.end()
    }
}
