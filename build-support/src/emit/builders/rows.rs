//! `ActiveModel::builder()` and `Model::to_model_builder()`, in a module for each table.

use proc_macro2::TokenStream;
use quote::quote;

use super::declaration::{field_value, head, state};
use crate::emit::database::field_type;
use crate::emit::models::type_use;
use crate::emit::sources::Sources;
use crate::emit::syntax::{doc, ident};
use crate::plan::Plan;
use crate::plan::builders::{Builder, Builders, RowBuilders, Start};
use crate::plan::database::Entity;
use crate::plan::models::{Models, TypeUse, View};

pub(super) fn emit<'a>(plan: &'a Plan, builders: &'a Builders, sources: &mut Sources<'a>) -> Option<TokenStream> {
    let tables = plan.database.as_ref()?.entities.iter().zip(&builders.rows);
    let include = sources.add("builders_tables.rs".to_owned(), move || {
        tables.clone().map(|(table, builders)| of_table(&plan.models, table, builders)).collect()
    });
    Some(quote! {
        /// The builders of each table.
        pub mod tables { ::specbake::__private::database::tables! { #include } }
    })
}

fn of_table(models: &Models, table: &Entity, builders: &RowBuilders) -> TokenStream {
    let (module, docs) = (ident(&table.module), doc(&format!("The builders of the table `{}`.", table.name)));
    let insert = insert(models, table, builders);
    let to_model = builders.to_model.as_ref().map(|builder| to_model(models, table, builder));
    quote! {
        #docs
        pub mod #module {
            use super::super::super::tables::#module::{ActiveModel, Model};
            use super::super::{__rt, models, required};
            use ::specbake::database::sea_orm::{Set, entity::prelude::*};

            #insert
            #to_model
        }
    }
}

fn insert(models: &Models, table: &Entity, RowBuilders { insert: builder, starts, .. }: &RowBuilders) -> TokenStream {
    let base = quote!((__row: Result<ActiveModel, ::specbake::Invalid>));
    let head = head(models, builder, Some(base), |position| field_type(&table.columns[position]));
    let values = table.columns.iter().zip(&builder.setters).map(|(column, setter)| {
        let (field, value) = (ident(&column.field), ident(&setter.name));
        quote!(#field: #value.map_or(__row.#field, Set))
    });
    let starts = starts.iter().map(|Start { model, fills }| {
        let (model, state) = (type_use(models, model), state(builder, fills));
        quote!(impl __rt::builder::Fills<ActiveModel> for #model { type State = #state; })
    });
    let (name, state) = (ident(&builder.name), state(builder, &[]));
    quote! {
        impl ActiveModel {
            /// Starts a row to insert. Each column that the database cannot fill must be set.
            pub fn builder() -> #name<#state> { #name::__start(Ok(Default::default())) }

            /// Starts a row to insert from `model`. Each column that neither it nor the database fills must be set.
            pub fn builder_from<M: __rt::builder::Fills<Self>>(model: M) -> #name<M::State> {
                #name::__start(model.try_into())
            }
        }

        #(#starts)*

        __rt::builder!(#head, Result<ActiveModel, ::specbake::Invalid>, __row.map(|__row| ActiveModel { #(#values),* }));
    }
}

fn to_model(models: &Models, table: &Entity, builder: &Builder) -> TokenStream {
    let head = head(models, builder, Some(quote!((__row: Model))), |_| TokenStream::new());
    let (name, state, sql_name) = (ident(&builder.name), state(builder, &[]), &table.name);
    let (model, values) =
        (type_use(models, &TypeUse { id: table.model, view: View::Response }), builder.setters.iter().map(field_value));
    quote! {
        impl Model {
            /// As `to_model`, but the properties that have no column are given by name, as plain values.
            pub fn to_model_builder(&self) -> #name<#state> { #name::__start(self.clone()) }
        }

        __rt::builder!(
            #head,
            Result<#model, ::specbake::database::BadRow>,
            __row.to_model(#(#values),*),
            __rt::database::bad_row(#sql_name)
        );
    }
}
