//! Structs, and the wrappers that close them.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use serde_json::Value;

use super::constructors;
use super::items::{attributes, check_type};
use super::types::Writer;
use crate::emit::syntax::{doc, ident, json};
use crate::plan::models::{Body, Check, Field, Presence, Sequence, Struct, TypeId, Unknown, Variant};

/// `value` as a constant, where `Json` is not in scope because a model may have that name.
pub(super) fn constant(value: &Value) -> TokenStream {
    let written = json(value);
    match value {
        Value::Array(items) if !items.is_empty() => quote!({ use __rt::Json; #written }),
        Value::Object(members) if !members.is_empty() => quote!({ use __rt::Json; #written }),
        _ => quote!(__rt::#written),
    }
}

/// `inner`, in an `Option` if the field is optional.
fn field_type(writer: &Writer<'_>, field: &Field, inner: TypeId) -> TokenStream {
    let inner = writer.ty(inner);
    if field.presence(writer.view) == Presence::Optional { writer.option(inner) } else { inner }
}

/// A struct with public fields.
pub(super) fn open(writer: &Writer<'_>, id: TypeId, body: &Struct) -> TokenStream {
    let (name, attributes, head) = (ident(&writer.models[id].name), attributes(writer, id), writer.head(id));
    let fields = body.fields_in(writer.view).map(|field| {
        let (name, docs, ty) =
            (ident(&field.name), doc(&field.rustdoc(writer.view)), field_type(writer, field, field.ty));
        quote!(#docs pub #name: #ty,)
    });
    let extra = body.extra.as_ref().map(|(field, value)| {
        let (field, value) = (ident(field), writer.ty(*value));
        quote! {
            /// The properties that the schema does not name.
            pub #field: ::specbake::Extra<Self, #value>,
        }
    });
    let rows = body.fields_in(writer.view).map(|field| row(writer, field));
    let extra_name = body.extra.iter().map(|(field, _)| ident(field));
    let names = body.fields_in(writer.view).map(|field| ident(&field.name)).chain(extra_name.clone());
    let slots = nested_slots(names.map(ToTokens::into_token_stream).collect()).into_iter();
    let default = constructors::default_impl(writer, id, body);
    let (shape, new) = (shape(writer, body), constructors::new(writer, body));
    quote! {
        #attributes
        pub struct #name { #(#fields)* #extra }
        impl #name { #new }
        #default
        __rt::object!(#head, #shape, [#(#rows),*] #(, #extra_name)* #(; #slots)*);
    }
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

/// The declaration of a struct around `open`, whose field is private.
fn wrapper(writer: &Writer<'_>, id: TypeId, open: TypeId) -> TokenStream {
    let (name, attributes, open) = (ident(&writer.models[id].name), attributes(writer, id), writer.ty(open));
    quote!(#attributes pub struct #name(#open);)
}

pub(super) fn closed(writer: &Writer<'_>, id: TypeId, open: TypeId, check: Check) -> TokenStream {
    let (wrapper, head, check) = (wrapper(writer, id, open), writer.head(id), check_type(check));
    let (name, open_name) = (writer.ty(id), writer.ty(open));
    let new = if let Body::Struct(body) = &writer.models[open].body {
        let new = constructors::new_closed(writer, open, body);
        quote!(impl #name { #new })
    } else {
        quote!()
    };
    quote!(#wrapper #new __rt::closed!(#head, #check, #open_name);)
}

pub(super) fn any_of(writer: &Writer<'_>, id: TypeId, open: TypeId) -> TokenStream {
    let (wrapper, head, open_name) = (wrapper(writer, id, open), writer.head(id), writer.ty(open));
    let branches: &[Variant] = if let Body::Branches(branches) = &writer.models[open].body { branches } else { &[] };
    let (names, compiled_schemas) = (
        branches.iter().map(|branch| ident(&branch.name)),
        branches.iter().map(|branch| writer.compiled(branch.compiled)),
    );
    quote!(#wrapper __rt::branches!(#head, #open_name, [#(#names #compiled_schemas),*]);)
}

pub(super) fn branches(writer: &Writer<'_>, id: TypeId, branches: &[Variant]) -> TokenStream {
    let (name, attributes) = (ident(&writer.models[id].name), attributes(writer, id));
    let fields = branches.iter().map(|branch| {
        let (name, docs, ty) = (ident(&branch.name), doc(&branch.docs), writer.option(writer.ty(branch.ty)));
        quote!(#docs pub #name: #ty,)
    });
    quote!(#attributes pub struct #name { #(#fields)* })
}

pub(super) fn sequence(writer: &Writer<'_>, id: TypeId, sequence: &Sequence) -> TokenStream {
    let (name, attributes, head) = (ident(&writer.models[id].name), attributes(writer, id), writer.head(id));
    // The name and type of each field, and the method of the runtime's `ItemReader` that reads it.
    let mut fields: Vec<(proc_macro2::Ident, TokenStream, &str)> = Vec::new();
    for (position, item) in sequence.items.iter().enumerate() {
        let (name, item) = (format_ident!("item{position}"), writer.ty(*item));
        fields.push(if position < sequence.required {
            (name, item, "required")
        } else {
            (name, writer.option(item), "optional")
        });
    }
    fields.extend(sequence.rest.map(|rest| (ident("rest"), writer.written_out(&Body::List(rest)), "rest")));
    let declared = fields.iter().map(|(name, ty, _)| quote!(pub #name: #ty,));
    let rows = fields.iter().map(|(name, _, kind)| (name, ident(kind))).map(|(name, kind)| quote!(#name #kind));
    quote! {
        #attributes
        pub struct #name { #(#declared)* }
        __rt::sequence!(#head, [#(#rows),*]);
    }
}
