//! The declaration of each named type.

use proc_macro2::TokenStream;
use quote::quote;

use super::types::Writer;
use super::{enums, structs};
use crate::emit::syntax::{doc, ident};
use crate::plan::models::{Body, Check, Type, TypeId};

pub(super) fn declaration(writer: &Writer<'_>, id: TypeId) -> TokenStream {
    let ty = &writer.models[id];
    let (name, head) = (ident(&ty.name), writer.head(id));
    match &ty.body {
        Body::Checked { plain, check, secret } => {
            let (docs, plain, check) = (docs(writer, id), writer.ty(*plain), check_type(*check));
            let secret = secret.then(|| quote!(, secret = true));
            let default = ty.default.as_ref().map(structs::constant).map(|default| quote!(, default = #default));
            quote! {
                #docs
                pub type #name = ::specbake::Checked<rules::#name>;
                __rt::rule!(#head, #check, #plain #secret #default);
            }
        }
        Body::Newtype(inner) => {
            let (attributes, inner) = (attributes(writer, id), writer.ty(*inner));
            let scalar = writer.models.is_scalar_newtype(id).then(|| quote!(, scalar));
            quote! {
                #attributes
                pub struct #name(pub #inner);
                __rt::newtype!(#head, #inner #scalar);
            }
        }
        Body::Struct(body) => structs::open(writer, id, body),
        Body::Sequence(sequence) => structs::sequence(writer, id, sequence),
        Body::Branches(branches) => structs::branches(writer, id, branches),
        Body::Closed { open, check } => structs::closed(writer, id, *open, *check),
        Body::AnyOf { open } => structs::any_of(writer, id, *open),
        Body::Enumeration(enumeration) => enums::enumeration(writer, id, enumeration),
        Body::Union { variants, pick } => enums::union(writer, id, variants, pick),
        structural => {
            let (docs, target) = (docs(writer, id), writer.written_out(structural));
            quote!(#docs pub type #name = #target;)
        }
    }
}

/// The item in `rules` for a checked type.
pub(super) fn marker(ty: &Type) -> Option<TokenStream> {
    let name = matches!(ty.body, Body::Checked { .. }).then(|| ident(&ty.name))?;
    Some(quote!(pub enum #name {}))
}

/// The runtime's type for a check.
pub(super) fn check_type(check: Check) -> TokenStream {
    match check {
        Check::Direct => quote!(Direct),
        Check::Unique => quote!(Unique),
        Check::Buffered => quote!(Buffered),
        Check::Defaulted => quote!(Defaulted),
        Check::Foreign => quote!(Foreign),
    }
}

fn docs(writer: &Writer<'_>, id: TypeId) -> TokenStream {
    doc(&writer.models.rustdoc(id, writer.view))
}

/// The doc comment and the derives of a struct or enum.
pub(super) fn attributes(writer: &Writer<'_>, id: TypeId) -> TokenStream {
    let docs = docs(writer, id);
    let paths = writer.models.derives(id, writer.view).into_iter().map(|path| match path.contains(':') {
        true => path.parse().unwrap_or_default(),
        false => TokenStream::from(proc_macro2::TokenTree::from(ident(path))),
    });
    quote!(#docs #[derive(#(#paths),*)])
}
