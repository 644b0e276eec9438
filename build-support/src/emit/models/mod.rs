//! The `models` module and its tables.

use proc_macro2::TokenStream;

use super::File;
use crate::plan::models::{Models, TypeUse};

/// Adds its files to `files`, and returns its items of the entry file.
pub(super) fn emit(_models: &Models, _files: &mut Vec<File>) -> syn::Result<TokenStream> {
    Ok(TokenStream::new())
}

/// `used` as it is written where the name `models` is in scope and no prelude name is shadowed.
pub(super) fn type_use(_models: &Models, _used: &TypeUse) -> TokenStream {
    TokenStream::new()
}
