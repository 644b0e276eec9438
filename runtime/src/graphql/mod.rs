//! Models as async-graphql types, run from static tables.
//!
//! A value crosses as the JSON that it is over HTTP: an input is turned into that JSON and read by
//! the same check, and an output is selected from it.

mod impls;
mod input;
mod json;
mod output;
mod registry;
mod table;

pub use input::{parse, to_value};
pub use output::{resolve, resolve_field};
pub use registry::register;
pub use table::{Choice, Definition, Field, Input, Kind, Leaf, Output, Source, Ty};
