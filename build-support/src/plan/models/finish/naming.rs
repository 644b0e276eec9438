//! The final name and doc comment of each type.

use std::collections::{BTreeSet, HashMap};

use crate::plan::models::compiled::Keyword;
use crate::plan::models::shape::Naming;
use crate::plan::models::{Body, Check, Module, Planner, TypeId};
use crate::plan::names::{Case, NameRequest, Scope};

/// Generated code writes these in full where a type has taken the name.
const PRELUDE: &[&str] =
    &["Box", "Default", "Err", "From", "Into", "None", "Ok", "Option", "Result", "Some", "String", "Vec"];

fn declared(modules: &[Module]) -> BTreeSet<TypeId> {
    modules.iter().flat_map(|module| &module.defined).copied().collect()
}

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

    /// In each round, a type gets its next candidate if no other wants it. Order decides only after the last.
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

    /// Adds what the spec's descriptions leave out: the rules, how a value is made, and the user's derives.
    pub(super) fn document(&mut self, modules: &[Module]) {
        for id in declared(modules) {
            let ty = &self.drafts.types[id.0];
            let name_of = |id: &TypeId| &self.drafts.types[id.0].name;
            let note = match (&ty.body, &self.drafts.naming[id.0]) {
                (Body::Checked { check: Check::Foreign, .. }, _) => {
                    "The `x-rust-type`, checked against its schema.".to_owned()
                }
                (Body::Checked { .. }, _) => self.rules_in_words(id),
                (Body::Closed { open, .. } | Body::AnyOf { open }, _) => {
                    format!(
                        "It has rules across its fields: make one with `try_from` a [`{}`], to which it derefs.",
                        name_of(open)
                    )
                }
                (Body::Struct(_) | Body::Sequence(_) | Body::Branches(_), Naming::Part(owner, suffix))
                    if *suffix != "Value" =>
                {
                    format!("The fields of a [`{}`], not yet checked against each other.", name_of(owner))
                }
                _ => String::new(),
            };
            let ty = &mut self.drafts.types[id.0];
            ty.docs = format!("{}\n\n{note}", ty.docs).trim().to_owned();
            let derives =
                self.options.derives.iter().filter(|derive| derive.only.as_ref().is_none_or(|only| *only == ty.name));
            ty.derives = derives.map(|derive| derive.path.clone()).collect();
        }
    }

    fn rules_in_words(&mut self, id: TypeId) -> String {
        let keywords = self.drafts.types[id.0]
            .compiled
            .map(|compiled| self.compiled_schemas.keywords[compiled.0].clone())
            .unwrap_or_default();
        let is_worded = |keyword: &&Keyword| {
            use Keyword::{Bound, Contains, Count, Custom, Format, Pattern, UniqueItems};
            matches!(keyword, Bound(..) | Count(..) | Pattern(_) | Format(_) | Custom(..) | UniqueItems | Contains(..))
        };
        let rules = keywords.iter().filter(is_worded).filter_map(|keyword| match keyword {
            Keyword::Pattern(pattern) => {
                Some(format!("must match `{}`", self.patterns.plans[pattern.0].source.replace('`', "\\x60")))
            }
            _ => Some(self.live_keyword(keyword)?.describe().1),
        });
        match rules.collect::<Vec<_>>().join(" and ") {
            rules if rules.is_empty() => "It is made only by a check against its schema.".to_owned(),
            rules => format!("It {rules}."),
        }
    }
}
