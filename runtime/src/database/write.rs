//! Converts a model to an `ActiveModel`. The model is written to a tape, from which each property goes to its column.

use std::collections::HashMap;

use sea_orm::{ActiveModelTrait, EntityTrait, Iterable, Value};

use super::cell::{self, KEYWORD};
use super::layout::{Source, Table};
use crate::model::Model;
use crate::schema::{Checker, Invalid, Schema, Side, Violation};
use crate::tape::{Node, Tape};

/// Sets a column for each property that `model` has, and no other.
pub fn to_active_model<T: Model, A: ActiveModelTrait>(model: &T, table: &Table, source: &Source) -> Result<A, Invalid> {
    let tape = Tape::encode(model).map_err(|error| Invalid::whole("type", error))?;
    let mut row = <A as ActiveModelTrait>::default();
    for (column, value) in <A::Entity as EntityTrait>::Column::iter().zip(cells(tape.root(), table, source)?) {
        if let Some(value) = value {
            row.try_set(column, value).map_err(|error| Invalid::whole(KEYWORD, error))?;
        }
    }
    Ok(row)
}

/// The value of each column that is to be set.
fn cells(model: Node<'_>, table: &Table, source: &Source) -> Result<Vec<Option<Value>>, Invalid> {
    let (mut cells, mut violations) = (vec![None; table.columns.len()], Vec::new());
    let mut broken = source.rules.map_or_else(HashMap::new, |rules| by_property(rules, model));
    for &position in source.columns {
        let column = &table.columns[position];
        let Some((property, value)) = column.property.and_then(|name| Some((name, model.get(name)?))) else { continue };
        // Only the rules of this property are checked, since a patch lacks the rest of the row. `null` clears a column,
        // even if the table's schema has no `null`.
        if let Some(own) = broken.remove(property).filter(|_| !cell::is_null(value)) {
            violations.extend(own);
            continue;
        }
        match cell::store(column, value) {
            Ok(value) => cells[position] = Some(value),
            Err(detail) => violations.extend(Invalid::whole(KEYWORD, detail).under(property)),
        }
    }
    if let Some(position) = table.extra {
        let is_extra = |name: &str| !table.declares(name) && !source.ignored.contains(&name);
        let mut extra = Tape::new();
        let open = extra.open_object();
        for (name, value) in model.members().filter(|(name, _)| is_extra(name)) {
            extra.push_text(name);
            extra.push_node(value);
            violations.extend(broken.remove(name).unwrap_or_default());
        }
        extra.close(open);
        if extra.root().members().next().is_some() {
            match cell::store(&table.columns[position], extra.root()) {
                Ok(value) => cells[position] = Some(value),
                Err(detail) => violations.extend(Invalid::whole(KEYWORD, detail)),
            }
        }
    }
    let is_servers_fault = violations.iter().any(|violation| violation.detail == cell::UNREADABLE);
    match Invalid::unless_empty(violations) {
        Ok(()) => Ok(cells),
        Err(invalid) if is_servers_fault => Err(invalid),
        Err(invalid) => Err(invalid.refused_by_table()),
    }
}

/// The violations of `rules`, by the property that they are in.
fn by_property(rules: &Schema, model: Node<'_>) -> HashMap<String, Vec<Violation>> {
    let mut found: HashMap<_, Vec<_>> = HashMap::new();
    for violation in Checker::new(Side::Request).gather(rules, model, usize::MAX) {
        if let Some(step) = violation.pointer.split('/').nth(1) {
            found.entry(step.replace("~1", "/").replace("~0", "~")).or_default().push(violation);
        }
    }
    found
}
