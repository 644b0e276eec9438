mod given;

use specbake_build::Builder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let models = || Builder::new().docs(false).server(false).deny_warnings(true);
    models().spec("specs/imported.yaml").compile()?;
    models().spec("specs/versions").schema::<given::Money>("Price").compile()?;
    models().spec("specs/accounts.yaml").spec("../entities/specs/unions.yaml").json_schema(true).compile()?;
    models().spec("../entities/specs/names.yaml").json_schema(true).compile()?;
    tests_support::random::compile(models().deny_warnings(false).json_schema(true), 60)
}
