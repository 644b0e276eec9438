//! Infers `type` for schemas that leave it out because it is obvious.
//!
//! By the letter, `{properties: {..}}` also accepts every string and number, and its Rust type would have to hold those.
//! Authors mean an object, so `properties` implies `type: object` and `items` implies `type: array`. Two things limit that:
//!
//! - A type that is stated nearby is kept. In `{type: [object, "null"], allOf: [{properties: ..}]}` the member is
//!   inferred as object or null, or else it would refuse the `null` that its parent allows.
//! - Nothing is inferred under `if`, `then`, `else` or `not`, where a narrower schema would change which values pass.

use specbake::__private::Kinds;

use super::is_inside;
use super::values::kind_of;
use crate::spec::{Schema, SchemaId};

/// Sets `kinds` from `properties` and `items`, except where that would change what a schema says.
pub(super) fn kinds(schemas: &mut [Schema]) {
    let written: Vec<Option<Kinds>> = schemas.iter().map(|schema| schema.kinds).collect();
    let around = surroundings(schemas);
    for id in 0..schemas.len() {
        let schema = &schemas[id];
        let (object, array) = (&schema.object, &schema.array);
        let implied = [
            (!object.properties.is_empty() || object.additional_properties.is_some(), Kinds::OBJECT),
            (array.items.is_some() || !array.prefix_items.is_empty(), Kinds::ARRAY),
        ];
        let implied =
            implied.into_iter().filter(|(holds, _)| *holds).fold(Kinds::NONE, |all, (_, kinds)| all.or(kinds));
        if schema.kinds.is_some() || implied == Kinds::NONE || around[id] == Kinds::ANY {
            continue;
        }
        let members = schema.bases().chain(schema.one_of.iter().copied()).chain(schema.any_of.iter().copied());
        let stated = members
            .fold(around[id].or(stated(schema)), |all, member| all.or(stated_through(schemas, &written, member)));
        schemas[id].kinds = Some(implied.or(stated));
    }

    // `{type: [object, "null"], $ref: Base}` must accept null, though `Base` was inferred as an object. Others share
    // `Base`, so it is the extending schema that is marked nullable.
    for id in (0..schemas.len()).filter(|&id| written[id].is_some_and(|kinds| kinds.contains(Kinds::NULL))) {
        let bases = || schemas[id].bases().map(|base| target(schemas, base));
        let inferred = bases().any(|base| written[base.0].is_none() && schemas[base.0].kinds.is_some());
        let allowed = |id: SchemaId| {
            let Schema { values, one_of, any_of, not, condition, .. } = &schemas[id.0];
            written[id.0].is_none_or(|kinds| kinds.contains(Kinds::NULL))
                && values.as_ref().is_none_or(|values| values.contains(&serde_json::Value::Null))
                && (one_of.is_empty() && any_of.is_empty() && not.is_none() && condition.is_none())
        };
        schemas[id].nullable |= inferred && bases().chain([SchemaId(id)]).all(allowed);
    }
}

/// The kinds that `schema` names itself, by its type or its values.
fn stated(schema: &Schema) -> Kinds {
    let own = schema.kinds.unwrap_or(Kinds::NONE).or(if schema.nullable { Kinds::NULL } else { Kinds::NONE });
    schema.values.iter().flatten().map(kind_of).fold(own, Kinds::or)
}

/// As [`stated`], for what `id` refers to. A type that was only inferred does not count.
fn stated_through(schemas: &[Schema], written: &[Option<Kinds>], id: SchemaId) -> Kinds {
    let id = target(schemas, id);
    let was_inferred = written[id.0].is_none() && schemas[id.0].kinds.is_some();
    if was_inferred { Kinds::NONE } else { stated(&schemas[id.0]) }
}

/// What `id` refers to, if it is a bare reference.
fn target(schemas: &[Schema], id: SchemaId) -> SchemaId {
    let Schema { references, kinds, nullable, .. } = &schemas[id.0];
    references.first().copied().filter(|_| kinds.is_none() && !nullable).unwrap_or(id)
}

/// For each schema, the kinds that the schemas written around it allow for the same value. It is all
/// of them under `if` and `not`, where a narrower schema makes a different test.
fn surroundings(schemas: &[Schema]) -> Vec<Kinds> {
    let mut around = vec![Kinds::NONE; schemas.len()];
    let mut in_test = vec![false; schemas.len()];
    let mut outer_first: Vec<usize> = (0..schemas.len()).collect();
    outer_first.sort_by_cached_key(|&id| schemas[id].location.pointer.len());
    for id in outer_first {
        let schema = &schemas[id];
        let inline = |inner: &SchemaId| is_inside(&schemas[inner.0].location, &schema.location);
        let tests: Vec<SchemaId> = if in_test[id] {
            schema.subschemas().into_iter().copied().collect()
        } else {
            schema.not.into_iter().chain(schema.condition.as_ref().map(|condition| condition.test)).collect()
        };
        for inner in tests.into_iter().filter(inline) {
            (in_test[inner.0], around[inner.0]) = (true, Kinds::ANY);
        }
        for inner in schema.conditionals().filter(inline) {
            around[inner.0] = Kinds::ANY;
        }
        let own = around[id].or(schema.kinds.unwrap_or(Kinds::NONE));
        let with_siblings = schema.bases().fold(own, |all, base| all.or(stated(&schemas[target(schemas, base).0])));
        for inner in schema.all_of.iter().copied().filter(inline) {
            around[inner.0] = around[inner.0].or(with_siblings);
        }
        // A branch gets only the types that no sibling states. In `oneOf: [{properties: ..}, {type: "null"}]`, null would
        // otherwise match both.
        let branches = || schema.one_of.iter().chain(&schema.any_of).copied();
        let unclaimed = branches().fold(own, |rest, branch| rest.without(stated(&schemas[target(schemas, branch).0])));
        for inner in branches().filter(inline) {
            around[inner.0] = around[inner.0].or(unclaimed);
        }
    }
    around
}
