//! Judges defaults, examples and tags at build time, with the checker that will run in the service.
//!
//! The checker takes the runtime's `Schema`, so each compiled schema that is needed is converted to one. It wants
//! `'static` data, so these are leaked. A schema can refer to itself: it first gets a handle whose one keyword,
//! `Later`, points to an empty cell, and the cell is filled afterwards.

use std::collections::HashMap;
use std::sync::OnceLock;

use serde_json::{Number, Value};
use specbake::__private::{Checker, Json, Keyword as Runtime, Num, Schema, Side, Tagged, Tape};

use super::Planner;
use super::compiled::{Bound, CompiledId, Count, Keyword};
use super::sets::Set;
use crate::spec::SchemaId;

#[derive(Debug, Default)]
pub(super) struct Validator {
    handles: HashMap<CompiledId, &'static Schema>,
    unfilled: Vec<(CompiledId, &'static OnceLock<Schema>)>,
}

impl Planner<'_> {
    pub(super) fn accepts(&mut self, set: &Set, value: &Value, side: Side) -> bool {
        self.refusal(set, value, side).is_none()
    }

    /// Why `set` refuses `value`, or `None` if it accepts it.
    pub(super) fn refusal(&mut self, set: &Set, value: &Value, side: Side) -> Option<String> {
        let schema = self.runtime_schema(set);
        let Ok(tape) = Tape::capture(value) else { return Some("it is nested too deep".to_owned()) };
        if Checker::new(side).accepts(schema, tape.root()) {
            return None;
        }
        Some(Checker::new(side).gather(schema, tape.root(), 1).first().map(ToString::to_string).unwrap_or_default())
    }

    /// `schema`, ready for the checker.
    pub fn runtime_schema_of(&mut self, schema: SchemaId) -> &'static Schema {
        let set = self.set_of(&[schema]);
        self.runtime_schema(&set)
    }

    fn runtime_schema(&mut self, set: &Set) -> &'static Schema {
        let compiled = self.compiled(set);
        let schema = self.handle(compiled);
        while let Some((id, cell)) = self.validator.unfilled.pop() {
            self.fill_compiled(id);
            let keywords = std::mem::take(&mut self.compiled_schemas.keywords[id.0]);
            let converted: Vec<_> = keywords.iter().filter_map(|keyword| self.runtime_keyword(keyword)).collect();
            self.compiled_schemas.keywords[id.0] = keywords;
            cell.get_or_init(|| Schema(converted.leak()));
        }
        schema
    }

    /// The runtime's schema for `id`. It must not be run until `unfilled` is empty.
    fn handle(&mut self, id: CompiledId) -> &'static Schema {
        let Validator { handles, unfilled } = &mut self.validator;
        handles.entry(id).or_insert_with(|| {
            let cell: &'static OnceLock<Schema> = Box::leak(Box::default());
            unfilled.push((id, cell));
            Box::leak(Box::new(Schema(vec![Runtime::Later(cell)].leak())))
        })
    }

    fn handles(&mut self, ids: &[CompiledId]) -> &'static [&'static Schema] {
        leak_each(ids, |id| self.handle(*id))
    }

    fn maybe_handle(&mut self, id: Option<CompiledId>) -> Option<&'static Schema> {
        id.map(|id| self.handle(id))
    }

    /// `None` for a keyword that cannot refuse anything at build time.
    pub(super) fn runtime_keyword(&mut self, keyword: &Keyword) -> Option<Runtime> {
        Some(match keyword {
            Keyword::Nullable => Runtime::Nullable,
            Keyword::Type(kinds) => Runtime::Type(*kinds),
            Keyword::Enum(values) => Runtime::Enum(leak_each(values, json)),
            Keyword::Texts(names) => Runtime::Texts(texts(names)),
            Keyword::Bound(Bound::Minimum, value) => Runtime::Minimum(num(value)),
            Keyword::Bound(Bound::Maximum, value) => Runtime::Maximum(num(value)),
            Keyword::Bound(Bound::ExclusiveMinimum, value) => Runtime::ExclusiveMinimum(num(value)),
            Keyword::Bound(Bound::ExclusiveMaximum, value) => Runtime::ExclusiveMaximum(num(value)),
            Keyword::Bound(Bound::MultipleOf, value) => Runtime::MultipleOf(num(value)),
            Keyword::Width(width) => Runtime::Width(width.format, Num::Int(width.min), Num::Int(width.max)),
            Keyword::Count(Count::MinLength, count) => Runtime::MinLength(*count),
            Keyword::Count(Count::MaxLength, count) => Runtime::MaxLength(*count),
            Keyword::Count(Count::MinItems, count) => Runtime::MinItems(*count),
            Keyword::Count(Count::MaxItems, count) => Runtime::MaxItems(*count),
            Keyword::Count(Count::MinProperties, count) => Runtime::MinProperties(*count),
            Keyword::Count(Count::MaxProperties, count) => Runtime::MaxProperties(*count),
            Keyword::Pattern(id) => Runtime::Pattern(self.matcher(*id)),
            Keyword::Format(format) => Runtime::Format(*format),
            Keyword::Custom(name, _) => Runtime::Custom(text(name), |_| true),
            Keyword::Binary | Keyword::Xml(_) | Keyword::KeepsDigits => return None,
            Keyword::UniqueItems => Runtime::UniqueItems,
            Keyword::Items(prefix, rest) => Runtime::Items(self.handles(prefix), self.maybe_handle(*rest)),
            Keyword::Contains(id, min, max) => Runtime::Contains(self.handle(*id), *min, *max),
            Keyword::ReadOnly(names) => Runtime::ReadOnly(texts(names)),
            Keyword::WriteOnly(names) => Runtime::WriteOnly(texts(names)),
            Keyword::Required(names) => Runtime::Required(texts(names)),
            Keyword::Properties(named, patterned, other) => Runtime::Properties(
                leak_each(named, |(name, id)| (text(name), self.handle(*id))),
                leak_each(patterned, |(pattern, id)| (self.matcher(*pattern), self.handle(*id))),
                self.maybe_handle(*other),
            ),
            Keyword::PropertyNames(id) => Runtime::PropertyNames(self.handle(*id)),
            Keyword::DependentRequired(name, names) => Runtime::DependentRequired(text(name), texts(names)),
            Keyword::DependentSchema(name, id) => Runtime::DependentSchema(text(name), self.handle(*id)),
            Keyword::Also(id) => Runtime::Also(self.handle(*id)),
            Keyword::OneOf(ids) => Runtime::OneOf(self.handles(ids)),
            Keyword::AnyOf(ids) => Runtime::AnyOf(self.handles(ids)),
            Keyword::Tagged(map) => Runtime::Tagged(Box::leak(Box::new(Tagged {
                property: text(&map.property),
                tags: leak_each(&map.tags, |(tag, branch)| (json(tag), *branch)),
                fallback: map.fallback,
                branches: self.handles(&map.branches),
            }))),
            Keyword::Not(id) => Runtime::Not(self.handle(*id)),
            Keyword::If(test, then, other) => {
                Runtime::If(self.handle(*test), self.maybe_handle(*then), self.maybe_handle(*other))
            }
            Keyword::Unevaluated(scope, members, items) => {
                Runtime::Unevaluated(self.handle(*scope), self.maybe_handle(*members), self.maybe_handle(*items))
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
            Num::Int(integer) => Json::Int(integer),
            Num::Float(float) => Json::Float(float),
        },
        Value::String(value) => Json::Text(text(value)),
        Value::Array(items) => Json::Array(leak_each(items, json)),
        Value::Object(members) => {
            Json::Object(members.iter().map(|(key, value)| (text(key), json(value))).collect::<Vec<_>>().leak())
        }
    }
}
