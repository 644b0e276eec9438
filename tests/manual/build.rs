//! Generates code from the specs that the README and the tutorial show.

use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for (name, page) in [("notes", "../../README.md"), ("library", "../../docs/tutorial.md")] {
        println!("cargo::rerun-if-changed={page}");
        let page = fs::read_to_string(page)?;
        let spec = page.split("```").find_map(|block| block.strip_prefix("yaml")).ok_or("no spec")?;
        let path = PathBuf::from(env::var("OUT_DIR")?).join(format!("{name}.yaml"));
        if fs::read_to_string(&path).ok().as_deref() != Some(spec) {
            fs::write(&path, spec)?;
        }
        specbake_build::Builder::new()
            .spec(path)
            .mock(name == "library")
            .builders(name == "library")
            .deny_warnings(true)
            .compile()?;
    }
    Ok(())
}
