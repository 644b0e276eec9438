//! From any deserializer onto a tape.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::{Node, Scalar, Tape};
use crate::model::Level;
use crate::schema::Num;

/// The newtype name with which [`Buffer::read`] asks a tape to share itself.
pub(super) const BUFFER_TOKEN: &str = "$specbake::Buffer";
/// The key under which `serde_json` hands over a number if any crate turns on `arbitrary_precision`.
pub(crate) const NUMBER_TOKEN: &str = "$serde_json::private::Number";

thread_local! {
    /// A visitor cannot be handed anything but data, so a shared tape goes through here.
    pub(super) static SHARED: Cell<Option<Buffer>> = const { Cell::new(None) };
    /// The last small tape, so that a list of unions does not allocate one for each item.
    static SPARE: Cell<Option<Rc<Tape>>> = const { Cell::new(None) };
}

/// A tape with room for more cells or bytes than this is not kept.
const MAX_SPARE: usize = 4096;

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
        if std::any::type_name::<D>() == std::any::type_name::<super::replay::Replay<'_>>() {
            deserializer.deserialize_newtype_struct(BUFFER_TOKEN, Skip)?;
            return SHARED.take().ok_or_else(|| D::Error::custom("the buffered value is gone"));
        }
        let mut tape = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
        if let Some(own) = Rc::get_mut(&mut tape) {
            own.push_deserialized(deserializer)?;
        }
        Ok(Self { tape, index: 0 })
    }

    /// As [`Buffer::read`], for a value that only `look` needs.
    #[inline]
    pub(crate) fn with<'de, D: Deserializer<'de>, T, E: fmt::Display>(
        deserializer: D,
        look: impl FnOnce(&Self) -> Result<T, E>,
    ) -> Result<T, D::Error> {
        let mut buffer = Self::read(deserializer)?;
        let result = look(&buffer);
        let is_small = |tape: &&mut Tape| tape.cells.capacity().max(tape.text.capacity()) <= MAX_SPARE;
        if let Some(tape) = Rc::get_mut(&mut buffer.tape).filter(is_small) {
            tape.cells.clear();
            tape.text.clear();
            tape.files.clear();
            tape.memo.take();
            // A thread that is ending has no more use for it.
            SPARE.try_with(|spare| spare.set(Some(buffer.tape))).ok();
        }
        result.map_err(D::Error::custom)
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
        deserializer.deserialize_any(Capture(self))
    }
}

/// Reads the value after [`NUMBER_TOKEN`].
#[cold]
pub(crate) fn arbitrary_number<'de, A: MapAccess<'de>>(map: &mut A) -> Result<Num, A::Error> {
    Num::parse(&map.next_value::<String>()?).ok_or_else(|| A::Error::custom("a number is out of range"))
}

struct Capture<'a>(&'a mut Tape);

impl Capture<'_> {
    #[inline]
    fn scalar<E>(self, scalar: Scalar<'_>) -> Result<(), E> {
        self.0.push(scalar);
        Ok(())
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

    fn visit_i64<E: Error>(self, whole: i64) -> Result<(), E> {
        self.scalar(Scalar::Number(Num::Int(whole.into())))
    }

    fn visit_u64<E: Error>(self, whole: u64) -> Result<(), E> {
        self.scalar(Scalar::Number(Num::Int(whole.into())))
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
        let array = self.0.open_array();
        while items.next_element_seed(Capture(self.0))?.is_some() {}
        self.0.close(array);
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let _level = Level::enter()?;
        let object = self.0.open_object();
        while let Some(is_number) = members.next_key_seed(Key(self.0))? {
            if is_number && self.0.cells.len() == object.0 + 2 {
                self.0.cells.truncate(object.0);
                return self.scalar(Scalar::Number(arbitrary_number(&mut members)?));
            }
            members.next_value_seed(Capture(self.0))?;
        }
        self.0.close(object);
        Ok(())
    }
}

/// Captures a key, and tells whether it stands for a number.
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
        Ok(key == NUMBER_TOKEN && Num::arrives_as_map())
    }
}

/// Passes over a value. Unlike `IgnoredAny`, it minds the nesting limit and bad UTF-8.
#[derive(Clone, Copy)]
pub(crate) struct Skip;

impl<'de> DeserializeSeed<'de> for Skip {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! skip {
    ($($method:ident($($value:ty)?))*) => {$(
        fn $method<E: Error>(self $(, _: $value)?) -> Result<(), E> {
            Ok(())
        }
    )*};
}

impl<'de> Visitor<'de> for Skip {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    skip! {
        visit_unit() visit_none() visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128)
        visit_f64(f64) visit_str(&str) visit_bytes(&[u8])
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let _level = Level::enter()?;
        while items.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let _level = Level::enter()?;
        while members.next_entry_seed(self, self)?.is_some() {}
        Ok(())
    }
}
