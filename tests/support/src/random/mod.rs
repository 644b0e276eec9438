//! Seeded random schemas, and values to try against them.

mod annotations;
mod instances;
mod schemas;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use specbake_build::__private::{Goal, run, write_out_dir};
use specbake_build::Builder;

pub use annotations::{DEFAULTED, READ_ONLY, WRITE_ONLY, as_json_schema};
pub use instances::Instances;
pub use schemas::spec;

/// For a build script: generates the models of `count` random schemas, as `include_spec!("random")`.
///
/// `SCHEMAS` in the environment sets another count, and `SCHEMA_SEED` another seed. `OUT_DIR` also gets the spec as
/// `random.json`, and `subjects.rs`, which calls the test's own macro with each model: `subjects!(S0 S1 S2)`.
pub fn compile(builder: Builder, count: u64) -> Result<(), Box<dyn Error>> {
    compile_with(builder, count, spec)
}

/// As [`compile`], and the schemas also have defaults, `readOnly`, `writeOnly` and discriminators.
pub fn compile_annotated(builder: Builder, count: u64) -> Result<(), Box<dyn Error>> {
    compile_with(builder, count, |seed, count| annotations::annotated(&spec(seed, count), seed))
}

fn compile_with(builder: Builder, count: u64, spec: fn(u64, u64) -> serde_json::Value) -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let count = setting("SCHEMAS", count)?;
    let spec = spec(setting("SCHEMA_SEED", 1)?, count).to_string();
    let subjects: String = (0..count).map(|index| format!("S{index} ")).collect();
    for (name, text) in [("random.json", spec), ("subjects.rs", format!("subjects!({subjects})"))] {
        // Cargo watches the spec, so writing the same text again would rerun the script at every build.
        if fs::read_to_string(out.join(name)).ok().as_ref() != Some(&text) {
            fs::write(out.join(name), text)?;
        }
    }
    // Unlike `Builder::compile`, `run` prints none of the many warnings that random schemas deserve.
    let builder = builder.spec(out.join("random.json")).infer_types(false).keep_unknown_fields(true);
    Ok(write_out_dir(&out, run(&builder, Goal::Code))?)
}

fn setting(name: &str, default: u64) -> Result<u64, std::num::ParseIntError> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(Ok(default), |value| value.parse())
}
