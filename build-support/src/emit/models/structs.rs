//! Structs, their constructors, and the wrappers that close them.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use serde_json::Value;

use super::items::derives;
use super::types::Writer;
use crate::emit::syntax::{doc, ident, json};
use crate::plan::models::{Argument, Body, Check, Field, Plain, Presence, Sequence, Struct, TypeId, Unknown, Variant};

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

pub(super) fn open(writer: &Writer<'_>, id: TypeId, body: &Struct) -> TokenStream {
    let ty = &writer.models[id];
    let (name, docs, head) = (ident(&ty.name), doc(&ty.docs), writer.head(id));
    let fields = body.fields_in(writer.view).map(|field| {
        let (name, docs, ty) = (ident(&field.name), doc(&field.docs), field_type(writer, field, field.ty));
        quote!(#docs pub #name: #ty,)
    });
    let extra = body.extra.as_ref().map(|(field, value)| {
        let (field, value) = (ident(field), writer.ty(*value));
        quote! {
            /// The properties that the schema does not name.
            pub #field: ::specbake::Extra<Self, #value>,
        }
    });
    let rows = body.fields_in(writer.view).enumerate().map(|(index, field)| row(writer, index, field));
    let extra_name = body.extra.iter().map(|(field, _)| ident(field));
    let is_derived = body.fields_in(writer.view).all(|field| field.presence(writer.view) == Presence::Optional);
    let derives = derives(ty, if is_derived { &["Default"] } else { &[] });
    let default = (!is_derived && body.has_default(writer.view)).then(|| default_impl(writer, id, body));
    let (shape, new) = (shape(writer, body), constructor(writer, body, is_derived));
    quote! {
        #docs
        #derives
        pub struct #name { #(#fields)* #extra }
        impl #name { #new }
        #default
        __rt::object!(#head, #shape, [#(#rows),*] #(, #extra_name)*);
    }
}

/// A field as the runtime's `object!` takes it.
fn row(writer: &Writer<'_>, index: usize, field: &Field) -> TokenStream {
    let (index, name, property) = (Literal::usize_unsuffixed(index), ident(&field.name), &field.property);
    let (kind, default) = match field.presence(writer.view) {
        Presence::Required => ("required", None),
        Presence::Optional => ("optional", None),
        Presence::RequiredOr(default) => ("required_or", Some(constant(default))),
        Presence::Defaulted(default) => ("defaulted", Some(constant(default))),
    };
    let (kind, default) = (ident(kind), default.into_iter());
    let via = field.via.map(|via| field_type(writer, field, via)).into_iter();
    quote!(#index #name #property #kind #((#default))* #(via #via)*)
}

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
    // Where other properties are dropped, one that is left out needs no mention.
    if !left_out.is_empty() && body.unknown != Unknown::Drop {
        parts.push(quote!(left_out: &[#(#left_out),*]));
    }
    if let Some((property, tag)) = &body.tag {
        let (some, tag) = (writer.std("Some"), constant(tag));
        parts.push(quote!(tag: #some((#property, #tag))));
    }
    if parts.is_empty() { base } else { quote!(__rt::Shape { #(#parts,)* ..#base }) }
}

fn extra_value(body: &Struct) -> Option<TokenStream> {
    let field = ident(&body.extra.as_ref()?.0);
    Some(quote!(#field: ::specbake::Extra::new(),))
}

fn default_impl(writer: &Writer<'_>, id: TypeId, body: &Struct) -> TokenStream {
    let (name, default, none) = (ident(&writer.models[id].name), writer.std("Default"), writer.std("None"));
    let values = body.fields_in(writer.view).map(|field| {
        let name = ident(&field.name);
        let Presence::Defaulted(value) = field.presence(writer.view) else { return quote!(#name: #none,) };
        let value = constant(value);
        quote!(#name: __rt::default_of(&#value),)
    });
    let extra = extra_value(body);
    quote! {
        impl #default for #name {
            fn default() -> Self { Self { #(#values)* #extra } }
        }
    }
}

fn required<'a>(writer: &Writer<'_>, body: &'a Struct) -> impl Iterator<Item = &'a Field> {
    body.fields_in(writer.view).filter(|field| field.required)
}

/// Whether `new` takes `plain` as anything that converts to it.
fn is_text(writer: &Writer<'_>, plain: TypeId) -> bool {
    match writer.models[plain].body {
        Body::Same(inner) => is_text(writer, inner),
        ref body => matches!(body, Body::Plain(Plain::String)),
    }
}

fn signature(writer: &Writer<'_>, body: &Struct) -> TokenStream {
    let parameters = required(writer, body).map(|field| {
        let (name, into, string) = (ident(&field.name), writer.std("Into"), writer.std("String"));
        let ty = match field.argument {
            Argument::Same => writer.ty(field.ty),
            Argument::Into(plain) | Argument::Check(plain) if is_text(writer, plain) => quote!(impl #into<#string>),
            Argument::Into(plain) | Argument::Check(plain) | Argument::Convert(plain) => writer.ty(plain),
        };
        quote!(#name: #ty)
    });
    let result = writer.std("Result");
    quote! {
        /// Checks the required fields. The others are absent, or have their defaults.
        pub fn new(#(#parameters),*) -> #result<Self, ::specbake::Invalid>
    }
}

fn constructor(writer: &Writer<'_>, body: &Struct, is_derived: bool) -> TokenStream {
    let (signature, ok, none) = (signature(writer, body), writer.std("Ok"), writer.std("None"));
    if is_derived {
        let default = writer.std("Default");
        return quote!(#signature { #ok(#default::default()) });
    }
    let (mut checks, mut values) = (Vec::new(), Vec::new());
    for field in body.fields_in(writer.view) {
        let (name, property) = (ident(&field.name), &field.property);
        let check = match (field.presence(writer.view), field.argument) {
            (Presence::Optional, _) => Err(quote!(#name: #none)),
            (Presence::Defaulted(default), _) => {
                let (default, via) = (constant(default), field.via.map(|via| writer.ty(via)).into_iter());
                Ok(quote!(__gather.default(#property, &#default) #(.map(<#via as __rt::Via>::into_field))*))
            }
            (_, Argument::Same) => Err(quote!(#name)),
            (_, Argument::Into(_)) => Err(quote!(#name: #name.into())),
            (_, Argument::Check(plain)) if is_text(writer, plain) => {
                Ok(quote!(__gather.check(#property, #name.into())))
            }
            (_, Argument::Check(_)) => Ok(quote!(__gather.check(#property, #name))),
            (_, Argument::Convert(_)) => Ok(quote!(__gather.convert(#property, &#name))),
        };
        values.push(check.map_or_else(std::convert::identity, |check| {
            checks.push(quote!(let #name = #check;));
            quote!(#name: __rt::Gather::take(#name))
        }));
    }
    let checks =
        (!checks.is_empty()).then(|| quote!(let mut __gather = __rt::Gather::new(); #(#checks)* __gather.finish()?;));
    let extra = extra_value(body);
    quote!(#signature { #checks #ok(Self { #(#values,)* #extra }) })
}

/// The declaration of a struct around `open`, whose field is private.
fn wrapper(writer: &Writer<'_>, id: TypeId, open: TypeId) -> TokenStream {
    let ty = &writer.models[id];
    let (name, docs, derives, open) = (ident(&ty.name), doc(&ty.docs), derives(ty, &[]), writer.ty(open));
    quote!(#docs #derives pub struct #name(#open);)
}

pub(super) fn closed(writer: &Writer<'_>, id: TypeId, open: TypeId, check: Check) -> TokenStream {
    let (wrapper, head, check) = (wrapper(writer, id, open), writer.head(id), ident(&format!("{check:?}")));
    let (name, open_name) = (writer.ty(id), writer.ty(open));
    let new = if let Body::Struct(body) = &writer.models[open].body {
        let (signature, arguments) = (signature(writer, body), required(writer, body).map(|field| ident(&field.name)));
        quote!(impl #name { #signature { #open_name::new(#(#arguments),*)?.try_into() } })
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
    let ty = &writer.models[id];
    let (name, docs, derives) = (ident(&ty.name), doc(&ty.docs), derives(ty, &["Default"]));
    let fields = branches.iter().map(|branch| {
        let (name, docs, ty) = (ident(&branch.name), doc(&branch.docs), writer.option(writer.ty(branch.ty)));
        quote!(#docs pub #name: #ty,)
    });
    quote!(#docs #derives pub struct #name { #(#fields)* })
}

pub(super) fn sequence(writer: &Writer<'_>, id: TypeId, sequence: &Sequence) -> TokenStream {
    let ty = &writer.models[id];
    let (name, docs, derives, head) = (ident(&ty.name), doc(&ty.docs), derives(ty, &[]), writer.head(id));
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
        #docs
        #derives
        pub struct #name { #(#declared)* }
        __rt::sequence!(#head, [#(#rows),*]);
    }
}
