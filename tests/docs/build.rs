fn main() -> Result<(), specbake_build::Error> {
    // The last name needs encoding in a URL.
    let builder = specbake_build::Builder::new().spec("specs/parcels.yaml").spec("specs/tides.yaml");
    builder.spec_named("wiki æ", "specs/wiki.yaml").compile()?;
    specbake_build::Builder::new().spec("specs/workshop.yaml").mock(true).compile()
}
