//! The `tables` module: the functions that make the tables, and a module for each table.
//!
//! A table's module has its SeaORM entity (`entity`), the conversions from and to its models (`conversions`), and the
//! static that describes it to the runtime (`layout`).

mod conversions;
mod entity;
mod layout;

pub(super) use entity::field_type;
use proc_macro2::TokenStream;
use quote::quote;

use super::models::type_use;
use super::sources::Sources;
use super::syntax::{doc, ident};
use crate::plan::Plan;
use crate::plan::database::{Database, FilterEnum};
use crate::plan::models::{TypeUse, View};

/// Adds its file to `sources`, and returns its items of the entry file.
pub(super) fn emit<'a>(plan: &'a Plan, sources: &mut Sources<'a>) -> TokenStream {
    let Some(database) = &plan.database else { return TokenStream::new() };
    let include = sources.add("tables.rs".to_owned(), move || items(plan, database));
    quote! {
        /// The database tables of the spec, as entities of SeaORM.
        #[allow(ambiguous_associated_items, unreachable_patterns)]
        pub mod tables { ::specbake::__private::database::tables! { #include } }
    }
}

fn items(plan: &Plan, database: &Database) -> TokenStream {
    let modules = database.entities.iter().map(|table| {
        let (name, docs) = (ident(&table.module), doc(&format!("The table `{}`.", table.name)));
        let (entity, layout) = (entity::emit(database, table), layout::emit(database, table));
        let conversions = conversions::emit(&plan.models, table);
        quote! {
            #docs
            pub mod #name {
                use super::super::models;
                use ::specbake::__private::database as __rt;
                // SeaORM's derives write `sea_orm::`, which the user's crate may not have.
                use ::specbake::database::sea_orm::{self, entity::prelude::*};

                #entity
                #conversions
                #layout
            }
        }
    });
    let filters = database.enums.iter().map(|FilterEnum { id, accessor }| {
        let name = type_use(&plan.models, &TypeUse { id: *id, view: View::Response });
        let method = ident(accessor);
        quote! {
            impl From<super::#name> for ::specbake::database::sea_orm::Value {
                fn from(value: super::#name) -> Self { value.#method().into() }
            }
        }
    });
    let names = database.entities.iter().map(|table| ident(&table.module));
    let Database { title, version, .. } = database;
    quote! {
        pub use ::specbake::database::Plan;

        static ALL: &::specbake::__private::database::Tables = &::specbake::__private::database::Tables {
            module: ::core::module_path!(),
            title: #title,
            version: #version,
            tables: &[#(&self::#names::TABLE),*],
        };

        /// Brings the database up to date with the spec, as far as that only adds, widens or renames.
        ///
        /// Call it at start-up. Several processes may call it at once. It logs the steps that it leaves to [`Plan::apply`].
        ///
        /// # Errors
        ///
        /// If the service could not run without a step that drops or narrows, if the rows do not allow a step, or if the
        /// database fails. Nothing is then changed.
        pub async fn migrate(
            db: &::specbake::database::sea_orm::DatabaseConnection,
        ) -> Result<(), ::specbake::database::sea_orm::DbErr> {
            ::specbake::__private::database::migrate(ALL, db).await
        }

        /// Compares the database with the spec, and changes nothing.
        ///
        /// # Errors
        ///
        /// If the database fails, or if one of the tables belongs to another spec.
        pub async fn plan(
            db: &::specbake::database::sea_orm::DatabaseConnection,
        ) -> Result<Plan, ::specbake::database::sea_orm::DbErr> {
            ::specbake::__private::database::plan(ALL, db).await
        }

        /// Creates the tables and indexes that the database lacks. It never alters or drops one.
        ///
        /// Several processes may call it at once.
        ///
        /// # Errors
        ///
        /// If the database fails, or if a table that exists lacks a column. Nothing is then created.
        pub async fn create_missing(
            db: &::specbake::database::sea_orm::DatabaseConnection,
        ) -> Result<(), ::specbake::database::sea_orm::DbErr> {
            ::specbake::__private::database::create_missing(ALL, db).await
        }

        /// The SQL that makes the tables in an empty database.
        ///
        /// # Errors
        ///
        /// If `backend` is neither SQLite nor PostgreSQL, or if a default cannot be stored.
        pub fn statements(
            backend: ::specbake::database::sea_orm::DbBackend,
        ) -> Result<Vec<String>, ::specbake::database::sea_orm::DbErr> {
            ::specbake::__private::database::statements(ALL, backend)
        }

        #(#modules)*
        #(#filters)*
    }
}
