//! `JsonSchema` impls, for schemars.

use proc_macro2::TokenStream;
use quote::quote;

use super::File;
use super::models::Writer;
use super::syntax::{allow_lints, ident, print};
use crate::plan::Plan;
use crate::plan::json_schema::{Described, Subject};

/// Adds its files to `files`, and returns its items of the entry file.
pub(super) fn emit(plan: &Plan, files: &mut Vec<File>) -> syn::Result<TokenStream> {
    let Some(planned) = &plan.json_schemas else { return Ok(TokenStream::new()) };
    let path = |subject: &Subject| match subject {
        Subject::Model(id, view) => Writer::outside(&plan.models, *view).implementor(*id),
        Subject::Part(name) => {
            let name = ident(name);
            quote!(#name)
        }
    };
    let impls = planned.schemas.iter().map(|Described { subject, name, text, links }| {
        let (ty, links, text) = (path(subject), links.iter().map(path), literal(text));
        let marker = matches!(subject, Subject::Part(_)).then(|| quote!(enum #ty {}));
        quote!(#marker describe!(#ty, #name, #text #(, #links)*);)
    });
    let items = quote! {
        use ::specbake::__private::json_schema::describe;
        use super::models;
        #(#impls)*
    };
    files.push(print("json_schema.rs", items)?);
    let allow = allow_lints();
    Ok(quote! {
        ::specbake::__private::json_schema::with_feature! {
            #allow
            mod __json_schema { include!("json_schema.rs"); }
        }
    })
}

/// JSON reads better as a raw string. Other characters than ASCII need escapes, as rustc refuses some in a literal.
fn literal(json: &str) -> TokenStream {
    let is_plain = json.is_ascii() && !json.contains("\"#");
    is_plain.then(|| format!("r#\"{json}\"#").parse().ok()).flatten().unwrap_or_else(|| quote!(#json))
}
