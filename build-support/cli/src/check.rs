//! `specbake check`: runs the generator up to the plan, and shows its diagnostics and counts. It writes no file.

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use specbake_build::__private::{Diagnostic, Fallback, Goal, Module, Outcome, Summary, count};

use crate::failure::Failure;
use crate::options::{self, Input, Output};
use crate::terminal;

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    input: Input,
    /// How to show the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Diagnostics on stderr, and figures on stdout
    Text,
    /// One object on stdout
    Json,
}

impl Check {
    pub fn run(self) -> Result<(), Failure> {
        let outcome = options::run(&self.output.builder(&self.input)?, Goal::Check)?;
        match self.format {
            Format::Text => {
                terminal::show_all(&outcome);
                terminal::print(&outcome.modules.iter().map(figures).collect::<String>())?;
            }
            Format::Json => terminal::print(&format!("{:#}\n", as_json(&outcome)))?,
        }
        Failure::of(&outcome)
    }
}

fn figures(Module { path, summary, .. }: &Module) -> String {
    let Summary { operations, schemas, shaped, fallbacks } = summary;
    let mut text = format!(
        "{}: {}, {}; {} of {shaped} with a shape fell back to raw JSON\n",
        path.display(),
        count(*operations, "operation"),
        count(*schemas, "named schema"),
        fallbacks.len(),
    );
    for Fallback { pointer, at } in fallbacks {
        let (line, column) = at.position.as_ref().map_or((1, 1), |position| (position.line, position.column));
        let file = at.file.as_deref().unwrap_or_default();
        let pointer = pointer.replace(char::is_control, "?");
        text += &format!("  {file}:{line}:{column}: #{pointer}: {}\n", at.message);
    }
    text
}

/// Adds the file, line and column of `diagnostic` to the object `fields`.
fn located(diagnostic: &Diagnostic, mut fields: Value) -> Value {
    fields["file"] = json!(diagnostic.file);
    fields["line"] = json!(diagnostic.position.as_ref().map(|position| position.line));
    fields["column"] = json!(diagnostic.position.as_ref().map(|position| position.column));
    fields
}

pub fn diagnostic_as_json(diagnostic: &Diagnostic) -> Value {
    let severity = diagnostic.severity.name();
    let Diagnostic { message, help, .. } = diagnostic;
    located(
        diagnostic,
        json!({"severity": severity, "message": message, "help": help, "rendered": diagnostic.to_string()}),
    )
}

fn as_json(outcome: &Outcome) -> Value {
    let fallback = |Fallback { pointer, at }: &Fallback| located(at, json!({"pointer": pointer, "reason": at.message}));
    let spec = |Module { name, path, summary, .. }: &Module| {
        json!({
            "name": name,
            "file": path.display().to_string(),
            "operations": summary.operations,
            "named_schemas": summary.schemas,
            "shaped_schemas": summary.shaped,
            "fallbacks": summary.fallbacks.iter().map(fallback).collect::<Value>(),
        })
    };
    json!({
        "diagnostics": outcome.diagnostics.iter().map(diagnostic_as_json).collect::<Value>(),
        "specs": outcome.modules.iter().map(spec).collect::<Value>(),
    })
}
