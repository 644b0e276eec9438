//! Lists the models that convert to a table's `ActiveModel`: each view of its own schema, and of those in `convertFrom`.

use super::entity::{Draft, struct_of};
use super::keys::type_name;
use super::storage::Holding;
use super::{Column, Entity, Form, Planner, Source};
use crate::diagnostic::suggest;
use crate::plan::models::{Field, Struct, TypeId, TypeUse, View};
use crate::tables::ColumnType;

impl<'a> Planner<'a> {
    pub(super) fn sources(&mut self, entity: &Entity, draft: &Draft) -> Vec<Source> {
        let mut models = Vec::from_iter(struct_of(self.models, entity.model));
        for key in &draft.convert_from {
            let other = self.other_model(key, entity).filter(|(id, _)| models.iter().all(|(known, _)| known != id));
            if let Some((_, body)) = other {
                self.check_source(key, body, entity);
            }
            models.extend(other);
        }
        let mut sources = Vec::new();
        for (id, body) in models {
            for view in
                self.models.modules.iter().filter(|module| module.defined.contains(&id)).map(|module| module.view)
            {
                // The table's own model has been checked, unless it may come from a lenient reading.
                let rules = self.models[entity.model].compiled.filter(|_| id != entity.model || self.models.is_lenient);
                let mut source =
                    Source { model: TypeUse { id, view }, columns: Vec::new(), ignored: Vec::new(), rules };
                source.ignored.extend(body.tag.iter().map(|(property, _)| property.clone()));
                for field in body.fields_in(view) {
                    match column_of(entity, field).filter(|_| id == entity.model || !self.is_ignored(field)) {
                        Some(position) => source.columns.push(position),
                        None => source.ignored.push(field.property.clone()),
                    }
                }
                sources.push(source);
            }
        }
        sources
    }

    /// The struct of a schema that `convertFrom` names.
    fn other_model(&mut self, key: &str, entity: &Entity) -> Option<(TypeId, &'a Struct)> {
        let (components, at) = (&self.spec.components, entity.at.child("convertFrom"));
        let Some(index) = components.iter().position(|(known, _)| known == key) else {
            let help = suggest(key, components.iter().map(|(known, _)| known.as_str()), "name a schema of this spec");
            self.report.error(&at, format!("no schema is called `{key}`"), help);
            return None;
        };
        let found = struct_of(self.models, self.models.components[index].1);
        if found.is_none() {
            let message = format!("`{key}` is not one object with properties, so it cannot convert to a row");
            self.report.error(&at, message, "for a union, list its branches");
        }
        found
    }

    fn is_ignored(&mut self, field: &Field) -> bool {
        self.column_settings(field).stored == Some(false)
    }

    /// Reports each property of the `convertFrom` schema `key` that has no column, or does not fit its column.
    fn check_source(&mut self, key: &str, body: &Struct, entity: &Entity) {
        for field in body.fields_in(View::Request) {
            let (property, table) = (&field.property, &entity.schema);
            if self.is_ignored(field) || entity.left_out.contains(property) {
                continue;
            }
            let at = field.schemas.last().map_or(&entity.at, |schema| &self.spec[*schema].location);
            match column_of(entity, field).map(|position| &entity.columns[position]) {
                Some(column) if !agrees(&Holding::of(self.models, field), column) => {
                    let ty = type_name(column.ty);
                    let message =
                        format!("`{property}` of `{key}` does not fit its `{ty}` column in the table of `{table}`");
                    self.report.error(at, message, "give the property the same type in both schemas");
                }
                None if entity.tag.as_ref().is_none_or(|(tag, _)| tag != property) => {
                    let known =
                        entity.columns.iter().filter(|column| column.is_property).map(|column| column.key.as_str());
                    let help = suggest(property, known, "if your code deals with it, say so with `x-column: false`");
                    self.report.warn(
                        at,
                        format!("`{table}` has no property `{property}`, so that of `{key}` is not stored"),
                        help,
                    );
                }
                _ => {}
            }
        }
    }
}

/// An added column is never filled from a model, even by a property of its name.
fn column_of(entity: &Entity, field: &Field) -> Option<usize> {
    entity.columns.iter().position(|column| column.is_property && column.key == field.property)
}

/// Whether some values of `holding` can be stored. The table's rules judge each as it comes.
fn agrees(holding: &Holding, column: &Column) -> bool {
    let is_number = |ty| {
        matches!(
            ty,
            ColumnType::SmallInt | ColumnType::Integer | ColumnType::BigInt | ColumnType::Real | ColumnType::Double
        )
    };
    match (holding.form, column.form) {
        _ if column.ty == ColumnType::Json => holding.form != Form::File,
        (Form::Other, Form::Other) => holding.fits(column.ty) || is_number(holding.ty) && is_number(column.ty),
        (ours, theirs) => ours == theirs,
    }
}
