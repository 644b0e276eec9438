//! The state of one decoding or encoding call. serde has no way to pass it, so the thread holds it.

use std::cell::Cell;

use crate::schema::{Checker, Side};

/// The deepest nesting of arrays and objects, unless a caller sets another.
pub(crate) const MAX_DEPTH: usize = 128;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Mode {
    /// Rules are skipped. It is looked at only once one has failed.
    pub trusted: bool,
    /// Undeclared properties are dropped where the schema would refuse them.
    pub tolerant: bool,
    /// An enclosing value will be checked whole once it is written.
    pub deferred: bool,
    /// A field that holds its default is not written.
    pub omit_defaults: bool,
    pub max_depth: usize,
}

thread_local! {
    static MODE: Cell<Mode> = const { Cell::new(Mode::STRICT) };
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

impl Mode {
    pub const STRICT: Self =
        Self { trusted: false, tolerant: false, deferred: false, omit_defaults: false, max_depth: MAX_DEPTH };

    #[inline]
    pub fn current() -> Self {
        MODE.get()
    }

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

    pub fn checker(self, side: Side) -> Checker {
        Checker::new(side).tolerant(self.tolerant)
    }
}

/// One array or object that is being read. It keeps deep input from overflowing the stack.
pub(crate) struct Level(());

impl Level {
    #[inline]
    pub fn enter<E: serde::de::Error>() -> Result<Self, E> {
        let (depth, max_depth) = (DEPTH.get(), Mode::current().max_depth);
        if depth >= max_depth {
            return Err(too_deep(max_depth));
        }
        DEPTH.set(depth + 1);
        Ok(Self(()))
    }
}

#[cold]
fn too_deep<E: serde::de::Error>(max_depth: usize) -> E {
    E::custom(format_args!("is nested more than {max_depth} deep"))
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}
