//! A headless browser, for tests of the pages that specbake serves.

mod browser;

pub use browser::Browser;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/docs-ui.md")]
struct Manual;
