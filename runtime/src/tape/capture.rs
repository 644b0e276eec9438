//! From any deserializer onto a tape.

use std::any::type_name;
use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::digits::{NUMBER_TOKEN, is_number_key};
use super::{Kinds, Level, Node, Num, Scalar, Skip, Step, Tape};

/// The newtype name with which [`Buffer::read`] asks a tape to share itself.
pub(super) const BUFFER_TOKEN: &str = "$specbake::Buffer";

thread_local! {
    /// A visitor cannot be handed anything but data, so a shared tape goes through here.
    pub(super) static SHARED: Cell<Option<Buffer>> = const { Cell::new(None) };
    /// The last small tape, so that a list of unions does not allocate one for each item.
    static SPARE: Cell<Option<Rc<Tape>>> = const { Cell::new(None) };
}

/// A tape with room for more cells or bytes than this is not kept.
const MAX_SPARE: usize = 4096;

/// An array or object is put to a [`CountCheck`] each time that it has grown by this many entries.
/// A shorter one is read to its end, so that its refusal can list every violation.
pub(crate) const LONG_LIST: usize = 1024;

/// Decides whether a long array or object may be read on. It is given the way to it, its kind, and its count so far.
pub(crate) type CountCheck<'a> = &'a dyn Fn(&[Step<'_>], Kinds, usize) -> Result<(), String>;

/// A value that can be looked at, and then decoded.
#[derive(Debug, Clone)]
pub struct Buffer {
    pub(super) tape: Rc<Tape>,
    pub(super) index: usize,
}

impl From<Tape> for Buffer {
    fn from(tape: Tape) -> Self {
        Self { tape: Rc::new(tape), index: 0 }
    }
}

impl Buffer {
    /// Buffers the next value. One that is on a tape already is not copied, so nesting costs nothing.
    pub fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::read_with(deserializer, |tape, deserializer| tape.push_deserialized(deserializer))
    }

    /// As [`Buffer::read`], where `push` adds a value that is not on a tape yet.
    #[inline]
    pub(crate) fn read_with<'de, D: Deserializer<'de>>(
        deserializer: D,
        push: impl FnOnce(&mut Tape, D) -> Result<(), D::Error>,
    ) -> Result<Self, D::Error> {
        if type_name::<D>() == type_name::<super::replay::Replay<'_>>() {
            deserializer.deserialize_newtype_struct(BUFFER_TOKEN, Skip)?;
            return SHARED.take().ok_or_else(|| D::Error::custom("the buffered value is gone"));
        }
        let mut tape = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
        if let Some(own) = Rc::get_mut(&mut tape) {
            push(own, deserializer)?;
        }
        Ok(Self { tape, index: 0 })
    }

    /// Lends the value to `look`, and then keeps its tape for the next value.
    #[inline]
    pub(crate) fn consume<R>(mut self, look: impl FnOnce(&Self) -> R) -> R {
        let result = look(&self);
        let is_small = |tape: &&mut Tape| tape.cells.capacity().max(tape.text.capacity()) <= MAX_SPARE;
        if let Some(tape) = Rc::get_mut(&mut self.tape).filter(is_small) {
            tape.cells.clear();
            tape.text.clear();
            tape.files.clear();
            tape.memo.take();
            // A thread that is ending has no more use for it.
            SPARE.try_with(|spare| spare.set(Some(self.tape))).ok();
        }
        result
    }

    pub fn node(&self) -> Node<'_> {
        Node { tape: &self.tape, index: self.index }
    }
}

impl Tape {
    pub fn capture<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut tape = Self::new();
        tape.push_deserialized(deserializer)?;
        Ok(tape)
    }

    pub fn push_deserialized<'de, D: Deserializer<'de>>(&mut self, deserializer: D) -> Result<(), D::Error> {
        self.push_within(deserializer, None)
    }

    /// As [`Tape::push_deserialized`], but it stops at a list that `counts` refuses.
    pub(crate) fn push_within<'de, D: Deserializer<'de>>(
        &mut self,
        deserializer: D,
        counts: Option<CountCheck<'_>>,
    ) -> Result<(), D::Error> {
        deserializer.deserialize_any(Capture { tape: self, place: &Place::Root(counts) })
    }
}

/// Whether `V` is the visitor that fills a tape, which wants a number's digits.
#[inline]
pub(super) fn is_capture<V>() -> bool {
    type_name::<V>() == type_name::<Capture<'_>>()
}

/// Where in the value the capture is.
enum Place<'a> {
    Root(Option<CountCheck<'a>>),
    Item { array: &'a Place<'a>, position: usize },
    Member { object: &'a Place<'a>, key_cell: usize },
}

/// Adds the next value to a tape.
struct Capture<'a> {
    tape: &'a mut Tape,
    place: &'a Place<'a>,
}

impl Capture<'_> {
    #[inline]
    fn scalar<E>(self, scalar: Scalar<'_>) -> Result<(), E> {
        self.tape.push(scalar);
        Ok(())
    }

    fn number<E: Error>(self, text: &str) -> Result<(), E> {
        self.scalar(Scalar::number(text).ok_or_else(|| E::custom("a number is out of range"))?)
    }

    /// Puts the array or object at hand to the [`CountCheck`], if there is one.
    #[cold]
    fn check_count(&self, kind: Kinds, count: usize) -> Result<(), String> {
        let (mut steps, mut place) = (Vec::new(), self.place);
        loop {
            place = match *place {
                Place::Root(counts) => {
                    steps.reverse();
                    return counts.map_or(Ok(()), |check| check(&steps, kind, count));
                }
                Place::Item { array, position } => {
                    steps.push(Step::Index(position));
                    array
                }
                Place::Member { object, key_cell } => {
                    steps.push(Step::Key(Node { tape: self.tape, index: key_cell }.as_text().unwrap_or_default()));
                    object
                }
            };
        }
    }
}

impl<'de> DeserializeSeed<'de> for Capture<'_> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Capture<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.scalar(Scalar::Null)
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        self.scalar(Scalar::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_bool<E: Error>(self, flag: bool) -> Result<(), E> {
        self.scalar(Scalar::Bool(flag))
    }

    fn visit_i64<E: Error>(self, integer: i64) -> Result<(), E> {
        self.scalar(Scalar::Number(Num::Int(integer.into())))
    }

    fn visit_u64<E: Error>(self, integer: u64) -> Result<(), E> {
        self.scalar(Scalar::Number(Num::Int(integer.into())))
    }

    fn visit_i128<E: Error>(self, integer: i128) -> Result<(), E> {
        self.number(&integer.to_string())
    }

    fn visit_u128<E: Error>(self, integer: u128) -> Result<(), E> {
        self.number(&integer.to_string())
    }

    fn visit_f32<E: Error>(self, float: f32) -> Result<(), E> {
        self.visit_f64(Num::widen(float))
    }

    fn visit_f64<E: Error>(self, float: f64) -> Result<(), E> {
        self.scalar(Scalar::Number(Num::finite(float).map_err(E::custom)?))
    }

    #[inline]
    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.scalar(Scalar::Text(text))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let _level = Level::enter()?;
        let array = self.tape.open_array();
        let mut count = 0;
        loop {
            let place = &Place::Item { array: self.place, position: count };
            if items.next_element_seed(Capture { tape: self.tape, place })?.is_none() {
                break;
            }
            count += 1;
            if count % LONG_LIST == 0 {
                self.check_count(Kinds::ARRAY, count).map_err(A::Error::custom)?;
            }
        }
        self.tape.close(array);
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let _level = Level::enter()?;
        let object = self.tape.open_object();
        let mut count = 0;
        while let Some(is_token) = members.next_key_seed(Key(self.tape))? {
            if is_token && count == 0 && is_number_key::<A>(NUMBER_TOKEN) {
                self.tape.cells.truncate(object.0);
                return self.number(&members.next_value::<String>()?);
            }
            let place = &Place::Member { object: self.place, key_cell: self.tape.cells.len() - 1 };
            members.next_value_seed(Capture { tape: self.tape, place })?;
            count += 1;
            if count % LONG_LIST == 0 {
                self.check_count(Kinds::OBJECT, count).map_err(A::Error::custom)?;
            }
        }
        self.tape.close(object);
        Ok(())
    }
}

/// Captures a key, and tells whether it is [`NUMBER_TOKEN`].
struct Key<'a>(&'a mut Tape);

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = bool;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a property name")
    }

    #[inline]
    fn visit_str<E: Error>(self, key: &str) -> Result<bool, E> {
        self.0.push_text(key);
        Ok(key == NUMBER_TOKEN)
    }
}
