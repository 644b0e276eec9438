//! Generated GraphQL types, compiled for the tests beside them.

pub mod library {
    specbake::include_spec!("library");
}

pub mod manual {
    specbake::include_spec!("manual");
}

pub mod names {
    specbake::include_spec!("names");
}

pub mod notes {
    specbake::include_spec!("notes");
}

pub mod prefixed {
    specbake::include_spec!("prefixed");
}

pub mod random {
    specbake::include_spec!("random");
}

pub mod unions {
    specbake::include_spec!("unions");
}

pub mod users {
    specbake::include_spec!("users");
}

/// An `x-rust-type`.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Isbn(pub String);

#[cfg(doctest)]
#[doc = include_str!("../../../docs/graphql.md")]
struct Manual;
