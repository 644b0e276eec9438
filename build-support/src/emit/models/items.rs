//! The declaration of each named type.

use proc_macro2::TokenStream;
use quote::quote;

use super::types::Writer;
use super::{enums, structs};
use crate::emit::syntax::{doc, ident};
use crate::plan::models::{Body, Plain, Type, TypeId};

pub(super) fn declaration(writer: &Writer<'_>, id: TypeId) -> TokenStream {
    let ty = &writer.models[id];
    let (name, docs, head) = (ident(&ty.name), doc(&ty.docs), writer.head(id));
    match &ty.body {
        Body::Checked { plain, check, secret } => {
            let (plain, check) = (writer.ty(*plain), ident(&format!("{check:?}")));
            let secret = secret.then(|| quote!(, secret = true));
            let default = ty.default.as_ref().map(structs::constant).map(|default| quote!(, default = #default));
            quote! {
                #docs
                pub type #name = ::specbake::Checked<rules::#name>;
                __rt::rule!(#head, #check, #plain #secret #default);
            }
        }
        Body::Newtype(inner) => {
            let is_scalar = matches!(
                writer.models[*inner].body,
                Body::Plain(Plain::Integer(_) | Plain::Float(_) | Plain::Formatted(_))
            );
            let ordered: &[&str] = if ty.is_eq { &["Copy", "PartialOrd", "Ord"] } else { &["Copy", "PartialOrd"] };
            let (derives, inner) = (derives(ty, if is_scalar { ordered } else { &[] }), writer.ty(*inner));
            let scalar = is_scalar.then(|| quote!(, scalar));
            quote! {
                #docs
                #derives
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
            let target = writer.written_out(structural);
            quote!(#docs pub type #name = #target;)
        }
    }
}

/// The item in `rules` for a checked type.
pub(super) fn marker(ty: &Type) -> Option<TokenStream> {
    let name = matches!(ty.body, Body::Checked { .. }).then(|| ident(&ty.name))?;
    Some(quote!(pub enum #name {}))
}

/// The traits that every type has, `more`, and the user's own.
pub(super) fn derives(ty: &Type, more: &[&str]) -> TokenStream {
    let mut paths: Vec<&str> = vec!["Debug", "Clone", "PartialEq"];
    paths.extend(if ty.is_eq { &["Eq", "Hash"][..] } else { &[] });
    for path in more.iter().copied().chain(ty.derives.iter().map(String::as_str)) {
        if !paths.contains(&path) {
            paths.push(path);
        }
    }
    let paths = paths.into_iter().map(|path| match path.contains(':') {
        true => path.parse().unwrap_or_default(),
        false => TokenStream::from(proc_macro2::TokenTree::from(ident(path))),
    });
    quote!(#[derive(#(#paths),*)])
}
