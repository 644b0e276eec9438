//! Edits of `type`, of `items`, and of every keyword that is compared as a whole.

use std::collections::BTreeMap;

use serde_json::Value;
use specbake::__private::Kinds;

use super::pair::{Differ, Step};
use crate::diff::formula::{Bound, Formula, Id, is_among};
use crate::diff::versions::{Age, Both};

/// How many values of an `enum` a message lists.
const LISTED: usize = 5;

impl Differ<'_> {
    /// `kinds` are those that each version allows, out of the `compared`.
    pub fn types(&mut self, kinds: Both<Kinds>, compared: Kinds) {
        if !kinds.differ() {
            return;
        }
        let (what, places) = if kinds.map(|kinds| kinds.without(Kinds::NULL)).differ() {
            let names = kinds.map(type_names);
            (format!("the type changed from {} to {}", names.old, names.new), self.find(&["type", "anyOf", "oneOf"]))
        } else {
            let find = |age: Age| self.flats[age].find(&["nullable", "x-nullable", "anyOf", "oneOf", "type"]);
            let places = Both::from_fn(|age| find(age).filter(|_| kinds[age].overlaps(Kinds::NULL)));
            (format!("`null` is {} allowed", if kinds.new.overlaps(Kinds::NULL) { "now" } else { "no longer" }), places)
        };
        let refused = kinds.map(|kinds| self.solver.formulas.add(Formula::Kinds(compared.without(kinds))));
        self.edit_refusing(what, places, refused);
    }

    /// Links the schemas of items, if both versions have them for the same positions.
    pub fn items(&mut self) {
        let as_item = |formula: &Formula| match *formula {
            Formula::Item(position, item) => Some(((position, false), item)),
            Formula::Items(from, item) => Some(((from, true), item)),
            _ => None,
        };
        // By the position, and by whether it is for all later positions too.
        let items = self.flats.as_ref().map(|flat| {
            let mut items: BTreeMap<(usize, bool), Vec<Id>> = BTreeMap::new();
            for (key, item) in flat.rules.iter().filter_map(|rule| as_item(&self.solver.formulas.get(*rule))) {
                items.entry(key).or_default().push(item);
            }
            items
        });
        if !self.common.overlaps(Kinds::ARRAY) || !items.old.keys().eq(items.new.keys()) {
            return;
        }
        self.take(|_, formula| as_item(formula));
        for key @ &(position, is_rest) in items.old.keys() {
            let views = Both::from_fn(|age| {
                let formula = self.solver.formulas.all(items[age][key].iter().copied());
                self.flats[age].child(formula, |it| {
                    if is_rest { it.array.items } else { it.array.prefix_items.get(position).copied() }
                })
            });
            self.link(if is_rest { Step::Items(position) } else { Step::Item(position) }, views, Kinds::ANY);
        }
    }

    /// Makes an edit of each keyword whose rules differ, among all that are left.
    pub fn keywords(&mut self) {
        let rules = self.take(|id, _| Some(id));
        if !rules.differ() {
            return;
        }
        let mut by_keyword: BTreeMap<&str, Both<Vec<Id>>> = BTreeMap::new();
        for (age, rule) in [Age::Old, Age::New].into_iter().flat_map(|age| rules[age].iter().map(move |it| (age, *it)))
        {
            let both = by_keyword.entry(keyword(&self.solver.formulas.get(rule))).or_default();
            if age == Age::Old { &mut both.old } else { &mut both.new }.push(rule);
        }
        for (keyword, rules) in by_keyword.into_iter().filter(|(_, rules)| rules.differ()) {
            let what = if keyword == "enum" { self.enum_edit(&rules) } else { None };
            let values = rules.as_ref().map(|rules| {
                let values = rules.iter().map(|rule| value(&self.solver.formulas.get(*rule)));
                (!rules.is_empty()).then(|| values.flatten().collect::<Vec<_>>().join(" and "))
            });
            let places = self.find(&[keyword, other_name(keyword)]);
            let holds = rules.map(|rules| self.solver.formulas.all(rules));
            self.edit(what.unwrap_or_else(|| describe(keyword, values)), places, holds);
        }
    }

    fn enum_edit(&self, rules: &Both<Vec<Id>>) -> Option<String> {
        let ([old], [new]) = (&rules.old[..], &rules.new[..]) else { return None };
        let (old, new) = (self.solver.formulas.enum_of(*old)?, self.solver.formulas.enum_of(*new)?);
        let part = |verb: &str, these: &[Value], others: &[Value]| {
            let values: Vec<_> = these.iter().filter(|value| !is_among(value, others)).cloned().collect();
            (!values.is_empty()).then(|| format!("{verb} {}", list(&values)))
        };
        let parts: Vec<String> = [part("lost", old, new), part("gained", new, old)].into_iter().flatten().collect();
        Some(format!("`enum` {}", parts.join(" and ")))
    }
}

/// Says what happened to `keyword`. A value is `None` where the keyword is absent, and empty if it is too large to show.
pub fn describe(keyword: &str, values: Both<Option<String>>) -> String {
    match (values.old.as_deref(), values.new.as_deref()) {
        (None, Some("")) => format!("`{keyword}` was added"),
        (Some(""), None) => format!("`{keyword}` was removed"),
        (None, Some(new)) => format!("`{keyword}` was set to {new}"),
        (Some(old), None) => format!("`{keyword}` was removed (it was {old})"),
        (Some(old), Some(new)) if old != new && !old.is_empty() && !new.is_empty() => {
            format!("`{keyword}` changed from {old} to {new}")
        }
        _ => format!("`{keyword}` changed"),
    }
}

/// The keyword that a rule comes from.
pub fn keyword(rule: &Formula) -> &'static str {
    match *rule {
        Formula::Labelled(label, _) => label.keyword,
        Formula::Any(_) => "anyOf",
        Formula::One(_) => "oneOf",
        Formula::Not(_) => "not",
        Formula::Enum(_) => "enum",
        Formula::AtLeast(Kinds::STRING, _) => "minLength",
        Formula::AtMost(Kinds::STRING, _) => "maxLength",
        Formula::AtLeast(Kinds::ARRAY, _) => "minItems",
        Formula::AtMost(Kinds::ARRAY, _) => "maxItems",
        Formula::AtLeast(..) => "minProperties",
        Formula::AtMost(..) => "maxProperties",
        Formula::Bound(Bound::Minimum, _) => "minimum",
        Formula::Bound(Bound::Maximum, _) => "maximum",
        Formula::Bound(Bound::ExclusiveMinimum, _) => "exclusiveMinimum",
        Formula::Bound(Bound::ExclusiveMaximum, _) => "exclusiveMaximum",
        Formula::MultipleOf(_) => "multipleOf",
        Formula::Pattern(_) => "pattern",
        Formula::Format(_) | Formula::Custom(_) => "format",
        Formula::Item(..) => "prefixItems",
        Formula::Items(..) => "items",
        Formula::Contains(..) => "contains",
        Formula::Unique => "uniqueItems",
        Formula::Has(_) => "required",
        Formula::Property(..) | Formula::Members { .. } | Formula::Omits(_) => "properties",
        Formula::All(_) | Formula::Kinds(_) | Formula::Opaque(_) => "allOf",
    }
}

/// Another keyword under which the rules of `keyword` may be written.
fn other_name(keyword: &str) -> &str {
    match keyword {
        "enum" => "const",
        "prefixItems" => "items",
        "dependentRequired" | "dependentSchemas" => "dependencies",
        "additionalProperties" => "unevaluatedProperties",
        _ => keyword,
    }
}

/// The value of a rule's keyword, if a few words can say it.
fn value(rule: &Formula) -> Option<String> {
    Some(match rule {
        Formula::Labelled(label, _) if !label.value.is_empty() => format!("`{}`", label.value),
        Formula::Enum(values) => list(values),
        Formula::AtLeast(_, count) | Formula::AtMost(_, count) => count.to_string(),
        Formula::Bound(_, number) | Formula::MultipleOf(number) => number.0.to_string(),
        Formula::Pattern(pattern) => format!("`{}`", pattern.0.source()),
        Formula::Format(format) => format!("`{}`", format.name()),
        Formula::Custom(name) => format!("`{name}`"),
        _ => return None,
    })
}

pub fn list(values: &[Value]) -> String {
    let listed: Vec<String> = values.iter().take(LISTED).map(|value| format!("`{value}`")).collect();
    match values.len().saturating_sub(LISTED) {
        0 => listed.join(", "),
        more => format!("{} and {more} more", listed.join(", ")),
    }
}

fn type_names(kinds: Kinds) -> String {
    match kinds {
        Kinds::ANY => "any".to_owned(),
        Kinds::NONE => "none".to_owned(),
        _ => kinds.split().map(|(name, _)| name).collect::<Vec<_>>().join(" or "),
    }
}
