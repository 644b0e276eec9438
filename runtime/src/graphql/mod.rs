//! Models as async-graphql types, run from static descriptors.
//!
//! A value crosses as the JSON that it is over HTTP: an input is turned into that JSON and read by
//! the same check, and an output is selected from it.

mod descriptor;
mod impls;
mod input;
mod json;
mod output;
mod registry;

pub use descriptor::{Choice, Definition, Field, Input, Kind, Leaf, Output, Source, Ty};
pub use input::{parse, to_value};
pub use output::{resolve, resolve_field};
pub use registry::register;
