//! The types and the small declarations that inputs and outputs share.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::models::type_use;
use crate::emit::syntax::{doc, ident};
use crate::plan::Plan;
use crate::plan::api::{Content, Parameter, Payload, Value, parameter_derives};
use crate::plan::models::TypeUse;

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub(in crate::emit) fn value(plan: &Plan, value: &Value) -> TokenStream {
    match value {
        Value::Model(used) => type_use(&plan.models, used),
        Value::Json => quote!(::specbake::Value),
        Value::Text => quote!(String),
        Value::Event => quote!(::specbake::Event),
    }
}

/// The type of a parameter's field, without the `Option` of an optional one.
pub(super) fn field_type(plan: &Plan, parameter: &Parameter) -> TokenStream {
    unwrapped(plan, parameter).map_or_else(|| value(plan, &parameter.value), |used| type_use(&plan.models, &used))
}

fn unwrapped(plan: &Plan, parameter: &Parameter) -> Option<TypeUse> {
    let Value::Model(used) = &parameter.value else { return None };
    Some(TypeUse { id: *plan.models.unwrapped.get(&used.id)?, view: used.view })
}

/// For a field with a format type, the `Via` of the checked form in which it is read and written.
fn via(plan: &Plan, parameter: &Parameter) -> Option<TokenStream> {
    let checked = unwrapped(plan, parameter).map(|_| value(plan, &parameter.value))?;
    let checked = if parameter.is_optional() { quote!(Option<#checked>) } else { checked };
    Some(quote!(<#checked as ::specbake::__private::Via>))
}

/// The value of a parameter's field, from the `model` that was read.
pub(in crate::emit) fn field_value(plan: &Plan, parameter: &Parameter, model: TokenStream) -> TokenStream {
    match via(plan, parameter) {
        Some(via) => quote!(#via::into_field(#model)),
        None => model,
    }
}

fn payload(plan: &Plan, payload: &Payload) -> TokenStream {
    match payload {
        Payload::Buffered(buffered) => value(plan, buffered),
        Payload::Bytes => quote!(::specbake::ByteStream),
        Payload::Items(item) => {
            let item = value(plan, item);
            quote!(::specbake::ItemStream<#item>)
        }
    }
}

pub(super) fn derives(traits: &[&str]) -> TokenStream {
    let traits = traits.iter().map(|name| ident(name));
    quote!(#[derive(#(#traits),*)])
}

/// The type of a body, and the declaration of its enum if it needs one.
pub(in crate::emit) fn body(plan: &Plan, content: &Content) -> (TokenStream, TokenStream) {
    if let [only] = &content.variants[..] {
        return (payload(plan, &only.payload), TokenStream::new());
    }
    let (name, derives) = (ident(&content.type_name), derives(content.derives()));
    let names: Vec<_> = content.variants.iter().map(|variant| ident(&variant.name)).collect();
    let positions: Vec<_> = (0..names.len()).map(number).collect();
    let types = content.variants.iter().map(|variant| payload(plan, &variant.payload));
    let docs = (0..names.len()).map(|variant| {
        let media = content.media.iter().filter(|media| media.variant == variant);
        doc(&media.map(|media| format!("`{}`", media.name)).collect::<Vec<_>>().join(", "))
    });
    let declaration = quote! {
        /// The body, by its media type.
        #derives
        pub enum #name { #(#docs #names(#types),)* }

        impl Payload for #name {
            fn read(reader: &mut Reader) -> Option<Self> {
                match reader.variant() {
                    #(#positions => reader.body().map(Self::#names),)*
                    _ => None,
                }
            }

            fn write(self, writer: &mut Writer) {
                match self { #(Self::#names(body) => writer.variant(#positions, body),)* }
            }
        }
    };
    (quote!(#name), declaration)
}

/// A struct with a field for each parameter.
pub(super) fn fields(plan: &Plan, name: &str, summary: &str, parameters: &[Parameter]) -> TokenStream {
    let (type_name, summary) = (ident(name), doc(summary));
    let fields = parameters.iter().map(|parameter| {
        let (docs, field, ty) = (doc(&parameter.doc), ident(&parameter.field), field_type(plan, parameter));
        if parameter.is_optional() { quote!(#docs pub #field: Option<#ty>) } else { quote!(#docs pub #field: #ty) }
    });
    let traits = parameter_derives(parameters);
    let derives = derives(&traits);
    let declaration = quote!(#summary #derives pub struct #type_name { #(#fields,)* });
    if traits.contains(&"Debug") {
        return declaration;
    }
    let shown = parameters.iter().filter(|parameter| !parameter.secret).map(|parameter| {
        let (label, field) = (&parameter.field, ident(&parameter.field));
        quote!(.field(#label, &self.#field))
    });
    quote! {
        #declaration

        /// Leaves the credentials out.
        impl ::std::fmt::Debug for #type_name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.debug_struct(#name) #(#shown)* .finish_non_exhaustive()
            }
        }
    }
}

/// Reads `count` parameters and perhaps a body into the tuple `read`, so that every fault is found before any stops it.
pub(super) fn read_all(count: usize, has_body: bool) -> TokenStream {
    let (positions, body) = ((0..count).map(number), has_body.then(|| quote!(reader.body(),)));
    let read = (count > 0 || has_body).then(|| quote!(let read = (#(reader.parameter(#positions),)* #body);));
    quote!(#read reader.finish()?;)
}

/// A struct of parameters from the tuple `read`, in which the first is at `start`.
pub(super) fn from_read(plan: &Plan, name: &str, parameters: &[Parameter], start: usize) -> TokenStream {
    let fields = parameters.iter().zip(start..).map(|(parameter, position)| {
        let (field, position) = (ident(&parameter.field), number(position));
        let model = if parameter.is_optional() { quote!(read.#position) } else { quote!(read.#position?) };
        let value = field_value(plan, parameter, model);
        quote!(#field: #value)
    });
    let name = ident(name);
    quote!(#name { #(#fields),* })
}

/// Writes the parameters that `owner` holds, of which the first is at `start`.
pub(super) fn write_all(plan: &Plan, owner: &TokenStream, parameters: &[Parameter], start: usize) -> TokenStream {
    let written = parameters.iter().zip(start..).map(|(parameter, position)| {
        let (field, position) = (ident(&parameter.field), number(position));
        let method = ident(if parameter.is_optional() { "optional" } else { "parameter" });
        match via(plan, parameter) {
            Some(via) => quote!(writer.#method(#position, &#via::from_field(&#owner.#field));),
            None => quote!(writer.#method(#position, &#owner.#field);),
        }
    });
    written.collect()
}
