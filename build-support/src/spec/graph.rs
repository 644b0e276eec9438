//! The edges between schemas.

use super::{Schema, SchemaId};

/// Lists every subschema, by shared or by mutable reference.
macro_rules! subschemas {
    ($schema:expr, $($mutable:tt)?) => {{
        let Schema { array, object, references, all_of, one_of, any_of, not, condition, discriminator, .. } = $schema;
        let mut ids = Vec::new();
        for list in [references, all_of, one_of, any_of, &$($mutable)? array.prefix_items] {
            ids.extend(list);
        }
        for (_, id) in [
            &$($mutable)? object.properties,
            &$($mutable)? object.pattern_properties,
            &$($mutable)? object.dependent_schemas,
        ]
        .into_iter()
        .flatten()
        {
            ids.push(id);
        }
        for id in [
            not,
            &$($mutable)? array.items,
            &$($mutable)? array.unevaluated_items,
            &$($mutable)? object.additional_properties,
            &$($mutable)? object.property_names,
            &$($mutable)? object.unevaluated_properties,
        ] {
            ids.extend(id);
        }
        if let Some(super::Contains { schema, .. }) = &$($mutable)? array.contains {
            ids.push(schema);
        }
        if let Some(super::Condition { test, then, otherwise }) = condition {
            ids.push(test);
            ids.extend(then.into_iter().chain(otherwise));
        }
        if let Some(super::Discriminator { mapping, fallback, .. }) = discriminator {
            ids.extend(mapping.into_iter().map(|(_, id)| id).chain(fallback));
        }
        ids
    }};
}

impl Schema {
    /// Every schema that this one holds or refers to.
    pub(super) fn subschemas(&self) -> Vec<&SchemaId> {
        subschemas!(self,)
    }

    pub(super) fn subschemas_mut(&mut self) -> Vec<&mut SchemaId> {
        subschemas!(self, mut)
    }

    /// The schemas that it extends: the targets of its references and the members of `allOf`.
    pub(super) fn bases(&self) -> impl Iterator<Item = SchemaId> {
        self.references.iter().chain(&self.all_of).copied()
    }

    /// The schemas other than bases and union branches that judge the very same value.
    pub(super) fn conditionals(&self) -> impl Iterator<Item = SchemaId> {
        let condition = self.condition.iter().flat_map(|it| [Some(it.test), it.then, it.otherwise]).flatten();
        condition.chain(self.not).chain(self.object.dependent_schemas.iter().map(|(_, id)| *id))
    }
}
