//! Lists the changes to the columns of one table.

use serde_json::Value;

use super::change::{Action, Effect, Need};
use super::compare::Comparison;
use super::convert::Conversion;
use crate::database::catalog::constant;
use crate::database::ddl::Dialect;
use crate::database::layout::Storage;
use crate::database::stored::Column;

impl Comparison<'_> {
    pub fn columns(&mut self) {
        let (dialect, pair, live) = (self.dialect, self.pair, &self.live.layout);
        for (wanted, declared) in pair.wanted.columns.iter().zip(pair.declared.columns) {
            let Some(old) = live.column(&wanted.name, dialect) else {
                self.push(Action::AddColumn(wanted.clone()), Effect::Extends, Need::Required);
                continue;
            };
            if !dialect.same_name(&old.name, declared.name) {
                let rename = Action::RenameColumn { from: old.name.clone(), to: declared.name.to_owned() };
                self.push(rename, Effect::Extends, Need::Required);
            }
            let is_converted = self.column_type(old, wanted);
            self.default(old, wanted, declared.storage);
            self.nullability(old, wanted);
            self.choices(old, wanted, is_converted);
            match (old.is_numbered, wanted.is_numbered) {
                (true, false) => self.push(Action::StopNumbering(old.name.clone()), Effect::Restricts, Need::Required),
                (false, true) => self.push(Action::StartNumbering(old.name.clone()), Effect::Extends, Need::Required),
                _ => {}
            }
        }
        for old in live.columns.iter().filter(|old| pair.wanted.column(&old.name, dialect).is_none()) {
            let is_generated =
                self.live.definition.columns.iter().any(|own| own.name == old.name && own.is_generated());
            let blocks_inserts = !old.is_nullable && !old.is_numbered && !is_generated && default_of(old).is_none();
            // With no record, only a column that blocks inserts must be specbake's: the user could not have added it.
            let is_ours = pair.made.as_ref().map_or(blocks_inserts, |made| self.lists(&made.columns, &old.name));
            if is_ours {
                let need = if blocks_inserts { Need::Required } else { Need::Optional };
                self.push(Action::DropColumn(old.name.clone()), Effect::LosesData, need);
            }
        }
    }

    fn lists(&self, names: &[String], name: &str) -> bool {
        names.iter().any(|other| self.dialect.same_name(other, name))
    }

    /// Returns whether the values get another kind of type, and not just another size.
    fn column_type(&mut self, old: &Column, wanted: &Column) -> bool {
        if old.ty == wanted.ty || self.dialect.storage(&old.ty) == self.dialect.storage(&wanted.ty) {
            return false;
        }
        let conversion = Conversion::new(&old.name, &old.ty, &wanted.ty, self.dialect);
        let (effect, need, is_converted) = (conversion.effect, conversion.need, conversion.changes_kind());
        let default = default_of(wanted).or(default_of(old).filter(|_| conversion.value.is_none())).map(str::to_owned);
        self.push(Action::Retype { column: old.name.clone(), conversion, default }, effect, need);
        is_converted
    }

    fn default(&mut self, old: &Column, wanted: &Column, storage: Storage) {
        let value = |sql: &str| constant(sql, self.dialect);
        let effect = match (default_of(old).and_then(value), default_of(wanted).and_then(value)) {
            // An expression such as `now()` has no value here. The user set it, so it stays unless the spec has a default.
            (None, None) => return,
            (Some(old), Some(new)) if is_same_value(&old, &new, storage, self.dialect) => return,
            // Only a required column is the same to the service with or without its old default.
            (Some(_), None) if !wanted.is_nullable && !wanted.is_numbered => Effect::Restricts,
            _ => Effect::Extends,
        };
        let default = default_of(wanted).map(str::to_owned);
        self.push(Action::SetDefault { column: old.name.clone(), default }, effect, Need::Optional);
    }

    fn nullability(&mut self, old: &Column, wanted: &Column) {
        let column = old.name.clone();
        match (old.is_nullable, wanted.is_nullable) {
            (false, true) => self.push(Action::AllowNull(column), Effect::Extends, Need::Optional),
            (true, false) => {
                let fill = wanted.fill().map(str::to_owned);
                self.push(Action::ForbidNull { column, fill }, Effect::Restricts, Need::UnlessRowsFit);
            }
            _ => {}
        }
    }

    /// An enum that goes from `[a, b]` to `[b, c]` is widened to `[a, b, c]` and then narrowed, so that `migrate` can make
    /// the first change without the second.
    fn choices(&mut self, old: &Column, wanted: &Column, is_converted: bool) {
        let column = || old.name.clone();
        let new: Vec<String> = wanted.choices.iter().filter(|choice| *choice != "NULL").cloned().collect();
        let is_ours = !new.is_empty() || self.pair.made.as_ref().is_none_or(|made| self.lists(&made.checks, &old.name));
        let mut allowed = if is_ours { old.choices.clone() } else { Vec::new() };
        if !allowed.is_empty() && (new.is_empty() || is_converted) {
            allowed.clear();
            self.push(Action::WidenChoices { column: column(), choices: Vec::new() }, Effect::Extends, Need::Optional);
        } else if !allowed.is_empty() && new.iter().any(|choice| !allowed.contains(choice)) {
            allowed.retain(|choice| !new.contains(choice));
            allowed.splice(..0, new.iter().cloned());
            self.push(
                Action::WidenChoices { column: column(), choices: allowed.clone() },
                Effect::Extends,
                Need::Optional,
            );
        }
        if !new.is_empty() && (allowed.is_empty() || allowed.iter().any(|choice| !new.contains(choice))) {
            self.push(Action::NarrowChoices { column: column(), choices: new }, Effect::Restricts, Need::Optional);
        }
    }
}

/// `DEFAULT NULL` is the same as no default.
fn default_of(column: &Column) -> Option<&str> {
    column
        .default
        .as_deref()
        .filter(|sql| !sql.split("::").next().is_some_and(|value| value.eq_ignore_ascii_case("NULL")))
}

/// Whether two constants mean the same in a column. PostgreSQL gives a default back in its own notation.
fn is_same_value(one: &str, other: &str, storage: Storage, dialect: Dialect) -> bool {
    fn both<T: PartialEq>(one: &str, other: &str, read: impl Fn(&str) -> Option<T>) -> bool {
        read(one).is_some_and(|one| read(other) == Some(one))
    }
    one == other
        || match storage {
            Storage::Boolean => both(one, other, |text| Some(matches!(text, "true" | "1"))),
            Storage::Real => both(one, other, |text| text.parse::<f64>().ok().map(|number| number as f32)),
            Storage::Double => both(one, other, |text| text.parse::<f64>().ok()),
            Storage::Json => match (serde_json::from_str(one), serde_json::from_str(other)) {
                (Ok(one), Ok(other)) => is_same_json(&one, &other),
                _ => false,
            },
            // `2024-01-02T03:04:05.500+00:00` comes back as `2024-01-02 03:04:05.5+00`.
            Storage::Timestamp if dialect == Dialect::Postgres => both(one, other, |text| {
                let (time, zone) = text.split_once("+00")?;
                let time = if time.contains('.') { time.trim_end_matches('0') } else { time };
                Some((time.replace('T', " "), zone.trim_start_matches(":00").to_owned()))
            }),
            _ => false,
        }
}

/// Like `==`, but `1e18` equals the integer that `jsonb` gives back for it.
fn is_same_json(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Number(one), Value::Number(other)) if one.is_f64() || other.is_f64() => one.as_f64() == other.as_f64(),
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(one, other)| is_same_json(one, other))
        }
        (Value::Object(one), Value::Object(other)) => {
            one.len() == other.len()
                && one.iter().all(|(key, one)| other.get(key).is_some_and(|other| is_same_json(one, other)))
        }
        _ => one == other,
    }
}
