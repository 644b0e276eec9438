//! The places into which a struct's fields are read: one slot for each field, in a tuple.

use serde::de::{Error, MapAccess};

use crate::model::collection::REPEATED;
use crate::model::construct::constant;
use crate::model::extra::Extra;
use crate::model::mode::Mode;
use crate::model::{Model, ModelSeed, lenient};
use crate::schema::Json;

/// One slot, or a tuple of up to 12 `Slots`. A larger struct has a tuple of tuples.
pub trait Slots {
    /// The number of single slots.
    const COUNT: usize;

    fn empty() -> Self;

    /// Reads the next value of `map` into the slot at `index`. `name` is its key, if that is not a field's.
    fn fill<'de, A: MapAccess<'de>>(&mut self, index: usize, name: &mut String, map: &mut A) -> Result<(), A::Error>;

    /// Puts defaults into the slots that are still empty, and notes the first required one that stays so.
    fn complete(&mut self, progress: &mut Progress);
}

/// How far [`Slots::complete`] has come.
#[derive(Debug)]
pub struct Progress {
    /// The index of the next slot.
    pub(super) index: usize,
    /// The defaults of the slots that are yet to come and have one.
    pub(super) defaults: std::slice::Iter<'static, Json>,
    pub(super) first_missing: Option<usize>,
}

impl Progress {
    #[inline]
    fn step(&mut self, is_missing: bool) {
        if is_missing {
            self.first_missing.get_or_insert(self.index);
        }
        self.index += 1;
    }

    /// Takes the next default, and puts it into `slot` if that is empty and `applies` says so.
    #[inline]
    fn step_with_default<T: Model>(&mut self, slot: &mut Option<T>, applies: impl FnOnce() -> bool) {
        if let (Some(default), None) = (self.defaults.next(), &slot)
            && applies()
        {
            *slot = constant(default).ok();
        }
        self.step(slot.is_none());
    }
}

#[inline]
fn read<'de, T: Model, A: MapAccess<'de>>(slot: &mut Option<T>, map: &mut A) -> Result<(), A::Error> {
    if slot.is_some() {
        return Err(A::Error::custom(REPEATED));
    }
    *slot = Some(map.next_value_seed(ModelSeed::default())?);
    Ok(())
}

/// As [`read`], but a lenient reading leaves the slot empty if the value cannot be decoded.
#[inline]
fn read_optional<'de, T: Model, A: MapAccess<'de>>(slot: &mut Option<T>, map: &mut A) -> Result<(), A::Error> {
    match read(slot, map) {
        Ok(()) => Ok(()),
        Err(error) => lenient::excuse(error),
    }
}

macro_rules! slots {
    ($($(#[$docs:meta])* $slot:ident: $read:ident, |$value:pat_param, $progress:ident| $complete:expr;)*) => {$(
        $(#[$docs])*
        #[derive(Debug)]
        pub struct $slot<T>(Option<T>);

        impl<T: Model> Slots for $slot<T> {
            const COUNT: usize = 1;

            #[inline]
            fn empty() -> Self {
                Self(None)
            }

            #[inline]
            fn fill<'de, A: MapAccess<'de>>(&mut self, _: usize, _: &mut String, map: &mut A) -> Result<(), A::Error> {
                $read(&mut self.0, map)
            }

            #[inline]
            fn complete(&mut self, $progress: &mut Progress) {
                let $value = &mut self.0;
                $complete
            }
        }
    )*};
}

slots! {
    /// A field of the type `T`, whose property must be present.
    Required: read, |value, progress| progress.step(value.is_none());
    /// A field of the type `Option<T>`, which is `None` if the property is absent.
    Optional: read_optional, |_, progress| progress.step(false);
    /// A field of the type `T`, which has its default if the property is absent.
    Defaulted: read_optional, |value, progress| progress.step_with_default(value, || true);
    /// As [`Required`], but in trusted data an absent property gets its default.
    RequiredOr: read, |value, progress| progress.step_with_default(value, || Mode::current().trusted);
}

/// The value of a field, from its slot. Each function has the name that `object!` is given for that kind of field.
pub mod take {
    use super::{Defaulted, Optional, Required, RequiredOr};

    const COMPLETED: &str = "an object that lacks a field is refused";

    #[inline]
    pub fn required<T>(slot: Required<T>) -> T {
        slot.0.expect(COMPLETED)
    }

    #[inline]
    pub fn optional<T>(slot: Optional<T>) -> Option<T> {
        slot.0
    }

    #[inline]
    pub fn defaulted<T>(slot: Defaulted<T>) -> T {
        slot.0.expect(COMPLETED)
    }

    #[inline]
    pub fn required_or<T>(slot: RequiredOr<T>) -> T {
        slot.0.expect(COMPLETED)
    }
}

/// The last slot of a struct that keeps undeclared properties.
impl<O, T: Model> Slots for Extra<O, T> {
    const COUNT: usize = 1;

    fn empty() -> Self {
        Self::new()
    }

    fn fill<'de, A: MapAccess<'de>>(&mut self, _: usize, name: &mut String, map: &mut A) -> Result<(), A::Error> {
        let read = map.next_value_seed(ModelSeed::default());
        match read.map(|value| self.entries.insert(std::mem::take(name), value)) {
            Ok(None) => Ok(()),
            Ok(Some(_)) => lenient::excuse(A::Error::custom(REPEATED)),
            Err(error) => lenient::excuse(error),
        }
    }

    fn complete(&mut self, _: &mut Progress) {}
}

macro_rules! tuples {
    ($(($($part:ident $position:tt),*))*) => {$(
        #[allow(unused, clippy::unused_unit, reason = "the first and last turns of a repetition need less")]
        impl<$($part: Slots),*> Slots for ($($part,)*) {
            const COUNT: usize = 0 $(+ $part::COUNT)*;

            #[inline]
            fn empty() -> Self {
                ($($part::empty(),)*)
            }

            // Where each part is one slot, the optimiser makes this a jump on the index.
            #[inline]
            fn fill<'de, M: MapAccess<'de>>(&mut self, mut index: usize, name: &mut String, map: &mut M) -> Result<(), M::Error> {
                $(
                    if index < $part::COUNT {
                        return self.$position.fill(index, name, map);
                    }
                    index -= $part::COUNT;
                )*
                unreachable!("a struct has a slot for each of its names")
            }

            #[inline]
            fn complete(&mut self, progress: &mut Progress) {
                $(self.$position.complete(progress);)*
            }
        }
    )*};
}

tuples! {
    ()
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10, L 11)
}
