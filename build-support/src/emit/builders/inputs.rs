//! `Input::builder()`, in a module for each operation.

use proc_macro2::TokenStream;
use quote::quote;

use super::declaration::{head, initializer, state};
use crate::emit::api::types;
use crate::emit::sources::Sources;
use crate::emit::syntax::ident;
use crate::plan::Plan;
use crate::plan::api::{Operation, Surface};
use crate::plan::builders::{Builder, Builders};

pub(super) fn emit<'a>(plan: &'a Plan, builders: &'a Builders, sources: &mut Sources<'a>) -> TokenStream {
    let mut items = |stem: &str, surface: &'a Surface, builders: &'a [Builder]| {
        let operations = surface.operations.iter().zip(builders).map(|pair| (pair.0.name.as_str(), pair));
        sources.add_items(stem, operations, |(operation, builder)| of_operation(plan, operation, builder))
    };
    let own = items("builders_ops", &plan.api.own, &builders.inputs);
    let webhooks = plan.api.webhooks.as_ref().map(|webhooks| {
        let webhooks = items("builders_webhooks", webhooks, &builders.webhook_inputs);
        quote! {
            /// The builder of each webhook's `Input`.
            pub mod webhooks {
                use super::super::webhooks::ops as __ops;
                ::specbake::__private::with_http! { #webhooks }
            }
        }
    });
    quote! {
        /// The builder of each operation's `Input`.
        pub mod ops {
            use super::super::ops as __ops;
            ::specbake::__private::with_http! { #own }
        }

        #webhooks
    }
}

fn of_operation(plan: &Plan, operation: &Operation, builder: &Builder) -> TokenStream {
    let own_type = |position: usize| match (operation.parameters.get(position), &operation.body) {
        (Some(parameter), _) => types::value(plan, &parameter.value),
        (None, body) => body.iter().map(|body| types::body(plan, &body.content).0).collect(),
    };
    let value = |field: &str, position: usize| {
        let name = ident(&builder.setters[position].name);
        let value = match operation.parameters.get(position) {
            Some(parameter) => types::field_value(plan, parameter, quote!(#name)),
            None => quote!(#name),
        };
        initializer(&ident(field), &value)
    };
    let sections = operation.sections.iter().map(|section| {
        let (field, ty) = (ident(section.field), ident(section.type_name));
        let values = section.parameters.clone().map(|position| value(&operation.parameters[position].field, position));
        quote!(#field: #ty { #(#values),* })
    });
    let fields = sections.chain(operation.body.as_ref().map(|_| value("body", operation.parameters.len())));
    let (module, name, doc) = (ident(&operation.name), ident(&builder.name), format!(" {}", builder.doc));
    let (head, state) = (head(&plan.models, builder, None, own_type), state(builder, &[]));
    quote! {
        #[doc = #doc]
        pub mod #module {
            use super::__ops::#module::*;
            use super::super::{__rt, models, required};

            impl Input {
                /// Starts a builder, which takes each parameter and the body by name, and checks them.
                pub fn builder() -> #name<#state> { #name::__start() }
            }

            __rt::builder!(#head, Result<Input, ::specbake::Invalid>, Ok(Input { #(#fields,)* head: Default::default() }));
        }
    }
}
