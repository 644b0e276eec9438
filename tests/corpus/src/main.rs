//! Holds the code that is generated for published specs against the `jsonschema` crate.
//!
//! `cargo run -p tests-corpus -- FOLDER [NAME..]`, where FOLDER has an `INDEX.tsv` whose first two
//! columns are each spec's name and file. A spec passes if its server, mock and client compile
//! without a warning, if its types agree with the oracle on valid and invalid examples, and if every
//! operation of its mock gives answers that the oracle accepts.

mod answers;
mod document;
mod examples;
mod oracle;
mod scratch;

use std::path::Path;
use std::process::ExitCode;

use serde_json::Value;

use crate::document::Inventory;
use crate::oracle::{Oracle, Side};
use crate::scratch::Scratch;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Prints the spec's figures, and gives its faults.
fn check(name: &str, path: &Path) -> Result<Vec<String>> {
    let scratch = Scratch::new(name, path)?;
    let document: Value = scratch.bundle.parse()?;
    let inventory = Inventory::of(&document);
    let oracles =
        [Oracle::new(&document, &inventory, Side::Response)?, Oracle::new(&document, &inventory, Side::Request)?];
    let trials = examples::Trials::new(&inventory, &oracles);
    let report = scratch.run(&document, &trials)?;

    let mut faults = trials.faults(&report["refusals"]);
    println!("{name}: {}", trials.figures(faults.len()));
    let tally = answers::judge(&document, &oracles, &report["operations"]);
    println!("{name}: {tally}");
    if oracles[0].dropped_patterns > 0 {
        println!("{name}: the oracle cannot read {} patterns, and ignores them", oracles[0].dropped_patterns);
    }
    if let count @ 1.. = oracles[0].told_by_tag.get() {
        println!("{name}: {count} values of the mock match several branches of a `oneOf`, and only their tag decides");
    }
    faults.extend(tally.faults);
    Ok(faults)
}

fn run() -> Result<bool> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (folder, names) = arguments.split_first().ok_or("usage: corpus FOLDER [NAME..]")?;
    let index = Path::new(folder).join("INDEX.tsv");
    let index = std::fs::read_to_string(&index).map_err(|error| format!("{}: {error}", index.display()))?;
    let rows = index.lines().skip(1).map(|line| line.split('\t'));
    let mut specs: Vec<_> = rows.filter_map(|mut cells| cells.next().zip(cells.next())).collect();
    if let Some(unknown) = names.iter().find(|name| specs.iter().all(|(known, _)| known != name)) {
        return Err(format!("INDEX.tsv has no spec `{unknown}`").into());
    }
    specs.retain(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name));

    let mut failed = 0;
    for (name, file) in &specs {
        let faults = check(name, &Path::new(folder).join(file)).unwrap_or_else(|error| vec![error.to_string()]);
        faults.iter().for_each(|fault| println!("{name}: FAULT {fault}"));
        failed += usize::from(!faults.is_empty());
    }
    println!("{} passed, {failed} failed", specs.len() - failed);
    Ok(failed == 0)
}

fn main() -> ExitCode {
    match run() {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}
