//! Builds of what `specbake new` makes from a published spec.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::scratch::{self, Crate, output, seconds};
use crate::timing::{RUNS, median, medians, report};

/// The body of each handler that `specbake new` writes.
const STUB: &str = "Err(specbake::Error::not_implemented())";

/// `cargo check` after a change to one handler, for a large spec against a small one.
pub fn handler_edit(specs: &Path) -> Result<()> {
    let editor = |file: &str| -> Result<_> {
        let service = scaffold(specs, file)?;
        output(&mut service.cargo("check"))?;
        let handlers = first_file(&service.0.join("src/handlers"))?;
        let (original, mut edits) = (fs::read_to_string(&handlers)?, 0);
        Ok(move || {
            edits += 1;
            fs::write(&handlers, original.replacen(STUB, &format!("println!(\"{edits}\");\n{STUB}"), 1))?;
            seconds(&mut service.cargo("check"))
        })
    };
    let times = medians(2 * RUNS + 1, editor("asana.yaml")?, editor("museum.yaml")?)?;
    report("handler edit: Asana against museum", times, 1.0, "s");
    Ok(())
}

/// `cargo build` of a service with every route of Asana's spec, once its dependencies are built, and its size.
pub fn served(specs: &Path) -> Result<()> {
    let service = scaffold(specs, "asana.yaml")?;
    output(&mut service.cargo("build"))?;
    let mut times = Vec::new();
    for _ in 0..RUNS {
        output(service.cargo("clean").arg("--workspace"))?;
        times.push(seconds(&mut service.cargo("build"))?);
    }
    println!("{:<41} {:>10.2} s", "served: debug build of Asana", median(times));
    output(service.cargo("build").arg("--release"))?;
    let program = service.0.join(format!("target/release/new-asana{}", std::env::consts::EXE_SUFFIX));
    println!("{:<41} {:>10} KB", "served: release binary of Asana", program.metadata()?.len() / 1000);
    Ok(())
}

/// A new service for the spec `file`. Only its `target` folder is kept from an earlier run.
fn scaffold(specs: &Path, file: &str) -> Result<Crate> {
    let root = scratch::folder(&format!("new-{}", file.trim_end_matches(".yaml")))?;
    for entry in fs::read_dir(&root)? {
        let path = entry?.path();
        match path.is_dir() {
            true if path.ends_with("target") => {}
            true => fs::remove_dir_all(path)?,
            false => fs::remove_file(path)?,
        }
    }
    output(Command::new(scratch::command()?).arg("new").arg(&root).arg("--spec").arg(specs.join(file)))?;
    Ok(Crate(root))
}

/// The first file below `path` that has a handler.
fn first_file(path: &Path) -> Result<PathBuf> {
    if !path.is_dir() {
        return if fs::read_to_string(path)?.contains(STUB) { Ok(path.to_owned()) } else { Err("no handler".into()) };
    }
    let mut entries: Vec<PathBuf> = fs::read_dir(path)?.flatten().map(|entry| entry.path()).collect();
    entries.sort();
    entries.iter().find_map(|entry| first_file(entry).ok()).ok_or_else(|| "no handler".into())
}
