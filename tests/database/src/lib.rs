//! Generated tables, and empty databases to test them in.

pub mod notation;
mod scratch;

pub use scratch::Scratch;

pub mod library {
    specbake::include_spec!("library");
}

pub mod pets {
    specbake::include_spec!("pets");
}

pub mod shop_v1 {
    specbake::include_spec!("shop_v1");
}

pub mod shop_v2 {
    specbake::include_spec!("shop_v2");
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
