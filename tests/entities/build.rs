//! Generates the models under test: from the specs beside this crate, and from seeded random schemas.

use specbake_build::Builder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let models = || Builder::new().docs(false).server(false);
    models()
        .spec("specs")
        .format("phone", "crate::own::is_phone")
        .derive_for("Level", "PartialOrd")
        .derive_for("Level", "Ord")
        .deny_warnings(true)
        .compile()?;
    models().spec("specs/extended").vendor_extensions(true).deny_warnings(true).compile()?;
    tests_support::random::compile_annotated(models(), 120)
}
