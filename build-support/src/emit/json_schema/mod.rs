//! A call of the runtime's `describe!` for each planned schema, which implements schemars' `JsonSchema`.

use proc_macro2::TokenStream;
use quote::quote;

use super::models::Writer;
use super::sources::Sources;
use super::syntax::ident;
use crate::plan::Plan;
use crate::plan::json_schema::{Described, JsonSchemas, Subject};

/// Adds its file to `sources`, and returns its items of the entry file.
pub(super) fn emit<'a>(plan: &'a Plan, sources: &mut Sources<'a>) -> TokenStream {
    let Some(planned) = &plan.json_schemas else { return TokenStream::new() };
    let include = sources.add("json_schema.rs".to_owned(), move || items(plan, planned));
    quote!(
        mod __json_schema {
            ::specbake::__private::json_schema::with_feature! { #include }
        }
    )
}

fn items(plan: &Plan, planned: &JsonSchemas) -> TokenStream {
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
    quote! {
        use ::specbake::__private::json_schema::describe;
        use super::models;
        #(#impls)*
    }
}

/// JSON as a raw string, which reads better. Text beyond ASCII gets an ordinary literal with escapes, since rustc
/// refuses some characters, such as those that change the direction of text.
fn literal(json: &str) -> TokenStream {
    let is_plain = json.is_ascii() && !json.contains("\"#");
    is_plain.then(|| format!("r#\"{json}\"#").parse().ok()).flatten().unwrap_or_else(|| quote!(#json))
}
