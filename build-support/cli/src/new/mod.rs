//! `specbake new`.

mod code;
mod library;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use askama::Template;
use clap::Args;
use specbake_build::__private::{Change, Goal, Outcome, apply};

use crate::failure::Failure;
use crate::options::{self, Selection};
use crate::terminal;
use code::{BuildScript, Manifest};
use library::Library;

/// What cargo refuses as the name of this package or its program.
const TAKEN: [&str; 10] =
    ["", "axum", "build", "deps", "examples", "incremental", "specbake", "specbake-build", "test", "tokio"];

#[derive(Args)]
pub struct New {
    /// The crate's folder, which names it
    dir: PathBuf,
    /// A spec, or a folder of specs, to copy into the crate
    #[arg(long, value_name = "PATH")]
    spec: PathBuf,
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
        let outcome = options::run(&self.selection.builder(&spec, None)?, Goal::Check)?;
        terminal::show_all(&outcome);
        Failure::of(&outcome)?;

        let unwritable = |error| Failure::unwritable(&self.dir, &error);
        let files = self.files(&outcome, library).map_err(unwritable)?;
        let mut changes = Vec::new();
        for (name, bytes) in &files {
            let path = self.dir.join(name);
            if path.symlink_metadata().is_err() {
                changes.push(Change::Write(path, bytes));
            } else if name != Path::new(".gitignore")
                && (name.ends_with("Cargo.toml") || !fs::read(&path).is_ok_and(|it| it == *bytes))
            {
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
        calls.extend(self.selection.only_tag.iter().map(|tag| ("only_tag", tag.clone())));
        calls.extend(self.selection.only_operation.iter().map(|name| ("only_operation", name.clone())));

        let dir = resolved(&self.dir)?;
        let is_workspace =
            |folder: &Path| fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(|it| it.contains("[workspace"));
        let manifest =
            Manifest { package: package_name(&dir), library, is_in_workspace: dir.ancestors().any(is_workspace) };
        let render = || {
            let mut sources = code::sources(&outcome.modules)?;
            sources.push(("Cargo.toml".into(), manifest.render()?));
            sources.push(("build.rs".into(), BuildScript { calls: &calls }.render()?));
            askama::Result::Ok(sources)
        };
        files.extend(
            render().map_err(askama::Error::into_io_error)?.into_iter().map(|(path, text)| (path, text.into())),
        );
        Ok(files)
    }

    /// Copies what was read into `specs`, as it is laid out, and returns the `Builder` calls that read it there.
    fn copy_specs(&self, outcome: &Outcome, files: &mut Files) -> std::io::Result<Vec<(&'static str, String)>> {
        let inputs: Vec<PathBuf> =
            outcome.inputs.iter().filter(|it| it.is_file()).map(|it| resolved(it)).collect::<Result<_, _>>()?;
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
        let mut specs: Vec<String> =
            outcome.modules.iter().map(|module| place(&module.path)).collect::<Result<_, _>>()?;
        // Naming the folder lets later specs join in, but is right only if it holds these and nothing else.
        let at_top: Vec<&PathBuf> = files.keys().filter(|path| path.parent() == Some(Path::new("specs"))).collect();
        if at_top.iter().copied().eq(specs.iter().map(Path::new)) && specs.iter().all(|it| has_usual_extension(it)) {
            specs = vec!["specs".to_owned()];
        }
        let overlays = self.selection.overlay.iter().map(|path| Ok(("overlay", place(path)?)));
        specs.into_iter().map(|path| Ok(("spec", path))).chain(overlays).collect()
    }
}

fn has_usual_extension(path: &str) -> bool {
    [".yaml", ".yml", ".json"].iter().any(|extension| path.ends_with(extension))
}

/// `path` from the root and without `..`, which is resolved by the text as references are.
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

fn package_name(dir: &Path) -> String {
    let name = dir.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|it| !it.is_empty()).collect();
    let name = words.join("-");
    let is_refused = TAKEN.contains(&name.as_str()) || name.starts_with(|c: char| c.is_ascii_digit());
    if is_refused { format!("service-{name}").trim_end_matches('-').to_owned() } else { name }
}
