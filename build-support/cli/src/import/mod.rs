//! `specbake import`: schemas for the JSON that serde writes for plain Rust types.
//!
//! It reads the source with syn and compiles nothing, so it knows only what one file says. `index` lists the file's
//! items and resolves paths. `structs` and `enums` give each item its schema, `types` that of each field's type, and
//! `attributes` and `defaults` read serde's attributes. What cannot be mapped accepts any value, with a warning.

mod attributes;
mod defaults;
mod enums;
mod index;
mod schema;
mod structs;
mod types;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::Args;
use proc_macro2::Span;
use specbake_build::__private::{Diagnostic, Outcome, Position, Severity, yaml_of_json};

use crate::failure::Failure;
use crate::terminal;
use index::{Index, Item};
use schema::Schema;

/// syn reads nested types by recursion. Unused stack costs no memory.
const STACK: usize = 256 << 20;

/// A type that is written out deeper than this would not fit in a spec.
const MAX_DEPTH: usize = 32;
/// How many types and values are looked at for one item.
const MAX_STEPS: usize = 50_000;

#[derive(Args)]
pub struct Import {
    /// A file of Rust structs and enums
    #[arg(value_name = "FILE.rs")]
    path: PathBuf,
    /// Make every warning an error
    #[arg(long)]
    deny_warnings: bool,
}

struct Fault {
    span: Span,
    message: String,
    help: &'static str,
}

struct Importer<'a> {
    index: &'a Index<'a>,
    /// The item that is being read.
    own: Option<&'a Item<'a>>,
    schemas: Schema,
    keys: HashSet<String>,
    /// How many types are being written out inside each other.
    depth: usize,
    /// How many more types may be written out for this item. Without a bound, a chain of enums that each flatten the
    /// next one twice would take exponential time.
    steps: usize,
    /// The items whose fields are being flattened.
    flattening: Vec<&'a str>,
    warnings: Vec<Fault>,
}

impl Importer<'_> {
    fn module(&self) -> &[String] {
        self.own.map_or(&[], |item| &item.module)
    }

    fn warn(&mut self, span: Span, message: impl Into<String>, help: &'static str) {
        self.warnings.push(Fault { span, message: message.into(), help });
    }

    /// Runs `read` one level further in, unless that is past a limit.
    fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.steps = self.steps.checked_sub(1).filter(|_| self.depth < MAX_DEPTH)?;
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Warns that something cannot be mapped, and gives the schema that accepts any value.
    fn any(&mut self, span: Span, cause: impl std::fmt::Display, help: &'static str) -> Schema {
        self.warn(span, format!("{cause}, so any value is accepted here"), help);
        Schema::new()
    }
}

impl Import {
    pub fn run(self) -> Result<(), Failure> {
        let unreadable =
            |error| Failure::call(format!("cannot read {}: {error}", self.path.display()), "name a Rust file");
        let bytes = std::fs::read(&self.path).map_err(unreadable)?;
        let work = std::thread::scope(|scope| {
            let thread =
                std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || import(&self.path, &bytes));
            thread.map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        let (yaml, mut diagnostics) = work.map_err(unreadable)?;
        if self.deny_warnings {
            diagnostics.iter_mut().for_each(|diagnostic| diagnostic.severity = Severity::Error);
        }
        let outcome = Outcome { diagnostics, ..Outcome::default() };
        terminal::show_all(&outcome);
        Failure::of(&outcome)?;
        terminal::print(&yaml)
    }
}

/// The schemas as YAML, and the diagnostics. The YAML must not be used if one of them is an error.
fn import(path: &Path, bytes: &[u8]) -> (String, Vec<Diagnostic>) {
    let file = Some(path.display().to_string());
    let of_file = |message: &str, help| Diagnostic { file: file.clone(), ..Diagnostic::error(message, help) };
    let Ok(text) = str::from_utf8(bytes) else {
        return (String::new(), vec![of_file("this file is not UTF-8", "save it as UTF-8, as rustc needs it")]);
    };
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    // syn counts from the end of a `#!` line.
    let skipped = if text.starts_with("#!/") { text.find('\n').unwrap_or(0) } else { 0 };
    let breaks: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let located = |severity, Fault { span, message, help }| {
        let range = span.byte_range();
        // An error at the end of the file has no position from syn.
        let start = if range == (0..0) { text.len() } else { skipped + range.start };
        Diagnostic {
            severity,
            position: Some(Position::in_text(&text, &breaks, start, range.len())),
            ..of_file(&message, help)
        }
    };

    let parsed = match syn::parse_file(&text) {
        Ok(parsed) => parsed,
        Err(error) => {
            let message = format!("this is not valid Rust: {error}");
            let fault = Fault { span: error.span(), message, help: "mend it so that `cargo check` reads it" };
            return (String::new(), vec![located(Severity::Error, fault)]);
        }
    };
    let (schemas, mut warnings) = schemas(&parsed);
    // A type is read again wherever it is flattened, which repeats its warnings.
    warnings.sort_by_cached_key(|fault| (fault.span.byte_range().start, fault.message.clone()));
    warnings.dedup_by(|a, b| a.span.byte_range() == b.span.byte_range() && a.message == b.message);
    let mut diagnostics: Vec<_> = warnings.into_iter().map(|fault| located(Severity::Warning, fault)).collect();
    if schemas.is_empty() {
        diagnostics.push(of_file("this file has no type to import", "name a file that declares structs or enums"));
    }
    let yaml = yaml_of_json(&Schema::new().with("components", Schema::new().with("schemas", schemas)).to_string());
    if yaml.is_none() {
        diagnostics.push(of_file("these types are nested too deep for a spec", "name the inner ones with `type`"));
    }
    (yaml.unwrap_or_default(), diagnostics)
}

fn schemas(file: &syn::File) -> (Schema, Vec<Fault>) {
    let mut warnings = Vec::new();
    let index = Index::of(file, &mut warnings);
    let keys = index.items.iter().map(|item| item.key.clone()).collect();
    let (schemas, flattening) = Default::default();
    let mut importer = Importer { index: &index, own: None, schemas, keys, depth: 0, steps: 0, flattening, warnings };
    for item in &index.items {
        importer.steps = MAX_STEPS;
        // The item comes before the schemas of its variants.
        let position = importer.schemas.len();
        if let Some(schema) = importer.within(item, |importer| importer.item(item)) {
            importer.schemas.insert(position, &item.key, schema);
        }
    }
    (importer.schemas, importer.warnings)
}
