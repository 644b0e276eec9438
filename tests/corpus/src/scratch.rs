//! A crate under `target/corpus` with one spec's generated code.
//!
//! An inline schema has no name to call its type by. So an overlay adds a component for each, which
//! is only a `$ref` to it and becomes an alias of its type.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use proc_macro2::{TokenStream, TokenTree};
use serde_json::{Value, json};
use specbake_build::__private::{Goal, Module, run, write_out_dir};
use specbake_build::Builder;

use crate::Result;
use crate::document::{components_of, reference};
use crate::examples::Trials;
use crate::oracle::Side;

pub struct Scratch {
    name: String,
    folder: PathBuf,
    spec: PathBuf,
    /// The spec as one JSON document.
    pub bundle: String,
    /// Then the bundle's pointers do not fit its first file.
    has_parts: bool,
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// An unchanged file keeps its time, so that cargo does not build it again.
fn write(path: &Path, text: impl AsRef<[u8]>) -> Result<()> {
    if fs::read(path).ok().as_deref() != Some(text.as_ref()) {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        fs::write(path, text)?;
    }
    Ok(())
}

/// The arguments of each call of `answer` in the mock's code.
fn answers(tokens: TokenStream, found: &mut Vec<TokenStream>) {
    let mut follows = false;
    for token in tokens {
        match &token {
            // A method that is itself called `answer` has its parameters there.
            TokenTree::Group(group) if follows && group.to_string().contains("OPERATION") => found.push(group.stream()),
            TokenTree::Group(group) => answers(group.stream(), found),
            _ => {}
        }
        follows = matches!(token, TokenTree::Ident(name) if name == "answer");
    }
}

fn listing_of_answers(module: &Module) -> Result<String> {
    let mut listing = "fn answers() -> Vec<Value> {\n    [\n".to_owned();
    for (file, owner) in [("mock.rs", "api"), ("webhooks_mock.rs", "api::webhooks")] {
        let Some((_, code)) = module.files.iter().find(|(name, _)| name == file) else { continue };
        let mut found = Vec::new();
        answers(str::from_utf8(code)?.parse()?, &mut found);
        for arguments in found {
            let name = arguments.clone().into_iter().nth(4).ok_or("the mock's code has changed its form")?;
            let respond = format!("|input| {{ use {owner}::ops; respond::<ops::{name}::Output>({arguments}) }}");
            writeln!(listing, "        ask(&{owner}::ops::{name}::OPERATION, {respond}),")?;
        }
    }
    Ok(listing + "    ].into()\n}\n")
}

impl Scratch {
    pub fn new(name: &str, spec: &Path) -> Result<Self> {
        let folder = workspace().join("target/corpus").join(name);
        let mut scratch =
            Self { name: name.to_owned(), folder, spec: spec.to_owned(), bundle: String::new(), has_parts: false };
        let (module, files) = scratch.generate(Builder::new().spec_named("api", spec), Goal::Document)?;
        (scratch.bundle, scratch.has_parts) = (module.document.ok_or("the spec has no bundle")?.0, files > 1);
        Ok(scratch)
    }

    /// The module, whose files are written, and the number of files that it was made from.
    fn generate(&self, builder: Builder, goal: Goal) -> Result<(Module, usize)> {
        let mut outcome = run(&builder.docs(false).mock(true).client(true), goal);
        let Some(module) = outcome.modules.pop().filter(|_| !outcome.failed()) else {
            return Err(write_out_dir(&self.folder, outcome).err().map_or("no code".into(), Into::into));
        };
        for (file, code) in &module.files {
            write(&self.folder.join("src").join(&module.name).join(file), code)?;
        }
        Ok((module, outcome.inputs.len()))
    }

    /// Writes the overlay, and gives the list of the types that it names.
    fn probes(&self, document: &Value, trials: &Trials<'_>, overlay: &Path) -> Result<String> {
        let (mut names, mut listing) = (BTreeMap::new(), "const PROBES: &[Probe] = &[\n".to_owned());
        for (pointer, side) in &trials.probes {
            let count = names.len();
            let name = names.entry(*pointer).or_insert_with(|| format!("CorpusProbe{count}"));
            let view = if *side == Side::Request { "request::" } else { "" };
            writeln!(listing, "    refusal::<api::models::{view}{name}>,")?;
        }
        let probes: Value =
            names.into_iter().map(|(pointer, name)| (name, json!({ "$ref": reference(pointer) }))).collect();
        let update = components_of(document)[1..].rsplit('/').fold(probes, |inner, key| json!({ key: inner }));
        let info = json!({ "title": "Probes", "version": "1" });
        write(
            overlay,
            json!({ "overlay": "1.0.0", "info": info, "actions": [{ "target": "$", "update": update }] }).to_string(),
        )?;
        Ok(listing + "];\n")
    }

    /// Builds the crate and runs the trials and the mock.
    pub fn run(&self, document: &Value, trials: &Trials<'_>) -> Result<Value> {
        let [bundle, overlay, values] =
            ["bundle.json", "probes.json", "trials.json"].map(|name| self.folder.join(name));
        write(&bundle, &self.bundle)?;
        write(&values, serde_json::to_vec(&trials.values)?)?;
        let mut listing = self.probes(document, trials, &overlay)?;
        let spec = if self.has_parts { &bundle } else { &self.spec };
        let (module, _) = self.generate(Builder::new().spec_named("api", spec).overlay(&overlay), Goal::Code)?;
        listing += &listing_of_answers(&module)?;
        listing += "pub mod api { include!(\"api/mod.rs\"); }\n";
        if self.has_parts {
            self.generate(Builder::new().spec_named("as_written", &self.spec), Goal::Code)?;
            listing += "pub mod as_written { include!(\"as_written/mod.rs\"); }\n";
        }
        write(&self.folder.join("src/listing.rs"), listing)?;
        write(&self.folder.join("src/main.rs"), include_str!("../scratch/main.rs"))?;
        write(&self.folder.join("Cargo.toml"), include_str!("../scratch/manifest.toml").replace("NAME", &self.name))?;
        fs::copy(workspace().join("Cargo.lock"), self.folder.join("Cargo.lock"))?;

        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.args(["run", "--quiet", "--target-dir", "../target"]).current_dir(&self.folder);
        let output = cargo.stdin(fs::File::open(values)?).output()?;
        if !output.status.success() {
            let start: Vec<_> = str::from_utf8(&output.stderr)?.lines().take(60).collect();
            return Err(format!("the crate does not build and run without a warning:\n{}", start.join("\n")).into());
        }
        Ok(serde_json::from_slice(&output.stdout)?)
    }
}
