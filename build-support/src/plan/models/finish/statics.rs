//! The tables and patterns that generated code holds: each distinct one once, with a name.

use std::collections::HashMap;

use heck::ToShoutySnakeCase;

use crate::plan::models::table::{Keyword, Table, TableId};
use crate::plan::models::{Body, Module, Planner, Type, Unknown, graph};
use crate::plan::names::{Case, Scope};
use crate::plan::pattern::PatternPlan;
use crate::spec::SchemaId;

type Patterns = Vec<Option<(String, PatternPlan)>>;

impl Type {
    /// The tables that its declaration names.
    fn tables_mut(&mut self) -> Vec<&mut TableId> {
        let is_declared = !self.body.is_structural();
        let branches = match &mut self.body {
            Body::Union { variants, .. } | Body::Branches(variants) => &mut variants[..],
            _ => &mut [],
        };
        self.table
            .iter_mut()
            .filter(|_| is_declared)
            .chain(branches.iter_mut().flat_map(|variant| &mut variant.table))
            .collect()
    }
}

impl Planner<'_> {
    /// The graph in which each table leads to those that `follow` picks from its keywords.
    fn table_edges(&mut self, follow: fn(&mut Keyword) -> Vec<&mut TableId>) -> Vec<Vec<usize>> {
        let tables = self.tables.keywords.iter_mut();
        tables.map(|keywords| keywords.iter_mut().flat_map(follow).map(|table| table.0).collect()).collect()
    }

    /// A table that leads back to itself without entering the value would be run without end.
    pub(super) fn refuse_endless_tables(&mut self) {
        let edges = self.table_edges(|keyword| {
            let count = if matches!(keyword, Keyword::Unevaluated(..)) {
                1
            } else if keyword.applies_in_place() {
                usize::MAX
            } else {
                0
            };
            keyword.tables_mut().into_iter().take(count).collect()
        });
        for (index, _) in graph::cyclic(&edges).into_iter().enumerate().filter(|(_, is_cyclic)| *is_cyclic) {
            self.refuse_loop(self.tables.origins[index]);
        }
    }

    pub(super) fn refuse_loop(&mut self, schema: Option<SchemaId>) {
        self.report.error(
            schema.map_or(&self.spec.location, |schema| &self.spec[schema].location),
            "this schema is one of its own alternatives or conditions, so checking a value would never end",
            "let it refer to itself only from `properties` or `items`",
        );
    }

    pub(super) fn statics(&mut self, modules: &[Module]) -> (Vec<Option<Table>>, Patterns) {
        let same = self.merge_equal_tables();
        let mut roots: Vec<(usize, String)> = Vec::new();
        let mut used_patterns = vec![None; self.patterns.plans.len()];
        for id in modules.iter().flat_map(|module| &module.defined) {
            let ty = &mut self.drafts.types[id.0];
            let name = ty.name.clone();
            for (position, table) in ty.tables_mut().into_iter().enumerate() {
                *table = same[table.0];
                roots.push((table.0, if position == 0 { name.clone() } else { format!("{name}Branch") }));
            }
            if let Body::Struct(body) = &ty.body
                && let Unknown::KeepMatching(patterns) = &body.unknown
            {
                patterns.iter().for_each(|pattern| used_patterns[pattern.0] = Some(name.clone()));
            }
        }
        let used = graph::reached(&self.table_edges(Keyword::tables_mut), roots.iter().map(|(table, _)| *table));
        // A type's own table takes its name before a branch does.
        roots.sort_by_key(|(_, name)| std::cmp::Reverse(!name.ends_with("Branch")));
        let type_names: HashMap<usize, String> = roots.into_iter().rev().collect();

        let mut scope = Scope::new(Case::Snake, &[]);
        let mut take = |name: &str| scope.take(&name.to_shouty_snake_case());
        let mut order: Vec<usize> = (0..used.len()).filter(|index| used[*index]).collect();
        order.sort_by_key(|index| !type_names.contains_key(index));
        let mut tables: Vec<Option<Table>> = vec![None; used.len()];
        for index in order {
            let keywords = std::mem::take(&mut self.tables.keywords[index]);
            let home = || Some(self.homes.get(&self.tables.origins[index]?)?.placed.clone());
            let name = plain_name(&keywords)
                .or_else(|| type_names.get(&index).cloned())
                .or_else(home)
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
            tables[index] = Some(Table { name: take(&name), keywords });
        }
        let plans = std::mem::take(&mut self.patterns.plans);
        let patterns =
            used_patterns.into_iter().zip(plans).map(|(user, plan)| Some((take(&format!("{}Pattern", user?)), plan)));
        (tables, patterns.collect())
    }

    /// Points every reference at the first of the tables that are equal, and returns that one for each.
    fn merge_equal_tables(&mut self) -> Vec<TableId> {
        let edges = self.table_edges(Keyword::tables_mut);
        let mut same: Vec<TableId> = (0..edges.len()).map(TableId).collect();
        let mut seen: HashMap<Vec<Keyword>, TableId> = HashMap::new();
        let redirect = |keywords: &mut Vec<Keyword>, same: &[TableId]| {
            keywords.iter_mut().flat_map(Keyword::tables_mut).for_each(|table| *table = same[table.0]);
        };
        for index in graph::leaves_first(&edges) {
            redirect(&mut self.tables.keywords[index], &same);
            same[index] = *seen.entry(self.tables.keywords[index].clone()).or_insert(TableId(index));
        }
        // Within a cycle, a table can be passed before one that it refers to is merged.
        self.tables.keywords.iter_mut().for_each(|keywords| redirect(keywords, &same));
        same
    }
}

/// The name of a table that many schemas are likely to share.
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
