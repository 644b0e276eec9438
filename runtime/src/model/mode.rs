//! The state of one decoding or encoding call. serde has no way to pass it, so the thread holds it.

use std::cell::Cell;

use crate::schema::{Checker, Side};
pub(crate) use crate::tape::Level;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Mode {
    /// Rules are skipped. To keep valid values fast, this is looked at only after a rule has failed.
    pub trusted: bool,
    /// Rules are skipped, and what cannot be decoded is passed over where it is optional. See [`super::lenient`].
    pub lenient: bool,
    /// Undeclared properties are dropped where the schema would refuse them.
    pub tolerant: bool,
    /// The value is part of one that will be checked after it is written, so it needs no check of its own.
    pub deferred: bool,
    /// A field that holds its default is not written.
    pub omit_defaults: bool,
}

thread_local! {
    static MODE: Cell<Mode> = const { Cell::new(Mode::STRICT) };
}

impl Mode {
    pub const STRICT: Self =
        Self { trusted: false, lenient: false, tolerant: false, deferred: false, omit_defaults: false };

    #[inline]
    pub fn current() -> Self {
        MODE.get()
    }

    /// Makes this the thread's mode while `run` runs.
    #[inline]
    pub fn during<R>(self, run: impl FnOnce() -> R) -> R {
        struct Restore(Mode);
        impl Drop for Restore {
            #[inline]
            fn drop(&mut self) {
                MODE.set(self.0);
            }
        }
        let _restore = Restore(MODE.replace(self));
        run()
    }

    /// Whether a value that breaks a rule is taken all the same.
    pub fn skips_rules(self) -> bool {
        self.trusted || self.lenient
    }

    /// Whether `maxItems` and `maxProperties` end the reading.
    pub fn stops_at_counts(self) -> bool {
        !self.skips_rules()
    }

    pub fn checker(self, side: Side) -> Checker {
        Checker::new(side).tolerant(self.tolerant)
    }
}
