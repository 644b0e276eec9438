//! schemars' `JsonSchema` for generated types, and for the runtime's own.
//!
//! The generator writes each schema as JSON text. It cannot know where schemars will store the definitions, so a
//! reference is a *link*: `{"$ref": 0}` stands for the first of the types that are listed beside the text. [`link`]
//! parses the text, and asks schemars' generator for the real reference of each.

use std::borrow::Cow;

use schemars::transform::{Transform, transform_subschemas};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde_json::Value;

use crate::format::{Format, with_text_formats};
use crate::model::public::{Base64, Checked, File, Never, Rule, rules};

/// Gives the schema that stands for another type: a `$ref`, unless the generator inlines.
pub type Link = fn(&mut SchemaGenerator) -> Schema;

/// The schema in `text`, where a `$ref` that is a number is an index into `links`.
pub fn link(text: &str, links: &[Link], generator: &mut SchemaGenerator) -> Schema {
    // A default may be nested as deep as a spec allows, inside the schema's own levels.
    let mut parser = serde_json::Deserializer::from_str(text);
    parser.disable_recursion_limit();
    let mut schema = Schema::deserialize(&mut parser).unwrap_or_else(|_| false.into());
    Linker { links, generator }.transform(&mut schema);
    schema
}

struct Linker<'a> {
    links: &'a [Link],
    generator: &'a mut SchemaGenerator,
}

impl Transform for Linker<'_> {
    fn transform(&mut self, schema: &mut Schema) {
        let index = schema.get("$ref").and_then(Value::as_u64).and_then(|index| usize::try_from(index).ok());
        let Some(link) = index.and_then(|index| self.links.get(index)) else {
            transform_subschemas(self, schema);
            // schemars does not count these among the subschemas.
            let keywords = schema.as_object_mut().into_iter().flatten();
            let parts = keywords.flat_map(|(keyword, value)| match (keyword.as_str(), value) {
                ("dependentSchemas", Value::Object(members)) => members.values_mut().collect(),
                ("unevaluatedProperties" | "unevaluatedItems", value) => vec![value],
                _ => Vec::new(),
            });
            return parts.flat_map(<&mut Schema>::try_from).for_each(|part| self.transform(part));
        };
        // The keywords beside a link are only annotations, so they can be moved into its target.
        let mut target = link(self.generator);
        schema.remove("$ref");
        target.ensure_object().append(schema.ensure_object());
        *schema = target;
    }
}

/// `JsonSchema` for a generated type, or for the marker of a [`Checked`] one.
#[doc(hidden)]
#[macro_export]
macro_rules! __json_schema {
    ($ty:ty, $name:literal, $text:literal $(, $link:ty)*) => {
        impl $crate::__private::json_schema::schemars::JsonSchema for $ty {
            #[inline]
            fn schema_name() -> ::std::borrow::Cow<'static, str> {
                ::std::borrow::Cow::Borrowed($name)
            }

            #[inline]
            fn schema_id() -> ::std::borrow::Cow<'static, str> {
                ::std::borrow::Cow::Borrowed(::core::any::type_name::<Self>())
            }

            #[inline]
            fn json_schema(
                generator: &mut $crate::__private::json_schema::schemars::SchemaGenerator,
            ) -> $crate::__private::json_schema::schemars::Schema {
                $crate::__private::json_schema::link(
                    $text,
                    &[$($crate::__private::json_schema::schemars::SchemaGenerator::subschema_for::<$link>),*],
                    generator,
                )
            }
        }
    };
}

impl<R: Rule + JsonSchema> JsonSchema for Checked<R> {
    fn inline_schema() -> bool {
        R::inline_schema()
    }

    fn schema_name() -> Cow<'static, str> {
        R::schema_name()
    }

    fn schema_id() -> Cow<'static, str> {
        R::schema_id()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        R::json_schema(generator)
    }
}

/// `JsonSchema` for types whose short schema is repeated where it is used. The second form is for string formats.
macro_rules! inline {
    ($($ty:ty, $name:expr => $schema:tt;)*) => {$(
        impl JsonSchema for $ty {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                $name.into()
            }

            fn schema_id() -> Cow<'static, str> {
                std::any::type_name::<Self>().into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!($schema)
            }
        }
    )*};
    ($($(#[$doc:meta])* $format:ident),*) => {
        inline! { $(rules::$format, stringify!($format) => { "type": "string", "format": Format::$format.name() };)* }
    };
}

with_text_formats!(inline);

inline! {
    rules::Password, "Password" => { "type": "string", "format": "password" };
    Base64, "Base64" => { "type": "string", "format": "byte", "contentEncoding": "base64" };
    File, "File" => { "type": "string", "format": "binary" };
    Never, "Never" => false;
}
