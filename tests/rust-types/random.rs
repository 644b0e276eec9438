//! For build scripts: the models of seeded random schemas, as `include_spec!("random")`.

#[path = "../entities/build/random.rs"]
mod schemas;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use specbake_build::__private::{Goal, run, write_out_dir};
use specbake_build::Builder;

/// `SCHEMAS` and `SCHEMA_SEED` in the environment choose others. `subjects.rs` lists their names.
pub fn compile(builder: Builder) -> Result<(), Box<dyn Error>> {
    let [count, seed] = [("SCHEMAS", "60"), ("SCHEMA_SEED", "1")].map(|(name, default)| {
        println!("cargo::rerun-if-env-changed={name}");
        env::var(name).as_deref().unwrap_or(default).parse::<u64>()
    });
    let (count, out) = (count?, PathBuf::from(env::var("OUT_DIR")?));
    fs::write(out.join("random.json"), schemas::spec(seed?, count).to_string())?;
    let names: Vec<String> = (0..count).map(|index| format!("S{index}")).collect();
    fs::write(out.join("subjects.rs"), format!("subjects!({})", names.join(" ")))?;
    // Unlike `compile`, this prints none of the many warnings that random schemas deserve.
    let builder = builder.spec(out.join("random.json")).infer_types(false).keep_unknown_fields(true);
    Ok(write_out_dir(&out, run(&builder, Goal::Code))?)
}
