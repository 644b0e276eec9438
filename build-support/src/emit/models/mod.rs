//! The `models` module: a declaration for each planned type, and the compiled schemas.
//!
//! Each type has a Rust item, and one call of a runtime macro that implements its traits. The calls come after all the
//! items of their module: to resolve a `derive`, rustc walks back through every macro call above it, so with the two
//! mixed its time grows with the square of the number of types.

mod constructors;
mod enums;
mod impls;
mod items;
mod schemas;
mod structs;
mod types;

use proc_macro2::TokenStream;
use quote::quote;

use super::sources::Sources;
use super::syntax::ident;
use crate::plan::models::{Models, Module, TypeUse, View};
pub(super) use schemas::kinds;
pub(super) use types::Writer;

/// Adds its files to `sources`, and returns its items of the entry file.
pub(super) fn emit<'a>(models: &'a Models, sources: &mut Sources<'a>) -> TokenStream {
    let compiled_schemas = sources.add("schemas.rs".to_owned(), || schemas::emit(models));
    let (mut views, mut last) = (TokenStream::new(), TokenStream::new());
    for module in &models.modules {
        let (items, calls) = (declarations(models, module, sources), macro_calls(models, module, sources));
        views.extend(match module.view {
            View::Response => {
                last = calls;
                items
            }
            View::Request => quote! {
                /// The entities as a server receives them: without `readOnly` properties.
                pub mod request { use super::schemas; #items #calls }
            },
            View::Patch => quote! {
                /// The entities of PATCH bodies: as in `request`, but an absent value gets no default.
                pub mod patch { use super::schemas; #items #calls }
            },
        });
    }
    quote! {
        /// The entities of the spec, as a server sends them.
        pub mod models {
            #views

            #[doc(hidden)]
            pub mod schemas { #compiled_schemas }

            #last
        }
    }
}

/// What the names of a view's files start with.
fn stem(view: View) -> &'static str {
    match view {
        View::Response => "models",
        View::Request => "models_request",
        View::Patch => "models_patch",
    }
}

fn declarations<'a>(models: &'a Models, module: &'a Module, sources: &mut Sources<'a>) -> TokenStream {
    let (stem, types) = (stem(module.view), module.defined.iter().map(|id| (models[*id].name.as_str(), *id)));
    let items = sources.add_items(stem, types, |id| items::declaration(&Writer::inside(models, module.view), *id));
    // These lists have a file of their own, so that a new name moves no line of the entry file.
    let names = sources.add(format!("{stem}_names.rs"), || names(models, module));
    quote!(use ::specbake::__private as __rt; #names #items)
}

fn macro_calls<'a>(models: &'a Models, module: &'a Module, sources: &mut Sources<'a>) -> TokenStream {
    let (stem, types) = (stem(module.view), module.defined.iter().map(|id| (models[*id].name.as_str(), *id)));
    sources.add_items(&format!("{stem}_impls"), types, |id| impls::call(&Writer::inside(models, module.view), *id))
}

/// The re-exports of the types that a view shares with an earlier one, and the markers of its own checked types.
fn names(models: &Models, module: &Module) -> TokenStream {
    let borrowed = module.borrowed.iter().map(|id| ident(&models[*id].name));
    let imports = match module.view {
        View::Response => quote!(),
        View::Request => quote!(pub use super::{#(#borrowed),*};),
        View::Patch => quote!(pub use super::request::{#(#borrowed),*};),
    };
    let markers = module.defined.iter().filter_map(|id| items::marker(&models[*id]));
    quote! {
        #imports

        /// A marker for the rules of each checked type.
        pub mod rules { #(#markers)* }
    }
}

/// `used` as it is written where the name `models` is in scope and no prelude name is shadowed.
pub(super) fn type_use(models: &Models, used: &TypeUse) -> TokenStream {
    Writer::outside(models, used.view).ty(used.id)
}
