//! Generates the specs of `meaning.rs`, without the warnings that they are written to raise.

use specbake_build::__private::{Goal, run, write_out_dir};
use specbake_build::{Builder, Error};

fn main() -> Result<(), Error> {
    println!("cargo::rerun-if-changed=specs");
    let out_dir = std::env::var_os("OUT_DIR").unwrap();
    write_out_dir(out_dir.as_ref(), run(&Builder::new().spec("specs").docs(false), Goal::Code))
}
