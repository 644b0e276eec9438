//! Whether two schemas say the same, as those under two media types of one body often do.
//!
//! They are compared keyword by keyword. A `$ref` is not followed: both must refer to the same schema.

use super::Context;
use crate::spec::{Schema, SchemaId, Spec};

/// How many references in a row are followed. It only ends a loop.
const MAX_CHAIN: usize = 32;

impl<'a> Context<'a, '_> {
    /// A schema and those that it leads to by `$ref`.
    pub(super) fn spec_chain(&self, schema: SchemaId) -> impl Iterator<Item = &'a Schema> + use<'a> {
        let spec = self.spec;
        std::iter::successors(Some(&spec[schema]), move |link| link.references.first().map(|next| &spec[*next]))
            .take(MAX_CHAIN)
    }
}

/// A schema inside another.
struct Subschema<'a> {
    keyword: &'static str,
    /// Its name, under a keyword such as `properties`.
    name: &'a str,
    id: SchemaId,
}

fn subschemas(schema: &Schema) -> Vec<Subschema<'_>> {
    let (array, object) = (&schema.array, &schema.object);
    let lists = [
        ("items", array.items.as_slice()),
        ("unevaluatedItems", array.unevaluated_items.as_slice()),
        ("additionalProperties", object.additional_properties.as_slice()),
        ("propertyNames", object.property_names.as_slice()),
        ("unevaluatedProperties", object.unevaluated_properties.as_slice()),
        ("not", schema.not.as_slice()),
        ("prefixItems", &array.prefix_items),
        ("allOf", &schema.all_of),
        ("oneOf", &schema.one_of),
        ("anyOf", &schema.any_of),
    ];
    let maps = [
        ("properties", &object.properties),
        ("patternProperties", &object.pattern_properties),
        ("dependentSchemas", &object.dependent_schemas),
    ];
    let unnamed =
        lists.into_iter().flat_map(|(keyword, ids)| ids.iter().map(move |&id| Subschema { keyword, name: "", id }));
    let named = maps
        .into_iter()
        .flat_map(|(keyword, map)| map.iter().map(move |(name, id)| Subschema { keyword, name, id: *id }));
    unnamed.chain(named).collect()
}

/// Whether one Rust type can serve both. Where that is hard to tell, the answer is no.
pub(super) fn have_same_shape(spec: &Spec, left: SchemaId, right: SchemaId) -> bool {
    if left == right {
        return true;
    }
    let (left, right) = (&spec[left], &spec[right]);
    macro_rules! agree {
        ($($($field:ident).+),*) => { $(left.$($field).+ == right.$($field).+)&&* };
    }
    let is_simple = |schema: &Schema| schema.condition.is_none() && schema.discriminator.is_none();
    let (left_parts, right_parts) = (subschemas(left), subschemas(right));
    agree!(kinds, nullable, values, format, number, string, references)
        && agree!(array.min_items, array.max_items, array.unique_items, array.contains)
        && agree!(object.required, object.min_properties, object.max_properties, object.dependent_required)
        && agree!(notes.default, notes.read_only, notes.write_only, notes.xml, notes.rust_name, notes.rust_type)
        && is_simple(left)
        && is_simple(right)
        && left_parts.len() == right_parts.len()
        && left_parts.iter().zip(right_parts).all(|(left, right)| {
            (left.keyword, left.name) == (right.keyword, right.name) && have_same_shape(spec, left.id, right.id)
        })
}
