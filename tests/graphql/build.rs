use specbake_build::Builder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let graphql = || Builder::new().docs(false).server(false).graphql(true);
    graphql().spec("specs/library.yaml").server(true).mock(true).compile()?;
    graphql()
        .spec("specs/manual.yaml")
        .spec("../entities/specs/names.yaml")
        .spec("../entities/specs/unions.yaml")
        .compile()?;
    graphql().spec_named("prefixed", "specs/manual.yaml").graphql_prefix("Other").compile()?;
    graphql().spec("../../specs").compile()?;
    tests_support::random::compile(graphql(), 60)
}
