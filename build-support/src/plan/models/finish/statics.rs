//! The compiled schemas and patterns that generated code holds: each distinct one once, with a name.

use std::collections::HashMap;

use heck::ToShoutySnakeCase;

use crate::plan::models::compiled::{CompiledId, CompiledSchema, Keyword};
use crate::plan::models::{Body, Module, Planner, Type, Unknown, graph};
use crate::plan::names::{Case, Scope};
use crate::plan::pattern::PatternPlan;
use crate::spec::SchemaId;

type Patterns = Vec<Option<(String, PatternPlan)>>;

impl Type {
    /// The compiled schemas that its declaration names.
    fn compiled_mut(&mut self) -> Vec<&mut CompiledId> {
        let is_declared = !self.body.is_structural();
        let branches = match &mut self.body {
            Body::Union { variants, .. } | Body::Branches(variants) => &mut variants[..],
            _ => &mut [],
        };
        self.compiled
            .iter_mut()
            .filter(|_| is_declared)
            .chain(branches.iter_mut().flat_map(|variant| &mut variant.compiled))
            .collect()
    }
}

impl Planner<'_> {
    /// The graph in which each compiled schema leads to those that `follow` picks from its keywords.
    fn compiled_edges(&mut self, follow: fn(&mut Keyword) -> Vec<&mut CompiledId>) -> Vec<Vec<usize>> {
        let compiled_schemas = self.compiled_schemas.keywords.iter_mut();
        compiled_schemas
            .map(|keywords| keywords.iter_mut().flat_map(follow).map(|compiled| compiled.0).collect())
            .collect()
    }

    /// Rejects a compiled schema that leads back to itself for the same value, and not for an item or a property:
    /// checking would never end.
    pub(super) fn refuse_endless_schemas(&mut self) {
        let edges = self.compiled_edges(|keyword| {
            // How many of the keyword's schemas judge the value itself.
            let count = if matches!(keyword, Keyword::Unevaluated(..)) {
                1
            } else if keyword.applies_in_place() {
                usize::MAX
            } else {
                0
            };
            keyword.compiled_mut().into_iter().take(count).collect()
        });
        for (index, _) in graph::cyclic(&edges).into_iter().enumerate().filter(|(_, is_cyclic)| *is_cyclic) {
            self.refuse_loop(self.compiled_schemas.origins[index]);
        }
    }

    pub(super) fn refuse_loop(&mut self, schema: Option<SchemaId>) {
        self.report.error(
            schema.map_or(&self.spec.location, |schema| &self.spec[schema].location),
            "this schema is one of its own alternatives or conditions, so checking a value would never end",
            "let it refer to itself only from `properties` or `items`",
        );
    }

    /// The compiled schemas and patterns that the declared types reach, each with the name of its static.
    pub(super) fn statics(&mut self, modules: &[Module]) -> (Vec<Option<CompiledSchema>>, Patterns) {
        let merged = self.merge_equal_schemas();
        // The compiled schemas that declarations name, each with the name that it would get from there.
        let mut roots: Vec<(usize, String)> = Vec::new();
        // For each pattern, the name of something that uses it.
        let mut used_patterns = vec![None; self.patterns.plans.len()];
        for id in modules.iter().flat_map(|module| &module.defined) {
            let ty = &mut self.drafts.types[id.0];
            let name = ty.name.clone();
            for (position, compiled) in ty.compiled_mut().into_iter().enumerate() {
                *compiled = merged[compiled.0];
                roots.push((compiled.0, if position == 0 { name.clone() } else { format!("{name}Branch") }));
            }
            if let Body::Struct(body) = &ty.body
                && let Unknown::KeepMatching(patterns) = &body.unknown
            {
                patterns.iter().for_each(|pattern| used_patterns[pattern.0] = Some(name.clone()));
            }
        }
        let edges = self.compiled_edges(Keyword::compiled_mut);
        // A union that buffers a decimal must keep its digits too, so the mark spreads to all that lead to one.
        let keeps_digits =
            graph::reaching(&edges, |index| self.compiled_schemas.keywords[index].contains(&Keyword::KeepsDigits));
        let used = graph::reached(&edges, roots.iter().map(|(compiled, _)| *compiled));
        // A type's own compiled schema takes its name before a branch does.
        roots.sort_by_key(|(_, name)| std::cmp::Reverse(!name.ends_with("Branch")));
        let type_names: HashMap<usize, String> = roots.into_iter().rev().collect();

        let mut scope = Scope::new(Case::Snake, &[]);
        let mut take = |name: &str| scope.take(&name.to_shouty_snake_case());
        let mut order: Vec<usize> = (0..used.len()).filter(|index| used[*index]).collect();
        order.sort_by_key(|index| !type_names.contains_key(index));
        let mut compiled_schemas: Vec<Option<CompiledSchema>> = vec![None; used.len()];
        for index in order {
            let mut keywords = std::mem::take(&mut self.compiled_schemas.keywords[index]);
            keywords.retain(|keyword| *keyword != Keyword::KeepsDigits);
            let inline_name = || Some(self.inline_names.get(&self.compiled_schemas.origins[index]?)?.by_place.clone());
            let name = plain_name(&keywords)
                .or_else(|| type_names.get(&index).cloned())
                .or_else(inline_name)
                .unwrap_or_else(|| "Part".to_owned());
            for keyword in &keywords {
                let patterns = match keyword {
                    Keyword::Pattern(pattern) => vec![*pattern],
                    Keyword::Properties(_, patterned, _) => patterned.iter().map(|(pattern, _)| *pattern).collect(),
                    _ => continue,
                };
                patterns
                    .into_iter()
                    .for_each(|pattern| _ = used_patterns[pattern.0].get_or_insert_with(|| name.clone()));
            }
            compiled_schemas[index] =
                Some(CompiledSchema { name: take(&name), keywords, keeps_digits: keeps_digits[index] });
        }
        let plans = std::mem::take(&mut self.patterns.plans);
        let patterns =
            used_patterns.into_iter().zip(plans).map(|(user, plan)| Some((take(&format!("{}Pattern", user?)), plan)));
        (compiled_schemas, patterns.collect())
    }

    /// Points every reference at the first of the compiled schemas that are equal, and returns that one for each.
    fn merge_equal_schemas(&mut self) -> Vec<CompiledId> {
        let edges = self.compiled_edges(Keyword::compiled_mut);
        let mut same: Vec<CompiledId> = (0..edges.len()).map(CompiledId).collect();
        let mut seen: HashMap<Vec<Keyword>, CompiledId> = HashMap::new();
        let redirect = |keywords: &mut Vec<Keyword>, same: &[CompiledId]| {
            keywords.iter_mut().flat_map(Keyword::compiled_mut).for_each(|compiled| *compiled = same[compiled.0]);
        };
        for index in graph::leaves_first(&edges) {
            redirect(&mut self.compiled_schemas.keywords[index], &same);
            same[index] = *seen.entry(self.compiled_schemas.keywords[index].clone()).or_insert(CompiledId(index));
        }
        // In a cycle, a schema may be visited before one that it refers to is merged, so redirect once more.
        self.compiled_schemas.keywords.iter_mut().for_each(|keywords| redirect(keywords, &same));
        same
    }
}

/// A name such as `STRING` or `UUID`, for a compiled schema that is too common to be named after one user.
fn plain_name(keywords: &[Keyword]) -> Option<String> {
    Some(match keywords {
        [] => "any".to_owned(),
        [Keyword::Type(kinds)] => Some(kinds.split().map(|(name, _)| name).collect::<Vec<_>>().join(" or "))
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| "never".to_owned()),
        [Keyword::Type(_), Keyword::Format(format)] => format.name().to_owned(),
        [Keyword::Type(_), Keyword::Width(width)] => width.format.to_owned(),
        _ => return None,
    })
}
