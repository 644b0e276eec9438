mod given;

use specbake_build::Builder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let models = || Builder::new().docs(false).server(false).deny_warnings(true);
    models().spec("specs/imported.yaml").compile()?;
    models().spec("specs/versions").schema::<given::Money>("Price").compile()?;
    models().spec("specs/accounts.yaml").spec("../entities/specs/unions.yaml").json_schema(true).compile()?;
    models().spec("../entities/specs/names.yaml").json_schema(true).compile()?;
    for (name, instant, date) in
        [("ledger_jiff", "jiff::Timestamp", "jiff::civil::Date"), ("ledger_time", "time::OffsetDateTime", "time::Date")]
    {
        let everything = models().server(true).client(true).mock(true).builders(true).tables(true).graphql(true);
        everything
            .spec_named(name, "specs/ledger.yaml")
            .format_type("date-time", instant)
            .format_type("date", date)
            .format_type("decimal", "rust_decimal::Decimal")
            .format_type("uint128", "u128")
            .compile()?;
    }
    tests_support::random::compile(models().deny_warnings(false).json_schema(true), 60)
}
