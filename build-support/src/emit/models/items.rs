//! The declaration of each named type.

use proc_macro2::TokenStream;
use quote::quote;

use super::types::Writer;
use super::{enums, structs};
use crate::emit::syntax::{doc, ident};
use crate::plan::models::{Body, Type, TypeId};

pub(super) fn declaration(writer: &Writer<'_>, id: TypeId) -> TokenStream {
    let ty = &writer.models[id];
    let name = ident(&ty.name);
    match &ty.body {
        Body::Checked { .. } => {
            let docs = docs(writer, id);
            quote!(#docs pub type #name = ::specbake::Checked<rules::#name>;)
        }
        Body::Newtype(inner) => {
            let (attributes, inner) = (attributes(writer, id), writer.ty(*inner));
            quote!(#attributes pub struct #name(pub #inner);)
        }
        Body::Struct(body) => structs::open(writer, id, body),
        Body::Sequence(sequence) => structs::sequence(writer, id, sequence),
        Body::Branches(branches) => structs::branches(writer, id, branches),
        Body::Closed { open, .. } => structs::closed(writer, id, *open),
        Body::AnyOf { open } => structs::wrapper(writer, id, *open),
        Body::Enumeration(enumeration) => enums::enumeration(writer, id, enumeration),
        Body::Union { variants, .. } => enums::union(writer, id, variants),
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
