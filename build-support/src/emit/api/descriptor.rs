//! The static description of an operation, which servers and clients share.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use specbake::__private::Kinds;

use super::types::{self, number};
use crate::emit::models::kinds;
use crate::emit::syntax::{ident, json};
use crate::plan::Plan;
use crate::plan::api::{
    Carrier, Codec, Content, Field, Glob, Media, Operation, Parameter, Piece, Response, Scheme, Segment, Shape,
};
use crate::spec::Serialization;

/// A variant without fields, which the runtime's enum has under the same name.
fn same(variant: impl std::fmt::Debug) -> proc_macro2::Ident {
    ident(&format!("{variant:?}"))
}

/// A field that is written only where it differs from that of `Operation::PLAIN`.
fn list(name: &str, items: impl Iterator<Item = TokenStream>) -> Option<TokenStream> {
    let (name, items) = (ident(name), items.collect::<Vec<_>>());
    (!items.is_empty()).then(|| quote!(#name: &[#(#items),*],))
}

pub(super) fn operation(plan: &Plan, operation: &Operation) -> TokenStream {
    let Operation { id, method, path, route, body, .. } = operation;
    let requirements = operation.security.iter().map(|alternative| {
        let needed = alternative.iter().map(|needed| {
            let (scheme, scopes, argument) = (number(needed.scheme), &needed.scopes, number(needed.argument));
            quote!(Requirement { scheme: &super::SCHEMES[#scheme], scopes: &[#(#scopes),*], argument: #argument })
        });
        quote!(&[#(#needed),*])
    });
    let invalid_status = Literal::u16_unsuffixed(operation.invalid_status);
    let fields = [
        operation.base_path.as_ref().map(|base| quote!(base_path: Some(#base),)),
        list("segments", route.segments.iter().map(segment)),
        list("fixed_query", route.fixed_query.iter().map(|(key, value)| quote!((#key, #value)))),
        list("tags", operation.tags.iter().map(|tag| quote!(#tag))),
        list("parameters", operation.parameters.iter().map(|one| parameter(plan, one))),
        list("body", body.iter().flat_map(|body| &body.content.media).map(|one| media(plan, one))),
        body.as_ref().filter(|body| !body.required).map(|_| quote!(body_required: false,)),
        list("responses", operation.responses.iter().map(|one| response(plan, one))),
        list("security", requirements),
        (operation.invalid_status != 400).then(|| quote!(invalid_status: #invalid_status,)),
        (!operation.negotiates).then(|| quote!(negotiates: false,)),
        operation.lenient_request.then(|| quote!(lenient_request: true,)),
        operation.lenient_responses.then(|| quote!(lenient_responses: true,)),
    ];
    quote! {
        /// Names this operation to `Routes`.
        pub static OPERATION: ::specbake::Operation = ::specbake::Operation {
            id: #id,
            method: #method,
            path: #path,
            #(#fields)*
            ..::specbake::Operation::PLAIN
        };
    }
}

pub(super) fn segment(segment: &Segment) -> TokenStream {
    let piece = |piece: &Piece| match piece {
        Piece::Literal(text) => quote!(Piece::Literal(#text)),
        Piece::Parameter(name) => quote!(Piece::Parameter(#name)),
        Piece::Prefixed { name, prefix, repeats } => {
            quote!(Piece::Prefixed { name: #name, prefix: #prefix, repeats: #repeats })
        }
    };
    match segment {
        Segment::Literal(text) => quote!(Segment::Literal(#text)),
        Segment::Parameter(name) => quote!(Segment::Parameter(#name)),
        Segment::Span { name, glob, suffix } => {
            let glob = match glob {
                Glob::Literal(text) => quote!(Literal(#text)),
                Glob::One => quote!(One),
                Glob::Many => quote!(Many),
            };
            quote!(Segment::Span { name: #name, glob: Glob::#glob, suffix: #suffix })
        }
        Segment::Mixed(pieces) => {
            let pieces = pieces.iter().map(piece);
            quote!(Segment::Mixed(&[#(#pieces),*]))
        }
    }
}

fn styling(Serialization { style, explode, allow_reserved, inner }: Serialization) -> TokenStream {
    let style = same(style);
    let inner = inner.map(same).into_iter();
    quote!(Styling::new(Style::#style, #explode, #allow_reserved) #(.of_lists(Style::#inner))*)
}

fn parameter(plan: &Plan, parameter: &Parameter) -> TokenStream {
    let (place, name) = (same(parameter.place), &parameter.name);
    let shape = match &parameter.shape {
        Shape::Scalar(of) => kinds_as("Scalar", *of),
        Shape::List(of) => kinds_as("List", *of),
        Shape::Hinted => quote!(Shape::Hinted),
        Shape::Content(one) => {
            let one = media(plan, one);
            quote!(Shape::Content(&#one))
        }
    };
    let refinements = [
        parameter.required.then(|| quote!(.required())),
        parameter.serialization.map(styling).map(|styling| quote!(.styled(#styling))),
        parameter.allow_empty.then(|| quote!(.allow_empty())),
        parameter.default.as_ref().map(json).map(|default| quote!(.or(&#default))),
    ];
    quote!(Parameter::new(Place::#place, #name, #shape) #(#refinements)*)
}

fn kinds_as(shape: &str, of: Kinds) -> TokenStream {
    let (shape, of) = (ident(shape), kinds(of, &quote!(Kinds)));
    quote!(Shape::#shape(#of))
}

fn fields(fields: &[Field]) -> TokenStream {
    let fields = fields.iter().map(|Field { name, content_types, serialization }| {
        let styling = serialization.map(styling).map_or_else(|| quote!(None), |styling| quote!(Some(#styling)));
        quote!(Field { name: #name, content_types: &[#(#content_types),*], styling: #styling })
    });
    quote!(&[#(#fields),*])
}

fn media(plan: &Plan, Media { name, sent_as, codec, variant }: &Media) -> TokenStream {
    let codec = match codec {
        Codec::Json if name == "application/json" && *variant == 0 => return quote!(Media::JSON),
        Codec::Json => quote!(Json),
        Codec::Text => quote!(Text),
        Codec::Xml(root) => quote!(Xml(#root)),
        Codec::Form(encodings) => {
            let encodings = fields(encodings);
            quote!(Form(#encodings))
        }
        Codec::Multipart(value, encodings) => {
            let (ty, encodings) = (types::value(plan, value), fields(encodings));
            quote!(Multipart(<#ty as ::specbake::Model>::SCHEMA, #encodings))
        }
        Codec::Bytes(0, u64::MAX) => quote!(Bytes(0, u64::MAX)),
        Codec::Bytes(least, most) => quote!(Bytes(#least, #most)),
        Codec::Items(framing) => {
            let framing = same(framing);
            quote!(Items(Framing::#framing))
        }
    };
    let sent_as = (sent_as != name).then(|| quote!(.sent_as(#sent_as)));
    let variant = (*variant > 0).then(|| number(*variant)).map(|variant| quote!(.variant(#variant)));
    quote!(Media::new(#name, Codec::#codec) #sent_as #variant)
}

fn response(plan: &Plan, response: &Response) -> TokenStream {
    let [first, last, looks] = [response.first.into(), response.last.into(), response.looks].map(number);
    let content = response.content.iter().flat_map(|Content { media, .. }| media).map(|one| media(plan, one));
    let headers = response.headers.iter().map(|header| parameter(plan, header));
    let headers = (!response.headers.is_empty()).then(|| quote!(.headers(&[#(#headers),*])));
    quote!(Response::new(#first, #last, #looks, &[#(#content),*]) #headers)
}

pub(super) fn schemes(schemes: &[Scheme]) -> TokenStream {
    let wire = quote!(::specbake::__private::wire);
    let entries = schemes.iter().enumerate().map(|(index, Scheme { carrier, challenge, .. })| {
        let carrier = match carrier {
            Carrier::Key(place, name) => {
                let place = same(place);
                quote!(Key(Place::#place, #name))
            }
            Carrier::Basic => quote!(Basic),
            Carrier::Authorization(word) => quote!(Authorization(#word)),
            Carrier::Nowhere => quote!(Nowhere),
        };
        let index = number(index);
        quote!(Scheme { index: #index, carrier: Carrier::#carrier, challenge: #challenge })
    });
    let count = number(schemes.len());
    quote! {
        static SCHEMES: [#wire::Scheme; #count] = {
            use #wire::{Carrier, Place, Scheme};
            [#(#entries),*]
        };
    }
}
