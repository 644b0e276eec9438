//! Items, and the fields of structs and variants.

use std::collections::HashSet;

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Fields, Type};

use super::Importer;
use super::attributes::{Attributes, is_for_tests};
use super::defaults::Fallback;
use super::index::{Body, Item};
use super::schema::{Part, Schema};
use super::types::{MAPS, Meaning};

const BY_HAND: &str = "write its schema by hand";

/// An object, as its fields and flattened types add to it.
#[derive(Default)]
pub struct Object {
    properties: Schema,
    required: Vec<String>,
    /// The schema of undeclared properties.
    others: Option<Part>,
    /// The flattened enums.
    unions: Vec<Schema>,
    /// The items that were flattened into it, and whether as optional. A second time adds nothing.
    flattened: HashSet<(String, bool)>,
    /// What is being added is in a flattened `Option`.
    is_optional: bool,
}

impl Object {
    pub fn add(&mut self, name: &str, schema: Schema, is_required: bool) {
        self.properties = std::mem::take(&mut self.properties).with(name, schema);
        self.required.retain(|known| known != name);
        self.required.extend((is_required && !self.is_optional).then(|| name.to_owned()));
    }

    pub fn finish(mut self, is_closed: bool) -> Schema {
        // `additionalProperties` does not see the properties of a union's variants.
        let key = if self.unions.is_empty() { "additionalProperties" } else { "unevaluatedProperties" };
        let unions = match self.unions.len() {
            0 | 1 => self.unions.pop().unwrap_or_default(),
            _ => Schema::new().with("allOf", Part::Many(self.unions)),
        };
        Schema::of_type("object")
            .with_some("required", Some(self.required).filter(|names| !names.is_empty()))
            .with_some("properties", Some(self.properties).filter(|properties| !properties.is_empty()))
            .and(unions)
            .with_some(key, self.others.or(is_closed.then(|| false.into())))
    }
}

impl<'a> Importer<'a> {
    pub fn item(&mut self, item: &'a Item<'a>) -> Option<Schema> {
        let Item { ident, attributes, .. } = item;
        if item.is_generic {
            let message = format!("`{ident}` is generic, so it is left out");
            self.warn(ident.span(), message, "declare a type without parameters for each use");
            return None;
        }
        let schema = match (attributes.literal("into").map(syn::LitStr::parse::<Type>), item.body) {
            _ if self.is_custom(item) => self.any(ident.span(), format!("code of its own writes `{ident}`"), BY_HAND),
            (Some(Ok(ty)), _) => self.ty(&ty),
            (Some(Err(error)), _) => self.any(error.span(), "this is not a type", "name the type that is written"),
            (None, Body::Alias(ty)) => self.ty(ty),
            (None, Body::Enum(body)) => self.enumeration(item, body),
            (None, Body::Struct(fields @ Fields::Named(_))) if !attributes.has("transparent") => {
                let mut object = Object::default();
                self.add_struct(item, fields, &mut object);
                object.finish(attributes.has("deny_unknown_fields"))
            }
            (None, Body::Struct(fields)) => self.unnamed(fields, attributes.has("transparent")),
        };
        Some(attributes.describe(schema))
    }

    fn is_custom(&self, item: &Item<'_>) -> bool {
        self.index.custom.contains(&item.ident.unraw().to_string())
            || item.attributes.named("SerializeDisplay").is_some()
    }

    /// The fields that are written or read.
    fn present<'f>(&mut self, fields: &'f Fields) -> Vec<(&'f syn::Field, Attributes)> {
        let fields = fields.iter().filter(|field| !is_for_tests(&field.attrs));
        let fields = fields.map(|field| (field, Attributes::read(&field.attrs, &mut self.warnings)));
        fields.filter(|(_, attributes)| !attributes.is_skipped()).collect()
    }

    fn field(&mut self, field: &syn::Field, attributes: &Attributes) -> Schema {
        let schema = match attributes.custom_writer() {
            Some(span) => self.any(span, "code of its own writes this field", BY_HAND),
            None => self.ty(&field.ty),
        };
        attributes.describe(schema)
    }

    /// Fields whose names are not written: none is `null`, one is its value, and more are a list.
    pub fn unnamed(&mut self, fields: &Fields, is_transparent: bool) -> Schema {
        let mut present = self.present(fields);
        present.retain(|(field, attributes)| {
            let is_marker = matches!(self.meaning(&field.ty), Meaning::Foreign(_, name, _) if name == "PhantomData");
            !(attributes.has("skip_serializing") || is_transparent && is_marker)
        });
        let mut items: Vec<Schema> = present.iter().map(|(field, attributes)| self.field(field, attributes)).collect();
        match fields {
            Fields::Unnamed(_) if fields.len() != 1 && !is_transparent => Schema::tuple(items),
            _ => items.pop().unwrap_or_else(|| Schema::of_type("null")),
        }
    }

    fn add_struct(&mut self, item: &'a Item<'a>, fields: &Fields, object: &mut Object) {
        if let Some(tag) = item.attributes.text("tag") {
            let name = item.attributes.text("rename").unwrap_or_else(|| item.ident.unraw().to_string());
            object.add(&tag, Schema::constant(&name), true);
        }
        let fallback = self.fallback(item);
        self.add_fields(fields, item.attributes.text("rename_all").as_deref(), fallback, object);
    }

    pub fn add_fields(&mut self, fields: &Fields, case: Option<&str>, fallback: Fallback<'a>, object: &mut Object) {
        for (field, attributes) in self.present(fields) {
            let Some(ident) = &field.ident else { continue };
            if attributes.has("flatten") {
                match attributes.custom_writer() {
                    Some(span) => self.keep_others(span, object),
                    None => self.flatten(&field.ty, object),
                }
                continue;
            }
            let may_be_absent = attributes.has("default")
                || attributes.has("skip_serializing_if")
                || !matches!(fallback, Fallback::None)
                || self.is_option(&field.ty);
            let default = self.default_of(field, &attributes, fallback).filter(|_| !object.is_optional);
            let schema = self
                .field(field, &attributes)
                .with_some("default", default)
                .with_some("readOnly", attributes.has("skip_deserializing").then_some(true))
                .with_some("writeOnly", attributes.has("skip_serializing").then_some(true));
            object.add(&attributes.field_name(ident, case), schema, !may_be_absent);
        }
    }

    /// Adds the properties of `ty`. They are copied, since a `$ref` would also bring its `additionalProperties`.
    pub fn flatten(&mut self, ty: &Type, object: &mut Object) {
        let flattened = match self.meaning(ty) {
            Meaning::Local(item) if item.is_generic || self.is_custom(item) || item.attributes.has("into") => None,
            Meaning::Local(item) if self.flattening.contains(&item.key.as_str()) => None,
            Meaning::Local(item) if !object.flattened.insert((item.key.clone(), object.is_optional)) => Some(()),
            Meaning::Local(item) => {
                self.flattening.push(&item.key);
                let flattened = self.within(item, |this| this.flatten_item(item, object));
                self.flattening.pop();
                flattened
            }
            Meaning::Foreign(_, name, arguments) => self.flatten_foreign(&name, &arguments, object),
            Meaning::Other(Type::Tuple(unit)) if unit.elems.is_empty() => Some(()),
            Meaning::Other(_) => None,
        };
        if flattened.is_none() {
            self.keep_others(ty.span(), object);
        }
    }

    fn flatten_item(&mut self, item: &'a Item<'a>, object: &mut Object) -> Option<()> {
        match item.body {
            Body::Alias(ty) => self.flatten(ty, object),
            Body::Struct(Fields::Unit) => {}
            Body::Struct(fields @ Fields::Named(_)) if !item.attributes.has("transparent") => {
                self.add_struct(item, fields, object);
            }
            Body::Struct(fields) => match &self.present(fields)[..] {
                [(only, _)] => self.flatten(&only.ty, object),
                _ => return None,
            },
            Body::Enum(_) if object.is_optional => return None,
            Body::Enum(body) => object.unions.push(self.flattened_enum(item, body)),
        }
        Some(())
    }

    fn flatten_foreign(&mut self, name: &str, arguments: &[&Type], object: &mut Object) -> Option<()> {
        match (name, arguments) {
            ("Option", [inner]) => {
                let outer = std::mem::replace(&mut object.is_optional, true);
                self.flatten(inner, object);
                object.is_optional = outer;
            }
            ("Value", []) => object.others = Some(true.into()),
            (_, [_, value, ..]) if MAPS.contains(&name) => {
                let value = self.map_value(value);
                object.others = Some(if object.others.is_some() { true.into() } else { value });
            }
            _ => return None,
        }
        Some(())
    }

    pub fn keep_others(&mut self, span: Span, object: &mut Object) {
        let message = "the properties that this adds cannot be listed, so any are accepted";
        self.warn(span, message, "add them to the schema by hand");
        object.others = Some(true.into());
    }
}
