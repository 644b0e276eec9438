//! One spec through the stages, which stop at the first that has an error.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::sources::Found;
use super::{Config, Fallback, Goal, Inspection, Module, Outcome, Summary, alongside, outline};
use crate::diagnostic::{Diagnostic, Fault, Report, Site};
use crate::emit::docs::Compressed;
use crate::load::Documents;
use crate::spec::{Lowered, Spec};
use crate::{bundle, emit, plan, spec};

/// The names that the specs declare. An option that names anything else is an error.
#[derive(Default)]
pub(super) struct KnownNames {
    pub tags: BTreeSet<String>,
    pub operations: BTreeSet<String>,
    pub schemas: BTreeSet<String>,
    pub types: BTreeSet<String>,
    pub overlays: BTreeSet<PathBuf>,
    /// The spec that first declared each table, by its SQL name in lower case.
    pub tables: BTreeMap<String, String>,
}

pub(super) struct Job<'a> {
    pub config: &'a Config,
    pub goal: Goal,
    /// Whether it is the builder's only spec.
    pub is_alone: bool,
    pub known: &'a mut KnownNames,
}

impl Job<'_> {
    pub fn run(mut self, Found { name, path, mut documents }: Found, outcome: &mut Outcome) {
        let mut report = Report::default();
        #[cfg(feature = "schemars")]
        documents.add_rust_types(&self.config.rust_types, &mut report);
        for overlay in &self.config.overlays {
            if documents.apply_overlay(overlay, self.is_alone, &mut report) {
                self.known.overlays.insert(overlay.clone());
            }
        }
        documents.complete(&mut report);
        let mut module = Module { name, path, ..Module::default() };
        let spec = if report.has_errors() { None } else { self.stages(&documents, &mut module, &mut report) };
        let is_sound = !report.has_errors();
        outcome.inputs.extend(documents.inputs());
        let mut diagnostics: Vec<Diagnostic> = report.into_faults().map(|fault| documents.diagnose(fault)).collect();
        diagnostics.sort_by(|a, b| order(a).cmp(&order(b)));
        // An alias puts one text in many places of the tree.
        diagnostics.dedup_by(|a, b| (&a.file, &a.position, &a.message) == (&b.file, &b.position, &b.message));
        outcome.diagnostics.extend(diagnostics);
        if is_sound {
            let spec = spec.filter(|_| self.goal == Goal::Inspect);
            module.inspection = spec.map(|spec| Inspection { spec, documents, options: self.config.options.clone() });
            outcome.modules.push(module);
        }
    }

    /// Fills in `module`, and gives the model that it was made from.
    fn stages(&mut self, documents: &Documents, module: &mut Module, report: &mut Report) -> Option<Spec> {
        let options = &self.config.options;
        let Lowered { spec, version, offered } = spec::lower(documents, options, report)?;
        if report.has_errors() {
            return None;
        }
        self.known.tags.extend(offered.tags);
        self.known.operations.extend(offered.operations);
        self.known.schemas.extend(spec.components.iter().map(|(key, _)| key.clone()));
        module.title = spec.title.clone();

        let goal = self.goal;
        let join = || {
            // A bundle is a spec to build from, so it keeps the private tables.
            let private = if goal == Goal::Document {
                Vec::new()
            } else {
                plan::database::private_schemas(&spec, &options.table_settings)
            };
            let (mut root, report) = bundle::join(documents, &spec, version, &options.filter, &private);
            if goal == Goal::Code {
                bundle::prepare_for_serving(&mut root, &spec, version);
            }
            let json = if report.has_errors() { None } else { serde_json::to_string_pretty(&root).ok() };
            let document = json.map(|json| (json + "\n", bundle::yaml::write(&root)));
            // The planner uses one core, so this one has time to spare.
            let embedded = document.as_ref().filter(|_| goal == Goal::Code);
            (embedded.map(|(json, yaml)| Compressed::new(json, yaml)), document, report)
        };
        let wants_document = match goal {
            Goal::Document | Goal::Check => true,
            Goal::Code => options.docs && options.server,
            Goal::Inspect => false,
        };
        let (compressed, document, faults) = alongside(
            || wants_document.then(join),
            || {
                if goal != Goal::Document {
                    self.generate(documents, &spec, module, report);
                }
            },
        )
        .unwrap_or_default();
        (module.document, module.compressed) = (document, compressed);
        faults.into_faults().for_each(|fault| report.add(fault));
        Some(spec)
    }

    fn generate(&mut self, documents: &Documents, spec: &Spec, module: &mut Module, report: &mut Report) {
        let plan = plan::plan(spec, &self.config.options, report);
        if !self.config.options.derives.is_empty() {
            self.known.types.extend(plan.models.types.iter().map(|ty| ty.name.clone()));
        }
        if let Some(database) = &plan.database {
            database.note_shared_tables(&module.name, &mut self.known.tables, report);
        }
        if self.goal == Goal::Check {
            module.summary = summary(documents, spec, &plan);
            module.outline = outline::of(&plan.api.own);
        }
        if self.goal != Goal::Code || report.has_errors() {
            return;
        }
        match emit::rust(&plan) {
            Ok(files) => module.files = files.into_iter().map(|file| (file.path, file.bytes)).collect(),
            Err(error) => report.add(Fault::error(
                Site::File(spec.location.file),
                format!("the code generated for this spec is not valid Rust: {error}"),
                "this is a fault in specbake; please report it, with the spec",
            )),
        }
    }
}

fn order(diagnostic: &Diagnostic) -> impl Ord {
    let position = diagnostic.position.as_ref().map(|position| (position.line, position.column));
    (&diagnostic.file, position, diagnostic.severity, &diagnostic.message, &diagnostic.help)
}

fn summary(documents: &Documents, spec: &Spec, plan: &plan::Plan) -> Summary {
    let fallback = |fallback: &plan::models::Fallback| Fallback {
        pointer: fallback.location.pointer.to_string(),
        at: documents.diagnose(Fault::error(Site::Node(fallback.location.clone()), fallback.reason, "")),
    };
    let mut fallbacks: Vec<Fallback> = plan.models.fallbacks.iter().map(fallback).collect();
    fallbacks.sort_by(|a, b| order(&a.at).cmp(&order(&b.at)));
    let operations = spec.operations.len() + spec.webhooks.len();
    Summary { operations, schemas: spec.components.len(), shaped: plan.models.shaped, fallbacks }
}
