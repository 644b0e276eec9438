//! Plans the database tables: one SeaORM entity for each schema that is marked as a table.
//!
//! 1. `keys` reads `x-table`, `x-column` and `x-primary-key` into the settings of [`crate::tables`]. The settings that
//!    `build.rs` gives are merged in after them, and win.
//! 2. `entity` plans each table alone. `column` makes its columns, `storage` chooses their types, and `constants` checks
//!    their defaults and enum values.
//! 3. `relations` resolves the foreign keys and `renames` checks the former names, once all tables are known.
//! 4. `sources` lists the models that convert to each table's `ActiveModel`.

mod column;
mod constants;
mod entity;
mod keys;
mod relations;
mod renames;
mod sources;
mod storage;
mod types;

use std::collections::{BTreeMap, HashMap, HashSet};

pub(crate) use keys::private_schemas;
pub(crate) use types::*;

use super::models::{Models, TypeId};
use super::names::{Case, NameRequest, Scope};
use crate::diagnostic::Report;
use crate::options::Options;
use crate::spec::{SchemaId, Spec};
use crate::tables as settings;

struct Planner<'a> {
    spec: &'a Spec,
    models: &'a Models,
    report: &'a mut Report,
    /// The `x-` keys that were read. Any other is in the wrong place, and gets a warning.
    used: HashSet<(SchemaId, &'static str)>,
    enums: Vec<FilterEnum>,
}

pub(super) fn plan(spec: &Spec, options: &Options, models: &Models, report: &mut Report) -> Option<Database> {
    if options.tables {
        return Some(Planner::new(spec, models, report).database(&options.table_settings));
    }
    // With tables off, `specbake check` should still report faults in them, but only as warnings.
    if spec.components.iter().any(|(_, id)| keys::is_table(&spec[*id])) {
        let mut faults = Report::default();
        Planner::new(spec, models, &mut faults).database(&[]);
        faults.into_faults().for_each(|fault| report.add(fault.into_warning()));
    }
    None
}

/// The models of the private tables.
pub(super) fn private_models(spec: &Spec, options: &Options, models: &Models) -> Vec<TypeId> {
    let private = private_schemas(spec, &options.table_settings);
    let components =
        spec.components.iter().zip(&models.components).filter(|((key, _), _)| private.contains(&key.as_str()));
    components.filter_map(|(_, (_, id))| Some(entity::struct_of(models, *id)?.0)).collect()
}

impl Database {
    /// Adds these tables to `owners`, which maps SQL names to specs, and notes each that an earlier spec has too.
    ///
    /// It is only a note, because the specs may use separate databases.
    pub fn note_shared_tables(&self, spec: &str, owners: &mut BTreeMap<String, String>, report: &mut Report) {
        for Entity { name, at, .. } in &self.entities {
            let owner = owners.entry(name.to_ascii_lowercase()).or_insert_with(|| spec.to_owned());
            if owner != spec {
                let message =
                    format!("the spec `{owner}` also has a table `{name}`: in one database they would share its rows");
                report.note(at, message, "give one of them another name, with `x-table: <name>`");
            }
        }
    }
}

impl<'a> Planner<'a> {
    fn new(spec: &'a Spec, models: &'a Models, report: &'a mut Report) -> Self {
        Self { spec, models, report, used: HashSet::new(), enums: Vec::new() }
    }

    fn database(mut self, from_builder: &[settings::Table]) -> Database {
        let (mut entities, mut drafts) = (Vec::new(), Vec::new());
        for ((key, schema), (_, model)) in self.spec.components.iter().zip(&self.models.components) {
            let mut settings = self.table_settings(key, *schema);
            for later in from_builder.iter().filter(|table| table.schema == *key) {
                settings.get_or_insert_with(|| settings::Table::new(key)).merge(later.clone());
            }
            if let Some((entity, draft)) = settings.and_then(|settings| self.entity(*schema, *model, settings)) {
                entities.push(entity);
                drafts.push(draft);
            }
        }
        self.name_modules(&mut entities, &drafts);
        self.check_renames(&entities);
        self.relate(&mut entities, &drafts);
        for (entity, draft) in entities.iter_mut().zip(&drafts) {
            entity.sources = self.sources(entity, draft);
        }
        self.warn_of_stray_keys();
        Database { title: self.spec.title.clone(), version: self.spec.version.clone(), entities, enums: self.enums }
    }

    /// Names the module of each table, and reports two tables with one SQL name.
    fn name_modules(&mut self, entities: &mut [Entity], drafts: &[entity::Draft]) {
        let requests: Vec<NameRequest<'_>> =
            drafts.iter().map(|draft| NameRequest { text: &draft.type_name, fixed: None }).collect();
        let modules = Scope::new(Case::Snake, &[]).assign(&requests);
        let mut owners = HashMap::new();
        for (entity, module) in entities.iter_mut().zip(modules) {
            entity.module = module;
            if let Some(other) = owners.insert(entity.name.to_ascii_lowercase(), entity.schema.clone()) {
                let message = format!("the table of `{other}` is also called `{}`", entity.name);
                self.report.error(&entity.at, message, "give one of them another name, with `x-table: <name>`");
            }
        }
    }
}
