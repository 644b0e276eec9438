//! The `builders` module: a call of the runtime's `builder!` for each builder, and the functions that start one.
//!
//! Builders have a module of their own, so that their names cannot collide with those of schemas, and so that no
//! other file changes with the option. Its layout follows the spec's: `builders::request`, `builders::ops::add_note`.

mod declaration;
mod inputs;
mod rows;

use proc_macro2::TokenStream;
use quote::quote;

use self::declaration::{field_value, head, initializer, state};
use super::models::{Writer, type_use};
use super::sources::Sources;
use super::syntax::ident;
use crate::plan::Plan;
use crate::plan::builders::{Builders, ModelBuilder, fields_of};
use crate::plan::models::{Models, View};

/// Adds its files to `sources`, and returns its items of the entry file.
pub(super) fn emit<'a>(plan: &'a Plan, sources: &mut Sources<'a>) -> TokenStream {
    let Some(builders) = &plan.builders else { return TokenStream::new() };
    let markers = sources.add("builders_required.rs".to_owned(), || {
        let names = builders.markers.iter().map(|name| ident(name));
        quote!(#(pub enum #names {})*)
    });
    let views: TokenStream =
        plan.models.modules.iter().map(|module| view(plan, builders, module.view, sources)).collect();
    let (inputs, rows) = (inputs::emit(plan, builders, sources), rows::emit(plan, builders, sources));
    quote! {
        /// The types that `Note::builder()`, `Input::builder()` and their like return.
        pub mod builders {
            use ::specbake::__private as __rt;
            use super::models;

            /// A marker for each required field, which stands in a builder's type until the field is set.
            pub mod required { #markers }

            #views
            #inputs
            #rows
        }
    }
}

fn view<'a>(plan: &'a Plan, builders: &'a Builders, view: View, sources: &mut Sources<'a>) -> TokenStream {
    let own: Vec<_> = builders.models.iter().filter(|model| model.model.view == view).collect();
    let mut add = |stem| {
        let items = own.iter().map(|model| (model.builder.name.as_str(), *model));
        sources.add_items(stem, items, |model| of_model(&plan.models, model))
    };
    let (module, items) = match view {
        View::Response => return add("builders"),
        View::Request => (quote!(request), add("builders_request")),
        View::Patch => (quote!(patch), add("builders_patch")),
    };
    quote! {
        /// The builders of the models of this view.
        pub mod #module {
            use super::{__rt, models, required};
            #items
        }
    }
}

fn of_model(models: &Models, ModelBuilder { model, fields, builder }: &ModelBuilder) -> TokenStream {
    let Some((_, body)) = fields_of(models, *fields) else { return TokenStream::new() };
    let (name, ty, open) =
        (ident(&builder.name), type_use(models, model), Writer::outside(models, model.view).ty(*fields));
    let values = body.fields_in(model.view).zip(&builder.setters);
    let values = values.map(|(field, setter)| initializer(&ident(&field.name), &field_value(setter)));
    let extra = body.extra.iter().map(|(field, _)| ident(field)).map(|field| quote!(#field: Default::default()));
    let values = values.chain(extra);
    let literal = quote!(#open { #(#values),* });
    let finish = if *fields == model.id { quote!(Ok(#literal)) } else { quote!(TryFrom::try_from(#literal)) };
    let (head, state) = (head(models, builder, None, |_| TokenStream::new()), state(builder, &[]));
    quote! {
        impl #ty {
            /// Starts a builder, which takes plain values by name and checks them.
            pub fn builder() -> #name<#state> { #name::__start() }
        }

        __rt::builder!(#head, Result<#ty, ::specbake::Invalid>, #finish);
    }
}
