//! Schemas that say the same in two places, as under two media types of one body.

use super::Context;
use crate::spec::{Schema, SchemaId, Spec};

impl<'a> Context<'a, '_> {
    /// A schema and those that it leads to by `$ref`.
    pub(super) fn spec_chain(&self, schema: SchemaId) -> impl Iterator<Item = &'a Schema> + use<'a> {
        let spec = self.spec;
        std::iter::successors(Some(&spec[schema]), move |link| link.references.first().map(|next| &spec[*next]))
            .take(32)
    }
}

/// The schemas that `schema` has inside it, each with what it is there for. A `$ref` is not inside.
fn parts(schema: &Schema) -> Vec<((u8, &str), SchemaId)> {
    let (array, object) = (&schema.array, &schema.object);
    let lone = [
        array.items,
        array.unevaluated_items,
        object.additional_properties,
        object.property_names,
        object.unevaluated_properties,
        schema.not,
    ];
    let lists = [&array.prefix_items, &schema.all_of, &schema.one_of, &schema.any_of];
    let maps = [&object.properties, &object.pattern_properties, &object.dependent_schemas];
    let lone = (0..).zip(lone).filter_map(|(role, id)| Some(((role, ""), id?)));
    let lists = (10..).zip(lists).flat_map(|(role, ids)| ids.iter().map(move |id| ((role, ""), *id)));
    let maps =
        (20..).zip(maps).flat_map(|(role, named)| named.iter().map(move |(name, id)| ((role, name.as_str()), *id)));
    lone.chain(lists).chain(maps).collect()
}

/// Whether one Rust type can serve both. It errs towards no.
pub(super) fn are_twins(spec: &Spec, left: SchemaId, right: SchemaId) -> bool {
    if left == right {
        return true;
    }
    let (left, right) = (&spec[left], &spec[right]);
    macro_rules! agree {
        ($($($field:ident).+),*) => { $(left.$($field).+ == right.$($field).+)&&* };
    }
    let is_simple = |schema: &Schema| schema.condition.is_none() && schema.discriminator.is_none();
    let (left_parts, right_parts) = (parts(left), parts(right));
    agree!(kinds, nullable, values, format, number, string, references)
        && agree!(array.min_items, array.max_items, array.unique_items, array.contains)
        && agree!(object.required, object.min_properties, object.max_properties, object.dependent_required)
        && agree!(notes.default, notes.read_only, notes.write_only, notes.xml, notes.rust_name, notes.rust_type)
        && is_simple(left)
        && is_simple(right)
        && left_parts.len() == right_parts.len()
        && left_parts.iter().zip(right_parts).all(|(left, right)| left.0 == right.0 && are_twins(spec, left.1, right.1))
}
