//! Decides whether a subschema is written where it is used, or linked to.
//!
//! The schema of a model is always a link. Any other is written in place if it is small. If it is large, deep or
//! recursive, it becomes a part with a definition of its own, so that the output grows no faster than the spec.

use serde_json::Value;

use super::combine::Keywords;
use super::{Context, PendingPart, Planner, Subject};
use crate::plan::models::compiled::{CompiledId, Keyword};
use crate::plan::models::{Body, TypeId, View};
use crate::plan::names::fragment;

/// A subschema is small if it and all that is nested in it come to fewer compiled schemas than this.
const SMALL: usize = 24;
/// How many compiled schemas may be written inside each other.
const MAX_OPEN: usize = 16;

impl Planner<'_> {
    /// The keywords of `compiled`, or a link to them. `hint` is the Rust type of the same value, if that is known.
    pub(super) fn schema(&mut self, compiled: CompiledId, hint: Option<TypeId>, context: &Context) -> Keywords {
        let (compiled, hint) = (self.bare(compiled), hint.map(|hint| self.behind_aliases(hint)));
        if let Some(model) = self.model_of(compiled, hint, context) {
            return self.link(model);
        }
        let key = (compiled, context.clone());
        if let Some(name) = self.parts.get(&key) {
            return self.link(Subject::Part(name.clone()));
        }
        let is_cheap = self.inner_schemas(compiled).len() <= 1 || self.is_small(compiled);
        if is_cheap && self.open.len() < MAX_OPEN && !self.open.contains(&compiled) {
            return self.written_out(compiled, hint, context);
        }
        let name = self.models.compiled_schemas[compiled.0].as_ref().map_or("", |compiled| &compiled.name);
        let name = self.part_names.take(&format!("{}Part", fragment(name)));
        self.parts.insert(key, name.clone());
        self.unwritten.push_back(PendingPart { name: name.clone(), compiled, hint, context: context.clone() });
        self.link(Subject::Part(name))
    }

    pub(super) fn behind_aliases(&self, mut id: TypeId) -> TypeId {
        while let Body::Same(inner) | Body::Boxed(inner) = self.models[id].body {
            id = inner;
        }
        id
    }

    /// The model to link to for `compiled`, if there is one whose own schema means the same in `context`.
    fn model_of(&self, compiled: CompiledId, hint: Option<TypeId>, context: &Context) -> Option<Subject> {
        let own = self.left_out(compiled, context.view);
        // A model's own schema is written for a context with no `not`, and with only its own properties left out.
        if context.testing || !context.left_out.iter().all(|name| own.contains(name)) {
            return None;
        }
        let has_compiled = |id: &TypeId| {
            !self.models[*id].body.is_structural()
                && self.models[*id].compiled.map(|own| self.bare(own)) == Some(compiled)
        };
        let id = hint.filter(has_compiled).or_else(|| self.owners.get(&compiled).copied())?;
        // A string with a length reads better in its place than under a name that the spec never gave it.
        let is_named =
            self.components.contains(&id) || !matches!(self.models[id].body, Body::Checked { .. } | Body::Newtype(_));
        let view = self.models[id].declared_in(context.view);
        (is_named && self.declared.contains(&(id, view))).then_some(Subject::Model(id, view))
    }

    /// The `writeOnly` properties of `compiled` in a response, and its `readOnly` ones in a request.
    pub(super) fn left_out(&self, compiled: CompiledId, view: View) -> &[String] {
        let names = self.keywords(compiled).iter().find_map(|keyword| match keyword {
            Keyword::WriteOnly(names) if view == View::Response => Some(names),
            Keyword::ReadOnly(names) if view != View::Response => Some(names),
            _ => None,
        });
        names.map_or(&[], Vec::as_slice)
    }

    fn link(&mut self, subject: Subject) -> Keywords {
        let next = self.links.len();
        Keywords::from_iter([("$ref".to_owned(), Value::from(*self.links.entry(subject).or_insert(next)))])
    }

    fn inner_schemas(&self, compiled: CompiledId) -> Vec<CompiledId> {
        let mut keywords = self.keywords(compiled).to_vec();
        keywords.iter_mut().flat_map(Keyword::compiled_mut).map(|inner| *inner).collect()
    }

    fn is_small(&self, compiled: CompiledId) -> bool {
        let mut compiled_schemas = vec![compiled];
        for next in 0..SMALL {
            let Some(compiled) = compiled_schemas.get(next) else { return true };
            // A nested model is written as one link, so what is inside it does not count.
            if next == 0 || !self.owners.contains_key(compiled) {
                compiled_schemas.extend(self.inner_schemas(*compiled));
            }
        }
        false
    }
}
