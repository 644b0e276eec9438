//! The traits that a user implements, and the routers over them.

use proc_macro2::TokenStream;
use quote::quote;

use super::types::number;
use crate::emit::syntax::{doc, ident};
use crate::plan::api::{Carrier, Operation, Scheme, Surface, Trait};

pub(super) fn emit(surface: &Surface) -> TokenStream {
    let security = (!surface.schemes.is_empty()).then(|| security(&surface.schemes));
    let traits = surface.traits.iter().map(|one| handlers(surface, one));
    let binders = surface.traits.iter().map(|one| binder(surface, one));
    let names: Vec<_> = surface.traits.iter().map(|one| ident(&one.name)).collect();
    let functions = surface.traits.iter().map(|one| ident(&one.function));
    let all = match names.is_empty() {
        true => quote!(drop(api); ::specbake::Routes::default()),
        false => quote! {
            let api = Arc::new(api);
            ::specbake::Routes::default() #(.merge(bind::#functions(Clone::clone(&api))))*
        },
    };
    let bounds = if names.is_empty() { quote!(Send + Sync + 'static) } else { quote!(#(#names)+*) };
    let by_trait = surface.traits.iter().map(|Trait { name, function, .. }| {
        let docs = doc(&format!("The operations of [`{name}`](super::{name}) alone."));
        let (name, function) = (ident(name), ident(function));
        quote! {
            #docs
            pub fn #function(api: impl super::#name) -> ::specbake::Routes {
                super::bind::#function(super::Arc::new(api))
            }
        }
    });
    let tags = surface.tags.iter().map(|(name, tag)| {
        let (docs, name) = (doc(&format!("`{tag}`")), ident(name));
        quote!(#docs pub const #name: ::specbake::Tag = ::specbake::Tag(#tag);)
    });
    quote! {
        use ::specbake::__private::server;
        use ::std::future::Future;
        use ::std::sync::Arc;
        use super::ops;

        #security
        #(#traits)*

        /// Serves every operation with `api`. The router has no fallback, so it merges with any other.
        ///
        /// An app that has yet to be given its state merges [`routes()`] instead.
        pub fn router(api: impl #bounds) -> server::Router {
            routes(api).into_router()
        }

        /// As [`router`], with a chance to set the base path, limits, layers and the shape of refusals.
        pub fn routes(api: impl #bounds) -> ::specbake::Routes {
            #all
        }

        /// The routes of each trait alone.
        pub mod routes { #(#by_trait)* }

        /// The tags, for `Routes::tag_layer`.
        pub mod tags { #(#tags)* }

        mod bind { #(#binders)* }
    }
}

/// The signature of a method of `Security`, unless the scheme cannot be enforced.
pub(super) fn check_signature(scheme: &Scheme) -> Option<TokenStream> {
    let credential = match scheme.carrier {
        Carrier::Nowhere => return None,
        Carrier::Basic => quote!(::specbake::Basic),
        _ => quote!(::specbake::Token),
    };
    let name = ident(&scheme.method);
    Some(quote! {
        fn #name(&self, credential: &#credential, scopes: &[&str])
            -> impl Future<Output = ::specbake::Result<Self::Principal>> + Send
    })
}

fn security(schemes: &[Scheme]) -> TokenStream {
    let (mut methods, mut forwarded, mut arms) = (Vec::new(), Vec::new(), Vec::new());
    for (index, scheme) in schemes.iter().enumerate() {
        let Some(signature) = check_signature(scheme) else { continue };
        let (docs, name, index) = (doc(&scheme.doc), ident(&scheme.method), number(index));
        let credential =
            if scheme.carrier == Carrier::Basic { quote!(&question.basic) } else { quote!(question.token()) };
        methods.push(quote!(#docs #signature;));
        forwarded.push(quote!(#signature { <T as Security>::#name(self, credential, scopes) }));
        arms.push(quote!(#index => server::verdict(<A as Security>::#name(api, #credential, question.scopes)),));
    }
    quote! {
        /// Checks credentials, before a request's parameters and body are read.
        ///
        /// Each method gets a credential and the scopes that the operation asks for. It fails with
        /// `specbake::Error::unauthorized()` for a wrong one, and `forbidden()` for too few rights.
        pub trait Security: Send + Sync + 'static {
            /// Whom a credential stands for. A secured handler gets it.
            type Principal: Send + 'static;
            #(#methods)*
        }

        impl<T: Security> Security for Arc<T> {
            type Principal = T::Principal;
            #(#forwarded)*
        }

        fn guard<'a, A: Security>(api: &'a A, question: &'a server::Question) -> server::Verdict<'a> {
            match question.scheme {
                #(#arms)*
                _ => server::deny(api, question),
            }
        }
    }
}

/// The signature of a handler. `unused` goes before the name of each principal.
pub(super) fn handler_signature(operation: &Operation, unused: &str) -> TokenStream {
    let name = ident(&operation.name);
    let principals = operation.principals.iter().map(|principal| {
        let name = ident(&format!("{unused}{}", principal.name));
        if principal.optional { quote!(#name: Option<Self::Principal>) } else { quote!(#name: Self::Principal) }
    });
    quote! {
        fn #name(&self, #(#principals,)* input: ops::#name::Input)
            -> impl Future<Output = ::specbake::Result<ops::#name::Output>> + Send
    }
}

fn handlers(surface: &Surface, one: &Trait) -> TokenStream {
    let (name, docs) = (ident(&one.name), doc(&one.doc));
    let (mut methods, mut forwarded) = (Vec::new(), Vec::new());
    for operation in one.operations.iter().map(|index| &surface.operations[*index]) {
        let (docs, method, signature) = (doc(&operation.doc), ident(&operation.name), handler_signature(operation, ""));
        let principals = operation.principals.iter().map(|principal| ident(&principal.name));
        methods.push(quote!(#docs #signature;));
        forwarded.push(quote!(#signature { <T as #name>::#method(self, #(#principals,)* input) }));
    }
    let bounds = if one.secured { quote!(Security) } else { quote!(Send + Sync + 'static) };
    quote! {
        #docs
        pub trait #name: #bounds { #(#methods)* }

        impl<T: #name> #name for Arc<T> { #(#forwarded)* }
    }
}

fn binder(surface: &Surface, one: &Trait) -> TokenStream {
    let (name, function, base_path) = (ident(&one.name), ident(&one.function), &surface.base_path);
    let operations = one.operations.iter().map(|index| &surface.operations[*index]);
    let added: Vec<_> = operations
        .filter(|operation| !operation.route.unreachable)
        .map(|operation| {
            let method = ident(&operation.name);
            let principals = operation.principals.iter().enumerate().map(|(argument, principal)| {
                let argument = number(argument);
                if principal.optional { quote!(call.principal(#argument)) } else { quote!(call.principal(#argument)?) }
            });
            quote! {
                binder.add(&ops::#method::OPERATION, |api, call| {
                    let input = call.input()?;
                    let running = <A as #name>::#method(api, #(#principals,)* input);
                    call.answer(running)
                });
            }
        })
        .collect();
    let guard = if one.secured { quote!(super::guard) } else { quote!(server::deny) };
    let binding = if added.is_empty() { quote!(binder) } else { quote!(mut binder) };
    quote! {
        pub(super) fn #function<A: super::#name>(api: super::Arc<A>) -> ::specbake::Routes {
            use super::{#name, ops, server};
            let #binding = server::Binder::new(api, #base_path, #guard);
            #(#added)*
            binder.finish()
        }
    }
}
