fn main() -> Result<(), specbake_build::Error> {
    let builder = specbake_build::Builder::new().server(false).client(true).deny_warnings(true);
    builder.spec_named("notes", env!("FASTAPI_SPEC")).compile()
}
