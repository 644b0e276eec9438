//! `$dynamicRef`, resolved at build time by copying schemas.
//!
//! A `$dynamicRef` goes to the *outermost* `$dynamicAnchor` of its name among the resources (files, and schemas with
//! `$id`) that were entered on the way to it. That is how JSON Schema writes a generic type:
//!
//! ```yaml
//! Page:
//!   $id: page
//!   properties: {items: {type: array, items: {$dynamicRef: "#item"}}}
//!   $defs: {any: {$dynamicAnchor: item}}
//! NotePage:
//!   $id: note-page
//!   $ref: page
//!   $defs: {note: {$dynamicAnchor: item, type: string}}
//! ```
//!
//! A [`Scope`] is what the way so far has decided: for each anchor name, the schema that it stands for. On its own, `Page`
//! has the scope `{item: any}`. Reached from `NotePage` it has `{item: note}`, since the outer anchor wins. Each schema
//! that can reach a `$dynamicRef` is copied once for each scope that it is reached in, as a compiler instantiates a
//! generic, and in each copy the reference becomes a plain one. So `NotePage` refers to a second `Page` whose items are
//! strings, and no later stage knows of dynamic references.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::diagnostic::Location;
use crate::load::Node;
use crate::spec::lower::Lowerer;
use crate::spec::lower::object::Object;
use crate::spec::{Schema, SchemaId};

/// Scopes can multiply, so the copies are bounded.
const MOST_COPIES: usize = 20_000;

/// A reference whose target depends on the way to it. It is the last of its holder's `references`.
pub(super) struct DynamicRef {
    holder: SchemaId,
    anchor: String,
}

/// For each anchor's name, the outermost schema so far that declares it.
type Scope = BTreeMap<String, SchemaId>;

/// A schema in one scope.
struct Instance {
    original: SchemaId,
    scope: Scope,
    /// Where the copy goes.
    id: SchemaId,
}

impl<'a> Lowerer<'a> {
    pub(super) fn dynamic_reference(&mut self, holder: SchemaId, object: &Object<'a>, schema: &mut Schema) {
        let Some(reference) = self.text(object, "$dynamicRef") else { return };
        let Some(target) = self.follow(object.target(), "$dynamicRef", &reference) else { return };
        // Unless it first lands on a dynamic anchor of that name, it is an ordinary reference.
        let anchor = target.node.get("$dynamicAnchor").and_then(Node::as_str);
        if let Some(anchor) = anchor.filter(|name| reference.split_once('#').is_some_and(|(_, wanted)| wanted == *name))
        {
            self.schemas.dynamic.push(DynamicRef { holder, anchor: anchor.to_owned() });
        }
        schema.references.push(self.referred_schema(target));
    }

    /// Queues every schema that a dynamic reference might land on. Returns, for each schema, the scope that its own
    /// resource gives.
    pub(super) fn meet_dynamic_anchors(&mut self) -> Vec<Scope> {
        if self.schemas.dynamic.is_empty() {
            return Vec::new();
        }
        let names: BTreeSet<String> = self.schemas.dynamic.iter().map(|it| it.anchor.clone()).collect();
        let documents = self.documents;
        let resources: Vec<Location> = self.schemas.list.iter().map(|it| documents.resource_of(&it.location)).collect();
        let mut scope_of = |resource: &Location| {
            let anchors = documents.dynamic_anchors(resource).iter().filter(|(name, _)| names.contains(name));
            anchors
                .rev()
                .filter_map(|(name, at)| Some((name.clone(), self.referred_schema(documents.at(at)?))))
                .collect()
        };
        resources.iter().map(&mut scope_of).collect()
    }

    /// Makes the copies. A schema's original id stands for it in its own scope, as when an operation refers to it.
    pub(super) fn instantiate_dynamic_scopes(&mut self, components: &[(String, SchemaId)]) {
        let own_scopes = self.meet_dynamic_anchors();
        if own_scopes.is_empty() {
            return;
        }
        let originals = self.schemas.list.clone();
        let anchors: HashMap<SchemaId, &str> =
            self.schemas.dynamic.iter().map(|it| (it.holder, it.anchor.as_str())).collect();
        let names: HashMap<SchemaId, &String> = components.iter().map(|(name, id)| (*id, name)).collect();
        let reaches = reaching(&originals, anchors.keys().copied().collect());

        let mut pending: Vec<Instance> = (0..originals.len())
            .filter(|&id| reaches[id])
            .map(|id| Instance { original: SchemaId(id), scope: own_scopes[id].clone(), id: SchemaId(id) })
            .collect();
        let mut instances: HashMap<(SchemaId, Scope), SchemaId> =
            pending.iter().map(|Instance { original, scope, id }| ((*original, scope.clone()), *id)).collect();
        let list = &mut self.schemas.list;
        while let Some(Instance { original, scope, id }) = pending.pop() {
            let mut schema = originals[original.0].clone();
            // Point the dynamic reference at the anchor that this scope has.
            if let Some((outermost, last)) =
                anchors.get(&original).and_then(|name| scope.get(*name)).zip(schema.references.last_mut())
            {
                *last = *outermost;
            }
            for inner in schema.subschemas_mut().into_iter().filter(|inner| reaches[inner.0]) {
                // The anchors that are in scope already override those of the resource that is entered.
                let mut entered = own_scopes[inner.0].clone();
                entered.extend(scope.clone());
                *inner = *instances.entry((*inner, entered.clone())).or_insert_with(|| {
                    list.push(Schema::any(originals[inner.0].location.clone()));
                    pending.push(Instance { original: *inner, scope: entered, id: SchemaId(list.len() - 1) });
                    SchemaId(list.len() - 1)
                });
            }
            if list.len() > originals.len() + MOST_COPIES {
                let message = format!("`$dynamicRef` would need more than {MOST_COPIES} copies of schemas");
                return self.report.error(&schema.location, message, "use fewer `$dynamicAnchor`s, or a plain `$ref`");
            }
            if let Some(name) = names.get(&original).filter(|_| id != original) {
                schema.referred_as = Some((*name).clone());
            }
            list[id.0] = schema;
        }
    }
}

/// Which schemas are or lead to one of `pending`.
fn reaching(schemas: &[Schema], mut pending: Vec<SchemaId>) -> Vec<bool> {
    let mut parents = vec![Vec::new(); schemas.len()];
    for (id, schema) in schemas.iter().enumerate() {
        schema.subschemas().into_iter().for_each(|inner| parents[inner.0].push(SchemaId(id)));
    }
    let mut reaches = vec![false; schemas.len()];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reaches[id.0], true) {
            pending.extend(&parents[id.0]);
        }
    }
    reaches
}
