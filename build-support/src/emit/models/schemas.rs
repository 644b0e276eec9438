//! The compiled schemas that check values and explain refusals.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use serde_json::Number;
use specbake::__private::{Kinds, XmlNode};

use crate::emit::pattern;
use crate::emit::syntax::{float, ident, json};
use crate::plan::models::Models;
use crate::plan::models::compiled::{Bound, CompiledId, Count, Keyword, PatternId, TagMap, Xml};

pub(super) fn emit(models: &Models) -> TokenStream {
    let compiled_schemas = models.compiled_schemas.iter().flatten().map(|compiled| {
        let (name, keywords) = (ident(&compiled.name), compiled.keywords.iter().map(|own| Names(models).keyword(own)));
        let keywords = keywords.chain(compiled.keeps_digits.then(|| Names(models).keyword(&Keyword::KeepsDigits)));
        quote!(pub static #name: Schema = Schema(&[#(#keywords),*]);)
    });
    let patterns = models.patterns.iter().flatten().map(|(name, plan)| {
        let (name, value) = (ident(name), pattern::expression(plan));
        quote!(pub static #name: Pattern = #value;)
    });
    quote! {
        use ::specbake::__private::{Format, Json, Keyword as K, Kinds, Num, Pattern, PatternRegex, PatternRun, Schema, Tagged, Xml, XmlNode};
        #(#compiled_schemas)*
        #(#patterns)*
    }
}

/// `set` as a constant expression, with `path` for the type.
pub(in crate::emit) fn kinds(set: Kinds, path: &TokenStream) -> TokenStream {
    // `NUMBER` is `INTEGER` and `FRACTION` together.
    let (set, has_fraction) = (set.without(Kinds::FRACTION), set.overlaps(Kinds::FRACTION));
    let fraction = if set.overlaps(Kinds::INTEGER) { "NUMBER" } else { "FRACTION" };
    let names = set.split().map(|(name, _)| name.to_uppercase()).filter(|name| !(has_fraction && name == "INTEGER"));
    let mut names = names.chain(has_fraction.then(|| fraction.to_owned())).map(|name| ident(&name));
    let first = names.next().unwrap_or_else(|| ident("NONE"));
    quote!(#path::#first #(.or(#path::#names))*)
}

/// Writes keywords, in which other compiled schemas and patterns appear by the names of their statics.
struct Names<'a>(&'a Models);

impl Names<'_> {
    fn compiled(&self, id: &CompiledId) -> TokenStream {
        let name = self.0.compiled_schemas[id.0].as_ref().map(|compiled| ident(&compiled.name));
        quote!(&#name)
    }

    fn compiled_schemas(&self, ids: &[CompiledId]) -> TokenStream {
        let compiled_schemas = ids.iter().map(|id| self.compiled(id));
        quote!(&[#(#compiled_schemas),*])
    }

    fn maybe(&self, id: &Option<CompiledId>) -> TokenStream {
        option(id.as_ref().map(|id| self.compiled(id)))
    }

    fn pattern(&self, id: &PatternId) -> TokenStream {
        let name = self.0.patterns[id.0].as_ref().map(|(name, _)| ident(name));
        quote!(&#name)
    }

    fn keyword(&self, keyword: &Keyword) -> TokenStream {
        let texts = |texts: &[String]| quote!(&[#(#texts),*]);
        let count = |count: &u64| quote_literal(Literal::u64_unsuffixed(*count));
        let (name, arguments): (&str, Vec<TokenStream>) = match keyword {
            Keyword::Nullable => return quote!(K::Nullable),
            Keyword::KeepsDigits => return quote!(K::KeepsDigits),
            Keyword::Binary => return quote!(K::Binary),
            Keyword::UniqueItems => return quote!(K::UniqueItems),
            Keyword::Bound(bound, value) => (bound_keyword(*bound), vec![number(value)]),
            Keyword::Count(kind, value) => (count_keyword(*kind), vec![count(value)]),
            Keyword::Type(set) => ("Type", vec![kinds(*set, &quote!(Kinds))]),
            Keyword::Enum(values) => {
                let values = values.iter().map(json);
                ("Enum", vec![quote!(&[#(#values),*])])
            }
            Keyword::Texts(values) => ("Texts", vec![texts(values)]),
            Keyword::Width(width) => {
                let format = width.format;
                ("Width", vec![quote!(#format), integer(width.min), integer(width.max)])
            }
            Keyword::Pattern(id) => ("Pattern", vec![self.pattern(id)]),
            Keyword::Format(format) => {
                let format = ident(format.variant());
                ("Format", vec![quote!(Format::#format)])
            }
            Keyword::Custom(name, path) => ("Custom", vec![quote!(#name), path.parse().unwrap_or_default()]),
            Keyword::Items(prefix, rest) => ("Items", vec![self.compiled_schemas(prefix), self.maybe(rest)]),
            Keyword::Contains(id, min, max) => {
                ("Contains", vec![self.compiled(id), count(min), option(max.as_ref().map(count))])
            }
            Keyword::ReadOnly(names) => ("ReadOnly", vec![texts(names)]),
            Keyword::WriteOnly(names) => ("WriteOnly", vec![texts(names)]),
            Keyword::Required(names) => ("Required", vec![texts(names)]),
            Keyword::Properties(named, patterned, other) => {
                let named = pairs(named.iter().map(|(name, id)| (quote!(#name), self.compiled(id))));
                let patterned = pairs(patterned.iter().map(|(pattern, id)| (self.pattern(pattern), self.compiled(id))));
                ("Properties", vec![named, patterned, self.maybe(other)])
            }
            Keyword::PropertyNames(id) => ("PropertyNames", vec![self.compiled(id)]),
            Keyword::DependentRequired(name, names) => ("DependentRequired", vec![quote!(#name), texts(names)]),
            Keyword::DependentSchema(name, id) => ("DependentSchema", vec![quote!(#name), self.compiled(id)]),
            Keyword::Also(id) => ("Also", vec![self.compiled(id)]),
            Keyword::OneOf(ids) => ("OneOf", vec![self.compiled_schemas(ids)]),
            Keyword::AnyOf(ids) => ("AnyOf", vec![self.compiled_schemas(ids)]),
            Keyword::Tagged(map) => ("Tagged", vec![self.tagged(map)]),
            Keyword::Not(id) => ("Not", vec![self.compiled(id)]),
            Keyword::If(test, then, other) => ("If", vec![self.compiled(test), self.maybe(then), self.maybe(other)]),
            Keyword::Unevaluated(scope, members, items) => {
                ("Unevaluated", vec![self.compiled(scope), self.maybe(members), self.maybe(items)])
            }
            Keyword::Xml(own) => ("Xml", vec![xml(own)]),
        };
        let name = ident(name);
        quote!(K::#name(#(#arguments),*))
    }

    fn tagged(&self, map: &TagMap) -> TokenStream {
        let index = |index: usize| quote_literal(Literal::usize_unsuffixed(index));
        let tags = pairs(map.tags.iter().map(|(tag, branch)| (json(tag), index(*branch))));
        let (property, fallback, branches) =
            (&map.property, option(map.fallback.map(index)), self.compiled_schemas(&map.branches));
        quote!(&Tagged { property: #property, tags: #tags, fallback: #fallback, branches: #branches })
    }
}

fn bound_keyword(bound: Bound) -> &'static str {
    match bound {
        Bound::Minimum => "Minimum",
        Bound::Maximum => "Maximum",
        Bound::ExclusiveMinimum => "ExclusiveMinimum",
        Bound::ExclusiveMaximum => "ExclusiveMaximum",
        Bound::MultipleOf => "MultipleOf",
    }
}

fn count_keyword(count: Count) -> &'static str {
    match count {
        Count::MinLength => "MinLength",
        Count::MaxLength => "MaxLength",
        Count::MinItems => "MinItems",
        Count::MaxItems => "MaxItems",
        Count::MinProperties => "MinProperties",
        Count::MaxProperties => "MaxProperties",
    }
}

fn quote_literal(literal: Literal) -> TokenStream {
    quote!(#literal)
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

fn pairs(pairs: impl Iterator<Item = (TokenStream, TokenStream)>) -> TokenStream {
    let pairs = pairs.map(|(first, second)| quote!((#first, #second)));
    quote!(&[#(#pairs),*])
}

fn integer(value: i128) -> TokenStream {
    let value = Literal::i128_unsuffixed(value);
    quote!(Num::Int(#value))
}

fn number(value: &Number) -> TokenStream {
    value.as_i128().map_or_else(
        || {
            let value = float(value);
            quote!(Num::Float(#value))
        },
        integer,
    )
}

fn xml(xml: &Xml) -> TokenStream {
    let [name, namespace, prefix] =
        [&xml.name, &xml.namespace, &xml.prefix].map(|text| option(text.as_ref().map(|text| quote!(#text))));
    let node = option(xml.node.map(|node| match node {
        XmlNode::Element => quote!(XmlNode::Element),
        XmlNode::Attribute => quote!(XmlNode::Attribute),
        XmlNode::Text => quote!(XmlNode::Text),
        XmlNode::Cdata => quote!(XmlNode::Cdata),
        XmlNode::None => quote!(XmlNode::None),
    }));
    quote!(&Xml { name: #name, namespace: #namespace, prefix: #prefix, node: #node })
}
