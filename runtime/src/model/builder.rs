//! The builders of `Builder::builders(true)`: for a model, an `Input`, a row to insert, and the model of a row.
//!
//! A builder holds a [`Slot`] for each field. A setter checks its value at once and keeps the result, and
//! `build` gathers the errors of all slots.
//!
//! # How a missing field fails to compile
//!
//! The builder's type parameter is its *state*: a balanced tree of pairs, with a leaf for each required field.
//! A leaf starts as a marker type that is named after the field, and its setter replaces it with [`Given`]:
//!
//! ```text
//! Book::builder()    BookBuilder<(required::id, (required::isbn, required::title))>
//!     .isbn("..")    BookBuilder<(required::id, (Given,          required::title))>    path [1 0]
//!     .id(7)         BookBuilder<(Given,        (Given,          required::title))>    path [0]
//!     .build()       error: the required field `title` is not set
//! ```
//!
//! `build` asks for a state that is [`Complete`], which no marker is. A type parameter for each field would do the
//! same, but every setter would then list all of them. A path into a tree is short even for hundreds of fields.

use std::marker::PhantomData;

use super::Model;
use super::checked::{Checked, Rule};
use super::construct::constant;
use super::foreign::Via;
use crate::schema::{Invalid, Json, Violation};

/// The leaf of a required field that has been set.
#[derive(Debug)]
pub enum Given {}

/// A state in which every required field is set.
#[diagnostic::on_unimplemented(
    message = "the required field `{Self}` is not set",
    label = "call its setter before `build`"
)]
pub trait Complete {}

impl Complete for Given {}
impl<A: Complete, B: Complete> Complete for (A, B) {}

/// A path that goes to the left (0) or right (1) of a pair, and on from there by `Rest`. It ends with `()`.
#[derive(Debug)]
pub struct Step<const SIDE: u8, Rest>(PhantomData<Rest>);

/// Replaces the leaf at `Path` with [`Given`].
pub trait Fill<Path> {
    type Filled;
}

impl<Leaf> Fill<()> for Leaf {
    type Filled = Given;
}

impl<A: Fill<Rest>, B, Rest> Fill<Step<0, Rest>> for (A, B) {
    type Filled = (A::Filled, B);
}

impl<A, B: Fill<Rest>, Rest> Fill<Step<1, Rest>> for (A, B) {
    type Filled = (A, B::Filled);
}

/// A model that fills some columns of the `ActiveModel` `Row`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not convert to a row of this table",
    note = "list its schema under the table's `convertFrom`"
)]
pub trait Fills<Row>: TryInto<Row, Error = Invalid> {
    /// The builder's state, in which those columns are given.
    type State;
}

/// What a builder has for one field: nothing, a value, or the rules that the value broke.
#[derive(Debug)]
pub struct Slot<T>(Option<Result<T, Invalid>>);

impl<T> Slot<T> {
    pub const EMPTY: Self = Self(None);

    /// For a field that has no rules of its own to check.
    #[inline]
    pub fn plain(value: impl Into<T>) -> Self {
        Self(Some(Ok(value.into())))
    }

    #[inline]
    pub fn invalid(&self) -> Option<&Invalid> {
        self.0.as_ref()?.as_ref().err()
    }

    /// The value, once [`gather`] has found no error.
    #[inline]
    pub fn optional(self) -> Option<T> {
        self.0?.ok()
    }

    /// As [`Slot::optional`], where the state or a default guarantees a value.
    #[inline]
    pub fn required(self) -> T {
        self.optional().expect("a complete builder has every required field")
    }
}

impl<R: Rule> Slot<Checked<R>> {
    /// For a field whose own rules are all there is to check.
    #[inline]
    pub fn check(plain: impl Into<R::Plain>) -> Self {
        Self(Some(Checked::new(plain.into())))
    }
}

impl<T: Model> Slot<T> {
    /// For a field with rules further in, as a list of checked strings has.
    pub fn convert(plain: impl Model) -> Self {
        Self(Some(convert(&plain)))
    }

    /// For a field that holds a type of the user's. The value is kept as it is, and a copy is checked.
    pub fn foreign(field: T::Field) -> Self
    where
        T: Via,
    {
        let value = T::from_field(&field);
        Self(Some(convert::<T, T>(&value).map(|_| value)))
    }

    #[inline]
    pub fn or_default(self, default: &Json) -> Self {
        Self(self.0.or_else(|| Some(constant(default).map_err(|error| Invalid::whole("default", error)))))
    }
}

fn convert<P: Model, T: Model>(plain: &P) -> Result<T, Invalid> {
    use super::mode::Mode;
    let written = Mode { deferred: true, ..Mode::current() }.during(|| crate::tape::Tape::encode(plain));
    super::entry::Reading::default().tape(written.map_err(|error| Invalid::whole("type", error))?)
}

/// Joins the errors of a builder's slots. Each comes with the JSON pointer of its field.
#[inline]
pub fn gather(slots: &[(&str, Option<&Invalid>)]) -> Result<(), Invalid> {
    let mut violations = Vec::new();
    for (field, invalid) in slots {
        for violation in invalid.iter().flat_map(|invalid| invalid.violations()) {
            violations.push(Violation { pointer: format!("{field}{}", violation.pointer), ..violation.clone() });
        }
    }
    Invalid::unless_empty(violations)
}

/// Declares a builder, with its setters and `build`.
///
/// ```text
/// builder!(
///     NoteBuilder "Its doc comment.",
///     [
///         0 title(impl Into<String>) check(NoteTitle) "/title" required[0],
///         1 pinned(bool) plain(bool) "/pinned" defaulted(maybe_pinned, Json::Bool(false))
///     ],
///     Result<Note, Invalid>,
///     Ok(Note { title, pinned })
/// );
/// ```
///
/// A row has the position of the slot, the setter with its parameter, the function of [`Slot`] that takes the
/// value with the slot's type, the field's pointer, and one of these:
///
/// | Presence | Setter | In the last argument, the field's name is |
/// |---|---|---|
/// | `required[path]` | Fills that leaf of the state | The value |
/// | `tracked[path]` | The same, but the builder may have started with the leaf given | An `Option` |
/// | `optional(maybe_name)` | Has a twin that takes an `Option` | An `Option` |
/// | `defaulted(maybe_name, default)` | The same | The value |
///
/// `NoteBuilder(name: Type)` makes the builder start from a value, which `__start` takes and the last argument can
/// use. A further argument converts `Invalid` to the error type.
#[doc(hidden)]
#[macro_export]
macro_rules! __builder {
    (
        $builder:ident $(($base:ident: $base_type:ty))? $doc:literal,
        [$($index:tt $name:ident($parameter:ty) $take:ident($slot:ty) $pointer:literal $presence:ident $detail:tt),*],
        $result:ty,
        $finish:expr
        $(, $to_error:expr)?
    ) => {
        #[doc = $doc]
        ///
        /// `State` records which required fields are set. Leave it to inference.
        #[must_use = "a builder does nothing until `build` is called"]
        pub struct $builder<State>(
            ($($crate::__private::builder::Slot<$slot>,)*),
            ($($base_type,)?),
            ::core::marker::PhantomData<fn() -> State>,
        );

        impl<State> $builder<State> {
            #[inline]
            fn __start($($base: $base_type)?) -> Self {
                let slots = ($($crate::__private::builder::Slot::<$slot>::EMPTY,)*);
                Self(slots, ($($base,)?), ::core::marker::PhantomData)
            }

            $($crate::__builder!(@setter $builder $index $name $take($parameter) $presence $detail);)*

            /// Finishes. It compiles only once every required field is set.
            ///
            /// # Errors
            ///
            /// With every rule that the values break.
            pub fn build(self) -> $result
            where
                State: $crate::__private::builder::Complete,
            {
                let (($($name,)*), ($($base,)?)) = (self.0, self.1);
                $($crate::__builder!(@default $name $presence $detail);)*
                $crate::__private::builder::gather(&[$(($pointer, $name.invalid())),*])$(.map_err($to_error))??;
                $(let $name = $crate::__builder!(@value $name $presence);)*
                $finish
            }
        }
    };

    (@setter $builder:ident $index:tt $name:ident $take:ident($parameter:ty) $presence:ident [$($side:literal)*]) => {
        #[doc = ::core::concat!("Sets `", ::core::stringify!($name), "`, which is required.")]
        #[inline]
        pub fn $name(mut self, value: $parameter) -> $builder<State::Filled>
        where
            State: $crate::__private::builder::Fill<$crate::__builder!(@path $($side)*)>,
        {
            self.0.$index = $crate::__private::builder::Slot::$take(value);
            $builder(self.0, self.1, ::core::marker::PhantomData)
        }
    };
    (@setter $builder:ident $index:tt $name:ident $take:ident($parameter:ty) $presence:ident ($maybe:ident $($default:tt)*)) => {
        #[doc = ::core::concat!("Sets `", ::core::stringify!($name), "`.")]
        #[inline]
        pub fn $name(mut self, value: $parameter) -> Self {
            self.0.$index = $crate::__private::builder::Slot::$take(value);
            self
        }

        #[doc = ::core::concat!("Sets `", ::core::stringify!($name), "` if there is a value.")]
        #[inline]
        pub fn $maybe(self, value: ::core::option::Option<$parameter>) -> Self {
            match value {
                ::core::option::Option::Some(value) => self.$name(value),
                ::core::option::Option::None => self,
            }
        }
    };

    (@path) => { () };
    (@path $side:literal $($rest:literal)*) => {
        $crate::__private::builder::Step<$side, $crate::__builder!(@path $($rest)*)>
    };

    (@default $name:ident defaulted($maybe:ident, $default:expr)) => {
        let $name = $name.or_default({
            use $crate::__private::Json;
            const { &$default }
        });
    };
    (@default $($other:tt)*) => {};

    (@value $name:ident required) => { $name.required() };
    (@value $name:ident defaulted) => { $name.required() };
    (@value $name:ident $optional:ident) => { $name.optional() };
}
