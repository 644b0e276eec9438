//! Reads `x-table`, `x-primary-key` and `x-column` into settings, and reports those that are malformed or misplaced.

use serde_json::Value;

use super::Planner;
use crate::diagnostic::{Location, suggest};
use crate::plan::models::Field;
use crate::spec::{Schema, SchemaId, Spec};
use crate::tables::{Column, ColumnType, ForeignKey, OnDelete, Table};

const TABLE: &str = "x-table";
const PRIMARY_KEY: &str = "x-primary-key";
const COLUMN: &str = "x-column";

const TABLE_KEYS: &[&str] =
    &["name", "columns", "addColumns", "unique", "index", "foreignKeys", "convertFrom", "private", "renamedFrom"];
const COLUMN_KEYS: &[&str] =
    &["name", "type", "unique", "index", "references", "onDelete", "nullable", "default", "renamedFrom", "backfill"];
const FOREIGN_KEY_KEYS: &[&str] = &["columns", "references", "onDelete"];

const TYPES: &[(&str, ColumnType)] = &[
    ("boolean", ColumnType::Boolean),
    ("smallint", ColumnType::SmallInt),
    ("integer", ColumnType::Integer),
    ("bigint", ColumnType::BigInt),
    ("real", ColumnType::Real),
    ("double", ColumnType::Double),
    ("text", ColumnType::Text),
    ("uuid", ColumnType::Uuid),
    ("date", ColumnType::Date),
    ("timestamp", ColumnType::Timestamp),
    ("bytes", ColumnType::Bytes),
    ("json", ColumnType::Json),
];
const ACTIONS: &[(&str, OnDelete)] =
    &[("restrict", OnDelete::Restrict), ("cascade", OnDelete::Cascade), ("setNull", OnDelete::SetNull)];

/// A value under one of specbake's keys, and where it is in the spec.
#[derive(Clone)]
struct Setting<'a> {
    value: &'a Value,
    at: Location,
}

impl<'a> Setting<'a> {
    fn get(&self, key: &str) -> Option<Self> {
        Some(Self { value: self.value.get(key)?, at: self.at.child(key) })
    }
}

fn extension<'a>(schema: &'a Schema, key: &str) -> Option<Setting<'a>> {
    let (_, value) = schema.notes.extensions.iter().find(|(known, _)| known == key)?;
    Some(Setting { value, at: schema.location.child(key) })
}

pub(super) fn is_table(schema: &Schema) -> bool {
    extension(schema, TABLE).is_some_and(|setting| *setting.value != false)
}

/// The keys of the schemas whose tables are no part of the API. They are private even while tables are off.
pub(crate) fn private_schemas<'a>(spec: &'a Spec, from_builder: &[Table]) -> Vec<&'a str> {
    let is_private = |(key, schema): &&(String, SchemaId)| {
        let in_spec = || extension(&spec[*schema], TABLE)?.value.get("private")?.as_bool();
        let in_builder = from_builder.iter().rev().filter(|table| table.schema == *key).find_map(|table| table.private);
        in_builder.or_else(in_spec) == Some(true)
    };
    spec.components.iter().filter(is_private).map(|(key, _)| key.as_str()).collect()
}

/// A type as the spec writes it.
pub(super) fn type_name(ty: ColumnType) -> String {
    match ty {
        ColumnType::Varchar(length) => format!("varchar({length})"),
        _ => TYPES.iter().filter(|(_, known)| *known == ty).map(|(name, _)| *name).collect(),
    }
}

impl<'a> Planner<'a> {
    /// The value of `key` on `schema`, which then counts as used.
    fn take(&mut self, schema: SchemaId, key: &'static str) -> Option<Setting<'a>> {
        let setting = extension(&self.spec[schema], key)?;
        self.used.insert((schema, key));
        Some(setting)
    }

    /// What the component `key` says of its table, if it has one.
    pub(super) fn table_settings(&mut self, key: &str, schema: SchemaId) -> Option<Table> {
        let setting = self.take(schema, TABLE).filter(|setting| *setting.value != false)?;
        let mut table = Table::new(key);
        match setting.value {
            Value::Bool(_) => {}
            Value::String(name) => table.name = Some(name.clone()),
            Value::Object(_) => self.table_mapping(&setting, &mut table),
            _ => self.misfit(&setting, "`true`, the table's name or a mapping")?,
        }
        Some(table)
    }

    fn table_mapping(&mut self, setting: &Setting<'a>, table: &mut Table) {
        self.check_keys(setting, TABLE_KEYS);
        table.name = setting.get("name").and_then(|name| self.text(&name));
        table.private = setting.get("private").and_then(|private| self.flag(&private));
        table.renamed_from = self.names(setting.get("renamedFrom"));
        for (key, columns) in [("columns", &mut table.columns), ("addColumns", &mut table.added)] {
            let Some(mapping) = setting.get(key) else { continue };
            let Some(members) = mapping.value.as_object().or_else(|| self.misfit(&mapping, "a mapping")) else {
                continue;
            };
            columns.extend(
                members.keys().filter_map(|name| Some((name.clone(), self.column_setting(&mapping.get(name)?)?))),
            );
        }
        for (key, groups) in [("unique", &mut table.unique), ("index", &mut table.index)] {
            for group in self.list(setting.get(key)) {
                match group.value {
                    Value::Array(_) => groups.push(self.names(Some(group))),
                    _ => self.misfit(&group, "a list of columns, as in `[[author, title]]`").unwrap_or_default(),
                }
            }
        }
        for key in self.list(setting.get("foreignKeys")) {
            self.check_keys(&key, FOREIGN_KEY_KEYS);
            match (key.get("columns"), self.reference(&key)) {
                (columns @ Some(_), Some((schema, on_delete))) => {
                    table.foreign_keys.push(ForeignKey {
                        columns: self.names(columns),
                        schema,
                        on_delete,
                        at: Some(key.at),
                    });
                }
                _ => self.misfit(&key, "a mapping with `columns` and `references`").unwrap_or_default(),
            }
        }
        table.convert_from = self.names(setting.get("convertFrom")).iter().map(|name| component_key(name)).collect();
    }

    /// The key that the schema lists, or else the properties that are marked, in their order.
    pub(super) fn primary_key_setting(&mut self, schema: SchemaId, fields: &[Field]) -> Vec<String> {
        let mut marked = Vec::new();
        for field in fields {
            let marks: Vec<Setting<'a>> = field.schemas.iter().filter_map(|id| self.take(*id, PRIMARY_KEY)).collect();
            if marks.last().and_then(|mark| self.flag(mark)) == Some(true) {
                marked.push(field.property.clone());
            }
        }
        let Some(setting) = self.take(schema, PRIMARY_KEY) else { return marked };
        let listed = self.names(Some(setting.clone()));
        if let Some(other) = marked.iter().find(|name| !listed.contains(name)) {
            let message = format!("`{other}` is marked as a key, and is not in this list");
            self.report.error(&setting.at, message, "list it too, or remove its mark");
        }
        listed
    }

    /// The `x-column` of the property itself. One behind its `$ref` is ignored, since other properties may share that schema.
    pub(super) fn column_settings(&mut self, field: &Field) -> Column {
        let mut column = Column::new();
        for id in &field.schemas {
            if let Some(later) = self.take(*id, COLUMN).and_then(|setting| self.column_setting(&setting)) {
                column.merge(later);
            }
        }
        column
    }

    fn column_setting(&mut self, setting: &Setting<'a>) -> Option<Column> {
        let mut column =
            Column { at: Some(setting.at.clone()), stored: Some(*setting.value != false), ..Column::new() };
        match setting.value {
            Value::Bool(_) => {}
            Value::String(name) => column.name = Some(name.clone()),
            Value::Object(_) => {
                self.check_keys(setting, COLUMN_KEYS);
                column.name = setting.get("name").and_then(|name| self.text(&name));
                column.column_type = setting.get("type").and_then(|ty| self.column_type(&ty));
                [column.unique, column.index, column.nullable] =
                    ["unique", "index", "nullable"].map(|key| self.flag(&setting.get(key)?));
                column.references = self.reference(setting);
                column.default = setting.value.get("default").cloned();
                column.backfill = setting.value.get("backfill").cloned();
                column.renamed_from = self.names(setting.get("renamedFrom"));
            }
            _ => self.misfit(setting, "`false`, the column's name or a mapping")?,
        }
        Some(column)
    }

    fn column_type(&mut self, setting: &Setting<'a>) -> Option<ColumnType> {
        let length =
            setting.value.as_str().and_then(|name| name.strip_prefix("varchar(")?.strip_suffix(')')?.parse().ok());
        length.map(ColumnType::Varchar).or_else(|| self.choice(setting, "column type", TYPES))
    }

    fn reference(&mut self, holder: &Setting<'a>) -> Option<(String, OnDelete)> {
        let action = holder.get("onDelete");
        let Some(target) = holder.get("references") else {
            self.report.warn(
                &action?.at,
                "`onDelete` has no effect without `references`",
                "name the other table's schema",
            );
            return None;
        };
        let on_delete = action.and_then(|action| self.choice(&action, "action", ACTIONS));
        Some((component_key(&self.text(&target)?), on_delete.unwrap_or(OnDelete::Restrict)))
    }

    fn choice<T: Copy>(&mut self, setting: &Setting<'a>, kind: &str, choices: &[(&str, T)]) -> Option<T> {
        let word = self.text(setting)?;
        let found = choices.iter().find(|(name, _)| *name == word).map(|(_, choice)| *choice);
        if found.is_none() {
            let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
            let help = suggest(&word, names.iter().copied(), &format!("write one of: {}", names.join(", ")));
            self.report.error(&setting.at, format!("there is no {kind} `{word}`"), help);
        }
        found
    }

    fn check_keys(&mut self, setting: &Setting<'a>, known: &[&str]) {
        let keys = setting.value.as_object().into_iter().flat_map(|members| members.keys());
        for key in keys.filter(|key| !known.contains(&key.as_str())) {
            let help = suggest(key, known.iter().copied(), &format!("the keys are: {}", known.join(", ")));
            self.report.warn(&setting.at.child(key), format!("`{key}` is no key here, and is ignored"), help);
        }
    }

    /// Reports a value of the wrong kind. It returns `None`, to stand in for the value.
    fn misfit<T>(&mut self, setting: &Setting<'a>, wanted: &str) -> Option<T> {
        self.report.error(&setting.at, "this is not a value that the key takes", format!("write {wanted}"));
        None
    }

    fn text(&mut self, setting: &Setting<'a>) -> Option<String> {
        setting.value.as_str().map(str::to_owned).or_else(|| self.misfit(setting, "a name"))
    }

    fn flag(&mut self, setting: &Setting<'a>) -> Option<bool> {
        setting.value.as_bool().or_else(|| self.misfit(setting, "`true` or `false`"))
    }

    /// The items of a list. Anything else is a list of one.
    fn list(&self, setting: Option<Setting<'a>>) -> Vec<Setting<'a>> {
        let Some(Setting { value: Value::Array(items), at }) = &setting else { return Vec::from_iter(setting) };
        items.iter().enumerate().map(|(index, value)| Setting { value, at: at.child(&index.to_string()) }).collect()
    }

    fn names(&mut self, setting: Option<Setting<'a>>) -> Vec<String> {
        self.list(setting).iter().filter_map(|name| self.text(name)).collect()
    }

    /// Warns of each of specbake's keys that is misspelt, or is in a place where it has no effect.
    pub(super) fn warn_of_stray_keys(&mut self) {
        let places = [
            (TABLE, "put it on an object schema directly under `components.schemas` or `definitions`"),
            (PRIMARY_KEY, "put it on a schema that has `x-table`, or on one of its properties, beside any `$ref`"),
            (COLUMN, "put it on a property of a schema that has `x-table`, beside any `$ref`"),
        ];
        for (index, schema) in self.spec.schemas.iter().enumerate() {
            for (key, _) in &schema.notes.extensions {
                let Some((ours, help)) = places.iter().find(|(ours, _)| is_near(key, ours)) else { continue };
                let at = schema.location.child(key);
                if key != ours {
                    let message = format!("`{key}` is not a key of specbake, and is ignored");
                    self.report.warn(&at, message, format!("did you mean `{ours}`?"));
                } else if !self.used.contains(&(SchemaId(index), *ours)) {
                    self.report.warn(&at, format!("`{key}` has no effect here"), *help);
                }
            }
        }
    }
}

/// Whether `key` is `ours`, a misspelling of it, or a variation such as `x-table-name`.
fn is_near(key: &str, ours: &str) -> bool {
    let letters = |text: &str| text.to_lowercase().replace(['-', '_'], "");
    let (key, ours) = (letters(key), letters(ours));
    let key = key.strip_suffix("name").unwrap_or(&key);
    // The letter after `x` must match, or `x-stable` would count as a misspelling of `x-table`.
    key.get(..2) == ours.get(..2)
        && key.len().abs_diff(ours.len()) <= 2
        && strsim::osa_distance(key, &ours) <= ours.len() / 5
}

/// The key of a schema that is named either by that key or as in a `$ref`.
fn component_key(name: &str) -> String {
    name.strip_prefix("#/components/schemas/").or(name.strip_prefix("#/definitions/")).unwrap_or(name).to_owned()
}
