//! Names for the variants of a union.
//!
//! Each branch has a list of candidates, best first, and gets the first that no other branch has. For
//! `oneOf: [{type: string}, {type: object, required: [url]}, {type: object, required: [path]}]`, `String` is unique
//! and `Object` is not, so the variants are `String`, `Url` and `Path`.

use std::collections::HashMap;

use serde_json::Value;
use specbake::__private::Kinds;

use super::Planner;
use super::inline_names::{title, type_name};
use crate::plan::names::{Case, NameRequest, Scope};
use crate::spec::{Schema, SchemaId};

impl<'a> Planner<'a> {
    /// A distinct variant name for each of `branches`: the first of its candidates that no other has.
    pub(super) fn labels(&mut self, branches: &[SchemaId]) -> Vec<String> {
        let candidates: Vec<Vec<String>> = branches.iter().map(|branch| self.label_candidates(*branch)).collect();
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for own in &candidates {
            for (position, candidate) in own.iter().enumerate() {
                *counts.entry(candidate).or_default() += usize::from(!own[..position].contains(candidate));
            }
        }
        let requests = candidates.iter().zip(branches).map(|(own, branch)| {
            let text = own.iter().find(|candidate| counts[candidate.as_str()] == 1).or(own.last());
            NameRequest { text: text.map_or("Other", String::as_str), fixed: type_name(&self.spec[*branch]) }
        });
        Scope::new(Case::Pascal, &[]).assign(&requests.collect::<Vec<_>>())
    }

    /// The name that the spec gives a schema: its key as a component, its title, or the end of a `$ref` to it.
    fn given_name(&mut self, id: SchemaId) -> Option<&'a str> {
        let (spec, target) = (self.spec, self.target(id));
        let component =
            self.component_names.get(&target).map(|key| spec[target].notes.rust_name.as_deref().unwrap_or(key));
        component.or(title(&spec[id])).or(title(&spec[target])).or(spec[target].referred_as.as_deref())
    }

    /// In order: the given name, constants, property names, the format, and what the items are.
    fn label_candidates(&mut self, branch: SchemaId) -> Vec<String> {
        let spec = self.spec;
        let parts: Vec<&Schema> = self.closure(branch).iter().rev().map(|part| &spec[*part]).collect();
        let properties = || parts.iter().flat_map(|part| &part.object.properties);
        let mut candidates: Vec<String> = self.given_name(branch).map(str::to_owned).into_iter().collect();
        let tags: Vec<&Schema> = properties().map(|(_, property)| &spec[self.target(*property)]).collect();
        candidates.extend(parts.iter().chain(&tags).filter_map(|schema| match schema.values.as_deref()? {
            [Value::String(text)] => Some(text.clone()),
            _ => None,
        }));
        candidates.extend(parts.iter().flat_map(|part| &part.object.required).cloned());
        candidates.extend(properties().map(|(name, _)| name.clone()));
        let kinds = parts.iter().filter_map(|part| part.kinds).fold(Kinds::ANY, Kinds::and);
        let kind = kind_label(kinds);
        // The JSON type goes before the property names, but after a given name or a constant.
        if !kinds.overlaps(Kinds::ARRAY) {
            let is_named = self.given_name(branch).is_some()
                || parts.iter().any(|part| part.values.as_ref().is_some_and(|v| v.len() == 1));
            candidates.insert(usize::from(is_named).min(candidates.len()), kind.to_owned());
        }
        candidates.extend(parts.iter().filter_map(|part| part.format.clone()));
        candidates.extend(parts.iter().any(|part| part.values.is_some()).then(|| "Known".to_owned()));
        if let Some(items) = parts.iter().find_map(|part| part.array.items) {
            let item = self.given_name(items).unwrap_or_else(|| kind_label(spec[items].kinds.unwrap_or(Kinds::ANY)));
            candidates.extend([kind.to_owned(), format!("{item} array")]);
        }
        candidates.push(kind.to_owned());
        candidates
    }
}

/// The name of the one type in `kinds`.
pub(super) fn kind_label(kinds: Kinds) -> &'static str {
    let mut names = kinds.without(Kinds::NULL).split().map(|(name, _)| name);
    match (names.next(), names.next()) {
        (Some(name), None) => name,
        (None, _) => "null",
        _ => "other",
    }
}
