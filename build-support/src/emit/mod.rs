//! Stage 4: the plan as Rust files, with a small module for each output. It decides nothing.
//!
//! Each output's `emit` function adds its files to `Sources`, and returns the few items of `mod.rs` that include them.
//! `tests/golden/generated` shows the result.

mod api;
mod builders;
mod database;
pub(crate) mod docs;
mod graphql;
mod json_schema;
mod markdown;
mod models;
mod pattern;
mod pretty;
mod sources;
mod syntax;

use quote::quote;

use crate::plan::Plan;

/// The file that `include_spec!` includes. It includes the others by relative path.
pub(crate) const ENTRY: &str = "mod.rs";

/// A file to write.
#[derive(Debug)]
pub(crate) struct File {
    /// Relative, with forward slashes.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// The Rust files of one spec. An error is a fault of the generator, not of the spec.
pub(crate) fn rust(plan: &Plan) -> syn::Result<Vec<File>> {
    let mut sources = sources::Sources::default();
    // The largest files come first, so that no thread is left with one at the end.
    let api = api::emit(plan, &mut sources);
    let models = models::emit(&plan.models, &mut sources);
    let database = database::emit(plan, &mut sources);
    let builders = builders::emit(plan, &mut sources);
    let graphql = graphql::emit(plan, &mut sources);
    let json_schemas = json_schema::emit(plan, &mut sources);
    let version = env!("CARGO_PKG_VERSION");
    let entry = quote! {
        ::specbake::__generated_by!(#version);
        ::specbake::__private::allow_lints! { #models #api #database #builders #graphql #json_schemas }
    };
    let mut files = sources.print()?;
    files.push(syntax::print(ENTRY, entry)?);
    Ok(files)
}
