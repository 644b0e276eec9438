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
    let wide = std::path::Path::new(&std::env::var("OUT_DIR")?).join("wide.yaml");
    let text = wide_spec();
    // Cargo watches the spec, so writing it again would run this script again.
    if std::fs::read_to_string(&wide).ok().as_ref() != Some(&text) {
        std::fs::write(&wide, text)?;
    }
    models().spec(wide).deny_warnings(true).compile()?;
    tests_support::random::compile_annotated(models(), 120)
}

/// Structs whose numbers of fields are at the edges of the runtime's tuples. Field `pN` is required if N is a multiple of
/// three, has the default N if it is one more, and is optional otherwise.
fn wide_spec() -> String {
    let mut spec = "openapi: 3.1.0\ninfo: {title: Wide, version: '1'}\ncomponents:\n  schemas:\n".to_owned();
    for count in [11, 12, 13, 144] {
        let required: Vec<String> = (0..count).step_by(3).map(|n| format!("p{n}")).collect();
        let default = |n: usize| if n % 3 == 1 { format!(", default: {n}") } else { String::new() };
        let properties: Vec<String> = (0..count).map(|n| format!("p{n}: {{type: integer{}}}", default(n))).collect();
        spec += &format!(
            "    Of{count}: {{type: object, additionalProperties: {{type: string}}, required: [{}], properties: {{{}}}}}\n",
            required.join(", "),
            properties.join(", ")
        );
    }
    spec
}
