//! Operations, traits, routers, the mock and the client.

mod client;
mod input;
mod mock;
mod output;
mod server;
mod table;
mod types;

use proc_macro2::TokenStream;
use quote::quote;

use super::File;
use super::syntax::{allow_lints, doc, ident, print};
use crate::plan::Plan;
use crate::plan::api::Surface;

/// Adds its files to `files`, and returns its items of the entry file.
pub(super) fn emit(plan: &Plan, files: &mut Vec<File>) -> syn::Result<TokenStream> {
    let own = surface(plan, &plan.api.own, "", files)?;
    let Some(webhooks) = &plan.api.webhooks else { return Ok(own) };
    let (allow, webhooks) = (allow_lints(), surface(plan, webhooks, "webhooks_", files)?);
    Ok(quote! {
        #own

        /// The spec's webhooks and callbacks, whose receiver serves each at its name.
        #allow
        pub mod webhooks {
            use super::models;
            #webhooks
        }
    })
}

/// The items for one party's operations. The names of its files start with `prefix`.
fn surface(plan: &Plan, surface: &Surface, prefix: &str, files: &mut Vec<File>) -> syn::Result<TokenStream> {
    let allow = allow_lints();
    let mut include = |name: &str, tokens| {
        let path = format!("{prefix}{name}.rs");
        files.push(print(&path, tokens)?);
        syn::Result::Ok(quote!(include!(#path);))
    };
    let ops = include("ops", operations(plan, surface))?;
    let mut items = quote! {
        /// A module for each operation, with its `Input` and `Output`.
        #allow
        pub mod ops { ::specbake::__private::with_http! { #ops } }
    };
    if plan.api.server {
        let mock = plan.api.mock.then(|| include("mock", mock::emit(surface))).transpose()?;
        let server = include("server", server::emit(surface))?;
        // A module of its own keeps these items from the names that the including module has.
        items.extend(quote! {
            #allow
            mod __server { ::specbake::__private::with_server! { #server #mock } }
            #allow
            pub use self::__server::*;
        });
    }
    if let Some(client) = &surface.client {
        let client = include("client", client::emit(surface, client))?;
        items.extend(quote! {
            ::specbake::__private::client::with_feature! {
                #allow
                mod __client { #client }
                #allow
                pub use self::__client::*;
            }
        });
    }
    Ok(items)
}

fn operations(plan: &Plan, surface: &Surface) -> TokenStream {
    let modules = surface.operations.iter().map(|operation| {
        let (name, docs) = (ident(&operation.name), doc(&operation.doc));
        let (input, output) = (input::emit(plan, operation), output::emit(plan, operation));
        let table = table::operation(plan, operation);
        quote! {
            #docs
            pub mod #name {
                use super::super::models;
                use ::specbake::__private::wire::*;
                #input
                #output
                #table
            }
        }
    });
    let schemes = table::schemes(&surface.schemes);
    quote!(#(#modules)* #schemes)
}
