//! The error of every check.

use std::fmt;

use crate::tape::push_key;

/// A value breaks its schema.
///
/// It lists every violation, and never repeats the value, so it is safe to log and to send.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Invalid {
    violations: Vec<Violation>,
    /// The value fits its own schema, but not the table that it was converted for.
    pub(crate) is_refused_by_table: bool,
}

/// One broken rule.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// A JSON pointer to the value, or to where a missing one would be. It is empty for the value itself.
    pub pointer: String,
    /// The JSON Schema keyword, such as `maxLength`.
    pub keyword: &'static str,
    /// What the value must be, as in "must have at most 200 characters".
    pub detail: String,
}

impl Invalid {
    /// The violations. There is at least one.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// An error about the value itself.
    pub(crate) fn whole(keyword: &'static str, detail: impl fmt::Display) -> Self {
        Violation { pointer: String::new(), keyword, detail: detail.to_string() }.into()
    }

    /// `Ok` if there are no violations.
    pub(crate) fn unless_empty(violations: Vec<Violation>) -> Result<(), Self> {
        if violations.is_empty() { Ok(()) } else { Err(Self { violations, is_refused_by_table: false }) }
    }

    /// Marks the error as one that a handler's `?` answers with 400.
    #[cfg(feature = "sea-orm")]
    pub(crate) fn refused_by_table(self) -> Self {
        Self { is_refused_by_table: true, ..self }
    }

    /// The same violations, seen from the object that holds the value under `key`.
    pub(crate) fn under(mut self, key: &str) -> Self {
        let mut prefix = String::new();
        push_key(&mut prefix, key);
        self.violations.iter_mut().for_each(|violation| violation.pointer.insert_str(0, &prefix));
        self
    }
}

impl IntoIterator for Invalid {
    type Item = Violation;
    type IntoIter = std::vec::IntoIter<Violation>;

    fn into_iter(self) -> Self::IntoIter {
        self.violations.into_iter()
    }
}

impl<'a> IntoIterator for &'a Invalid {
    type Item = &'a Violation;
    type IntoIter = std::slice::Iter<'a, Violation>;

    fn into_iter(self) -> Self::IntoIter {
        self.violations.iter()
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A pointer holds submitted keys, which must not start a line of their own in a log.
        let pointer = self.pointer.replace(char::is_control, "\u{FFFD}");
        write!(f, "{} {}", if pointer.is_empty() { "the value" } else { &pointer }, self.detail)
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, violation) in self.violations.iter().enumerate() {
            write!(f, "{}{violation}", if position == 0 { "" } else { "; " })?;
        }
        Ok(())
    }
}

impl std::error::Error for Invalid {}

impl From<std::convert::Infallible> for Invalid {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

impl From<Violation> for Invalid {
    fn from(violation: Violation) -> Self {
        Self { violations: vec![violation], is_refused_by_table: false }
    }
}
