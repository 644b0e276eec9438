//! The static description of an operation, which servers and clients share.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use specbake::__private::Kinds;

use super::types::{self, number};
use crate::emit::models::kinds;
use crate::emit::syntax::{ident, json};
use crate::plan::Plan;
use crate::plan::api::{
    Carrier, Codec, Content, Field, Framing, Glob, Media, Operation, Parameter, Piece, Place, RefusalBody, Response,
    Scheme, Segment, Serialization, Shape, Style,
};

fn place(place: Place) -> TokenStream {
    match place {
        Place::Path => quote!(Place::Path),
        Place::Query => quote!(Place::Query),
        Place::QueryString => quote!(Place::QueryString),
        Place::Header => quote!(Place::Header),
        Place::Cookie => quote!(Place::Cookie),
    }
}

fn style(style: Style) -> TokenStream {
    match style {
        Style::Simple => quote!(Style::Simple),
        Style::Label => quote!(Style::Label),
        Style::Matrix => quote!(Style::Matrix),
        Style::Form => quote!(Style::Form),
        Style::SpaceDelimited => quote!(Style::SpaceDelimited),
        Style::PipeDelimited => quote!(Style::PipeDelimited),
        Style::TabDelimited => quote!(Style::TabDelimited),
        Style::DeepObject => quote!(Style::DeepObject),
        Style::Cookie => quote!(Style::Cookie),
    }
}

fn framing(framing: Framing) -> TokenStream {
    match framing {
        Framing::Lines => quote!(Framing::Lines),
        Framing::Records => quote!(Framing::Records),
        Framing::Events => quote!(Framing::Events),
        Framing::EventData => quote!(Framing::EventData),
    }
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
        operation.is_webhook.then(|| quote!(is_webhook: true,)),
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

fn styling(serialization: Serialization) -> TokenStream {
    let (outer, inner) = (style(serialization.style), serialization.inner.map(style));
    let refinements = [
        serialization.explode.then(|| quote!(.exploded())),
        serialization.allow_reserved.then(|| quote!(.allow_reserved())),
        inner.map(|inner| quote!(.of_lists(#inner))),
    ];
    quote!(Styling::new(#outer) #(#refinements)*)
}

fn parameter(plan: &Plan, parameter: &Parameter) -> TokenStream {
    let (place, name) = (place(parameter.place), &parameter.name);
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
    quote!(Parameter::new(#place, #name, #shape) #(#refinements)*)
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
        Codec::Bytes(0, u64::MAX) => quote!(ANY_BYTES),
        Codec::Bytes(least, most) => {
            let (least, most) = (Literal::u64_unsuffixed(*least), Literal::u64_unsuffixed(*most));
            quote!(Bytes { min_length: #least, max_length: #most })
        }
        Codec::Items(framing) => {
            let framing = self::framing(*framing);
            quote!(Items(#framing))
        }
    };
    let sent_as = (sent_as != name).then(|| quote!(.sent_as(#sent_as)));
    let variant = (*variant > 0).then(|| number(*variant)).map(|variant| quote!(.variant(#variant)));
    quote!(Media::new(#name, Codec::#codec) #sent_as #variant)
}

fn response(plan: &Plan, response: &Response) -> TokenStream {
    let status = Literal::u16_unsuffixed;
    let (first, last) = (status(response.first), status(response.last));
    let start = if response.first == response.last { quote!(status(#first)) } else { quote!(range(#first, #last)) };
    let except = response.except.iter().map(|range| {
        let (first, last) = (status(*range.start()), status(*range.end()));
        quote!(#first..=#last)
    });
    let content = response.content.iter().flat_map(|Content { media, .. }| media).map(|one| media(plan, one));
    let headers = response.headers.iter().map(|header| parameter(plan, header));
    let refinements = [
        (!response.except.is_empty()).then(|| quote!(.except(&[#(#except),*]))),
        response.content.is_some().then(|| quote!(.content(&[#(#content),*]))),
        (!response.headers.is_empty()).then(|| quote!(.headers(&[#(#headers),*]))),
        response.refusal_body.as_ref().map(|body| match body {
            RefusalBody::Problem => quote!(.refusals_as(RefusalBody::Problem)),
            RefusalBody::Json(media_type) => quote!(.refusals_as(RefusalBody::Json(#media_type))),
            RefusalBody::Text => quote!(.refusals_as(RefusalBody::Text)),
        }),
    ];
    quote!(Response::#start #(#refinements)*)
}

pub(super) fn schemes(schemes: &[Scheme]) -> TokenStream {
    let wire = quote!(::specbake::__private::wire);
    let entries = schemes.iter().enumerate().map(|(index, Scheme { carrier, challenge, .. })| {
        let carrier = match carrier {
            Carrier::Key(place, name) => {
                let place = self::place(*place);
                quote!(Key(#place, #name))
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
