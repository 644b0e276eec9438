//! The examples in the manual's pages on specs and options, as doctests.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/specs.md")]
#[doc = include_str!("../../../docs/options.md")]
struct Manual;
