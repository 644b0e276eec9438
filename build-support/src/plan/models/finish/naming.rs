//! The final name of each type.
//!
//! Components are named first, so an inline schema never takes a component's name. Each inline schema has candidates,
//! best first: its `title`, its place under a component or operation (`NoteTagsItem`), and the place of its first use.
//! Two schemas titled `Status` both lose that candidate and become `OrderStatus` and `UserStatus`, so the order in which
//! the spec lists them decides nothing. Parts such as `ReminderFields` come last, after their owners.

use std::collections::HashMap;

use super::declared;
use crate::plan::models::shape::Naming;
use crate::plan::models::{Module, Planner, TypeId};
use crate::plan::names::{Case, NameRequest, Scope};

/// Generated code writes these in full where a type has taken the name.
const PRELUDE: &[&str] =
    &["Box", "Default", "Err", "From", "Into", "None", "Ok", "Option", "Result", "Some", "String", "Vec"];

impl Planner<'_> {
    /// Names every declared type, and returns the names of the prelude that were taken.
    pub(super) fn name_types(&mut self, modules: &[Module]) -> Vec<&'static str> {
        let spec = self.spec;
        let mut scope = Scope::new(Case::Pascal, &["rules", "request", "patch", "schemas"]);
        let requests = spec
            .components
            .iter()
            .map(|(key, id)| NameRequest { text: key, fixed: spec[*id].notes.rust_name.as_deref() });
        let component_names = scope.assign(&requests.collect::<Vec<_>>());
        let mut inline: Vec<(TypeId, Vec<String>)> = Vec::new();
        let mut parts: Vec<(TypeId, TypeId, &str)> = Vec::new();
        for id in declared(modules) {
            match &self.drafts.naming[id.0] {
                Naming::Component(index) => self.drafts.types[id.0].name.clone_from(&component_names[*index]),
                Naming::Inline(candidates) => inline.push((id, candidates.clone())),
                Naming::Part(owner, suffix) => parts.push((id, *owner, suffix)),
            }
        }
        self.name_inline(inline, &mut scope);
        for (id, owner, suffix) in parts {
            self.drafts.types[id.0].name = scope.take(&format!("{}{suffix}", self.drafts.types[owner.0].name));
        }
        PRELUDE.iter().copied().filter(|name| scope.try_take(name).is_none()).collect()
    }

    /// In each round, a type gets its next candidate if no other type wants the same.
    fn name_inline(&mut self, mut unnamed: Vec<(TypeId, Vec<String>)>, scope: &mut Scope) {
        let rounds = unnamed.iter().map(|(_, candidates)| candidates.len()).max().unwrap_or(0);
        let candidate = |candidates: &[String], round: usize| {
            candidates.get(round).or(candidates.last()).cloned().unwrap_or_else(|| "Value".to_owned())
        };
        for round in 0..rounds {
            let mut wanted: HashMap<String, usize> = HashMap::new();
            unnamed.iter().for_each(|(_, candidates)| *wanted.entry(candidate(candidates, round)).or_default() += 1);
            unnamed.retain(|(id, candidates)| {
                let name = Some(candidate(candidates, round)).filter(|name| wanted[name] == 1);
                name.and_then(|name| scope.try_take(&name)).map(|name| self.drafts.types[id.0].name = name).is_none()
            });
        }
        // What still collides gets a suffix, in the order of the schemas' pointers.
        unnamed.sort_by_cached_key(|(id, _)| {
            self.drafts.types[id.0].origin.map(|origin| self.spec[origin].location.pointer.clone())
        });
        for (id, candidates) in unnamed {
            let name = candidate(&candidates, 1);
            self.drafts.types[id.0].name = scope
                .try_take(&name)
                .or_else(|| scope.try_take(&format!("{name}Value")))
                .unwrap_or_else(|| scope.take(&name));
        }
    }

    /// Gives each type the derives of `Builder::derive`, and those that `derive_for` asks for under its name.
    pub(super) fn add_user_derives(&mut self, modules: &[Module]) {
        for id in declared(modules) {
            let ty = &mut self.drafts.types[id.0];
            let derives =
                self.options.derives.iter().filter(|derive| derive.only.as_ref().is_none_or(|only| *only == ty.name));
            ty.user_derives = derives.map(|derive| derive.path.clone()).collect();
        }
    }
}
