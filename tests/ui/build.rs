use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let builder = specbake_build::Builder::new().docs(false);
    builder.clone().spec("shop.yaml").deny_warnings(true).compile()?;

    // The examples of the manual's page on builders run against the spec that it shows.
    let page = "../../docs/builders.md";
    println!("cargo::rerun-if-changed={page}");
    let page = fs::read_to_string(page)?;
    let spec = page.split("```").find_map(|block| block.strip_prefix("yaml")).ok_or("no spec")?;
    let notes = PathBuf::from(env::var("OUT_DIR")?).join("notes.yaml");
    if fs::read_to_string(&notes).ok().as_deref() != Some(spec) {
        fs::write(&notes, spec)?;
    }
    let builder = builder.builders(true);
    builder.clone().spec("../entities/specs/names.yaml").compile()?;
    Ok(builder.spec_named("parcels", "builders.yaml").spec(notes).tables(true).deny_warnings(true).compile()?)
}
