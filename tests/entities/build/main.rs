//! Generates the models under test: from the specs beside this crate, and from seeded random schemas.

mod random;

use std::path::PathBuf;
use std::{env, fs};

use specbake_build::__private::{Goal, run, write_out_dir};
use specbake_build::Builder;

/// A number from the environment, for a longer or different run of the random schemas.
fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let models = || Builder::new().docs(false).server(false);
    models()
        .spec("specs")
        .format("phone", "crate::own::is_phone")
        .derive_for("Level", "PartialOrd")
        .derive_for("Level", "Ord")
        .deny_warnings(true)
        .compile()?;

    let out = PathBuf::from(env::var("OUT_DIR")?);
    let count = setting("SCHEMAS", 120);
    let spec = random::spec(setting("SCHEMA_SEED", 1), count).to_string();
    let subjects: String = (0..count).map(|index| format!("S{index} ")).collect();
    for (name, text) in [("random.json", spec), ("subjects.rs", format!("subjects!({subjects})"))] {
        if fs::read_to_string(out.join(name)).ok().as_ref() != Some(&text) {
            fs::write(out.join(name), text)?;
        }
    }
    // `run` prints nothing, and random schemas are full of faults that deserve a warning.
    let random = models().spec(out.join("random.json")).infer_types(false).keep_unknown_fields(true);
    let outcome = run(&random, Goal::Code);
    write_out_dir(&out, outcome)?;
    Ok(())
}
