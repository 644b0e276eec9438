//! Plans one column: that of a property, or one that the settings add.

use std::collections::HashSet;

use super::keys::type_name;
use super::renames::former_names;
use super::storage::{Holding, MAX_VARCHAR};
use super::{Absent, Column, FilterEnum, Form, Planner};
use crate::diagnostic::Location;
use crate::plan::models::{Access, Body, Field, Models};
use crate::plan::names::snake;
use crate::tables::{self as settings, ColumnType};

/// PostgreSQL cuts a name at 63 bytes, and SeaORM puts a prefix before those of joined columns.
const MAX_NAME: usize = 60;
const SYSTEM_COLUMNS: &[&str] = &["cmax", "cmin", "ctid", "tableoid", "xmax", "xmin"];

/// The default name of a table or column. SQL names are quoted, so a Rust keyword does no harm.
pub(super) fn sql_name(text: &str) -> String {
    snake(text).trim_end_matches('_').to_owned()
}

impl Planner<'_> {
    /// Reports a name that is too long, or has a character that SeaORM does not escape everywhere.
    pub(super) fn check_name(&mut self, name: &str, at: &Location, help: &str) {
        if name.is_empty() || name.len() > MAX_NAME {
            self.report.error(at, format!("the SQL name `{name}` must have from 1 to {MAX_NAME} bytes"), help);
        } else if name.contains(|c: char| c.is_control() || matches!(c, '"' | '`' | '\\')) {
            self.report.error(
                at,
                "an SQL name cannot hold a double quote, backtick, backslash or control character",
                help,
            );
        }
    }

    /// A NOT NULL column with only its name and type. The other kinds of column start from this.
    pub(super) fn bare_column(
        &mut self,
        key: &str,
        settings: &settings::Column,
        ty: ColumnType,
        at: &Location,
    ) -> Column {
        let at = settings.at.as_ref().unwrap_or(at).clone();
        let name = settings.name.clone().unwrap_or_else(|| sql_name(key));
        let help = "give the column another name, with `x-column: <name>`";
        self.check_name(&name, &at, help);
        if SYSTEM_COLUMNS.contains(&name.as_str()) {
            self.report.warn(
                &at,
                format!("PostgreSQL keeps the name `{name}` for itself, and will refuse the table"),
                help,
            );
        }
        if matches!(ty, ColumnType::Varchar(length) if !(1..=MAX_VARCHAR).contains(&length)) {
            self.report.error(&at, format!("a varchar has a length from 1 to {MAX_VARCHAR}"), "make the column `text`");
        }
        let form = match ty {
            ColumnType::Text | ColumnType::Varchar(_) | ColumnType::Uuid | ColumnType::Date | ColumnType::Timestamp => {
                Form::Text
            }
            ColumnType::Bytes => Form::Base64,
            _ => Form::Other,
        };
        Column {
            key: key.to_owned(),
            is_property: false,
            renamed_from: former_names(&settings.renamed_from, &name),
            name,
            field: String::new(),
            variant: String::new(),
            docs: String::new(),
            ty,
            form,
            is_nullable: false,
            absent: Absent::Never,
            is_write_only: false,
            default: None,
            backfill: settings.backfill.clone().filter(|value| !value.is_null()),
            choices: Vec::new(),
            at,
        }
    }

    /// The column of a property. `table` is where faults are reported if the property has no place of its own.
    pub(super) fn property_column(&mut self, field: &Field, settings: &settings::Column, table: &Location) -> Column {
        let holding = Holding::of(self.models, field);
        let at = field.schemas.last().map_or(table, |schema| &self.spec[*schema].location);
        let bare = self.bare_column(&field.property, settings, settings.column_type.unwrap_or(holding.ty), at);
        if !holding.fits(bare.ty) {
            let message =
                format!("a column of type `{}` cannot hold the values of `{}`", type_name(bare.ty), field.property);
            self.report.error(&bare.at, message, format!("remove the type, to get `{}`", type_name(holding.ty)));
        }
        if settings.nullable.is_some() || settings.default.is_some() {
            let message = "`nullable` and `default` are for added columns, and are ignored here";
            self.report.warn(
                &bare.at,
                message,
                "say it in the property's schema, with `required`, `type` or `default`",
            );
        }
        if let Some(inner) = required_read_only(self.models, field) {
            let message = format!(
                "`{}` holds `{inner}`, which is required and `readOnly`: as a request has it, it cannot be read back",
                field.property
            );
            self.report.warn(&bare.at, message, "make that property optional, or store a reference to its own table");
        }
        let absent = match field {
            Field { required: true, .. } => Absent::Never,
            Field { default: Some(_), .. } => Absent::MaybeIfDefault,
            _ if holding.accepts_null => Absent::MaybeIfNull,
            _ => Absent::IfNull,
        };
        if let Some((id, _)) = holding.choices
            && self.enums.iter().all(|known| known.id != id)
        {
            self.enums
                .push(FilterEnum { id, accessor: if holding.ty == ColumnType::Text { "as_str" } else { "as_i64" } });
        }
        Column {
            is_property: true,
            field: field.name.clone(),
            docs: field.docs.clone(),
            form: holding.form,
            is_nullable: holding.accepts_null || absent == Absent::IfNull,
            absent,
            is_write_only: field.access == Access::WriteOnly,
            default: field.default.clone(),
            choices: holding.choices.filter(|_| settings.column_type.is_none()).map(|(_, all)| all).unwrap_or_default(),
            ..bare
        }
    }

    /// A column of `addColumns`, which no model has.
    pub(super) fn added_column(&mut self, key: &str, settings: &settings::Column, table: &Location) -> Column {
        let bare = self.bare_column(key, settings, settings.column_type.unwrap_or(ColumnType::Text), table);
        if settings.column_type.is_none() {
            self.report.error(
                &bare.at,
                format!("the added column `{key}` has no type"),
                "give it one, as in `{type: text}`",
            );
        }
        Column { is_nullable: settings.nullable == Some(true), default: settings.default.clone(), ..bare }
    }
}

/// A property nested in `field` that is both required and `readOnly`.
///
/// A JSON column stores the nested value as a request sent it, without that property, so the row would make no response.
fn required_read_only<'a>(models: &'a Models, field: &Field) -> Option<&'a str> {
    let (mut pending, mut seen) = (Vec::from_iter((field.access == Access::Both).then_some(field.ty)), HashSet::new());
    while let Some(id) = pending.pop() {
        if !models[id].differs_in_request || !seen.insert(id) {
            continue;
        }
        let Body::Struct(body) = &models[id].body else {
            pending.extend(models[id].body.parts(None));
            continue;
        };
        if let Some(inner) = body.fields.iter().find(|inner| inner.required && inner.access == Access::ReadOnly) {
            return Some(&inner.property);
        }
        pending.extend(body.fields.iter().filter(|inner| inner.access == Access::Both).map(|inner| inner.ty));
        pending.extend(body.extra.as_ref().map(|(_, ty)| *ty));
    }
    None
}
