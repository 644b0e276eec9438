//! Planned compiled schemas as the runtime's own, so that defaults and examples are judged by the checker that will run.
//!
//! The runtime wants `'static` data, so the compiled schemas that are used here are leaked.

use std::collections::HashMap;
use std::sync::OnceLock;

use serde_json::{Number, Value};
use specbake::__private::{Checker, Json, Keyword as LiveKeyword, Num, Schema, Side, Tagged, Tape};

use super::Planner;
use super::compiled::{Bound, CompiledId, Count, Keyword};
use super::sets::Set;

#[derive(Debug, Default)]
pub(super) struct Validator {
    handles: HashMap<CompiledId, &'static Schema>,
    unfilled: Vec<(CompiledId, &'static OnceLock<Schema>)>,
}

impl Planner<'_> {
    pub(super) fn accepts(&mut self, set: &Set, value: &Value, side: Side) -> bool {
        self.refusal(set, value, side).is_none()
    }

    /// Why `set` refuses `value`.
    pub(super) fn refusal(&mut self, set: &Set, value: &Value, side: Side) -> Option<String> {
        let compiled = self.compiled(set);
        let schema = self.handle(compiled);
        while let Some((id, cell)) = self.validator.unfilled.pop() {
            self.fill_compiled(id);
            let keywords = std::mem::take(&mut self.compiled_schemas.keywords[id.0]);
            let validator: Vec<_> = keywords.iter().filter_map(|keyword| self.live_keyword(keyword)).collect();
            self.compiled_schemas.keywords[id.0] = keywords;
            cell.get_or_init(|| Schema(validator.leak()));
        }
        let Ok(tape) = Tape::capture(value) else { return Some("it is nested too deep".to_owned()) };
        if Checker::new(side).accepts(schema, tape.root()) {
            return None;
        }
        Some(Checker::new(side).gather(schema, tape.root(), 1).first().map(ToString::to_string).unwrap_or_default())
    }

    fn handle(&mut self, id: CompiledId) -> &'static Schema {
        let Validator { handles, unfilled } = &mut self.validator;
        handles.entry(id).or_insert_with(|| {
            let cell: &'static OnceLock<Schema> = Box::leak(Box::default());
            unfilled.push((id, cell));
            Box::leak(Box::new(Schema(vec![LiveKeyword::Later(cell)].leak())))
        })
    }

    fn handles(&mut self, ids: &[CompiledId]) -> &'static [&'static Schema] {
        leak_each(ids, |id| self.handle(*id))
    }

    fn maybe_handle(&mut self, id: Option<CompiledId>) -> Option<&'static Schema> {
        id.map(|id| self.handle(id))
    }

    /// `None` for a keyword that cannot refuse anything at build time.
    pub(super) fn live_keyword(&mut self, keyword: &Keyword) -> Option<LiveKeyword> {
        use LiveKeyword as Validator;
        Some(match keyword {
            Keyword::Nullable => Validator::Nullable,
            Keyword::Type(kinds) => Validator::Type(*kinds),
            Keyword::Enum(values) => Validator::Enum(leak_each(values, json)),
            Keyword::Texts(names) => Validator::Texts(texts(names)),
            Keyword::Bound(Bound::Minimum, value) => Validator::Minimum(num(value)),
            Keyword::Bound(Bound::Maximum, value) => Validator::Maximum(num(value)),
            Keyword::Bound(Bound::ExclusiveMinimum, value) => Validator::ExclusiveMinimum(num(value)),
            Keyword::Bound(Bound::ExclusiveMaximum, value) => Validator::ExclusiveMaximum(num(value)),
            Keyword::Bound(Bound::MultipleOf, value) => Validator::MultipleOf(num(value)),
            Keyword::Width(width) => Validator::Width(width.format, Num::Int(width.min), Num::Int(width.max)),
            Keyword::Count(Count::MinLength, count) => Validator::MinLength(*count),
            Keyword::Count(Count::MaxLength, count) => Validator::MaxLength(*count),
            Keyword::Count(Count::MinItems, count) => Validator::MinItems(*count),
            Keyword::Count(Count::MaxItems, count) => Validator::MaxItems(*count),
            Keyword::Count(Count::MinProperties, count) => Validator::MinProperties(*count),
            Keyword::Count(Count::MaxProperties, count) => Validator::MaxProperties(*count),
            Keyword::Pattern(id) => Validator::Pattern(self.matcher(*id)),
            Keyword::Format(format) => Validator::Format(*format),
            Keyword::Custom(name, _) => Validator::Custom(text(name), |_| true),
            Keyword::Binary | Keyword::Xml(_) => return None,
            Keyword::UniqueItems => Validator::UniqueItems,
            Keyword::Items(prefix, rest) => Validator::Items(self.handles(prefix), self.maybe_handle(*rest)),
            Keyword::Contains(id, min, max) => Validator::Contains(self.handle(*id), *min, *max),
            Keyword::ReadOnly(names) => Validator::ReadOnly(texts(names)),
            Keyword::WriteOnly(names) => Validator::WriteOnly(texts(names)),
            Keyword::Required(names) => Validator::Required(texts(names)),
            Keyword::Properties(named, patterned, other) => Validator::Properties(
                leak_each(named, |(name, id)| (text(name), self.handle(*id))),
                leak_each(patterned, |(pattern, id)| (self.matcher(*pattern), self.handle(*id))),
                self.maybe_handle(*other),
            ),
            Keyword::PropertyNames(id) => Validator::PropertyNames(self.handle(*id)),
            Keyword::DependentRequired(name, names) => Validator::DependentRequired(text(name), texts(names)),
            Keyword::DependentSchema(name, id) => Validator::DependentSchema(text(name), self.handle(*id)),
            Keyword::Also(id) => Validator::Also(self.handle(*id)),
            Keyword::OneOf(ids) => Validator::OneOf(self.handles(ids)),
            Keyword::AnyOf(ids) => Validator::AnyOf(self.handles(ids)),
            Keyword::Tagged(compiled) => Validator::Tagged(Box::leak(Box::new(Tagged {
                property: text(&compiled.property),
                tags: leak_each(&compiled.tags, |(tag, branch)| (json(tag), *branch)),
                fallback: compiled.fallback,
                branches: self.handles(&compiled.branches),
            }))),
            Keyword::Not(id) => Validator::Not(self.handle(*id)),
            Keyword::If(test, then, other) => {
                Validator::If(self.handle(*test), self.maybe_handle(*then), self.maybe_handle(*other))
            }
            Keyword::Unevaluated(scope, members, items) => {
                Validator::Unevaluated(self.handle(*scope), self.maybe_handle(*members), self.maybe_handle(*items))
            }
        })
    }
}

fn leak_each<T, L>(items: &[T], convert: impl FnMut(&T) -> L) -> &'static [L] {
    items.iter().map(convert).collect::<Vec<_>>().leak()
}

fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn texts(names: &[String]) -> &'static [&'static str] {
    leak_each(names, |name| text(name))
}

/// `number` as the runtime holds it.
pub(crate) fn num(number: &Number) -> Num {
    number.as_i128().map_or_else(|| Num::Float(number.as_f64().unwrap_or_default()), Num::Int)
}

fn json(value: &Value) -> Json {
    match value {
        Value::Null => Json::Null,
        Value::Bool(flag) => Json::Bool(*flag),
        Value::Number(number) => match num(number) {
            Num::Int(whole) => Json::Int(whole),
            Num::Float(float) => Json::Float(float),
        },
        Value::String(value) => Json::Text(text(value)),
        Value::Array(items) => Json::Array(leak_each(items, json)),
        Value::Object(members) => {
            Json::Object(members.iter().map(|(key, value)| (text(key), json(value))).collect::<Vec<_>>().leak())
        }
    }
}
