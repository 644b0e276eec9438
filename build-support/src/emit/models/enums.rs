//! Enums of constants, and unions.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::items::attributes;
use super::schemas::kinds;
use super::structs::constant;
use super::types::Writer;
use crate::emit::syntax::{doc, ident};
use crate::plan::models::compiled::TagMap;
use crate::plan::models::{ConstantKind, Enumeration, Pick, TypeId, Variant};

pub(super) fn enumeration(writer: &Writer<'_>, id: TypeId, enumeration: &Enumeration) -> TokenStream {
    let ty = &writer.models[id];
    let (name, attributes, compiled) = (ident(&ty.name), attributes(writer, id), writer.compiled(ty.compiled));
    let names: Vec<_> = enumeration.constants.iter().map(|constant| ident(&constant.name)).collect();
    let variants = enumeration.constants.iter().zip(&names).enumerate().map(|(index, (constant, name))| {
        let (docs, default) = (doc(&constant.docs), (enumeration.default == Some(index)).then(|| quote!(#[default])));
        quote!(#docs #default #name,)
    });
    let conversions = match enumeration.of {
        ConstantKind::Text => quote!(, text),
        ConstantKind::Integer => quote!(, integer),
        ConstantKind::Mixed => quote!(),
    };
    let call = match &ty.unrecognized {
        None => quote!(__rt::enumeration!(#name, #compiled, [#(#names),*] #conversions);),
        Some(other) => {
            let (variant, held) = (ident(&other.name), writer.ty(other.ty));
            let null = enumeration.null_is_departure.then(|| quote!(; null_is_departure = true));
            quote!(__rt::open_enumeration!(#name, #compiled, [#(#names),*], #variant(#held) #conversions #null);)
        }
    };
    let unrecognized = unrecognized(writer, id);
    quote! {
        #attributes
        pub enum #name { #(#variants)* #unrecognized }
        #call
    }
}

/// The declaration of the variant for values that the spec does not list.
fn unrecognized(writer: &Writer<'_>, id: TypeId) -> Option<TokenStream> {
    let variant = writer.models[id].unrecognized.as_ref()?;
    let (docs, name, held) = (doc(variant.docs), ident(&variant.name), writer.ty(variant.ty));
    Some(quote!(#docs #name(#held),))
}

pub(super) fn union(writer: &Writer<'_>, id: TypeId, variants: &[Variant], pick: &Pick) -> TokenStream {
    let (name, attributes, head) = (ident(&writer.models[id].name), attributes(writer, id), writer.head(id));
    let declared = variants.iter().map(|variant| {
        let (name, docs, ty) = (ident(&variant.name), doc(&variant.docs), writer.ty(variant.ty));
        quote!(#docs #name(#ty),)
    });
    let rows = variants.iter().enumerate().map(|(index, variant)| {
        let (literal, name) = (Literal::usize_unsuffixed(index), ident(&variant.name));
        let from = variant.converts.then(|| writer.ty(variant.ty)).into_iter();
        // The rows become the arms of a `match` on an index, so the last one must take the rest.
        let index = if index + 1 == variants.len() { quote!(_) } else { quote!(#literal) };
        quote!(#index => #name #(from #from)*)
    });
    let compiled_schemas = variants.iter().map(|variant| writer.compiled(variant.compiled));
    let pick = match pick {
        Pick::ByKind(all) => {
            let all = all.iter().map(|own| kinds(*own, &quote!(__rt::Kinds)));
            quote!(ByKind(&[#(#all),*]))
        }
        Pick::ByTag(map) => {
            let tagged = tagged(writer, map, quote!());
            quote!(ByTag(#tagged))
        }
        Pick::ByTagOrOnly(map) => {
            let tagged = tagged(writer, map, quote!(#(&#compiled_schemas),*));
            quote!(ByTagOrOnly(#tagged))
        }
        Pick::First => quote!(First(&[#(&#compiled_schemas),*])),
        Pick::Only => quote!(Only(&[#(&#compiled_schemas),*])),
    };
    let lenient = writer.models.is_lenient.then(|| quote!(, lenient = true));
    let other = writer.models[id].unrecognized.iter().map(|variant| ident(&variant.name));
    let unrecognized = unrecognized(writer, id);
    quote! {
        #attributes
        pub enum #name { #(#declared)* #unrecognized }
        __rt::union!(#head, __rt::Pick::#pick, [#(#rows),*] #lenient #(, unrecognized = #other)*);
    }
}

/// A reference to the runtime's `Tagged`.
fn tagged(writer: &Writer<'_>, map: &TagMap, branches: TokenStream) -> TokenStream {
    let (property, some, none) = (&map.property, writer.std("Some"), writer.std("None"));
    let tags = map.tags.iter().map(|(tag, index)| (constant(tag), Literal::usize_unsuffixed(*index)));
    let tags = tags.map(|(tag, index)| quote!((#tag, #index)));
    let fallback = map.fallback.map(Literal::usize_unsuffixed).map_or(none, |index| quote!(#some(#index)));
    quote!(&__rt::Tagged { property: #property, tags: &[#(#tags),*], fallback: #fallback, branches: &[#branches] })
}
