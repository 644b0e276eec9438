//! Enums, in each of serde's representations.

use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Fields, ItemEnum};

use super::Importer;
use super::attributes::{Attributes, is_for_tests};
use super::defaults::Fallback;
use super::index::{Item, free_key};
use super::schema::{Part, Schema};
use super::structs::Object;

pub struct Variant<'a> {
    pub syntax: &'a syn::Variant,
    pub attributes: Attributes,
    /// Its name in JSON.
    pub name: String,
}

/// Where the name of a variant is written.
pub enum Tagging {
    External,
    Internal(String),
    Adjacent(String, String),
    Untagged,
}

impl Variant<'_> {
    pub fn tagging(&self, of: &Item<'_>) -> Tagging {
        match (of.attributes.text("tag"), of.attributes.text("content")) {
            _ if self.attributes.has("untagged") || of.attributes.has("untagged") => Tagging::Untagged,
            (Some(tag), Some(content)) => Tagging::Adjacent(tag, content),
            (Some(tag), None) => Tagging::Internal(tag),
            (None, _) => Tagging::External,
        }
    }

    pub fn is_unit(&self) -> bool {
        matches!(self.syntax.fields, Fields::Unit) && self.attributes.custom_writer().is_none()
    }

    fn titled(&self, schema: Schema) -> Schema {
        Schema::new().with("title", self.syntax.ident.unraw().to_string()).and(self.attributes.describe(schema))
    }
}

impl<'a> Importer<'a> {
    pub fn variants(&mut self, item: &Item<'_>, body: &'a ItemEnum) -> Vec<Variant<'a>> {
        let case = item.attributes.text("rename_all");
        let variants = body.variants.iter().filter(|syntax| !is_for_tests(&syntax.attrs)).map(|syntax| {
            let attributes = Attributes::read(&syntax.attrs, &mut self.warnings);
            Variant { name: attributes.variant_name(&syntax.ident, case.as_deref()), syntax, attributes }
        });
        variants.filter(|variant| !variant.attributes.is_skipped()).collect()
    }

    pub fn enumeration(&mut self, item: &'a Item<'a>, body: &'a ItemEnum) -> Schema {
        let variants = self.variants(item, body);
        if variants.is_empty() {
            return Schema::new().with("not", Schema::new());
        }
        if item.attributes.named("Serialize_repr").or(item.attributes.named("Deserialize_repr")).is_some() {
            return self.discriminants(&variants);
        }
        let all = |test: &dyn Fn(&Variant<'_>) -> bool| variants.iter().all(test);
        if all(&|it| it.is_unit() && matches!(it.tagging(item), Tagging::External)) {
            if all(&|it| it.attributes.describe(Schema::new()).is_empty()) {
                return Schema::of_type("string").with("enum", Vec::from_iter(variants.iter().map(|it| &*it.name)));
            }
            // `enum` has no place for a description of each value.
            let values = variants.iter().map(|it| it.attributes.describe(Schema::new().with("const", &*it.name)));
            return Schema::of_type("string").with("oneOf", Part::Many(values.collect()));
        }
        match item.attributes.text("tag") {
            Some(tag) if all(&|it| !matches!(it.tagging(item), Tagging::Untagged)) => {
                self.discriminated(item, &variants, &tag)
            }
            _ => self.union(item, &variants, false),
        }
    }

    /// The variants, as the properties that they add to an object.
    pub fn flattened_enum(&mut self, item: &'a Item<'a>, body: &'a ItemEnum) -> Schema {
        let variants = self.variants(item, body);
        self.union(item, &variants, true)
    }

    fn union(&mut self, item: &'a Item<'a>, variants: &[Variant<'a>], is_flattened: bool) -> Schema {
        // serde takes the first untagged variant that fits, so a value may match several: that is `anyOf`.
        let may_overlap = variants.iter().any(|variant| matches!(variant.tagging(item), Tagging::Untagged));
        let branches =
            variants.iter().map(|variant| variant.titled(self.variant(item, variant, is_flattened))).collect();
        Schema::new().with(if may_overlap { "anyOf" } else { "oneOf" }, Part::Many(branches))
    }

    /// A discriminator can point only at named schemas, so each variant becomes one.
    fn discriminated(&mut self, item: &'a Item<'a>, variants: &[Variant<'a>], tag: &str) -> Schema {
        let (mut branches, mut mapping) = (Vec::new(), Schema::new());
        for variant in variants {
            let key = free_key(&format!("{}{}", item.key, variant.syntax.ident.unraw()), &mut self.keys);
            let schema = variant.attributes.describe(self.variant(item, variant, false));
            self.schemas.insert(self.schemas.len(), &key, schema);
            branches.push(Schema::reference(&key));
            mapping = mapping.with(&variant.name, Schema::pointer(&key));
        }
        let discriminator = Schema::new().with("propertyName", tag).with("mapping", mapping);
        Schema::new().with("oneOf", Part::Many(branches)).with("discriminator", discriminator)
    }

    fn variant(&mut self, item: &'a Item<'a>, variant: &Variant<'a>, is_flattened: bool) -> Schema {
        let is_closed = item.attributes.has("deny_unknown_fields") && !is_flattened;
        let mut object = Object::default();
        match variant.tagging(item) {
            Tagging::External if variant.is_unit() && !is_flattened => return Schema::constant(&variant.name),
            Tagging::External => {
                object.add(&variant.name, self.content(item, variant), true);
                return object.finish(!is_flattened);
            }
            Tagging::Untagged if !is_flattened => return self.content(item, variant),
            Tagging::Untagged => self.add_content(item, variant, &mut object),
            Tagging::Internal(tag) => {
                object.add(&tag, Schema::constant(&variant.name), true);
                self.add_content(item, variant, &mut object);
            }
            Tagging::Adjacent(tag, content) => {
                object.add(&tag, Schema::constant(&variant.name), true);
                if !variant.is_unit() {
                    object.add(&content, self.content(item, variant), true);
                }
            }
        }
        object.finish(is_closed)
    }

    /// What the variant holds, as a value of its own.
    fn content(&mut self, item: &'a Item<'a>, variant: &Variant<'a>) -> Schema {
        match (variant.attributes.custom_writer(), &variant.syntax.fields) {
            (Some(span), _) => self.any(span, "code of its own writes this variant", "write its schema by hand"),
            (None, Fields::Named(_)) => {
                let mut object = Object::default();
                self.add_content(item, variant, &mut object);
                object.finish(item.attributes.has("deny_unknown_fields"))
            }
            (None, fields) => self.unnamed(fields, false),
        }
    }

    /// What the variant holds, as properties.
    fn add_content(&mut self, item: &'a Item<'a>, variant: &Variant<'a>, object: &mut Object) {
        let case = variant.attributes.text("rename_all").or(item.attributes.text("rename_all_fields"));
        match (variant.attributes.custom_writer(), &variant.syntax.fields) {
            (Some(span), _) => self.keep_others(span, object),
            (None, Fields::Unnamed(fields)) if fields.unnamed.len() == 1 => self.flatten(&fields.unnamed[0].ty, object),
            (None, Fields::Unnamed(fields)) => self.keep_others(fields.span(), object),
            (None, fields) => self.add_fields(fields, case.as_deref(), Fallback::None, object),
        }
    }

    /// `serde_repr` writes the numbers of the variants.
    fn discriminants(&mut self, variants: &[Variant<'a>]) -> Schema {
        let mut numbers: Vec<i64> = Vec::new();
        for Variant { syntax, .. } in variants {
            let number = match &syntax.discriminant {
                Some((_, expression)) => self.value_of(expression).and_then(|value| value.as_i64()),
                None => numbers.last().map_or(Some(0), |last| last.checked_add(1)),
            };
            let Some(number) = number else {
                self.warn(syntax.span(), "this number cannot be worked out, so any is accepted", "write a number");
                return Schema::of_type("integer");
            };
            numbers.push(number);
        }
        Schema::of_type("integer").with("enum", numbers)
    }
}
