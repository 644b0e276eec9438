//! `specbake new`: a crate that serves a spec, with a stub for every handler.
//!
//! It checks the spec, makes every file in memory, and writes them only if none is in the way.

mod code;
mod library;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use clap::Args;
use specbake_build::__private::{Change, Goal, Module, Outcome, apply};

use crate::failure::Failure;
use crate::options::{self, Selection};
use crate::terminal;
use code::Project;
use library::Library;

/// What cargo refuses as the name of this package or its program.
const TAKEN: [&str; 12] = [
    "",
    "axum",
    "build",
    "deps",
    "examples",
    "hyper",
    "hyper-util",
    "incremental",
    "specbake",
    "specbake-build",
    "test",
    "tokio",
];

#[derive(Args)]
pub struct New {
    /// The crate's folder, which names it
    dir: PathBuf,
    /// A spec, or a folder of specs, to copy into the crate
    #[arg(long, value_name = "PATH")]
    spec: PathBuf,
    /// Name the spec and its module, in place of its file's name
    #[arg(long)]
    name: Option<String>,
    /// Where the crate gets specbake: a checkout, a git URL or `registry` [default: where this command came from]
    #[arg(long, value_name = "SOURCE")]
    library: Option<String>,
    #[command(flatten)]
    selection: Selection,
}

/// The files of a crate, by relative path.
type Files = BTreeMap<PathBuf, Vec<u8>>;

impl New {
    pub fn run(self) -> Result<(), Failure> {
        let library = Library::find(self.library.as_deref())?;
        // The parts of a linked spec lie beside the real file.
        let spec =
            self.spec.canonicalize().ok().filter(|_| self.spec.is_symlink()).unwrap_or_else(|| self.spec.clone());
        let builder = self.selection.builder(&spec, self.name.as_deref())?.vendor_extensions(true);
        let outcome = options::run(&builder, Goal::Check)?;
        terminal::show_all(&outcome);
        Failure::of(&outcome)?;

        let unwritable = |error| Failure::unwritable(&self.dir, &error);
        let files = self.files(&outcome, library).map_err(unwritable)?;
        let mut changes = Vec::new();
        for (name, bytes) in &files {
            let path = self.dir.join(name);
            // The user's own .gitignore stays. So does an identical file, such as the spec itself under `new .`.
            let may_stay = || {
                name == Path::new(".gitignore")
                    || !name.ends_with("Cargo.toml") && fs::read(&path).is_ok_and(|it| it == *bytes)
            };
            if path.symlink_metadata().is_err() {
                changes.push(Change::Write(path, bytes));
            } else if !may_stay() {
                let message = format!("{} already exists, so nothing was written", path.display());
                return Err(Failure::call(message, "choose a new folder"));
            }
        }
        apply(&changes).map_err(unwritable)?;
        terminal::note(&format!("Made {}. Start it there with `cargo run`.", self.dir.display()));
        Ok(())
    }

    fn files(&self, outcome: &Outcome, library: Library) -> std::io::Result<Files> {
        let mut files = Files::from([(".gitignore".into(), b"/target\n".into())]);
        let mut calls = self.copy_specs(outcome, &mut files)?;
        calls.extend(self.selection.only_tag.iter().map(|tag| format!("only_tag({tag:?})")));
        calls.extend(self.selection.only_operation.iter().map(|name| format!("only_operation({name:?})")));
        calls.extend(["builders(true)", "vendor_extensions(true)"].map(str::to_owned));

        let dir = resolved(&self.dir)?;
        let is_workspace =
            |folder: &Path| fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(|it| it.contains("[workspace"));
        let is_in_workspace = dir.ancestors().any(is_workspace);
        let project =
            Project { package: package_name(&dir), library, is_in_workspace, calls, modules: &outcome.modules };
        let sources = project.files().map_err(askama::Error::into_io_error)?;
        files.extend(sources.into_iter().map(|(path, text)| (path.into(), text.into())));
        Ok(files)
    }

    /// Copies what was read into `specs`, as it is laid out, and returns the `Builder` calls that read it there.
    fn copy_specs(&self, outcome: &Outcome, files: &mut Files) -> std::io::Result<Vec<String>> {
        let inputs: Vec<PathBuf> =
            outcome.inputs.iter().filter(|it| it.is_file()).map(|it| resolved(it)).collect::<Result<_, _>>()?;
        // `specs` stands for the deepest folder that holds every input, so relative references keep working.
        let first = inputs.first().map_or(Path::new(""), PathBuf::as_path);
        let root = first.ancestors().skip(1).find(|root| inputs.iter().all(|path| path.starts_with(root)));
        let place = |path: &Path| {
            let path = resolved(path)?;
            let relative =
                root.and_then(|root| path.strip_prefix(root).ok()).ok_or(std::io::ErrorKind::CrossesDevices)?;
            std::io::Result::Ok(format!("specs/{}", relative.to_string_lossy().replace('\\', "/")))
        };
        for input in &inputs {
            files.insert(place(input)?.into(), fs::read(input)?);
        }
        let specs: Vec<String> = outcome.modules.iter().map(|module| place(&module.path)).collect::<Result<_, _>>()?;
        let has_file_name = |module: &Module| module.path.file_stem().is_some_and(|stem| *stem == *module.name);
        // Naming the folder lets later specs join in, but is right only if it holds these and nothing else.
        let at_top = files.keys().filter(|path| path.parent() == Some(Path::new("specs")));
        let is_folder_enough = at_top.eq(specs.iter().map(Path::new))
            && specs.iter().all(|it| has_usual_extension(it))
            && outcome.modules.iter().all(has_file_name);
        // A build script runs in its own crate's folder.
        let argument = |path: &str| {
            format!("{:?}", if code::is_large(&outcome.modules) { format!("../{path}") } else { path.to_owned() })
        };
        let call = |(module, path): (&Module, &String)| match has_file_name(module) {
            true => format!("spec({})", argument(path)),
            false => format!("spec_named({:?}, {})", module.name, argument(path)),
        };
        let mut calls = match is_folder_enough {
            true => vec![format!("spec({})", argument("specs"))],
            false => outcome.modules.iter().zip(&specs).map(call).collect(),
        };
        for overlay in &self.selection.overlay {
            calls.push(format!("overlay({})", argument(&place(overlay)?)));
        }
        Ok(calls)
    }
}

fn has_usual_extension(path: &str) -> bool {
    [".yaml", ".yml", ".json"].iter().any(|extension| path.ends_with(extension))
}

/// `path` as an absolute path without `..`. Like a `$ref`, it is resolved by its text, and links are not followed.
fn resolved(path: &Path) -> std::io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for component in std::path::absolute(path)?.components() {
        if component == Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(component);
        }
    }
    Ok(resolved)
}

/// The folder's name, as a name that cargo accepts.
fn package_name(dir: &Path) -> String {
    let name = dir.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|it| !it.is_empty()).collect();
    let name = words.join("-");
    let is_refused = TAKEN.contains(&name.as_str()) || name.starts_with(|c: char| c.is_ascii_digit());
    if is_refused { format!("service-{name}").trim_end_matches('-').to_owned() } else { name }
}
