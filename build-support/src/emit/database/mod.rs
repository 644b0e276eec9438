//! Database tables, for SeaORM.

use proc_macro2::TokenStream;

use super::File;
use crate::plan::Plan;

/// Adds its files to `files`, and returns its items of the entry file.
pub(super) fn emit(_plan: &Plan, _files: &mut Vec<File>) -> syn::Result<TokenStream> {
    Ok(TokenStream::new())
}
