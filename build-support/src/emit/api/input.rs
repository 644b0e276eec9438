//! `Input`, and the structs of its parameters.

use proc_macro2::TokenStream;
use quote::quote;

use super::types::{self, number};
use crate::emit::syntax::{doc, ident, json};
use crate::plan::Plan;
use crate::plan::api::{Operation, Section};

fn summary(section: &Section) -> String {
    format!("The {} parameters.", section.field)
}

pub(super) fn emit(plan: &Plan, operation: &Operation) -> TokenStream {
    let sections = &operation.sections;
    let structs = sections.iter().map(|section| {
        types::fields(plan, section.type_name, &summary(section), &operation.parameters[section.parameters.clone()])
    });
    let fields = sections.iter().map(|section| {
        let (docs, field, ty) = (doc(&summary(section)), ident(section.field), ident(section.type_name));
        quote!(#docs pub #field: #ty,)
    });
    let (body_type, body_enum) = operation.body.as_ref().map(|body| types::body(plan, &body.content)).unzip();
    let body = operation.body.as_ref().map(|body| {
        let docs = doc(&body.doc);
        if body.required { quote!(#docs pub body: #body_type,) } else { quote!(#docs pub body: Option<#body_type>,) }
    });
    let derives = types::derives(operation.input_derives());
    let constructor = constructor(plan, operation, body_type.as_ref());
    let decode = plan.api.server.then(|| decode(plan, operation));
    let encode = plan.api.calls.then(|| encode(plan, operation));
    quote! {
        /// A request, decoded and checked.
        #derives
        pub struct Input {
            #(#fields)*
            #body
            /// The method, URI, headers and extensions.
            pub head: ::specbake::Head,
        }

        #(#structs)*
        #body_enum
        #constructor
        #decode
        #encode
    }
}

fn constructor(plan: &Plan, operation: &Operation, body_type: Option<&TokenStream>) -> TokenStream {
    let arguments = operation.parameters.iter().filter_map(|parameter| {
        let (name, ty) = (ident(parameter.argument.as_ref()?), types::field_type(plan, parameter));
        Some(quote!(#name: #ty,))
    });
    let sections = operation.sections.iter().map(|section| {
        let fields = operation.parameters[section.parameters.clone()].iter().map(|parameter| {
            let field = ident(&parameter.field);
            match (&parameter.argument, parameter.default.as_ref().map(json)) {
                (Some(argument), _) if *argument == parameter.field => quote!(#field),
                (Some(argument), _) => {
                    let argument = ident(argument);
                    quote!(#field: #argument)
                }
                (None, Some(default)) => {
                    let value =
                        types::field_value(plan, parameter, quote!(::specbake::__private::default_of(&#default)));
                    quote!(#field: #value)
                }
                (None, None) => quote!(#field: None),
            }
        });
        let (field, ty) = (ident(section.field), ident(section.type_name));
        quote!(#field: #ty { #(#fields),* },)
    });
    let (body_argument, body) = match &operation.body {
        Some(body) if body.required => (quote!(body: #body_type), quote!(body,)),
        Some(_) => (quote!(), quote!(body: None,)),
        None => (quote!(), quote!()),
    };
    quote! {
        impl Input {
            /// An input with only what is required. The rest is absent, or has its default.
            pub fn new(#(#arguments)* #body_argument) -> Self {
                Self { #(#sections)* #body head: ::specbake::Head::default() }
            }
        }
    }
}

fn decode(plan: &Plan, operation: &Operation) -> TokenStream {
    let count = operation.parameters.len();
    let read = types::read_all(count, operation.body.is_some());
    let sections = operation.sections.iter().map(|Section { field, type_name, parameters }| {
        let (field, value) = (
            ident(field),
            types::from_read(plan, type_name, &operation.parameters[parameters.clone()], parameters.start),
        );
        quote!(#field: #value,)
    });
    let last = number(count);
    let body = operation
        .body
        .as_ref()
        .map(|body| if body.required { quote!(body: read.#last?,) } else { quote!(body: read.#last,) });
    quote! {
        impl Decode for Input {
            fn decode(reader: &mut Reader) -> Option<Self> {
                #read
                Some(Self { #(#sections)* #body head: reader.head() })
            }
        }
    }
}

fn encode(plan: &Plan, operation: &Operation) -> TokenStream {
    let parameters = operation.sections.iter().map(|Section { field, parameters, .. }| {
        let field = ident(field);
        types::write_all(plan, &quote!(self.#field), &operation.parameters[parameters.clone()], parameters.start)
    });
    let body = operation.body.as_ref().map(|body| match body.required {
        true => quote!(writer.body(self.body);),
        false => quote!(writer.optional_body(self.body);),
    });
    quote! {
        impl Encode for Input {
            fn encode(self, writer: &mut Writer) {
                writer.head(self.head);
                #(#parameters)*
                #body
            }
        }
    }
}
