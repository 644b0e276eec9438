//! Schemas out of generated types, and out of Rust types into specs.

mod features;
mod format_types;
mod from_types;
mod import;
mod json_schema;
mod lenient;
#[expect(dead_code, clippy::upper_case_acronyms, clippy::redundant_allocation)]
mod originals;
