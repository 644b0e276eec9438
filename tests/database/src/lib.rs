//! Generated tables, and empty databases to test them in.

mod scratch;

pub use scratch::Scratch;

pub mod library {
    specbake::include_spec!("library");
}

pub mod pets {
    specbake::include_spec!("pets");
}

pub mod types {
    specbake::include_spec!("types");
}

/// The spec of the manual.
pub mod blog {
    specbake::include_spec!("blog");
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/database.md")]
struct Manual;

/// A type of the user's own.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Cents(pub i64);
