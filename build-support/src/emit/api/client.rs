//! `Client`, and the functions that make its credentials.

use proc_macro2::TokenStream;
use quote::quote;

use super::descriptor;
use super::types::number;
use crate::emit::syntax::{doc, ident};
use crate::plan::api::{Client, Credential, Rival, Servers, Surface};

pub(super) fn emit(surface: &Surface, client: &Client) -> TokenStream {
    let methods = surface.operations.iter().zip(&client.methods).map(|(operation, method)| {
        let (docs, method, module) = (doc(&operation.doc), ident(method), ident(&operation.name));
        let (url, call) = match client.servers {
            Some(_) => (None, quote!(call(&ops::#module::OPERATION, input))),
            None => (Some(quote!(url: &str,)), quote!(call_at(&ops::#module::OPERATION, url, input))),
        };
        quote! {
            #docs
            pub fn #method(&self, #url input: ops::#module::Input) -> Call<ops::#module::Output> { self.0.#call }
        }
    });
    let constructors = client.servers.as_ref().map_or_else(sender, |servers| caller(surface, servers));
    let functions = client.credentials.iter().map(credential);
    let credentials = (!client.credentials.is_empty()).then(|| {
        quote! {
            /// A function for each security scheme, whose result goes to the `credential` method of the client's builder.
            pub mod credentials {
                use ::specbake::client::Credential;
                #(#functions)*
            }
        }
    });
    let docs = doc(&client.doc);
    quote! {
        use ::specbake::__private::client::{Caller, Rival, Servers};
        use ::specbake::__private::wire::{Glob, Piece, Segment};
        use ::specbake::client::{Builder, Call, Error};
        use super::ops;

        #docs
        #[derive(Debug, Clone)]
        pub struct Client(Caller);

        impl Client {
            #constructors

            /// A builder with this client's settings and connections, as for a client with another credential.
            pub fn to_builder(&self) -> Builder<Self> {
                self.0.to_builder(Self)
            }
        }

        impl Client { #(#methods)* }

        #credentials
    }
}

fn caller(surface: &Surface, Servers { url, others, schemes, rivals }: &Servers) -> TokenStream {
    let (url, base_path) = (url.as_ref().map_or(quote!(None), |url| quote!(Some(#url))), &surface.base_path);
    let operation = |position: usize| {
        let module = ident(&surface.operations[position].name);
        quote!(&ops::#module::OPERATION)
    };
    let pair = |position: usize, text: &str| {
        let operation = operation(position);
        quote!((#operation, #text))
    };
    let others = others.iter().map(|(position, url)| pair(*position, url));
    let schemes = schemes.iter().map(|(position, scheme)| pair(*position, scheme));
    let rivals = rivals.iter().map(|Rival { operation: position, path, route }| {
        let (operation, segments) = (operation(*position), route.segments.iter().map(descriptor::segment));
        let pairs = route.fixed_query.iter().map(|(key, value)| quote!((#key, #value)));
        quote!(Rival { operation: #operation, path: #path, segments: &[#(#segments),*], fixed_query: &[#(#pairs),*] })
    });
    quote! {
        /// A client of the server at `url`. A URL with no path gets the spec's base path.
        ///
        /// # Errors
        ///
        /// If the URL is not that of an HTTP server.
        pub fn new(url: impl AsRef<str>) -> Result<Self, Error> {
            Self::builder().url(url).build()
        }

        /// Sets the URL, credentials, limits and transport. With no URL, the spec's first server is called.
        pub fn builder() -> Builder<Self> {
            static SERVERS: Servers = Servers { url: #url, base_path: #base_path, others: &[#(#others),*], schemes: &[#(#schemes),*], rivals: &[#(#rivals),*] };
            Caller::builder(Some(&SERVERS), Self)
        }
    }
}

fn sender() -> TokenStream {
    quote! {
        /// A client with the default settings.
        ///
        /// # Errors
        ///
        /// If reqwest cannot be set up.
        pub fn new() -> Result<Self, Error> {
            Self::builder().build()
        }

        /// Sets credentials, limits and the transport.
        pub fn builder() -> Builder<Self> {
            Caller::builder(None, Self)
        }
    }
}

fn credential(Credential { name, doc: text, scheme, is_basic }: &Credential) -> TokenStream {
    let (docs, name, scheme) = (doc(text), ident(name), number(*scheme));
    let (arguments, values) = match is_basic {
        true => {
            (quote!(username: impl Into<String>, password: impl Into<String>), quote!(username.into(), password.into()))
        }
        false => (quote!(token: impl Into<String>), quote!(String::new(), token.into())),
    };
    quote! {
        #docs
        pub fn #name(#arguments) -> Credential<super::Client> { Credential::__new(#scheme, #values) }
    }
}
