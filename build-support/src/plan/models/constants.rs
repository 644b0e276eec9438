//! `enum`, `const`, and unions of them: a Rust enum without data.

use std::collections::{HashMap, HashSet};

use serde_json::Value;
use specbake::__private::{Kinds, Side};

use super::compiled::Keyword;
use super::sets::{Atom, Set};
use super::shape::Draft;
use super::values::{canonical, kind_of};
use super::{Body, Constant, ConstantKind, Enumeration, Plain, Planner};
use crate::plan::names::{Case, NameRequest, Scope};
use crate::spec::{Annotations, NumberRules, StringRules};

/// Unions of constants may nest this deep.
const MAX_DEPTH: usize = 4;

impl<'a> Planner<'a> {
    /// Every value that `set` accepts, if it lists them.
    pub(super) fn constants(&mut self, set: &Set) -> Option<Vec<Value>> {
        let listed = self.listed(set, 0)?;
        // The checker searches the `enum` for each value, which takes quadratic time. Skip it if there is no other rule.
        let is_bare = matches!(set.atoms[..], [Atom::Local(_)])
            && self.locals(set).all(|local| {
                local.format.is_none()
                    && local.number == NumberRules::default()
                    && local.string == StringRules::default()
            });
        let mut seen = HashSet::new();
        let values = listed.into_iter().chain([Value::Null]).map(|value| canonical(&value)).filter(|value| {
            let kind = kind_of(value);
            let is_plain = kind == Kinds::NULL || (is_bare && !kind.overlaps(Kinds::ARRAY.or(Kinds::OBJECT)));
            set.kinds.overlaps(kind)
                && seen.insert(value.clone())
                && (is_plain || self.accepts(set, value, Side::Response))
        });
        Some(values.collect())
    }

    /// The shortest `enum` of `set`, or union of them. It has every value that `set` accepts but `null`, and maybe more.
    fn listed(&mut self, set: &Set, depth: usize) -> Option<Vec<Value>> {
        if set.kinds.without(Kinds::NULL) == Kinds::NONE {
            return Some(Vec::new());
        }
        let lists = set.atoms.iter().filter_map(|atom| match *atom {
            Atom::Local(id) => self.spec[id].values.clone(),
            Atom::TagValue(rule) => Some(self.tags.rules[rule.0].values.clone()),
            Atom::OneOf(_) | Atom::AnyOf(_) if depth < MAX_DEPTH => {
                self.branches(*atom).iter().try_fold(Vec::new(), |mut all, branch| {
                    let branch = self.set_of(&[*branch]);
                    all.extend(self.listed(&branch, depth + 1)?);
                    Some(all)
                })
            }
            _ => None,
        });
        lists.min_by_key(Vec::len)
    }

    /// The annotations of each branch that is one constant.
    fn constant_notes(&mut self, set: &Set) -> HashMap<Value, &'a Annotations> {
        let spec = self.spec;
        let branches: Vec<_> = set.atoms.iter().flat_map(|atom| self.branches(*atom)).collect();
        let noted = branches.into_iter().filter_map(|branch| {
            let schema = &spec[self.target(*branch)];
            let [value] = schema.values.as_deref()? else { return None };
            Some((canonical(value), &schema.notes))
        });
        noted.collect()
    }

    pub(super) fn enumeration(&mut self, draft: &mut Draft, values: Vec<Value>) -> Body {
        self.warn_of_dead_values(&draft.set, &values);
        if values.is_empty() {
            return Body::Plain(Plain::Never);
        }
        let notes = self.constant_notes(&draft.set);
        let noted = |value: &Value| notes.get(value).copied();
        // A string with letters is its own name. Any other value is named by its branch's `title`, if it has one.
        let texts = values.iter().map(|value| match (value, noted(value).and_then(|notes| notes.title.clone())) {
            (Value::String(text), _) if text.contains(char::is_alphabetic) => text.clone(),
            (_, Some(title)) => title,
            (Value::String(text), None) => text.clone(),
            (Value::Array(items), None) if items.is_empty() => "empty array".to_owned(),
            (Value::Object(members), None) if members.is_empty() => "empty object".to_owned(),
            (other, None) => other.to_string().replace('.', " point ").chars().take(48).collect(),
        });
        let texts: Vec<String> = texts.collect();
        let requests = texts.iter().zip(&values).map(|(text, value)| NameRequest {
            text,
            fixed: noted(value).and_then(|notes| notes.rust_name.as_deref()),
        });
        let names = Scope::new(Case::Pascal, &["ALL"]).assign(&requests.collect::<Vec<_>>());
        let default = self.annotation(draft.origin.as_slice(), |notes| notes.default.as_ref().map(canonical));
        let default = values.iter().position(|value| Some(value) == default.as_ref() || values.len() == 1);
        let of = if values.iter().all(Value::is_string) {
            ConstantKind::Text
        } else if values.iter().all(Value::is_i64) {
            ConstantKind::Integer
        } else {
            ConstantKind::Mixed
        };
        let constants = names.into_iter().zip(&values).map(|(name, value)| {
            let description = noted(value).and_then(|notes| notes.description.as_deref().or(notes.title.as_deref()));
            let docs = format!(
                "`{}`{}",
                value.to_string().replace('`', "'"),
                description.map(|text| format!(": {text}")).unwrap_or_default()
            );
            Constant { name, value: value.clone(), docs }
        });
        let constants = constants.collect();
        draft.compiled = Some(self.compiled_schemas.add(vec![Keyword::one_of(values)], draft.origin));
        Body::Enumeration(Enumeration { constants, default, of })
    }

    /// Warns of a value in `enum` that the schema's other keywords refuse.
    fn warn_of_dead_values(&mut self, set: &Set, accepted: &[Value]) {
        let [Atom::Local(id)] = set.atoms[..] else { return };
        let schema = &self.spec[id];
        let accepted: HashSet<&Value> = accepted.iter().collect();
        // A set that is only the string part of `type: [string, integer]` lacks the integers for a good reason.
        let has_all_types = schema.kinds.is_some_and(|kinds| kinds.without(Kinds::NULL) == set.kinds);
        let mut listed = schema.values.iter().flatten().filter(|value| !value.is_null());
        if let Some(dead) = listed.find(|value| has_all_types && !accepted.contains(&canonical(value))) {
            self.report.warn(
                &schema.location.child("enum"),
                format!("the value `{dead}` breaks the rest of its schema, so it is never accepted"),
                "remove the value, or mend it or the `type`; in YAML, a string that looks like a number needs quotes",
            );
        }
    }
}
