//! The status of a response that is declared for a range.

use std::fmt;

/// A status from `FIRST` to `LAST`, for a response such as `4XX` or `default`.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
///
/// ```
/// use specbake::Status;
///
/// let conflict: Status<400, 499> = Status::of::<409>();
/// assert_eq!(Status::new(409), Some(conflict));
/// assert_eq!(Status::<400, 499>::new(500), None);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Status<const FIRST: u16, const LAST: u16>(u16);

impl<const FIRST: u16, const LAST: u16> Status<FIRST, LAST> {
    /// The status `CODE`. One outside the range does not build.
    pub const fn of<const CODE: u16>() -> Self {
        const { assert!(FIRST <= CODE && CODE <= LAST, "the status is outside the range of this response") };
        Self(CODE)
    }

    /// The status `code`, if it is in the range.
    pub const fn new(code: u16) -> Option<Self> {
        if FIRST <= code && code <= LAST { Some(Self(code)) } else { None }
    }

    /// The number.
    pub const fn as_u16(self) -> u16 {
        self.0
    }
}

impl<const FIRST: u16, const LAST: u16> fmt::Debug for Status<FIRST, LAST> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<const FIRST: u16, const LAST: u16> fmt::Display for Status<FIRST, LAST> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
