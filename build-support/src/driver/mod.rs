//! Runs the stages for each spec of a builder, and writes what comes out.

mod cargo;
mod config;
mod inspection;
mod out_dir;
mod outline;
mod pipeline;
mod sources;
mod sync;

use std::collections::BTreeSet;
use std::path::PathBuf;

pub use cargo::cargo_lines;
pub(crate) use config::{Config, Source};
pub use inspection::{Inspection, Sampler};
pub use out_dir::{docs_files, write_out_dir};
pub use outline::{Handler, Outline, module_names};
pub use sync::{Change, apply, changes};

use crate::diagnostic::{Diagnostic, Severity, suggest};
use crate::emit::docs::Compressed;
use crate::options::Options;

/// The planner follows references by recursion, and a spec can chain thousands. Unused stack costs no memory.
const STACK: usize = 256 << 20;

/// `json` as YAML in the same order, unless it is nested deeper than a spec may be.
pub fn yaml_of_json(json: &str) -> Option<String> {
    crate::load::parse_json(json).map(|root| crate::bundle::yaml::write(&root))
}

/// How far to take each spec.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// One self-contained document, with the servers that the author wrote.
    Document,
    /// That, with its figures, its outline and every fault that generation would find.
    Check,
    /// The Rust files, and the document as the docs serve it.
    Code,
    /// An [`Inspection`], and every fault that planning finds.
    Inspect,
}

/// All that a run found and made.
#[derive(Debug, Default)]
pub struct Outcome {
    /// The specs that had no error.
    pub modules: Vec<Module>,
    /// For each spec, in the order of its text.
    pub diagnostics: Vec<Diagnostic>,
    /// The files and folders that it depends on.
    pub inputs: BTreeSet<PathBuf>,
}

/// What one spec became.
#[derive(Debug, Default)]
pub struct Module {
    /// What `include_spec!` calls it.
    pub name: String,
    /// The spec's file.
    pub path: PathBuf,
    /// `info.title`.
    pub title: String,
    /// The Rust files, by relative path.
    pub files: Vec<(String, Vec<u8>)>,
    /// The self-contained document as JSON and as YAML, if it was asked for.
    pub document: Option<(String, String)>,
    /// The document as the docs embed it, for [`Goal::Code`].
    compressed: Option<Compressed>,
    /// Its figures.
    pub summary: Summary,
    /// Its traits.
    pub outline: Outline,
    /// Its model, for [`Goal::Inspect`].
    pub inspection: Option<Inspection>,
}

/// The figures of a spec.
#[derive(Debug, Default)]
pub struct Summary {
    /// With webhooks and callbacks.
    pub operations: usize,
    /// The component schemas.
    pub schemas: usize,
    /// The schemas, named or inline, that declare a shape.
    pub shaped: usize,
    /// Those of them that became raw JSON.
    pub fallbacks: Vec<Fallback>,
}

/// A schema that became raw JSON.
#[derive(Debug)]
pub struct Fallback {
    /// Its JSON pointer.
    pub pointer: String,
    /// Where it is, with the reason as the message.
    pub at: Diagnostic,
}

impl Outcome {
    /// Whether any spec, or the call itself, has an error.
    pub fn failed(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// Takes each spec of `config` as far as `goal`. It writes and prints nothing.
pub(crate) fn run(config: &Config, goal: Goal) -> Outcome {
    alongside(|| run_here(config, goal), || ())
}

/// Runs `job` on a thread with a deep stack, and `meanwhile` on this one.
fn alongside<T: Send>(job: impl Fn() -> T + Sync, meanwhile: impl FnOnce()) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, &job);
        meanwhile();
        match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => job(),
        }
    })
}

fn run_here(config: &Config, goal: Goal) -> Outcome {
    let mut outcome = Outcome { diagnostics: check_paths(&config.options), ..Outcome::default() };
    if outcome.failed() {
        return outcome;
    }
    let specs = sources::find(&config.sources, &mut outcome);
    let is_alone = specs.len() == 1;
    let mut known = pipeline::KnownNames::default();
    for spec in specs {
        pipeline::Job { config, goal, is_alone, known: &mut known }.run(spec, &mut outcome);
    }
    if !outcome.failed() {
        let filter = &config.options.filter;
        outcome.diagnostics.extend(unmatched("no operation has the tag", &filter.tags, &known.tags));
        outcome.diagnostics.extend(unmatched("no operation is called", &filter.operations, &known.operations));
        let derived: Vec<String> = config.options.derives.iter().filter_map(|derive| derive.only.clone()).collect();
        outcome.diagnostics.extend(unmatched("no model is called", &derived, &known.types));
        let tables: Vec<String> = config.options.table_settings.iter().map(|table| table.schema.clone()).collect();
        outcome.diagnostics.extend(unmatched("no schema is called", &tables, &known.schemas));
        for path in config.overlays.iter().filter(|path| !known.overlays.contains(*path)) {
            let error =
                Diagnostic::error("this overlay extends none of the specs", "make `extends` name a spec's file");
            outcome.diagnostics.push(Diagnostic { file: Some(path.display().to_string()), ..error });
        }
    }
    if config.deny_warnings {
        for warning in outcome.diagnostics.iter_mut().filter(|it| it.severity == Severity::Warning) {
            warning.severity = Severity::Error;
        }
    }
    outcome
}

/// Later stages rely on the Rust paths in the options.
fn check_paths(options: &Options) -> Vec<Diagnostic> {
    let formats = options.formats.iter().map(|format| (&format.function, "crate::formats::is_phone"));
    let derives = options.derives.iter().map(|derive| (&derive.path, "fake::Dummy"));
    let types = options.format_types.values().map(|path| (path, "jiff::Timestamp"));
    let faulty = formats.chain(types).chain(derives).filter(|(path, _)| syn::parse_str::<syn::Path>(path).is_err());
    faulty
        .map(|(path, like)| {
            Diagnostic::error(format!("`{path}` is not a Rust path"), format!("write it like `{like}`"))
        })
        .collect()
}

fn unmatched(lack: &str, wanted: &[String], known: &BTreeSet<String>) -> Vec<Diagnostic> {
    let error = |name: &String| {
        let help = suggest(name, known.iter().map(String::as_str), "write the name exactly");
        Diagnostic::error(format!("{lack} `{name}`"), help)
    };
    wanted.iter().filter(|name| !known.contains(*name)).map(error).collect()
}
