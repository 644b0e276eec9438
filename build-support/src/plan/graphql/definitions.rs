//! Fills in each named type: the fields of an object or input, the values of an enum, the members of a union.

use super::{Choice, Field, Kind, Leaf, Planner, Source, Ty, names};
use crate::plan::models::{self, Access, Body, Enumeration, Plain, Presence, Struct, TypeId, Variant, View};
use crate::plan::names::snake;

impl Field {
    fn new(name: String, source: Source, ty: Ty, docs: &str) -> Self {
        Self { name, source, ty, docs: docs.to_owned(), default: None, is_deprecated: false, is_secret: false }
    }
}

impl Planner<'_> {
    pub(super) fn kind(&mut self, id: TypeId, view: View) -> Kind {
        let models = self.models;
        let body = match &models[id].body {
            Body::Closed { open, .. } | Body::AnyOf { open } => &models[*open].body,
            body => body,
        };
        let (mut fields, tag) = match body {
            Body::Enumeration(enumeration) => return Kind::Enum(choices(enumeration)),
            Body::Union { variants, .. } if view == View::Response => return self.union(id, variants),
            Body::Union { variants, .. } => {
                return Kind::OneOf(id, view, self.options(variants, view, |_| Source::Whole));
            }
            Body::Branches(branches) => (self.options(branches, view, |branch| Source::Branch(branch.compiled)), None),
            Body::Struct(body) => (self.fields(body, view), body.tag.clone()),
            _ => (Vec::new(), None),
        };
        if fields.is_empty() {
            let ty = Ty::Leaf(Leaf::Boolean).nullable();
            fields.push(Field::new("_empty".to_owned(), Source::Nothing, ty, "Has no meaning: a type needs a field."));
        }
        if view == View::Response { Kind::Object(fields) } else { Kind::Input(fields, tag) }
    }

    fn fields(&mut self, body: &Struct, view: View) -> Vec<Field> {
        // Names are given to the fields of all views together, so that a field has the same name in each view.
        // They come in this order: the properties, the tag, and the field for undeclared properties.
        let tag_name = body.tag.as_ref().map(|(property, _)| snake(property));
        let rust_names = body.fields.iter().map(|field| field.name.as_str());
        let rust_names =
            rust_names.chain(tag_name.as_deref()).chain(body.extra.as_ref().map(|(name, _)| name.as_str()));
        let mut names = names::fields(rust_names).into_iter();

        let own = body.fields.iter().zip(&mut names).filter(|(field, _)| field.is_in(view));
        let mut fields: Vec<Field> = own.map(|(field, name)| self.field(field, name, view)).collect();
        // A tag with one value has no Rust field. An output shows it all the same, and an input implies it.
        if let Some(((property, tag), name)) = body.tag.iter().zip(&mut names).next().filter(|_| view == View::Response)
        {
            let ty = Ty::Leaf(if tag.is_string() { Leaf::String } else { Leaf::Json });
            fields.insert(0, Field::new(name, Source::Property(property.clone()), ty, ""));
        }
        if let Some(name) = names.next() {
            let ty = if view == View::Response { Ty::json() } else { Ty::json().nullable() };
            fields.push(Field::new(name, Source::Rest, ty, "The properties that the schema does not name."));
        }
        fields
    }

    fn field(&mut self, field: &models::Field, name: String, view: View) -> Field {
        let ty = self.ty(field.via.unwrap_or(field.ty), view);
        let is_input = view != View::Response;
        let (ty, default) = match field.presence(view) {
            Presence::Optional => (ty.nullable(), None),
            Presence::Defaulted(default) => (ty, Some(default.clone())),
            Presence::Required | Presence::RequiredOr(_) => (ty, None),
        };
        // GraphQL does not let a required input be deprecated.
        let is_deprecated =
            field.schemas.iter().any(|schema| self.spec[*schema].notes.deprecated) && !(is_input && field.required);
        let docs = field.docs.strip_suffix("**Deprecated.**").filter(|_| is_deprecated).unwrap_or(&field.docs);
        let is_secret = is_input && (field.access == Access::WriteOnly || self.is_password(field.ty));
        let source = Source::Property(field.property.clone());
        Field { default, is_deprecated, is_secret, ..Field::new(name, source, ty, docs.trim_end()) }
    }

    fn is_password(&self, mut id: TypeId) -> bool {
        while let Body::Same(inner) | Body::Optional(inner) = self.models[id].body {
            id = inner;
        }
        matches!(self.models[id].body, Body::Plain(Plain::Password) | Body::Checked { secret: true, .. })
    }

    /// A nullable field for each variant of a union or branch of an `anyOf`.
    fn options(&mut self, variants: &[Variant], view: View, source: fn(&Variant) -> Source) -> Vec<Field> {
        let names = names::fields(variants.iter().map(|variant| variant.name.as_str()));
        let field = |(variant, name): (&Variant, String)| {
            Field::new(name, source(variant), self.ty(variant.ty, view).nullable(), &variant.docs)
        };
        variants.iter().zip(names).map(field).collect()
    }

    /// A GraphQL union can have only objects as members. So any other variant is wrapped in an object with one field.
    fn union(&mut self, id: TypeId, variants: &[Variant]) -> Kind {
        let names = names::fields(variants.iter().map(|variant| variant.name.as_str()));
        let members = variants.iter().zip(names).map(|(variant, name)| match self.ty(variant.ty, View::Response) {
            Ty::Named(member) if !self.is_enum(variant.ty) => member,
            ty => {
                let kind = Kind::Object(vec![Field::new(name, Source::Whole, ty, "")]);
                let name = format!("{}_{}", self.models[id].name, variant.name);
                self.define(&name, View::Response, &variant.docs, kind)
            }
        });
        Kind::Union(id, members.collect())
    }

    fn is_enum(&self, mut id: TypeId) -> bool {
        while let Body::Same(inner) | Body::Boxed(inner) | Body::Newtype(inner) | Body::Checked { plain: inner, .. } =
            self.models[id].body
        {
            id = inner;
        }
        matches!(self.models[id].body, Body::Enumeration(_))
    }
}

fn choices(enumeration: &Enumeration) -> Vec<Choice> {
    let constants = || enumeration.constants.iter().map(|it| (it.value.as_str().unwrap_or_default(), it));
    let names = names::choices(constants().map(|(text, constant)| (text, constant.name.as_str())));
    let choice = |((text, constant), name): ((&str, &models::Constant), String)| Choice {
        name,
        value: text.to_owned(),
        docs: constant.docs.clone(),
    };
    constants().zip(names).map(choice).collect()
}
