use specbake_build::Builder;

fn main() -> Result<(), specbake_build::Error> {
    let strict = Builder::new().docs(false).deny_warnings(true);
    strict.clone().spec("specs").mock(true).compile()?;
    strict.clone().spec_named("bodies_alone", "specs/bodies.yaml").server(false).compile()?;
    strict.spec_named("notes_plain", "specs/notes.yaml").compile()
}
