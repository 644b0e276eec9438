//! `new` and `Default` of a struct, with the signatures that the plan chose.

use proc_macro2::TokenStream;
use quote::quote;

use super::structs::constant;
use super::types::Writer;
use crate::emit::syntax::ident;
use crate::plan::models::{Argument, Conversion, DefaultImpl, Field, Parameter, Presence, Struct, TypeId};

/// `impl Default`, unless it is derived or the struct has none.
pub(super) fn default_impl(writer: &Writer<'_>, id: TypeId, body: &Struct) -> Option<TokenStream> {
    if body.default_impl(writer.view) != DefaultImpl::Written {
        return None;
    }
    let (name, default, none) = (ident(&writer.models[id].name), writer.std("Default"), writer.std("None"));
    let values = body.fields_in(writer.view).map(|field| {
        let name = ident(&field.name);
        let Presence::Defaulted(value) = field.presence(writer.view) else { return quote!(#name: #none,) };
        let value = constant(value);
        quote!(#name: __rt::default_of(&#value),)
    });
    let extra = empty_extra(body);
    Some(quote! {
        impl #default for #name {
            fn default() -> Self { Self { #(#values)* #extra } }
        }
    })
}

/// `new`. It runs every check before it returns, so that the error has every violation.
pub(super) fn new(writer: &Writer<'_>, body: &Struct) -> TokenStream {
    let (signature, ok) = (signature(writer, body), writer.std("Ok"));
    if body.default_impl(writer.view) == DefaultImpl::Derived {
        let default = writer.std("Default");
        return quote!(#signature { #ok(#default::default()) });
    }
    let (mut checks, mut values) = (Vec::new(), Vec::new());
    for field in body.fields_in(writer.view) {
        let name = ident(&field.name);
        values.push(match initializer(writer, field) {
            Initializer::Argument => quote!(#name),
            Initializer::Infallible(value) => quote!(#name: #value),
            Initializer::Checked(check) => {
                checks.push(quote!(let #name = #check;));
                quote!(#name: __rt::Gather::take(#name))
            }
        });
    }
    let checks =
        (!checks.is_empty()).then(|| quote!(let mut __gather = __rt::Gather::new(); #(#checks)* __gather.finish()?;));
    let extra = empty_extra(body);
    quote!(#signature { #checks #ok(Self { #(#values,)* #extra }) })
}

/// `new` of a closed struct, which makes the `open` one and checks the rules across its fields.
pub(super) fn new_closed(writer: &Writer<'_>, open: TypeId, body: &Struct) -> TokenStream {
    let (signature, open) = (signature(writer, body), writer.ty(open));
    let arguments = body.arguments(writer.view).map(|field| ident(&field.name));
    quote!(#signature { #open::new(#(#arguments),*)?.try_into() })
}

fn signature(writer: &Writer<'_>, body: &Struct) -> TokenStream {
    let parameters = body.arguments(writer.view).map(|field| {
        let (name, ty) = (ident(&field.name), parameter_type(writer, field.argument.parameter));
        quote!(#name: #ty)
    });
    let result = writer.std("Result");
    quote! {
        /// Checks the required fields. The others are absent, or have their defaults.
        pub fn new(#(#parameters),*) -> #result<Self, ::specbake::Invalid>
    }
}

fn parameter_type(writer: &Writer<'_>, parameter: Parameter) -> TokenStream {
    match parameter {
        Parameter::Text => {
            let (into, string) = (writer.std("Into"), writer.std("String"));
            quote!(impl #into<#string>)
        }
        Parameter::Exact(ty) => writer.ty(ty),
    }
}

/// Where `new` gets the value of a field.
enum Initializer {
    /// From the argument of the same name, as it is.
    Argument,
    Infallible(TokenStream),
    /// From a call of the runtime's `Gather`, which keeps the violations.
    Checked(TokenStream),
}

fn initializer(writer: &Writer<'_>, field: &Field) -> Initializer {
    let (name, property) = (ident(&field.name), &field.property);
    let Argument { parameter, conversion } = field.argument;
    match (field.presence(writer.view), conversion) {
        (Presence::Optional, _) => Initializer::Infallible(writer.std("None")),
        (Presence::Defaulted(default), _) => {
            let (default, via) = (constant(default), field.via.map(|via| writer.ty(via)).into_iter());
            Initializer::Checked(
                quote!(__gather.default(#property, &#default) #(.map(<#via as __rt::Via>::into_field))*),
            )
        }
        (_, Conversion::None) => Initializer::Argument,
        (_, Conversion::Into) => Initializer::Infallible(quote!(#name.into())),
        (_, Conversion::Check) => {
            let into = (parameter == Parameter::Text).then(|| quote!(.into()));
            Initializer::Checked(quote!(__gather.check(#property, #name #into)))
        }
        (_, Conversion::Convert) => Initializer::Checked(quote!(__gather.convert(#property, &#name))),
    }
}

/// The initializer of the field for undeclared properties, if the struct keeps them.
fn empty_extra(body: &Struct) -> Option<TokenStream> {
    let field = ident(&body.extra.as_ref()?.0);
    Some(quote!(#field: ::specbake::Extra::new(),))
}
