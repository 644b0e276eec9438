//! Models as async-graphql types, with `Builder::graphql(true)` in `build.rs`. It needs the feature `graphql`.
//!
//! The generated types need nothing from here. Give your schema the extension [`InputGuard`].

// Generated code holds a static descriptor for each GraphQL type, and `impls` has the macros that implement
// async-graphql's traits from it. A value always crosses as the JSON that it would be over HTTP: `input` turns an
// argument into that JSON, which the model's usual check reads, and `output` selects fields from it.

mod blanks;
#[allow(missing_docs, reason = "reached only through `__private`")]
mod descriptor;
mod guard;
mod impls;
mod input;
mod json;
mod output;
mod registry;

pub use guard::InputGuard;

/// What generated code calls.
pub(crate) mod internal {
    pub use super::descriptor::{Choice, Definition, Field, Input, Kind, Leaf, Output, Source, Ty};
    pub use super::input::{parse, to_value};
    pub use super::output::{resolve, resolve_field};
    pub use super::registry::register;
}
