//! Reading an object into the slots of a struct.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

use super::slots::{Progress, Slots};
use super::{Member, Object};
use crate::model::Level;
use crate::model::collection::REPEATED;
use crate::model::mode::Mode;
use crate::model::primitive::read_text;
use crate::pattern::Budget;
use crate::schema::Json;
use crate::tape::{Buffer, Skip, same};

/// The slots of `O`. Each has a value, unless its field is optional.
#[inline]
pub fn read<'de, O: Object, S: Slots, D: Deserializer<'de>>(deserializer: D) -> Result<S, D::Error> {
    let _budget = Budget::share();
    deserializer.deserialize_map(Members::<O, S>(PhantomData))
}

struct Members<O, S>(PhantomData<(O, S)>);

impl<'de, O: Object, S: Slots> Visitor<'de> for Members<O, S> {
    type Value = S;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<S, A::Error> {
        let _level = Level::enter()?;
        let mut keys = Keys::<O> { expected: 0, undeclared: String::new(), owner: PhantomData };
        let (mut slots, mut has_tag) = (S::empty(), false);
        while let Some(member) = map.next_key_seed(&mut keys)? {
            match (member, &O::SHAPE.tag) {
                (Member::Slot(index), _) => slots.fill(index, &mut keys.undeclared, &mut map)?,
                (Member::Tag, Some(tag)) => read_tag(tag, &mut has_tag, &mut map)?,
                _ => map.next_value_seed(Skip)?,
            }
        }

        let mut progress = Progress { index: 0, defaults: O::SHAPE.defaults.iter(), first_missing: None };
        slots.complete(&mut progress);
        match (progress.first_missing, &O::SHAPE.tag) {
            (Some(index), _) => Err(A::Error::missing_field(O::SHAPE.names[index])),
            (None, Some((name, _))) if !has_tag && !Mode::current().trusted => Err(A::Error::missing_field(name)),
            _ => Ok(slots),
        }
    }
}

/// Reads the keys of an object. It is generic over the struct so that the names are constants to the optimiser.
struct Keys<O> {
    /// Members mostly come in the order declared, so the search starts after the last one found.
    expected: usize,
    /// The last key, if it is that of an undeclared property which is kept.
    undeclared: String,
    owner: PhantomData<O>,
}

/// Up to this many names are compared as constants, one after another.
const FEW: usize = 12;

impl<'de, O: Object> DeserializeSeed<'de> for &mut Keys<O> {
    type Value = Member;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Member, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl<O: Object> Visitor<'_> for &mut Keys<O> {
    type Value = Member;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a property name")
    }

    #[inline(always)]
    fn visit_str<E: Error>(self, key: &str) -> Result<Member, E> {
        let names = O::SHAPE.names;
        let found = if names.len() <= FEW { position(names, key) } else { search(names, key, &mut self.expected) };
        match found {
            Some(index) => Ok(Member::Slot(index)),
            None => other(O::SHAPE, key, &mut self.undeclared),
        }
    }
}

/// What becomes of a member that is not a field. If it is kept, its key goes into `undeclared`.
fn other<E: Error>(shape: &super::Shape, key: &str, undeclared: &mut String) -> Result<Member, E> {
    let member = shape.classify(key).map_err(E::custom)?;
    if matches!(member, Member::Slot(_)) {
        key.clone_into(undeclared);
    }
    Ok(member)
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

#[inline]
fn read_tag<'de, A: MapAccess<'de>>(
    (name, tag): &(&str, Json),
    has_tag: &mut bool,
    map: &mut A,
) -> Result<(), A::Error> {
    if std::mem::replace(has_tag, true) {
        return Err(A::Error::custom(REPEATED));
    }
    if map.next_value_seed(Is(*tag))? { Ok(()) } else { Err(A::Error::custom(format_args!("{name} must be {tag}"))) }
}

/// Tells whether the next value is a given tag.
struct Is(Json);

impl<'de> DeserializeSeed<'de> for Is {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        match self.0 {
            Json::Text(tag) => read_text(deserializer, |text| Some(text == tag), String::new),
            tag => Ok(Buffer::read(deserializer)?.node().is(&tag)),
        }
    }
}
