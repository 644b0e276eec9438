//! `specbake diff`: what a change to a spec breaks for its clients.
//!
//! | Module | Job |
//! |---|---|
//! | `source`, `git` | Read each side into the model that is the same for every OpenAPI version. |
//! | `formula` | Turns the compiled schemas of both sides into logical formulas. |
//! | `api` | Pairs operations, parameters, media types and responses, and compares all but their schemas. |
//! | `schema` | Finds the edits between two schemas, and asks the solver what each breaks. |
//! | `solve` | Finds a value that one schema accepts and another refuses, or proves that there is none. |
//! | `change`, `report` | Hold each change once, and print them. |

mod api;
mod change;
mod formula;
mod git;
mod report;
mod schema;
mod solve;
mod source;
mod versions;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use specbake_build::__private::inspect::Inspection;

use crate::failure::Failure;
use crate::options::{Output, Selection};
use crate::terminal;
use change::{Change, Changes};
use source::Reading;
use versions::{Both, Version};

/// Converting a schema follows references by recursion, and a spec can chain thousands. Unused stack costs no memory.
const STACK: usize = 512 << 20;

#[derive(Args)]
pub struct Diff {
    /// The spec that clients were written against: a file, or REV:path in git
    old: PathBuf,
    /// The spec that replaces it: a file, or REV:path in git
    new: PathBuf,
    /// Do not assume that nobody sends undeclared properties
    #[arg(long)]
    strict: bool,
    /// Let the change with this id pass (repeatable)
    #[arg(long, value_name = "ID")]
    accept: Vec<String>,
    /// Let the changes pass whose ids start the lines of this file
    #[arg(long, value_name = "FILE")]
    accept_file: Option<PathBuf>,
    /// How to show the changes
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// As rustc shows errors
    Text,
    /// For a pull request
    Markdown,
    /// One object
    Json,
}

impl Diff {
    pub fn run(self) -> Result<(), Failure> {
        let accepted = self.accepted_ids()?;
        // The name is of no use here, so no file's name should be refused.
        let builder = |path: &Path| Ok(self.output.configure(self.selection.builder(path, Some("spec"))?));
        // The old spec can no longer be mended.
        let old = Reading::of(&self.old, |path| Ok(builder(path)?.deny_warnings(false)))?;
        let sources = source::accept(Both { old, new: Reading::of(&self.new, builder)? })?;

        let changes = on_deep_stack(|| compare(sources.as_ref().map(|source| &source.inspection), self.strict));
        let mut entries = report::entries(changes, sources.as_ref());
        for id in &accepted {
            let mut named = entries.iter_mut().filter(|entry| entry.id == *id).peekable();
            if named.peek().is_none() {
                terminal::note(&format!(
                    "note: no change has the id `{}`, so it need not be accepted",
                    id.escape_debug()
                ));
            }
            named.for_each(|entry| entry.is_accepted = true);
        }
        terminal::print(&match self.format {
            Format::Text => report::text(&entries, std::io::stdout().is_terminal() && terminal::allows_colour()),
            Format::Markdown => report::markdown(&entries),
            Format::Json => report::json(&entries),
        })?;
        if entries.iter().any(report::Entry::fails) { Err(Failure::Spec) } else { Ok(()) }
    }

    /// In the file, an id is the first word of a line, and `#` starts a comment.
    fn accepted_ids(&self) -> Result<Vec<String>, Failure> {
        let read = |path: &PathBuf| {
            std::fs::read_to_string(path)
                .map_err(|error| Failure::call(format!("cannot read {}: {error}", path.display()), "check the path"))
        };
        let text = self.accept_file.as_ref().map(read).transpose()?.unwrap_or_default();
        let lines = text.trim_start_matches('\u{feff}').lines();
        let listed = lines.filter_map(|line| line.split('#').next()?.split_whitespace().next());
        Ok(self.accept.iter().cloned().chain(listed.map(str::to_owned)).collect())
    }
}

/// The state of one comparison. `api` and `schema` have its methods.
struct Comparison<'a> {
    versions: &'a Both<Version<'a>>,
    solver: solve::Solver,
    pairs: schema::Pairs,
    changes: Changes,
}

fn compare(inspections: Both<&Inspection>, is_strict: bool) -> Vec<Change> {
    let (versions, formulas) = versions::prepare(inspections);
    let solver = solve::Solver::new(formulas, is_strict);
    let mut comparison =
        Comparison { versions: &versions, solver, pairs: Default::default(), changes: Changes::default() };
    comparison.operations();
    comparison.changes.list
}

/// Runs `job` on a thread with a deep stack, or on this one if the system will not give that.
fn on_deep_stack<T: Send>(job: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, &job) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => job(),
    })
}
