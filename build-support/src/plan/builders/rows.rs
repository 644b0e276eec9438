//! The two builders of a table: of a row to insert, and of the model of a row.

use super::{Builder, Presence, Setter, Takes, fields_of};
use crate::plan::database::{Entity, Source};
use crate::plan::models::{self, Models, TypeUse, View};
use crate::tables::ColumnType;

#[derive(Debug)]
pub(crate) struct RowBuilders {
    /// Its setters are in the order of the columns.
    pub insert: Builder,
    /// The models that `insert` can start from.
    pub starts: Vec<Start>,
    /// Its setters are in the order of the arguments of `to_model`. There is none if every property has a column.
    pub to_model: Option<Builder>,
}

/// A model that converts to a row.
#[derive(Debug)]
pub(crate) struct Start {
    pub model: TypeUse,
    /// For each required setter of the builder, whether this model always fills its column.
    pub fills: Vec<bool>,
}

pub(super) fn plan(models: &Models, table: &Entity) -> RowBuilders {
    let setters = table.columns.iter().enumerate().map(|(position, column)| {
        let presence = if needs_value(table, position) { Presence::Tracked } else { Presence::Optional };
        let is_text = matches!(column.ty, ColumnType::Text | ColumnType::Varchar(_)) && !column.is_nullable;
        Setter::new(&column.field, &[&column.key], presence, if is_text { Takes::Text } else { Takes::Own })
    });
    let doc = format!("Builds an `ActiveModel` to insert into `{}`.", table.module);
    let insert = Builder::new("InsertBuilder".to_owned(), doc, setters.collect());
    let start = |source: &Source| {
        let needed = (0..table.columns.len()).filter(|position| needs_value(table, *position));
        let fills = needed.map(|position| always_fills(models, table, source, position)).collect();
        Start { model: source.model.clone(), fills }
    };
    RowBuilders { insert, starts: table.sources.iter().map(start).collect(), to_model: to_model(models, table) }
}

/// Whether an insert fails without a value for the column, since the database has none to put there.
fn needs_value(table: &Entity, position: usize) -> bool {
    let column = &table.columns[position];
    let is_numbered = table.is_numbered && table.primary_key == [position];
    !column.is_nullable && column.default.is_none() && !is_numbered
}

/// An optional property may be absent, so it does not count.
fn always_fills(models: &Models, table: &Entity, source: &Source, position: usize) -> bool {
    let TypeUse { id, view } = source.model;
    let mut fields = fields_of(models, id).into_iter().flat_map(|(_, body)| body.fields_in(view));
    source.columns.contains(&position)
        && fields.any(|field| {
            field.property == table.columns[position].key && field.presence(view) != models::Presence::Optional
        })
}

fn to_model(models: &Models, table: &Entity) -> Option<Builder> {
    let (_, body) = fields_of(models, table.model).filter(|_| !table.parts.is_empty())?;
    let fields = table.parts.iter().filter_map(|part| body.fields.iter().find(|field| field.property == part.property));
    let doc = format!("Builds the model of a row of `{}`, from the properties that have no column.", table.module);
    Some(Builder::new(
        "ModelBuilder".to_owned(),
        doc,
        fields.map(|field| Setter::of_field(field, View::Response)).collect(),
    ))
}
