//! Plans one table without looking at the others: its columns, primary key and indexes.

use std::collections::HashMap;

use super::column::sql_name;
use super::renames::former_names;
use super::{Column, Entity, Index, Part, Planner};
use crate::diagnostic::{Location, suggest};
use crate::plan::models::{Body, Field, Models, Presence, Struct, TypeId, View};
use crate::plan::names::{Case, NameRequest, Scope, pascal, snake};
use crate::spec::SchemaId;
use crate::tables::{self as settings, ColumnType, ForeignKey};

/// SeaORM's traits for keys are implemented for tuples of up to this many.
const MAX_KEY: usize = 12;

/// What is left to plan once all tables are known.
pub(super) struct Draft {
    /// The name of the Rust model.
    pub type_name: String,
    pub foreign_keys: Vec<ForeignKey>,
    pub convert_from: Vec<String>,
}

/// The type behind a component's aliases, and its fields, if it is a struct.
pub(super) fn struct_of(models: &Models, id: TypeId) -> Option<(TypeId, &Struct)> {
    match &models[id].body {
        Body::Same(inner) | Body::Optional(inner) => struct_of(models, *inner),
        Body::Closed { open, .. } => Some((id, struct_of(models, *open)?.1)),
        Body::Struct(body) => Some((id, body)),
        _ => None,
    }
}

impl Planner<'_> {
    /// The table of the component `schema`, whose model is `id`. `None` after an error.
    pub(super) fn entity(
        &mut self,
        schema: SchemaId,
        id: TypeId,
        mut settings: settings::Table,
    ) -> Option<(Entity, Draft)> {
        let at = self.spec[schema].location.child("x-table");
        let Some((model, body)) = struct_of(self.models, id) else {
            let message = format!("`{}` is not one object with properties, so it cannot be a table", settings.schema);
            self.report.error(&at, message, "mark an object schema; it can have a union or a map as a property");
            return None;
        };
        let name = settings.name.clone().unwrap_or_else(|| sql_name(&settings.schema));
        let rename = "give the table another name, with `x-table: <name>`";
        self.check_name(&name, &at, rename);
        if ["sqlite_", "pg_"].iter().any(|prefix| name.to_ascii_lowercase().starts_with(prefix)) {
            self.report.error(&at, format!("a database keeps names like `{name}` for itself"), rename);
        }
        if name.eq_ignore_ascii_case("specbake_tables") {
            self.report.error(&at, "`specbake_tables` is where migrations keep their record", rename);
        }
        let mut entity = Entity {
            schema: settings.schema.clone(),
            at: at.clone(),
            module: String::new(),
            renamed_from: former_names(&settings.renamed_from, &name),
            name,
            docs: self.models[id].docs.clone(),
            model,
            columns: Vec::new(),
            primary_key: Vec::new(),
            is_numbered: false,
            indexes: Vec::new(),
            foreign_keys: Vec::new(),
            relations: Vec::new(),
            left_out: Vec::new(),
            parts: Vec::new(),
            row_makes_model: true,
            tag: body.tag.clone(),
            extra: None,
            sources: Vec::new(),
        };
        self.columns(&mut entity, body, &mut settings, &at);
        self.name_columns(&mut entity.columns);
        let declared = self.primary_key_setting(schema, &body.fields);
        self.primary_key(&mut entity, settings.primary_key.as_ref().unwrap_or(&declared), &at);
        entity.columns.iter().for_each(|column| self.check_constants(column));
        // Unique indexes come first, so that a plain index of the same columns is the one that is left out.
        for (groups, is_unique) in [(&settings.unique, true), (&settings.index, false)] {
            for group in groups {
                let columns = self.positions(&entity, group, &at);
                let is_new = |columns: &Vec<usize>| {
                    *columns != entity.primary_key && entity.indexes.iter().all(|known| known.columns != *columns)
                };
                entity.indexes.extend(columns.filter(is_new).map(|columns| Index { columns, is_unique }));
            }
        }
        let type_name = self.models[id].name.clone();
        Some((entity, Draft { type_name, foreign_keys: settings.foreign_keys, convert_from: settings.convert_from }))
    }

    /// Plans the columns, and adds their own indexes and references to `settings`.
    fn columns(&mut self, entity: &mut Entity, body: &Struct, settings: &mut settings::Table, at: &Location) {
        // Each entry of the table's `columns` is taken out when its column is planned, so those left over name nothing.
        let mut changes: Vec<(String, settings::Column)> = std::mem::take(&mut settings.columns);
        let mut changed = |key: &str, mut column: settings::Column| {
            changes.extract_if(.., |(name, _)| name == key).for_each(|(_, later)| column.merge(later));
            column
        };
        let mut planned = Vec::new();
        for field in &body.fields {
            let own = changed(&field.property, self.column_settings(field));
            if own.stored == Some(false) {
                leave_out(entity, field);
            } else {
                planned.push((self.property_column(field, &own, at), own));
            }
        }
        if let Some((field, _)) = &body.extra {
            let own = changed("additionalProperties", settings::Column::new());
            if own.stored != Some(false) {
                let bare = self.bare_column("additionalProperties", &own, ColumnType::Json, at);
                if own.column_type.is_some_and(|ty| ty != ColumnType::Json) {
                    self.report.error(&bare.at, "additional properties need a `json` column", "remove the type");
                }
                let docs = "The properties that the schema does not name.".to_owned();
                entity.extra = Some(planned.len());
                planned
                    .push((Column { field: field.clone(), docs, default: Some(serde_json::json!({})), ..bare }, own));
            }
        }
        for (key, own) in std::mem::take(&mut settings.added) {
            let own = changed(&key, own);
            if planned.iter().any(|(column, _)| column.key == key) {
                let message = format!("`{key}` has a column already, so it cannot be added");
                self.report.error(
                    own.at.as_ref().unwrap_or(at),
                    message,
                    "change it under `columns`, or with `x-column`",
                );
            } else if own.stored != Some(false) {
                planned.push((self.added_column(&key, &own, at), own));
            }
        }
        for (key, own) in changes {
            let known = body.fields.iter().map(|field| field.property.as_str());
            let help = suggest(&key, known, "a column that is no property goes under `addColumns`");
            self.report.error(
                own.at.as_ref().unwrap_or(at),
                format!("`{}` has no property `{key}`", entity.schema),
                help,
            );
        }
        // From here on, the index or reference of one column is treated like those that the table lists.
        for (column, own) in planned {
            let alone = || vec![column.key.clone()];
            settings.unique.extend((own.unique == Some(true)).then(alone));
            settings.index.extend((own.index == Some(true)).then(alone));
            if let Some((schema, on_delete)) = own.references {
                settings.foreign_keys.push(ForeignKey { columns: alone(), schema, on_delete, at: own.at });
            }
            entity.columns.push(column);
        }
    }

    /// Names each column's field and `Column` variant. A property's field keeps the name that it has in the model.
    fn name_columns(&mut self, columns: &mut [Column]) {
        let mut fields =
            Scope::new(Case::Snake, &columns.iter().map(|column| column.field.as_str()).collect::<Vec<_>>());
        for column in columns.iter_mut().filter(|column| column.field.is_empty()) {
            column.field = fields.take(&snake(&column.key));
        }
        let texts = columns.iter().map(|column| pascal(column.field.trim_start_matches("r#")));
        let texts: Vec<String> = texts.collect();
        let requests: Vec<NameRequest<'_>> = texts.iter().map(|text| NameRequest { text, fixed: Some(text) }).collect();
        let variants = Scope::new(Case::Pascal, &[]).assign(&requests);
        let mut owners = HashMap::new();
        for (column, variant) in columns.iter_mut().zip(variants) {
            column.variant = variant;
            if let Some(other) = owners.insert(column.name.to_ascii_lowercase(), column.key.clone()) {
                let message = format!("the column of `{other}` is also called `{}`", column.name);
                self.report.error(&column.at, message, "give one of them another name, with `x-column: <name>`");
            }
        }
    }

    fn primary_key(&mut self, entity: &mut Entity, names: &[String], at: &Location) {
        if !(1..=MAX_KEY).contains(&names.len()) {
            let message = format!("the table of `{}` needs a primary key, of 1 to {MAX_KEY} columns", entity.schema);
            return self.report.error(at, message, "put `x-primary-key: true` on a property");
        }
        entity.primary_key = self.positions(entity, names, at).unwrap_or_default();
        // SeaORM takes the order of a composite key from the order of the fields, so the key's columns swap places
        // among themselves until they are in the declared order.
        entity.primary_key.sort_unstable();
        for (place, name) in entity.primary_key.iter().zip(names) {
            let current = entity.columns.iter().position(|column| column.key == *name);
            entity.columns.swap(*place, current.unwrap_or(*place));
        }
        for position in &entity.primary_key {
            let column = &mut entity.columns[*position];
            column.is_nullable = false;
            column.default.take_if(|default| default.is_null());
            if column.ty == ColumnType::Json {
                let message = format!("`{}` is stored as JSON, so it cannot be a key", column.key);
                self.report.error(&column.at, message, "make the key a string, an integer or a uuid");
            }
        }
        entity.is_numbered = matches!(entity.primary_key[..], [position] if is_countable(&entity.columns[position]));
    }

    /// The positions of the columns with these keys.
    pub(super) fn positions(&mut self, entity: &Entity, keys: &[String], at: &Location) -> Option<Vec<usize>> {
        if keys.is_empty() || keys.iter().enumerate().any(|(index, key)| keys[..index].contains(key)) {
            self.report.error(at, "a list of columns is empty, or repeats one", "name each column once");
            return None;
        }
        let found = keys.iter().map(|key| {
            let position = entity.columns.iter().position(|column| column.key == *key);
            if position.is_none() {
                let known = entity.columns.iter().map(|column| column.key.as_str());
                let help = suggest(key, known, "name a property that has a column, or an added column");
                self.report.error(at, format!("the table of `{}` has no column for `{key}`", entity.schema), help);
            }
            position
        });
        found.collect::<Vec<_>>().into_iter().collect()
    }
}

/// Whether the database can number rows by this column.
fn is_countable(column: &Column) -> bool {
    matches!(column.ty, ColumnType::SmallInt | ColumnType::Integer | ColumnType::BigInt)
        && column.default.is_none()
        && column.choices.is_empty()
}

/// Records that a property has no column.
fn leave_out(entity: &mut Entity, field: &Field) {
    entity.left_out.push(field.property.clone());
    if field.is_in(View::Response) {
        let (name, property) = (field.name.clone(), field.property.clone());
        let is_optional = field.presence(View::Response) == Presence::Optional;
        entity.parts.push(Part { name, property, ty: field.ty, via: field.via, is_optional });
        entity.row_makes_model &= !field.required;
    }
}
