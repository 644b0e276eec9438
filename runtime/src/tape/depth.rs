//! The limit on nesting, which keeps deep input from overflowing the stack.
//!
//! serde has no way to pass state to a visitor, so the thread holds it.

use std::cell::Cell;

/// The deepest nesting of arrays and objects, unless a caller sets another.
pub(crate) const MAX_DEPTH: usize = 128;

thread_local! {
    /// How many arrays and objects are open.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static DEPTH_LIMIT: Cell<usize> = const { Cell::new(MAX_DEPTH) };
}

/// Sets the thread's limit until it is dropped.
pub(crate) struct DepthLimit {
    outer: usize,
}

impl DepthLimit {
    #[inline]
    pub fn set(max_depth: usize) -> Self {
        Self { outer: DEPTH_LIMIT.replace(max_depth) }
    }
}

impl Drop for DepthLimit {
    #[inline]
    fn drop(&mut self) {
        DEPTH_LIMIT.set(self.outer);
    }
}

/// One array or object that is being read. It counts toward the limit until it is dropped.
pub(crate) struct Level(());

impl Level {
    #[inline]
    pub fn enter<E: serde::de::Error>() -> Result<Self, E> {
        let (depth, max_depth) = (DEPTH.get(), DEPTH_LIMIT.get());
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
