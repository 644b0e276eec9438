//! The signature of a struct's `new`, and how it gets `Default`.
//!
//! A constructor takes plain values and checks them, so that a caller need not name a checked type:
//!
//! | Field | [`Parameter`] | [`Conversion`] |
//! |---|---|---|
//! | `bool` | `bool` | `None` |
//! | `String` | `impl Into<String>` | `Into` |
//! | `NoteTitle`, a checked `String` | `impl Into<String>` | `Check` |
//! | `Vec<Email>` | `Vec<String>` | `Convert` |
//!
//! `finish::arguments` chooses the row of each field.

use super::{Field, Presence, Struct, TypeId, View};

/// How a constructor takes the value of a field, without the `Option` that an optional field adds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Argument {
    pub parameter: Parameter,
    pub conversion: Conversion,
}

impl Argument {
    /// An argument of the field's own type.
    pub fn unconverted(ty: TypeId) -> Self {
        Self { parameter: Parameter::Exact(ty), conversion: Conversion::None }
    }
}

/// How a builder takes a parameter or a body.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UseArgument {
    Plain(Argument),
    /// As this type of the user's own, of which the parameter's type is the checked form.
    Foreign(TypeId),
}

/// The type of an argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parameter {
    /// `impl Into<String>`.
    Text,
    Exact(TypeId),
}

/// How an argument becomes the value of its field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Conversion {
    /// It has the field's type already.
    None,
    /// By `Into`, which cannot fail.
    Into,
    /// The field is a `Checked` of the argument's type, whose rules are run.
    Check,
    /// The rules are further in, as in a list of checked strings, so the value is encoded and decoded again.
    Convert,
}

/// How a struct implements `Default`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum DefaultImpl {
    /// Every field is optional.
    Derived,
    /// Some fields get the `default` of their schema.
    Written,
    /// A field is required, or its default is read by a user's type, which could refuse it.
    Missing,
}

impl Struct {
    /// The fields that `new` takes, in the order of its arguments.
    pub fn arguments(&self, view: View) -> impl Iterator<Item = &Field> {
        self.fields_in(view).filter(|field| field.required)
    }

    pub fn default_impl(&self, view: View) -> DefaultImpl {
        let mut found = DefaultImpl::Derived;
        for field in self.fields_in(view) {
            match field.presence(view) {
                Presence::Optional => {}
                Presence::Defaulted(_) if !field.holds_foreign => found = DefaultImpl::Written,
                Presence::Defaulted(_) | Presence::Required | Presence::RequiredOr(_) => return DefaultImpl::Missing,
            }
        }
        found
    }
}
