//! From models to an `ActiveModel`, and from a row to its model.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::layout::option;
use crate::emit::models::{Writer, type_use};
use crate::emit::syntax::ident;
use crate::plan::database::{Entity, Part, Source};
use crate::plan::models::{Models, View};

pub(super) fn emit(models: &Models, entity: &Entity) -> TokenStream {
    let writer = Writer::outside(models, View::Response);
    let (model, sources) =
        (writer.ty(entity.model), entity.sources.iter().map(|source| to_active_model(&writer, source)));
    let from_row = entity.row_makes_model.then(|| {
        quote! {
            impl TryFrom<Model> for #model {
                type Error = ::specbake::database::BadRow;

                fn try_from(row: Model) -> Result<Self, ::specbake::database::BadRow> {
                    __rt::to_model(&row, &TABLE, &[])
                }
            }
        }
    });
    let in_parts = (!entity.parts.is_empty()).then(|| {
        let (parameters, parts): (Vec<_>, Vec<_>) = entity.parts.iter().map(|own| part(&writer, own)).unzip();
        quote! {
            impl Model {
                /// The model of this row, with the properties that have no column.
                ///
                /// # Errors
                ///
                /// If together they break the schema.
                pub fn to_model(&self, #(#parameters),*) -> Result<#model, ::specbake::database::BadRow> {
                    __rt::to_model(self, &TABLE, &[#(#parts),*])
                }
            }
        }
    });
    quote!(#(#sources)* #from_row #in_parts)
}

fn to_active_model(writer: &Writer<'_>, source: &Source) -> TokenStream {
    let (model, ignored) = (type_use(writer.models, &source.model), &source.ignored);
    let columns = source.columns.iter().copied().map(Literal::usize_unsuffixed);
    let rules = option(source.rules.map(|rules| writer.compiled(Some(rules))).map(|rules| quote!(&models::#rules)));
    quote! {
        impl TryFrom<#model> for ActiveModel {
            type Error = ::specbake::Invalid;

            fn try_from(model: #model) -> Result<Self, ::specbake::Invalid> {
                let source = __rt::Source { columns: &[#(#columns),*], ignored: &[#(#ignored),*], rules: #rules };
                __rt::to_active_model(&model, &TABLE, &source)
            }
        }
    }
}

/// The parameter of `to_model` for a property with no column, and the expression that passes it to the runtime.
fn part(writer: &Writer<'_>, part: &Part) -> (TokenStream, TokenStream) {
    let (name, property, ty) = (ident(&part.name), &part.property, writer.ty(part.ty));
    let (ty, value) =
        if part.is_optional { (quote!(Option<#ty>), quote!(#name.as_ref())) } else { (ty, quote!(Some(&#name))) };
    let via = part.via.map(|via| writer.ty(via)).into_iter();
    (quote!(#name: #ty), quote!(__rt::part(#property, #value #(.map(<#via as __rt::Via>::from_field).as_ref())*)))
}
