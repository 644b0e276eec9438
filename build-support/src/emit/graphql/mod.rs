//! The GraphQL types: a static descriptor for each named type, and a macro call for each model that implements
//! async-graphql's traits from it.

use proc_macro2::TokenStream;
use quote::quote;

use super::models::Writer;
use super::sources::Sources;
use super::syntax::{ident, json};
use crate::plan::Plan;
use crate::plan::graphql::{Binding, Choice, Definition, Field, Graphql, Implementor, Kind, Leaf, Source, Ty};
use crate::plan::models::{Models, TypeId, View};

/// Adds its file to `sources`, and returns its items of the entry file.
pub(super) fn emit<'a>(plan: &'a Plan, sources: &mut Sources<'a>) -> TokenStream {
    let Some(graphql) = &plan.graphql else { return TokenStream::new() };
    let include = sources.add("graphql.rs".to_owned(), move || items(plan, graphql));
    quote!(
        mod __graphql {
            ::specbake::__private::graphql::with_feature! { #include }
        }
    )
}

fn items(plan: &Plan, graphql: &Graphql) -> TokenStream {
    let descriptors = Descriptors { graphql, models: &plan.models };
    let definitions = graphql.definitions.iter().map(|definition| descriptors.definition(definition));
    let bindings = graphql.bindings.iter().map(|binding| descriptors.binding(binding));
    quote! {
        use ::specbake::__private::graphql::{Choice, Definition, Field, Kind, Leaf, Source, Ty, input, output};
        use ::specbake::__private::{Json, Union};
        use super::models::{self, schemas};
        #(#definitions)*
        #(#bindings)*
    }
}

struct Descriptors<'a> {
    graphql: &'a Graphql,
    models: &'a Models,
}

impl Descriptors<'_> {
    fn binding(&self, binding: &Binding) -> TokenStream {
        let kind = match binding.implementor {
            Implementor::Rule => quote!(rule),
            Implementor::Object => quote!(object),
            Implementor::Model => quote!(model),
        };
        let direction = if binding.view == View::Response { quote!(output) } else { quote!(input) };
        let (model, ty) = (Writer::outside(self.models, binding.view).implementor(binding.model), self.ty(&binding.ty));
        quote!(#direction!(#kind #model, #ty);)
    }

    fn definition(&self, Definition { name, static_name, docs, kind }: &Definition) -> TokenStream {
        let kind = match kind {
            Kind::Enum(choices) => {
                let choices =
                    choices.iter().map(|Choice { name, value, docs }| quote!(Choice::new(#name, #value, #docs)));
                quote!(Enum(&[#(#choices),*]))
            }
            Kind::Object(fields) => {
                let fields = self.fields(fields);
                quote!(Object(#fields))
            }
            Kind::Union(model, members) => {
                let (pick, members) = (self.pick(*model, View::Response), members.iter().map(|it| self.named(*it)));
                quote!(Union(#pick, &[#(#members),*]))
            }
            Kind::Input(fields, tag) => {
                let tag = tag.as_ref().map(|(property, tag)| (property, json(tag)));
                let tag = tag.map_or(quote!(None), |(property, tag)| quote!(Some((#property, #tag))));
                let fields = self.fields(fields);
                quote!(Input(#fields, #tag))
            }
            Kind::OneOf(model, view, fields) => {
                let (pick, fields) = (self.pick(*model, *view), self.fields(fields));
                quote!(OneOf(#pick, #fields))
            }
        };
        let static_name = ident(static_name);
        quote!(static #static_name: Definition = Definition { name: #name, docs: #docs, owner: module_path!(), kind: Kind::#kind };)
    }

    fn pick(&self, model: TypeId, view: View) -> TokenStream {
        let model = Writer::outside(self.models, view).ty(model);
        quote!(<#model as Union>::PICK)
    }

    fn fields(&self, fields: &[Field]) -> TokenStream {
        let fields = fields.iter().map(|field| {
            let source = match &field.source {
                Source::Property(property) => quote!(Property(#property)),
                Source::Branch(compiled) => {
                    let compiled = Writer::outside(self.models, View::Response).compiled(*compiled);
                    quote!(Branch(&#compiled))
                }
                Source::Rest => quote!(Rest),
                Source::Whole => quote!(Whole),
                Source::Nothing => quote!(Nothing),
            };
            let (name, ty, docs, default) =
                (&field.name, self.ty(&field.ty), &field.docs, field.default.iter().map(json));
            let deprecated = field.is_deprecated.then(|| quote!(.deprecated()));
            let secret = field.is_secret.then(|| quote!(.secret()));
            quote!(Field::new(#name, Source::#source, #ty, #docs) #(.or(#default))* #deprecated #secret)
        });
        quote!(&[#(#fields),*])
    }

    fn named(&self, index: usize) -> TokenStream {
        let name = ident(&self.graphql.definitions[index].static_name);
        quote!(&#name)
    }

    fn ty(&self, ty: &Ty) -> TokenStream {
        let (variant, argument) = match ty {
            Ty::Leaf(leaf) => {
                let leaf = leaf_variant(*leaf);
                (quote!(Leaf), quote!(Leaf::#leaf))
            }
            Ty::Named(index) => (quote!(Named), self.named(*index)),
            Ty::List(inner) | Ty::Nullable(inner) => {
                let inner = self.ty(inner);
                (if matches!(ty, Ty::List(_)) { quote!(List) } else { quote!(Nullable) }, quote!(&#inner))
            }
        };
        quote!(Ty::#variant(#argument))
    }
}

/// The variant of the runtime's `Leaf`.
fn leaf_variant(leaf: Leaf) -> TokenStream {
    match leaf {
        Leaf::Boolean => quote!(Boolean),
        Leaf::Int => quote!(Int),
        Leaf::BigInt => quote!(BigInt),
        Leaf::Float => quote!(Float),
        Leaf::Digits => quote!(Digits),
        Leaf::String => quote!(String),
        Leaf::Date => quote!(Date),
        Leaf::DateTime => quote!(DateTime),
        Leaf::Uuid => quote!(Uuid),
        Leaf::Json => quote!(Json),
    }
}
