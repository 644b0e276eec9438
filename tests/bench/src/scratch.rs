//! Throwaway crates under `target/bench`, and the commands that are run in them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::Result;

pub fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub fn folder(name: &str) -> Result<PathBuf> {
    let folder = project().join("target/bench").join(name);
    fs::create_dir_all(folder.join("src"))?;
    Ok(folder.canonicalize()?)
}

/// What `command` prints. Failing is an error.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("{:?} does not start: {error}", command.get_program()))?;
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?} failed:\n{}", errors.chars().take(3000).collect::<String>()).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The `specbake` command, unoptimised as the generator is in a build script.
pub fn command() -> Result<PathBuf> {
    let target = project().canonicalize()?.join("target");
    let mut build = Command::new("cargo");
    output(build.args(["build", "--quiet", "-p", "specbake-cli", "--target-dir"]).arg(&target).current_dir(project()))?;
    Ok(target.join("debug/specbake"))
}

pub fn seconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    output(command).map(|_| start.elapsed().as_secs_f64())
}

/// A crate with cargo's default profiles.
pub struct Crate(pub PathBuf);

impl Crate {
    pub fn new(name: &str, dependencies: &str, files: &[(&str, &str)]) -> Result<Self> {
        let root = folder(name)?;
        let manifest = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[workspace]\n{dependencies}");
        for (path, text) in files.iter().copied().chain([("Cargo.toml", manifest.as_str())]) {
            fs::write(root.join(path), text)?;
        }
        Ok(Self(root))
    }

    /// One that depends on specbake, and on `others`.
    pub fn with_specbake(name: &str, others: &str, files: &[(&str, &str)]) -> Result<Self> {
        let project = project().canonicalize()?;
        let (runtime, build) = (project.join("runtime"), project.join("build-support"));
        let dependencies = format!(
            "[build-dependencies]\nspecbake-build.path = {build:?}\n[dependencies]\nspecbake.path = {runtime:?}\n{others}"
        );
        Self::new(name, &dependencies, files)
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = Command::new("cargo");
        command.args([subcommand, "--quiet"]).current_dir(&self.0).env("CARGO_TARGET_DIR", self.0.join("target"));
        command
    }
}
