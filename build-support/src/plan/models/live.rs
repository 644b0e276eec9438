//! Planned tables as the runtime's own, so that defaults and examples are judged by the checker that will run.
//!
//! The runtime wants `'static` data, so the tables that are used here are leaked.

use std::collections::HashMap;
use std::sync::OnceLock;

use serde_json::{Number, Value};
use specbake::__private::{Checker, Json, Keyword as LiveKeyword, Num, Schema, Side, Tagged, Tape};

use super::Planner;
use super::sets::Set;
use super::table::{Bound, Count, Keyword, TableId};

#[derive(Debug, Default)]
pub(super) struct Live {
    handles: HashMap<TableId, &'static Schema>,
    unfilled: Vec<(TableId, &'static OnceLock<Schema>)>,
}

impl Planner<'_> {
    pub(super) fn accepts(&mut self, set: &Set, value: &Value, side: Side) -> bool {
        self.refusal(set, value, side).is_none()
    }

    /// Why `set` refuses `value`.
    pub(super) fn refusal(&mut self, set: &Set, value: &Value, side: Side) -> Option<String> {
        let table = self.table(set);
        let schema = self.handle(table);
        while let Some((id, cell)) = self.live.unfilled.pop() {
            self.fill_table(id);
            let keywords = std::mem::take(&mut self.tables.keywords[id.0]);
            let live: Vec<_> = keywords.iter().filter_map(|keyword| self.live_keyword(keyword)).collect();
            self.tables.keywords[id.0] = keywords;
            cell.get_or_init(|| Schema(live.leak()));
        }
        let Ok(tape) = Tape::capture(value) else { return Some("it is nested too deep".to_owned()) };
        if Checker::new(side).accepts(schema, tape.root()) {
            return None;
        }
        Some(Checker::new(side).gather(schema, tape.root(), 1).first().map(ToString::to_string).unwrap_or_default())
    }

    fn handle(&mut self, id: TableId) -> &'static Schema {
        let Live { handles, unfilled } = &mut self.live;
        handles.entry(id).or_insert_with(|| {
            let cell: &'static OnceLock<Schema> = Box::leak(Box::default());
            unfilled.push((id, cell));
            Box::leak(Box::new(Schema(vec![LiveKeyword::Later(cell)].leak())))
        })
    }

    fn handles(&mut self, ids: &[TableId]) -> &'static [&'static Schema] {
        leak_each(ids, |id| self.handle(*id))
    }

    fn maybe_handle(&mut self, id: Option<TableId>) -> Option<&'static Schema> {
        id.map(|id| self.handle(id))
    }

    /// `None` for a keyword that cannot refuse anything at build time.
    pub(super) fn live_keyword(&mut self, keyword: &Keyword) -> Option<LiveKeyword> {
        use LiveKeyword as Live;
        Some(match keyword {
            Keyword::Nullable => Live::Nullable,
            Keyword::Type(kinds) => Live::Type(*kinds),
            Keyword::Enum(values) => Live::Enum(leak_each(values, json)),
            Keyword::Texts(names) => Live::Texts(texts(names)),
            Keyword::Bound(Bound::Minimum, value) => Live::Minimum(num(value)),
            Keyword::Bound(Bound::Maximum, value) => Live::Maximum(num(value)),
            Keyword::Bound(Bound::ExclusiveMinimum, value) => Live::ExclusiveMinimum(num(value)),
            Keyword::Bound(Bound::ExclusiveMaximum, value) => Live::ExclusiveMaximum(num(value)),
            Keyword::Bound(Bound::MultipleOf, value) => Live::MultipleOf(num(value)),
            Keyword::Width(width) => Live::Width(width.format, Num::Int(width.min), Num::Int(width.max)),
            Keyword::Count(Count::MinLength, count) => Live::MinLength(*count),
            Keyword::Count(Count::MaxLength, count) => Live::MaxLength(*count),
            Keyword::Count(Count::MinItems, count) => Live::MinItems(*count),
            Keyword::Count(Count::MaxItems, count) => Live::MaxItems(*count),
            Keyword::Count(Count::MinProperties, count) => Live::MinProperties(*count),
            Keyword::Count(Count::MaxProperties, count) => Live::MaxProperties(*count),
            Keyword::Pattern(id) => Live::Pattern(self.matcher(*id)),
            Keyword::Format(format) => Live::Format(*format),
            Keyword::Custom(name, _) => Live::Custom(text(name), |_| true),
            Keyword::Binary | Keyword::Xml(_) => return None,
            Keyword::UniqueItems => Live::UniqueItems,
            Keyword::Items(prefix, rest) => Live::Items(self.handles(prefix), self.maybe_handle(*rest)),
            Keyword::Contains(id, min, max) => Live::Contains(self.handle(*id), *min, *max),
            Keyword::ReadOnly(names) => Live::ReadOnly(texts(names)),
            Keyword::WriteOnly(names) => Live::WriteOnly(texts(names)),
            Keyword::Required(names) => Live::Required(texts(names)),
            Keyword::Properties(named, patterned, other) => Live::Properties(
                leak_each(named, |(name, id)| (text(name), self.handle(*id))),
                leak_each(patterned, |(pattern, id)| (self.matcher(*pattern), self.handle(*id))),
                self.maybe_handle(*other),
            ),
            Keyword::PropertyNames(id) => Live::PropertyNames(self.handle(*id)),
            Keyword::DependentRequired(name, names) => Live::DependentRequired(text(name), texts(names)),
            Keyword::DependentSchema(name, id) => Live::DependentSchema(text(name), self.handle(*id)),
            Keyword::Also(id) => Live::Also(self.handle(*id)),
            Keyword::OneOf(ids) => Live::OneOf(self.handles(ids)),
            Keyword::AnyOf(ids) => Live::AnyOf(self.handles(ids)),
            Keyword::Tagged(table) => Live::Tagged(Box::leak(Box::new(Tagged {
                property: text(&table.property),
                tags: leak_each(&table.tags, |(tag, branch)| (json(tag), *branch)),
                fallback: table.fallback,
                branches: self.handles(&table.branches),
            }))),
            Keyword::Not(id) => Live::Not(self.handle(*id)),
            Keyword::If(test, then, other) => {
                Live::If(self.handle(*test), self.maybe_handle(*then), self.maybe_handle(*other))
            }
            Keyword::Unevaluated(scope, members, items) => {
                Live::Unevaluated(self.handle(*scope), self.maybe_handle(*members), self.maybe_handle(*items))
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
