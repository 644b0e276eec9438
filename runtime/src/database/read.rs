//! Converts a row to a model. The row is written to a tape as a JSON object, which is then decoded with every rule checked.

use sea_orm::{EntityTrait, Iterable, ModelTrait, Value};

use super::BadRow;
use super::cell::{self, KEYWORD};
use super::layout::{Absent, Column, Table};
use crate::model::Model;
use crate::model::internal::Reading;
use crate::schema::Invalid;
use crate::tape::{Tape, ValueError};

/// A property that has no column, and its value if it is not absent.
type Part = (&'static str, Option<Result<Tape, ValueError>>);

/// How to read a NULL or a default that is also what an absent property is stored as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ambiguous {
    Present,
    Absent,
}

/// The value of a property that has no column.
pub fn part<T: Model>(property: &'static str, value: Option<&T>) -> Part {
    (property, value.map(Tape::encode))
}

/// The model of `row` and `parts`. It never reads a `writeOnly` column.
pub fn to_model<M: ModelTrait, T: Model>(row: &M, table: &Table, parts: &[Part]) -> Result<T, BadRow> {
    let cells: Vec<Value> = <M::Entity as EntityTrait>::Column::iter().map(|column| row.get(column)).collect();
    let read = |ambiguous| Reading::default().tape(object(table, &cells, parts, ambiguous)?);
    // A rule across fields, such as `maxProperties`, may have held only because some properties were absent.
    read(Ambiguous::Present)
        .or_else(|invalid| read(Ambiguous::Absent).map_err(|_| BadRow { table: table.name, invalid }))
}

/// The row as a JSON object.
fn object(table: &Table, cells: &[Value], parts: &[Part], ambiguous: Ambiguous) -> Result<Tape, Invalid> {
    let mut tape = Tape::new();
    let open = tape.open_object();
    if let Some((property, tag)) = &table.tag {
        tape.push_text(property);
        tape.push_json(tag);
    }
    for (column, value) in table.columns.iter().zip(cells) {
        if let Some(property) =
            column.property.filter(|_| !column.is_write_only && !is_absent(column, value, ambiguous))
        {
            tape.push_text(property);
            cell::load(column, value, &mut tape).map_err(|detail| Invalid::whole(KEYWORD, detail).under(property))?;
        }
    }
    for (property, value) in parts {
        if let Some(value) = value {
            tape.push_text(property);
            tape.push_node(value.as_ref().map_err(|error| Invalid::whole("type", error).under(property))?.root());
        }
    }
    if let Some(position) = table.extra {
        let Value::Json(Some(extra)) = &cells[position] else { return Err(no_object()) };
        // A property that the spec has come to declare since is no longer read from here.
        for (name, value) in extra.as_object().ok_or_else(no_object)?.iter().filter(|(name, _)| !table.declares(name)) {
            tape.push_text(name);
            tape.push_deserialized(value).map_err(|error| Invalid::whole(KEYWORD, error).under(name))?;
        }
    }
    tape.close(open);
    Ok(tape)
}

fn no_object() -> Invalid {
    Invalid::whole(KEYWORD, "must have an object in its column of additional properties")
}

fn is_absent(column: &Column, value: &Value, ambiguous: Ambiguous) -> bool {
    match column.absent {
        Absent::IfNull => !value.is_some(),
        Absent::MaybeIfNull if ambiguous == Ambiguous::Absent => !value.is_some(),
        Absent::MaybeIfDefault if ambiguous == Ambiguous::Absent => {
            column.default.is_some_and(|json| column.constant(&json).as_ref() == Ok(value))
        }
        _ => false,
    }
}
