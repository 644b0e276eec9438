//! What the generated `new` and `Default` call.

use super::Model;
use super::checked::{Checked, Rule};
use super::destination::{Destination, filled};
use super::entry::Reading;
use super::mode::Mode;
use crate::schema::{Invalid, Json, Violation};
use crate::tape::{Buffer, Tape, ValueError};

/// A default, or another value that the generator has checked.
#[inline]
pub fn constant<T: Model>(json: &Json) -> Result<T, ValueError> {
    match json.as_scalar().and_then(|scalar| T::decode(scalar).ok()) {
        Some(value) => Ok(value),
        None => filled(|destination| fill_constant(json, destination)),
    }
}

/// As [`constant`], for any type, by way of a tape.
pub(crate) fn fill_constant(json: &Json, destination: &mut dyn Destination) -> Result<(), ValueError> {
    let mut tape = Tape::default();
    tape.push_json(json);
    // The generator cannot run a format of the user's own, so a default is taken on trust.
    Mode { trusted: true, ..Mode::current() }.during(|| destination.fill(&Buffer::from(tape)))
}

/// As [`constant`], for `Default`. It is not generated where a user's own type could refuse the value.
#[inline]
pub fn default_of<T: Model>(json: &Json) -> T {
    constant(json).expect("the generator has decoded this default")
}

/// Checks the arguments of a `new`, and keeps every violation.
#[derive(Debug)]
pub struct Gather(Vec<Violation>);

impl Gather {
    #[inline]
    #[expect(clippy::new_without_default, reason = "`default` is the method for a field's default")]
    pub fn new() -> Self {
        Self(Vec::new())
    }

    fn keep<T>(&mut self, name: &str, result: Result<T, Invalid>) -> Option<T> {
        result.map_err(|invalid| self.0.extend(invalid.under(name))).ok()
    }

    /// For a field whose own rules are all that is left to check.
    #[inline]
    pub fn check<R: Rule>(&mut self, name: &str, plain: R::Plain) -> Option<Checked<R>> {
        self.keep(name, Checked::new(plain))
    }

    /// For a field with rules further in, as a list of checked strings has.
    pub fn convert<P: Model, T: Model>(&mut self, name: &str, plain: &P) -> Option<T> {
        let written = Mode { deferred: true, ..Mode::current() }.during(|| Tape::encode(plain));
        let tape = written.map_err(|error| Invalid::whole("type", error));
        self.keep(name, tape.and_then(|tape| Reading::default().tape(tape)))
    }

    pub fn default<T: Model>(&mut self, name: &str, default: &Json) -> Option<T> {
        self.keep(name, constant(default).map_err(|error| Invalid::whole("default", error)))
    }

    /// After this has passed, [`Gather::take`] has a value for every field.
    #[inline]
    pub fn finish(self) -> Result<(), Invalid> {
        Invalid::unless_empty(self.0)
    }

    #[inline]
    pub fn take<T>(checked: Option<T>) -> T {
        checked.expect("`finish` has refused a field with a violation")
    }
}
