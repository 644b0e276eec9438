//! Structs, and the wrappers that close them.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use serde_json::Value;

use super::constructors;
use super::items::attributes;
use super::types::Writer;
use crate::emit::syntax::{doc, ident, json};
use crate::plan::models::{Body, Field, Presence, Sequence, Struct, TypeId, Variant};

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
pub(super) fn field_type(writer: &Writer<'_>, field: &Field, inner: TypeId) -> TokenStream {
    let inner = writer.ty(inner);
    if field.presence(writer.view) == Presence::Optional { writer.option(inner) } else { inner }
}

/// A struct with public fields.
pub(super) fn open(writer: &Writer<'_>, id: TypeId, body: &Struct) -> TokenStream {
    let (name, attributes) = (ident(&writer.models[id].name), attributes(writer, id));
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
    let default = constructors::default_impl(writer, id, body);
    let new = constructors::new(writer, body);
    quote! {
        #attributes
        pub struct #name { #(#fields)* #extra }
        impl #name { #new }
        #default
    }
}

/// The declaration of a struct around `open`, whose field is private.
pub(super) fn wrapper(writer: &Writer<'_>, id: TypeId, open: TypeId) -> TokenStream {
    let (name, attributes, open) = (ident(&writer.models[id].name), attributes(writer, id), writer.ty(open));
    quote!(#attributes pub struct #name(#open);)
}

pub(super) fn closed(writer: &Writer<'_>, id: TypeId, open: TypeId) -> TokenStream {
    let (wrapper, name) = (wrapper(writer, id, open), writer.ty(id));
    let Body::Struct(body) = &writer.models[open].body else { return wrapper };
    let new = constructors::new_closed(writer, open, body);
    quote!(#wrapper impl #name { #new })
}

pub(super) fn branches(writer: &Writer<'_>, id: TypeId, branches: &[Variant]) -> TokenStream {
    let (name, attributes) = (ident(&writer.models[id].name), attributes(writer, id));
    let fields = branches.iter().map(|branch| {
        let (name, docs, ty) = (ident(&branch.name), doc(&branch.docs), writer.option(writer.ty(branch.ty)));
        quote!(#docs pub #name: #ty,)
    });
    quote!(#attributes pub struct #name { #(#fields)* })
}

/// A field of a struct that stands for an array.
pub(super) struct Position {
    pub name: Ident,
    pub ty: TokenStream,
    /// The method of the runtime's `ItemReader` that reads it.
    pub kind: &'static str,
}

pub(super) fn positions(writer: &Writer<'_>, sequence: &Sequence) -> Vec<Position> {
    let items = sequence.items.iter().enumerate().map(|(index, item)| {
        let (name, ty) = (format_ident!("item{index}"), writer.ty(*item));
        match index < sequence.required {
            true => Position { name, ty, kind: "required" },
            false => Position { name, ty: writer.option(ty), kind: "optional" },
        }
    });
    let rest = |rest| Position { name: ident("rest"), ty: writer.written_out(&Body::List(rest)), kind: "rest" };
    items.chain(sequence.rest.map(rest)).collect()
}

pub(super) fn sequence(writer: &Writer<'_>, id: TypeId, sequence: &Sequence) -> TokenStream {
    let (name, attributes) = (ident(&writer.models[id].name), attributes(writer, id));
    let fields = positions(writer, sequence).into_iter().map(|Position { name, ty, .. }| quote!(pub #name: #ty,));
    quote!(#attributes pub struct #name { #(#fields)* })
}
