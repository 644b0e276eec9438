//! Requests and responses, between which `readOnly` and `writeOnly` make a difference.
//!
//! A model knows its side: `models::Note` is a response's, and `models::request::Note` a request's. But a type is
//! declared twice only if its fields differ. Raw JSON or a user's own type is shared, even if its schema has a `readOnly`
//! property. So while a request is read or written, the thread says so, and that overrides the type.

use std::cell::Cell;

thread_local! {
    static IN_REQUEST: Cell<bool> = const { Cell::new(false) };
}

/// Which way a value travels, and so which of `readOnly` and `writeOnly` leaves properties out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Response,
    Request,
}

/// Makes every check on this thread a request's, until it is dropped.
#[derive(Debug)]
#[must_use]
pub struct InRequest {
    outer: bool,
}

impl Side {
    /// Says that a request is being read or written.
    #[inline]
    pub fn request_in_transit() -> InRequest {
        InRequest { outer: IN_REQUEST.replace(true) }
    }

    /// The side on which a type of this side is checked now.
    #[inline]
    pub(super) fn current(self) -> Self {
        if IN_REQUEST.get() { Self::Request } else { self }
    }
}

impl Drop for InRequest {
    #[inline]
    fn drop(&mut self) {
        IN_REQUEST.set(self.outer);
    }
}
