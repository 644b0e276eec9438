//! `Output`, and the structs of its headers.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::types::{self, number};
use crate::emit::syntax::{doc, ident};
use crate::plan::Plan;
use crate::plan::api::{Operation, Response};

/// A variant with those of the three parts that its response has.
fn variant(response: &Response, status: TokenStream, body: TokenStream, headers: TokenStream) -> TokenStream {
    let present = [response.first != response.last, response.content.is_some(), !response.headers.is_empty()];
    let parts: Vec<_> =
        [status, body, headers].into_iter().zip(present).filter_map(|(part, is)| is.then_some(part)).collect();
    let name = ident(&response.name);
    if parts.is_empty() { quote!(#name) } else { quote!(#name(#(#parts),*)) }
}

pub(super) fn emit(plan: &Plan, operation: &Operation) -> TokenStream {
    let (mut variants, mut declarations) = (Vec::new(), TokenStream::new());
    for response in &operation.responses {
        let (body, body_enum) = response.content.as_ref().map(|content| types::body(plan, content)).unwrap_or_default();
        declarations.extend(body_enum);
        if !response.headers.is_empty() {
            let summary = format!("The headers of [`Output::{}`].", response.name);
            declarations.extend(types::fields(plan, &response.headers_name, &summary, &response.headers));
        }
        let (first, last) = (Literal::u16_unsuffixed(response.first), Literal::u16_unsuffixed(response.last));
        let (docs, headers) = (doc(&response.doc), ident(&response.headers_name));
        let variant = variant(response, quote!(::specbake::Status<#first, #last>), body, quote!(#headers));
        variants.push(quote!(#docs #variant));
    }
    let derives = types::derives(operation.output_derives());
    let encode = plan.api.server.then(|| encode(plan, operation));
    let decode = plan.api.calls.then(|| decode(plan, operation));
    quote! {
        /// One of the responses that the spec declares.
        #derives
        pub enum Output { #(#variants,)* }

        #declarations
        #encode
        #decode
    }
}

fn encode(plan: &Plan, operation: &Operation) -> TokenStream {
    let arms = operation.responses.iter().enumerate().map(|(position, response)| {
        let (pattern, position) = (variant(response, quote!(status), quote!(body), quote!(headers)), number(position));
        let start = match response.first == response.last {
            true => quote!(writer.response(#position)),
            false => quote!(writer.response_as(#position, status.as_u16())),
        };
        let body = response.content.is_some().then(|| quote!(.body(body)));
        if response.headers.is_empty() {
            return quote!(Self::#pattern => { #start #body; });
        }
        let headers = types::write_all(plan, &quote!(headers), &response.headers, 0);
        let body = body.map(|body| quote!(writer #body;));
        quote!(Self::#pattern => { #start; #headers #body })
    });
    quote! {
        impl Encode for Output {
            fn encode(self, writer: &mut Writer) {
                match self { #(#arms)* }
            }
        }
    }
}

fn decode(plan: &Plan, operation: &Operation) -> TokenStream {
    let arms = operation.responses.iter().enumerate().map(|(position, response)| {
        let (position, count) = (number(position), response.headers.len());
        let headers = types::from_read(plan, &response.headers_name, &response.headers, 0);
        if count == 0 {
            let value = variant(response, quote!(reader.status()?), quote!(reader.body()?), headers);
            return quote!(#position => Some(Self::#value),);
        }
        let (read, last) = (types::read_all(count, response.content.is_some()), number(count));
        let value = variant(response, quote!(reader.status()?), quote!(read.#last?), headers);
        quote!(#position => { #read Some(Self::#value) })
    });
    quote! {
        impl Decode for Output {
            fn decode(reader: &mut Reader) -> Option<Self> {
                match reader.position() { #(#arms)* _ => None }
            }
        }
    }
}
