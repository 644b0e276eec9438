//! Types as they are written where they are used.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::syntax::ident;
use crate::plan::models::compiled::CompiledId;
use crate::plan::models::{Body, Models, Plain, TypeId, View};

/// Writes the types of one view.
pub(in crate::emit) struct Writer<'a> {
    pub models: &'a Models,
    pub view: View,
    /// Inside the view's own module, where its types need no path and may shadow the prelude.
    inside: bool,
}

impl<'a> Writer<'a> {
    pub fn inside(models: &'a Models, view: View) -> Self {
        Self { models, view, inside: true }
    }

    pub fn outside(models: &'a Models, view: View) -> Self {
        Self { models, view, inside: false }
    }

    /// A name of the prelude.
    pub fn std(&self, name: &str) -> TokenStream {
        let short = ident(name);
        if self.inside && self.models.shadowed.contains(&name) {
            quote!(::std::prelude::v1::#short)
        } else {
            quote!(#short)
        }
    }

    pub fn option(&self, inner: TokenStream) -> TokenStream {
        let option = self.std("Option");
        quote!(#option<#inner>)
    }

    pub fn ty(&self, id: TypeId) -> TokenStream {
        let ty = &self.models[id];
        if ty.name.is_empty() {
            return self.written_out(&ty.body);
        }
        let name = ident(&ty.name);
        match ty.declared_in(self.view) {
            _ if self.inside => quote!(#name),
            View::Response => quote!(models::#name),
            View::Request => quote!(models::request::#name),
            View::Patch => quote!(models::patch::#name),
        }
    }

    /// What implements another crate's trait for a named type, from outside: for a `Checked`, its marker.
    pub fn implementor(&self, id: TypeId) -> TokenStream {
        let ty = &self.models[id];
        let name = ident(&ty.name);
        match (&ty.body, ty.declared_in(self.view)) {
            (Body::Checked { .. }, View::Response) => quote!(models::rules::#name),
            (Body::Checked { .. }, View::Request) => quote!(models::request::rules::#name),
            (Body::Checked { .. }, View::Patch) => quote!(models::patch::rules::#name),
            _ => self.ty(id),
        }
    }

    /// A structural body.
    pub fn written_out(&self, body: &Body) -> TokenStream {
        let around = |outer: &str, inner: &TypeId| {
            let (outer, inner) = (self.std(outer), self.ty(*inner));
            quote!(#outer<#inner>)
        };
        match body {
            Body::Plain(plain) => self.plain(plain),
            Body::Same(inner) => self.ty(*inner),
            Body::Optional(inner) => around("Option", inner),
            Body::Boxed(inner) => around("Box", inner),
            Body::List(inner) => around("Vec", inner),
            Body::Map(inner) => {
                let (key, value) = (self.std("String"), self.ty(*inner));
                quote!(::std::collections::BTreeMap<#key, #value>)
            }
            Body::Tuple(items) => {
                let items = items.iter().map(|item| self.ty(*item));
                quote!((#(#items,)*))
            }
            // Any other body has a name.
            _ => self.plain(&Plain::Never),
        }
    }

    fn plain(&self, plain: &Plain) -> TokenStream {
        let name = match plain {
            Plain::Null => return quote!(()),
            Plain::Bool => return quote!(bool),
            Plain::String => return self.std("String"),
            Plain::Integer(name) | Plain::Float(name) => {
                let name = ident(name);
                return quote!(#name);
            }
            Plain::Foreign(path) => return path.parse().unwrap_or_default(),
            Plain::Formatted(format) => return format.facts().rust_type.parse().unwrap_or_default(),
            Plain::Never => ident("Never"),
            Plain::Password => ident("Password"),
            Plain::File => ident("File"),
            Plain::Raw => ident("Value"),
        };
        quote!(::specbake::#name)
    }

    /// The path of a compiled schema's static.
    pub fn compiled(&self, compiled: Option<CompiledId>) -> TokenStream {
        let name = compiled
            .and_then(|compiled| self.models.compiled_schemas[compiled.0].as_ref())
            .map(|compiled| ident(&compiled.name));
        quote!(schemas::#name)
    }

    /// How the runtime's macros start: the type, its side, and its compiled schema.
    pub fn head(&self, id: TypeId) -> TokenStream {
        let ty = &self.models[id];
        let (name, compiled) = (ident(&ty.name), self.compiled(ty.compiled));
        if self.view == View::Response { quote!(#name, #compiled) } else { quote!(#name in Request, #compiled) }
    }
}
