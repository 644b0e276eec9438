//! What all builders share: the call of the runtime's `builder!`, and the type of their state.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::emit::models::{Writer, type_use};
use crate::emit::syntax::{ident, json};
use crate::plan::builders::{Builder, Presence, Setter, Takes};
use crate::plan::models::{Conversion, Models, Parameter};

/// The arguments of `builder!` up to the list of setters. `base` declares the value that the builder starts from.
///
/// `own_type` gives the type for the setter at a position, where the plan says `Takes::Own`.
pub(super) fn head(
    models: &Models,
    builder: &Builder,
    base: Option<TokenStream>,
    own_type: impl Fn(usize) -> TokenStream,
) -> TokenStream {
    let (name, doc, leaves) = (ident(&builder.name), &builder.doc, builder.required().count());
    let mut paths = (0..leaves).map(|leaf| path(leaf, leaves));
    let rows = builder.setters.iter().enumerate().map(|(position, setter)| {
        let (index, name, pointer) = (Literal::usize_unsuffixed(position), ident(&setter.name), &setter.pointer);
        let signature = signature(models, &setter.takes, || own_type(position));
        let detail = match setter.is_required() {
            true => paths.next().unwrap_or_default(),
            false => ident(&setter.maybe_name).into_token_stream(),
        };
        let presence = match &setter.presence {
            Presence::Required => quote!(required[#detail]),
            Presence::Tracked => quote!(tracked[#detail]),
            Presence::Optional => quote!(optional(#detail)),
            Presence::Defaulted(default) => {
                let default = json(default);
                quote!(defaulted(#detail, #default))
            }
        };
        quote!(#index #name #signature #pointer #presence)
    });
    quote!(#name #base #doc, [#(#rows),*])
}

/// The setter's parameter, and the function of the runtime's `Slot` that takes it, with the slot's type.
fn signature(models: &Models, takes: &Takes, own_type: impl FnOnce() -> TokenStream) -> TokenStream {
    match takes {
        Takes::Plain { ty, argument } => {
            let parameter = match argument.parameter {
                Parameter::Text => quote!(impl Into<String>),
                Parameter::Exact(plain) => Writer::outside(models, ty.view).ty(plain),
            };
            let function = match argument.conversion {
                Conversion::None | Conversion::Into => quote!(plain),
                Conversion::Check => quote!(check),
                Conversion::Convert => quote!(convert),
            };
            let ty = type_use(models, ty);
            quote!((#parameter) #function(#ty))
        }
        Takes::Foreign { via, plain } => {
            let (plain, via) = (Writer::outside(models, via.view).ty(*plain), type_use(models, via));
            quote!((#plain) foreign(#via))
        }
        Takes::Text => quote!((impl Into<String>) plain(String)),
        Takes::Own => {
            let ty = own_type();
            quote!((#ty) plain(#ty))
        }
    }
}

/// The value of a model's field inside `build`, where the setter's name stands for the content of its slot.
pub(super) fn field_value(setter: &Setter) -> TokenStream {
    let name = ident(&setter.name);
    if matches!(setter.takes, Takes::Foreign { .. }) { quote!(__rt::Via::into_field(#name)) } else { quote!(#name) }
}

/// `field: value` in a struct literal, or only `field` if that is the value too.
pub(super) fn initializer(field: &Ident, value: &TokenStream) -> TokenStream {
    if *field == value.to_string() { quote!(#field) } else { quote!(#field: #value) }
}

/// The state in which a builder starts. `given` says of each required setter whether its field has a value already.
pub(super) fn state(builder: &Builder, given: &[bool]) -> TokenStream {
    let leaves = builder.required().enumerate().map(|(leaf, setter)| {
        let name = ident(&setter.name);
        if given.get(leaf) == Some(&true) { quote!(__rt::builder::Given) } else { quote!(required::#name) }
    });
    tree(&leaves.collect::<Vec<_>>())
}

/// Nested pairs, with the smaller half of the leaves on the left of each.
fn tree(leaves: &[TokenStream]) -> TokenStream {
    match leaves {
        [] => quote!(__rt::builder::Given),
        [only] => only.clone(),
        _ => {
            let (left, right) = leaves.split_at(leaves.len() / 2);
            let (left, right) = (tree(left), tree(right));
            quote!((#left, #right))
        }
    }
}

/// The way to a leaf of [`tree`], as 0 for left and 1 for right.
fn path(leaf: usize, leaves: usize) -> TokenStream {
    let left = leaves / 2;
    match leaves {
        0 | 1 => TokenStream::new(),
        _ if leaf < left => quote!(0).into_iter().chain(path(leaf, left)).collect(),
        _ => quote!(1).into_iter().chain(path(leaf - left, leaves - left)).collect(),
    }
}
