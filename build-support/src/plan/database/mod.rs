//! Database tables, for SeaORM.
//!
//! `keys` reads the spec into `settings`, over which those of build.rs are laid. `entity` then plans
//! each table alone, and `relations` and `sources` add what involves other schemas.

mod column;
mod entity;
mod keys;
mod relations;
pub(crate) mod settings;
mod sources;
mod storage;
mod types;

use std::collections::HashMap;

pub(crate) use types::*;

use super::models::{Models, TypeId};
use super::names::{Case, NameRequest, Scope};
use crate::diagnostic::Report;
use crate::options::Options;
use crate::spec::{SchemaId, Spec};

struct Planner<'a> {
    spec: &'a Spec,
    models: &'a Models,
    report: &'a mut Report,
    /// The keys of ours that stand where they have a meaning.
    used: std::collections::HashSet<(SchemaId, &'static str)>,
    enums: Vec<(TypeId, settings::ColumnType)>,
}

pub(super) fn plan(spec: &Spec, options: &Options, models: &Models, report: &mut Report) -> Option<Database> {
    if options.tables {
        return Some(Planner::new(spec, models, report).database(&options.table_settings));
    }
    // `specbake check` should still tell of faults, though they can stop no build.
    if spec.components.iter().any(|(_, id)| keys::is_table(&spec[*id])) {
        let mut faults = Report::default();
        Planner::new(spec, models, &mut faults).database(&[]);
        faults.into_faults().for_each(|fault| report.add(fault.into_warning()));
    }
    None
}

impl<'a> Planner<'a> {
    fn new(spec: &'a Spec, models: &'a Models, report: &'a mut Report) -> Self {
        Self { spec, models, report, used: std::collections::HashSet::new(), enums: Vec::new() }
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
        self.relate(&mut entities, &drafts);
        for (entity, draft) in entities.iter_mut().zip(&drafts) {
            entity.sources = self.sources(entity, draft);
        }
        self.warn_of_stray_keys();
        Database { entities, enums: self.enums }
    }

    fn name_modules(&mut self, entities: &mut [Entity], drafts: &[entity::Draft]) {
        let requests: Vec<NameRequest<'_>> =
            drafts.iter().map(|draft| NameRequest { text: &draft.type_name, fixed: None }).collect();
        let modules = Scope::new(Case::Snake, &[]).assign(&requests);
        let mut owners = HashMap::new();
        for ((entity, module), draft) in entities.iter_mut().zip(modules).zip(drafts) {
            entity.module = module;
            if let Some(other) = owners.insert(entity.name.to_ascii_lowercase(), entity.schema.clone()) {
                let message = format!("the table of `{other}` is also called `{}`", entity.name);
                self.report.error(&draft.at, message, "give one of them another name, with `x-table: <name>`");
            }
        }
    }
}
