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
use crate::spec::{NumberRules, Schema, StringRules};

/// Unions of constants may nest this deep.
const MAX_DEPTH: usize = 4;
/// The name of a value that is an array or object is made from this many characters of its JSON.
const MAX_NAME: usize = 48;

/// What the spec says of one value of an enum.
#[derive(Clone, Copy, Default)]
struct Label<'a> {
    /// `x-rust-name`.
    rust_name: Option<&'a str>,
    /// From another tool's key, such as `x-enum-varnames`.
    name: Option<&'a str>,
    title: Option<&'a str>,
    description: Option<&'a str>,
}

impl Label<'_> {
    /// The text that the variant for `value` is named after. A `title` does not replace a string that has letters.
    fn text_of(self, value: &Value) -> String {
        match (self.name, value, self.title) {
            (Some(name), ..) => name.to_owned(),
            (_, Value::String(text), _) if text.contains(char::is_alphabetic) => text.clone(),
            (.., Some(title)) => title.to_owned(),
            (_, Value::String(text), _) => text.clone(),
            (_, Value::Array(items), _) if items.is_empty() => "empty array".to_owned(),
            (_, Value::Object(members), _) if members.is_empty() => "empty object".to_owned(),
            _ => value.to_string().replace('.', " point ").chars().take(MAX_NAME).collect(),
        }
    }
}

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

    /// What the spec says of each value of `set`: in other tools' keys, or on a branch that is that one constant.
    fn constant_labels(&mut self, set: &Set) -> HashMap<Value, Label<'a>> {
        let spec = self.spec;
        let mut labels: HashMap<Value, Label<'a>> = HashMap::new();
        let mut described: Vec<&Schema> = self.locals(set).collect();
        described.reverse();
        for branch in set.atoms.iter().flat_map(|atom| self.branches(*atom)).collect::<Vec<_>>() {
            let schema = &spec[self.target(*branch)];
            described.push(schema);
            if let Some([value]) = schema.values.as_deref() {
                let (title, rust_name) = (schema.notes.title.as_deref(), schema.notes.rust_name.as_deref());
                let description = schema.notes.description.as_deref().or(title);
                labels.insert(canonical(value), Label { rust_name, name: None, title, description });
            }
        }
        for notes in described.into_iter().flat_map(|schema| &schema.notes.constants) {
            let label = labels.entry(canonical(&notes.value)).or_default();
            label.name = label.name.or(notes.name.as_deref());
            label.description = label.description.or(notes.description.as_deref());
        }
        labels
    }

    /// A variant for each of `values`.
    fn name_constants(&mut self, set: &Set, values: &[Value]) -> Vec<Constant> {
        let labels = self.constant_labels(set);
        let label = |value: &Value| labels.get(value).copied().unwrap_or_default();
        let texts: Vec<String> = values.iter().map(|value| label(value).text_of(value)).collect();
        let requests =
            texts.iter().zip(values).map(|(text, value)| NameRequest { text, fixed: label(value).rust_name });
        let names = Scope::new(Case::Pascal, &["ALL"]).assign(&requests.collect::<Vec<_>>());
        let constants = names.into_iter().zip(values).map(|(name, value)| {
            let description = label(value).description.map(|text| format!(": {text}")).unwrap_or_default();
            let docs = format!("`{}`{description}", value.to_string().replace('`', "'"));
            Constant { name, value: value.clone(), docs }
        });
        constants.collect()
    }

    pub(super) fn enumeration(&mut self, draft: &mut Draft, values: Vec<Value>) -> Body {
        self.warn_of_dead_values(&draft.set, &values);
        if values.is_empty() {
            return Body::Plain(Plain::Never);
        }
        let constants = self.name_constants(&draft.set, &values);
        let default = self.annotation(draft.origin.as_slice(), |notes| notes.default.as_ref().map(canonical));
        let default = values.iter().position(|value| Some(value) == default.as_ref() || values.len() == 1);
        let of = if values.iter().all(Value::is_string) {
            ConstantKind::Text
        } else if values.iter().all(Value::is_i64) {
            ConstantKind::Integer
        } else {
            ConstantKind::Mixed
        };
        let null_is_departure = self.has_unlisted_null(&draft.set);
        draft.compiled = Some(self.compiled_schemas.add(vec![Keyword::one_of(values)], draft.origin));
        Body::Enumeration(Enumeration { constants, default, of, is_open: false, null_is_departure })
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
