//! The named schemas, and questions about a schema that must look through its `$ref`s and its `allOf`.
//!
//! Every component, and every other target of a `$ref`, is a *named* schema, with a section of its own.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use serde_json::{Value, json};
use specbake::__private::Kinds;
use specbake_build::__private::inspect::{Schema, SchemaId, Spec};

use super::page::Slugs;
use super::text::Text;

pub struct Name {
    pub title: String,
    pub anchor: String,
}

pub struct Schemas<'a> {
    pub spec: &'a Spec,
    /// The page of the named schemas.
    file: String,
    pub names: BTreeMap<SchemaId, Name>,
    /// The named schemas that were linked to since this was last emptied.
    pub linked: BTreeSet<SchemaId>,
}

impl<'a> Schemas<'a> {
    pub fn new(spec: &'a Spec, file: String) -> Self {
        let mut titles: BTreeMap<SchemaId, &str> =
            spec.components.iter().rev().map(|(name, id)| (*id, &**name)).collect();
        for (index, schema) in spec.schemas.iter().enumerate() {
            let subtypes =
                schema.discriminator.iter().flat_map(|it| it.mapping.iter().map(|(_, id)| id).chain(&it.fallback));
            let own = schema.referred_as.as_ref().map(|_| SchemaId(index));
            for id in schema.references.iter().chain(subtypes).copied().chain(own) {
                let last_key = spec[id].location.pointer.rsplit('/').next();
                titles.entry(id).or_insert(spec[id].referred_as.as_deref().or(last_key).unwrap_or_default());
            }
        }
        let mut slugs = Slugs::default();
        let mut name = |title: &str| Name { title: title.to_owned(), anchor: format!("schema-{}", slugs.take(title)) };
        Self {
            spec,
            file,
            names: titles.into_iter().map(|(id, title)| (id, name(title))).collect(),
            linked: BTreeSet::new(),
        }
    }

    pub fn link(&mut self, id: SchemaId) -> Text {
        self.linked.insert(id);
        Text::link(&self.names[&id].title, &format!("{}#{}", self.file, self.names[&id].anchor))
    }

    /// `ids` and all that they extend by `$ref` and `allOf`, each after its bases.
    /// It goes into a named schema only if `enters` says so, and also returns the named ones that it left out.
    pub fn parts(&self, ids: &[SchemaId], enters: impl Fn(SchemaId) -> bool) -> (Vec<&'a Schema>, Vec<SchemaId>) {
        let (mut parts, mut left_out, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        let mut pending = ids.to_vec();
        while let Some(id) = pending.pop() {
            match seen.insert(id) {
                true if self.names.contains_key(&id) && !enters(id) => left_out.push(id),
                true => {
                    parts.push(&self.spec[id]);
                    pending.extend(self.spec[id].references.iter().chain(&self.spec[id].all_of));
                }
                false => {}
            }
        }
        parts.reverse();
        left_out.reverse();
        (parts, left_out)
    }

    pub fn is_object(&self, id: SchemaId) -> bool {
        self.parts(&[id], |_| true).0.iter().any(|part| !part.object.properties.is_empty())
    }

    /// The schema that `id` only refers to, or else `id`.
    pub fn target(&self, id: SchemaId) -> SchemaId {
        match self.spec[id].references[..] {
            [target] if self.spec[id].object.properties.is_empty() => target,
            _ => id,
        }
    }

    /// A small list or object, if `id` is one, on which to show how a parameter is written.
    pub fn shape(&self, id: SchemaId) -> Option<Value> {
        let kinds = self.parts(&[id], |_| true).0.iter().filter_map(|part| part.kinds).reduce(Kinds::and)?;
        let shapes = [(Kinds::ARRAY, json!(["a", "b"])), (Kinds::OBJECT, json!({"a": 1, "b": 2}))];
        shapes.into_iter().find(|(kind, _)| kinds.overlaps(*kind)).map(|(_, shape)| shape)
    }

    /// The names of the properties of `id` that are files or lists of files.
    pub fn files(&self, id: SchemaId) -> Vec<&'a str> {
        let parts = |id: SchemaId| self.parts(&[id], |_| true).0;
        let is_binary = |id: SchemaId| parts(id).iter().any(|part| part.format.as_deref() == Some("binary"));
        let is_file =
            |id: SchemaId| is_binary(id) || parts(id).iter().filter_map(|part| part.array.items).any(is_binary);
        let properties = parts(id).into_iter().flat_map(|part| &part.object.properties);
        properties.filter(|(_, id)| is_file(*id)).map(|(name, _)| name.as_str()).collect()
    }
}
