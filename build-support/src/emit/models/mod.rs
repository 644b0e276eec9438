//! The `models` module and its tables.

mod enums;
mod items;
mod structs;
mod tables;
mod types;

use proc_macro2::TokenStream;
use quote::quote;

use super::File;
use super::syntax::{allow_lints, ident, print};
use crate::plan::models::{Models, Module, TypeUse, View};
pub(super) use types::Writer;

/// Adds its files to `files`, and returns its items of the entry file.
pub(super) fn emit(models: &Models, files: &mut Vec<File>) -> syn::Result<TokenStream> {
    files.push(print("schemas.rs", tables::emit(models))?);
    for module in &models.modules {
        let views = models.modules.iter().filter(|_| module.view == View::Response).filter_map(|other| {
            let (name, docs) = match other.view {
                View::Response => return None,
                View::Request => ("request", " The entities as a server receives them: without `readOnly` properties."),
                View::Patch => {
                    ("patch", " The entities of PATCH bodies: as in `request`, but an absent value gets no default.")
                }
            };
            let (name, file) = (ident(name), file_of(other.view));
            Some(quote!(#[doc = #docs] pub mod #name { include!(#file); }))
        });
        let items = view(models, module);
        files.push(print(file_of(module.view), quote!(#items #(#views)*))?);
    }
    let allow = allow_lints();
    Ok(quote! {
        /// The entities of the spec, as a server sends them.
        #allow
        pub mod models {
            include!("models.rs");

            #[doc(hidden)]
            pub mod schemas {
                include!("schemas.rs");
            }
        }
    })
}

fn file_of(view: View) -> &'static str {
    match view {
        View::Response => "models.rs",
        View::Request => "models_request.rs",
        View::Patch => "models_patch.rs",
    }
}

fn view(models: &Models, module: &Module) -> TokenStream {
    let writer = Writer::inside(models, module.view);
    let borrowed = module.borrowed.iter().map(|id| ident(&models[*id].name));
    let imports = match module.view {
        View::Response => quote!(),
        View::Request => quote!(use super::schemas; pub use super::{#(#borrowed),*};),
        View::Patch => quote!(use super::schemas; pub use super::request::{#(#borrowed),*};),
    };
    let declarations = module.defined.iter().map(|id| items::declaration(&writer, *id));
    let markers = module.defined.iter().filter_map(|id| items::marker(&models[*id]));
    quote! {
        use ::specbake::__private as __rt;
        #imports
        #(#declarations)*

        /// A marker for the rules of each checked type.
        pub mod rules {
            #(#markers)*
        }
    }
}

/// `used` as it is written where the name `models` is in scope and no prelude name is shadowed.
pub(super) fn type_use(models: &Models, used: &TypeUse) -> TokenStream {
    Writer::outside(models, used.view).ty(used.id)
}
