//! Operations, traits, routers, the mock and the client.

mod client;
mod descriptor;
mod input;
mod mock;
mod output;
mod server;
pub(super) mod types;

use proc_macro2::TokenStream;
use quote::quote;

use super::sources::Sources;
use super::syntax::{doc, ident};
use crate::plan::Plan;
use crate::plan::api::{Operation, Surface};

/// Adds its files to `sources`, and returns its items of the entry file.
pub(super) fn emit<'a>(plan: &'a Plan, sources: &mut Sources<'a>) -> TokenStream {
    let own = surface(plan, &plan.api.own, "", sources);
    let Some(webhooks) = &plan.api.webhooks else { return own };
    let webhooks = surface(plan, webhooks, "webhooks_", sources);
    quote! {
        #own

        /// The spec's webhooks and callbacks, whose receiver serves each at its name.
        pub mod webhooks {
            use super::models;
            #webhooks
        }
    }
}

/// The items for one party's operations. The names of its files start with `prefix`.
fn surface<'a>(plan: &'a Plan, surface: &'a Surface, prefix: &str, sources: &mut Sources<'a>) -> TokenStream {
    let path = |name: &str| format!("{prefix}{name}.rs");
    let operations = surface.operations.iter().map(|operation| (operation.name.as_str(), operation));
    let ops = sources.add_items(&format!("{prefix}ops"), operations, |own| operation(plan, own));
    let schemes =
        (!surface.schemes.is_empty()).then(|| sources.add(path("schemes"), || descriptor::schemes(&surface.schemes)));
    let mut items = quote! {
        /// A module for each operation, with its `Input` and `Output`.
        pub mod ops { ::specbake::__private::with_http! { #ops #schemes } }
    };
    if plan.api.server {
        let mock = plan.api.mock.then(|| sources.add(path("mock"), || mock::emit(surface)));
        let server = sources.add(path("server"), || server::emit(surface));
        // A module of its own keeps these items from the names that the including module has.
        items.extend(quote! {
            mod __server { ::specbake::__private::with_server! { #server #mock } }
            pub use self::__server::*;
        });
    }
    if let Some(client) = &surface.client {
        let client = sources.add(path("client"), || client::emit(surface, client));
        items.extend(quote! {
            mod __client { ::specbake::__private::client::with_feature! { #client } }
            pub use self::__client::*;
        });
    }
    items
}

fn operation(plan: &Plan, operation: &Operation) -> TokenStream {
    let (name, docs) = (ident(&operation.name), doc(&operation.doc));
    let (input, output) = (input::emit(plan, operation), output::emit(plan, operation));
    let descriptor = descriptor::operation(plan, operation);
    quote! {
        #docs
        pub mod #name {
            use super::super::models;
            use ::specbake::__private::wire::*;
            #input
            #output
            #descriptor
        }
    }
}
