//! Generates checked Rust types, axum handler traits and embedded docs from OpenAPI.
//!
//! Put Swagger 2.0 or OpenAPI 3.x files in `specs/`, and call [`compile`] from `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), specbake_build::Error> {
//!     specbake_build::compile("specs")
//! }
//! ```
//!
//! The crate then takes in `specs/notes.yaml` with `specbake::include_spec!("notes")`. [`Builder`] has the options.
#![allow(clippy::needless_doctest_main, reason = "the examples are build scripts")]

mod builder;
mod bundle;
mod diagnostic;
mod driver;
mod emit;
mod error;
mod load;
mod options;
mod plan;
mod spec;
pub mod tables;

pub use builder::Builder;
pub use error::Error;

/// Generates code and docs for the spec at `path`, or for each spec directly in that folder.
///
/// Short for `Builder::new().spec(path).compile()`.
///
/// # Errors
///
/// As for [`Builder::compile`].
pub fn compile(path: impl AsRef<std::path::Path>) -> Result<(), Error> {
    Builder::new().spec(path).compile()
}

/// What the `specbake` command and the tests reach for. Nothing here is stable.
#[doc(hidden)]
pub mod __private {
    pub use crate::builder::run;
    pub use crate::diagnostic::{Diagnostic, Position, Severity, count};
    pub use crate::driver::{
        Change, Fallback, Goal, Handler, Module, Outcome, Outline, Summary, apply, cargo_lines, changes, docs_files,
        module_names, write_out_dir, yaml_of_json,
    };

    /// A spec as `specbake diff` and `specbake reference` read it, from [`Goal::Inspect`].
    pub mod inspect {
        pub use crate::diagnostic::Location;
        pub use crate::driver::{Inspection, Sampler};
        pub use crate::plan::pattern::{Node as PatternNode, UNBOUNDED, syntax_tree};
        pub use crate::spec::api::*;
        pub use crate::spec::schema::*;
    }
}
