//! Enums of constants, and unions.

use proc_macro2::TokenStream;
use quote::quote;

use super::items::attributes;
use super::types::Writer;
use crate::emit::syntax::{doc, ident};
use crate::plan::models::{Enumeration, TypeId, Variant};

pub(super) fn enumeration(writer: &Writer<'_>, id: TypeId, enumeration: &Enumeration) -> TokenStream {
    let (name, attributes) = (ident(&writer.models[id].name), attributes(writer, id));
    let variants = enumeration.constants.iter().enumerate().map(|(index, constant)| {
        let (docs, default) = (doc(&constant.docs), (enumeration.default == Some(index)).then(|| quote!(#[default])));
        let name = ident(&constant.name);
        quote!(#docs #default #name,)
    });
    let unrecognized = unrecognized(writer, id);
    quote! {
        #attributes
        pub enum #name { #(#variants)* #unrecognized }
    }
}

/// The declaration of the variant for values that the spec does not list.
fn unrecognized(writer: &Writer<'_>, id: TypeId) -> Option<TokenStream> {
    let variant = writer.models[id].unrecognized.as_ref()?;
    let (docs, name, held) = (doc(variant.docs), ident(&variant.name), writer.ty(variant.ty));
    Some(quote!(#docs #name(#held),))
}

pub(super) fn union(writer: &Writer<'_>, id: TypeId, variants: &[Variant]) -> TokenStream {
    let (name, attributes) = (ident(&writer.models[id].name), attributes(writer, id));
    let declared = variants.iter().map(|variant| {
        let (name, docs, ty) = (ident(&variant.name), doc(&variant.docs), writer.ty(variant.ty));
        quote!(#docs #name(#ty),)
    });
    let unrecognized = unrecognized(writer, id);
    quote! {
        #attributes
        pub enum #name { #(#declared)* #unrecognized }
    }
}
