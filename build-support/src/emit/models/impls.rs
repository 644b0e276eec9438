//! The call of a runtime macro, such as `object!` or `union!`, that implements a type's traits.
//!
//! The macros and their arguments are described in the runtime's `model/macros.rs`.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::schemas::kinds;
use super::structs::{constant, field_type, positions};
use super::types::Writer;
use crate::emit::syntax::ident;
use crate::plan::models::compiled::TagMap;
use crate::plan::models::{
    Body, Check, ConstantKind, Enumeration, Field, Pick, Presence, Struct, TypeId, Unknown, Variant,
};

/// It is empty for an alias of a plain type, and for the open form of an `anyOf`.
pub(super) fn call(writer: &Writer<'_>, id: TypeId) -> TokenStream {
    let (ty, head) = (&writer.models[id], writer.head(id));
    match &ty.body {
        Body::Checked { plain, check, secret } => {
            let (plain, check) = (writer.ty(*plain), check_type(*check));
            let secret = secret.then(|| quote!(, secret = true));
            let default = ty.default.as_ref().map(constant).map(|default| quote!(, default = #default));
            quote!(__rt::rule!(#head, #check, #plain #secret #default);)
        }
        Body::Newtype(inner) => {
            let (inner, scalar) = (writer.ty(*inner), writer.models.is_scalar_newtype(id).then(|| quote!(, scalar)));
            quote!(__rt::newtype!(#head, #inner #scalar);)
        }
        Body::Struct(body) => object(writer, head, body),
        Body::Sequence(sequence) => {
            let (names, kinds): (Vec<_>, Vec<_>) =
                positions(writer, sequence).into_iter().map(|position| (position.name, ident(position.kind))).unzip();
            quote!(__rt::sequence!(#head, [#(#names #kinds),*]);)
        }
        Body::Closed { open, check } => {
            let (check, open) = (check_type(*check), writer.ty(*open));
            quote!(__rt::closed!(#head, #check, #open);)
        }
        Body::AnyOf { open } => any_of(writer, head, *open),
        Body::Enumeration(body) => enumeration(writer, id, body),
        Body::Union { variants, pick } => union(writer, id, variants, pick),
        _ => TokenStream::new(),
    }
}

/// The runtime's type for a check.
fn check_type(check: Check) -> TokenStream {
    match check {
        Check::Direct => quote!(Direct),
        Check::Unique => quote!(Unique),
        Check::Buffered => quote!(Buffered),
        Check::Defaulted => quote!(Defaulted),
        Check::Foreign => quote!(Foreign),
    }
}

fn object(writer: &Writer<'_>, head: TokenStream, body: &Struct) -> TokenStream {
    let rows = body.fields_in(writer.view).map(|field| row(writer, field));
    let extra_name = body.extra.iter().map(|(field, _)| ident(field));
    let names = body.fields_in(writer.view).map(|field| ident(&field.name)).chain(extra_name.clone());
    let slots = nested_slots(names.map(ToTokens::into_token_stream).collect()).into_iter();
    let shape = shape(writer, body);
    quote!(__rt::object!(#head, #shape, [#(#rows),*] #(, #extra_name)* #(; #slots)*);)
}

/// The runtime reads a struct into a tuple, and has code for tuples up to this long.
const LONGEST_TUPLE: usize = 12;

/// `names` as nested tuples, if they do not fit in one. Fourteen give `((a, b, .., l), (m, n))`.
fn nested_slots(mut names: Vec<TokenStream>) -> Option<TokenStream> {
    if names.len() <= LONGEST_TUPLE {
        return None;
    }
    while names.len() > 1 {
        names = names.chunks(LONGEST_TUPLE).map(|group| quote!((#(#group,)*))).collect();
    }
    names.pop()
}

/// A field as the runtime's `object!` takes it.
fn row(writer: &Writer<'_>, field: &Field) -> TokenStream {
    let (name, property) = (ident(&field.name), &field.property);
    let (kind, default) = match field.presence(writer.view) {
        Presence::Required => ("required", None),
        Presence::Optional => ("optional", None),
        Presence::RequiredOr(default) => ("required_or", Some(constant(default))),
        Presence::Defaulted(default) => ("defaulted", Some(constant(default))),
    };
    let (kind, default) = (ident(kind), default.into_iter());
    let via = field.via.map(|via| field_type(writer, field, via)).into_iter();
    quote!(#name #property #kind #((#default))* #(via #via)*)
}

/// The runtime's `Shape`: what the struct does with the properties that are not its fields.
fn shape(writer: &Writer<'_>, body: &Struct) -> TokenStream {
    let left_out: Vec<&String> =
        body.fields.iter().filter(|field| !field.is_in(writer.view)).map(|field| &field.property).collect();
    let mut parts = Vec::new();
    let base = match &body.unknown {
        Unknown::Drop => quote!(__rt::Shape::DROP),
        Unknown::Refuse => quote!(__rt::Shape::REFUSE),
        Unknown::Keep => quote!(__rt::Shape::KEEP),
        Unknown::KeepMatching(patterns) => {
            let names =
                patterns.iter().filter_map(|id| writer.models.patterns[id.0].as_ref()).map(|(name, _)| ident(name));
            parts.push(quote!(unknown: __rt::Unknown::KeepMatching(&[#(&schemas::#names),*])));
            quote!(__rt::Shape::KEEP)
        }
    };
    // A property of the other view is dropped. That need not be said where all undeclared ones are.
    if !left_out.is_empty() && body.unknown != Unknown::Drop {
        parts.push(quote!(left_out: &[#(#left_out),*]));
    }
    if let Some((property, tag)) = &body.tag {
        let (some, tag) = (writer.std("Some"), constant(tag));
        parts.push(quote!(tag: #some((#property, #tag))));
    }
    if parts.is_empty() { base } else { quote!(#base { #(#parts),* }) }
}

fn any_of(writer: &Writer<'_>, head: TokenStream, open: TypeId) -> TokenStream {
    let branches: &[Variant] = if let Body::Branches(branches) = &writer.models[open].body { branches } else { &[] };
    let names = branches.iter().map(|branch| ident(&branch.name));
    let compiled_schemas = branches.iter().map(|branch| writer.compiled(branch.compiled));
    let open = writer.ty(open);
    quote!(__rt::branches!(#head, #open, [#(#names #compiled_schemas),*]);)
}

fn enumeration(writer: &Writer<'_>, id: TypeId, enumeration: &Enumeration) -> TokenStream {
    let ty = &writer.models[id];
    let (name, compiled) = (ident(&ty.name), writer.compiled(ty.compiled));
    let names = enumeration.constants.iter().map(|constant| ident(&constant.name));
    let conversions = match enumeration.of {
        ConstantKind::Text => quote!(, text),
        ConstantKind::Integer => quote!(, integer),
        ConstantKind::Mixed => quote!(),
    };
    match &ty.unrecognized {
        None => quote!(__rt::enumeration!(#name, #compiled, [#(#names),*] #conversions);),
        Some(other) => {
            let (variant, held) = (ident(&other.name), writer.ty(other.ty));
            let null = enumeration.null_is_departure.then(|| quote!(; null_is_departure = true));
            quote!(__rt::open_enumeration!(#name, #compiled, [#(#names),*], #variant(#held) #conversions #null);)
        }
    }
}

fn union(writer: &Writer<'_>, id: TypeId, variants: &[Variant], pick: &Pick) -> TokenStream {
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
    let head = writer.head(id);
    quote!(__rt::union!(#head, __rt::Pick::#pick, [#(#rows),*] #lenient #(, unrecognized = #other)*);)
}

/// A reference to the runtime's `Tagged`.
fn tagged(writer: &Writer<'_>, map: &TagMap, branches: TokenStream) -> TokenStream {
    let (property, some, none) = (&map.property, writer.std("Some"), writer.std("None"));
    let tags = map.tags.iter().map(|(tag, index)| (constant(tag), Literal::usize_unsuffixed(*index)));
    let tags = tags.map(|(tag, index)| quote!((#tag, #index)));
    let fallback = map.fallback.map(Literal::usize_unsuffixed).map_or(none, |index| quote!(#some(#index)));
    quote!(&__rt::Tagged { property: #property, tags: &[#(#tags),*], fallback: #fallback, branches: &[#branches] })
}
