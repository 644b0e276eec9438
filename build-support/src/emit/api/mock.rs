//! `Mock`. It shares a module with the traits.

use proc_macro2::TokenStream;
use quote::quote;

use super::server::{check_signature, handler_signature};
use super::types::number;
use crate::emit::syntax::ident;
use crate::plan::api::{Example, Operation, Surface};

pub(super) fn emit(surface: &Surface) -> TokenStream {
    let checks = surface.schemes.iter().filter_map(check_signature);
    let security = (!surface.schemes.is_empty()).then(|| {
        quote! {
            impl Security for Mock {
                type Principal = ();
                #(#checks { server::admit(credential, scopes) })*
            }
        }
    });
    let traits = surface.traits.iter().map(|one| {
        let (name, methods) =
            (ident(&one.name), one.operations.iter().map(|index| method(&surface.operations[*index])));
        quote!(impl #name for Mock { #(#methods)* })
    });
    quote! {
        /// Implements every trait: it records each call, accepts any credential, and answers with the spec's examples.
        ///
        /// A request picks another answer with `Prefer: code=404` or `Prefer: example=NAME`. Clones share their record.
        #[derive(Debug, Clone, Default)]
        pub struct Mock(server::Journal);

        impl Mock {
            /// The calls so far, the oldest first.
            pub fn calls(&self) -> Vec<::specbake::MockCall> {
                self.0.calls()
            }

            /// Forgets the calls so far.
            pub fn clear_calls(&self) {
                self.0.clear();
            }
        }

        #security
        #(#traits)*
    }
}

fn method(operation: &Operation) -> TokenStream {
    let (name, signature) = (ident(&operation.name), handler_signature(operation, "_"));
    let examples = operation.examples.iter().map(|Example { status, name, headers, bodies }| {
        let status = number((*status).into());
        let name = name.as_ref().map_or(quote!(None), |name| quote!(Some(#name)));
        quote!(server::Example { status: #status, name: #name, headers: &[#(#headers),*], bodies: &[#(#bodies),*] })
    });
    quote!(#signature { self.0.answer(&ops::#name::OPERATION, input, &[#(#examples),*]) })
}
