//! How many steps the backtracking engine may take.
//!
//! Each search has steps of its own, in proportion to its text. They are enough for a pattern that looks at each
//! character a few times, so any number of ordinary texts pass. A search that needs more draws on a reserve, which
//! all the searches for one request or value share. Work is thus linear in the input, plus one reserve.
//!
//! For example, `(?=.*[0-9]).{8,}` takes a million steps on 1,000 letters and a second line that matches. That text
//! has 32,000 steps of its own and takes the rest from the reserve. The third such text in a request finds too little
//! left, and is refused.
//!
//! serde has no way to pass state to a visitor, so the thread holds the reserve.

use std::cell::Cell;

/// The reserve of one request, or of one value outside a request.
const RESERVE_STEPS: usize = 2_000_000;
/// The steps that a search has of its own for each byte: twice the size of its pattern, within these bounds.
const LEAST_OWN_STEPS: usize = 32;
const MOST_OWN_STEPS: usize = 256;
/// With the reserve too, a search takes no more steps than this for each byte. So a short text cannot use it up.
const MOST_STEPS: usize = 2_000;

thread_local! {
    /// `None` while nothing is being read. A lone search then has a full reserve to itself.
    static RESERVE: Cell<Option<usize>> = const { Cell::new(None) };
}

/// A search ran out of steps, so it is not known whether the pattern matches.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OutOfSteps;

/// What is left of a reserve. Whatever reads a message in several calls keeps it between them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Budget(usize);

/// Gives the thread back the reserve that it had, when it is dropped.
pub(crate) struct Restore(Option<usize>);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        RESERVE.set(self.0);
    }
}

impl Budget {
    pub const FULL: Self = Self(RESERVE_STEPS);

    /// What a search on this thread could draw on now.
    #[inline]
    pub fn current() -> Self {
        RESERVE.get().map_or(Self::FULL, Self)
    }

    /// Until the result is dropped, all searches share one reserve: the thread's if it has one, or else a new one.
    #[inline]
    #[must_use]
    pub fn share() -> Option<Restore> {
        RESERVE.get().is_none().then(|| Restore(RESERVE.replace(Some(RESERVE_STEPS))))
    }

    /// Charges the searches of `run` to this budget.
    #[cfg(feature = "http")]
    #[inline]
    pub fn during<R>(&mut self, run: impl FnOnce() -> R) -> R {
        let _restore = Restore(RESERVE.replace(Some(self.0)));
        let result = run();
        *self = Self::current();
        result
    }
}

/// Lets `search` count down the steps that a pattern of `size` instructions has for `bytes` of text.
pub(super) fn spend<R>(size: usize, bytes: usize, search: impl FnOnce(&mut usize) -> R) -> R {
    let at_rate = |rate: usize| bytes.saturating_add(1).saturating_mul(rate).saturating_add(size);
    let own = at_rate((2 * size).clamp(LEAST_OWN_STEPS, MOST_OWN_STEPS));
    let granted = own.saturating_add(Budget::current().0).min(at_rate(MOST_STEPS));
    let mut left = granted;
    let result = search(&mut left);
    let borrowed = (granted - left).saturating_sub(own);
    RESERVE.set(RESERVE.get().map(|reserve| reserve.saturating_sub(borrowed)));
    result
}
