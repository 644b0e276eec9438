mod given;

use specbake_build::Builder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let models = || Builder::new().docs(false).server(false).deny_warnings(true);
    models().spec("specs/imported.yaml").compile()?;
    models().spec("specs/versions").schema::<given::Money>("Price").compile()?;
    models().spec("specs/accounts.yaml").spec("../entities/specs/unions.yaml").json_schema(true).compile()?;
    models().spec("../entities/specs/names.yaml").json_schema(true).compile()?;
    for (library, instant, date) in
        [("jiff", "jiff::Timestamp", "jiff::civil::Date"), ("time", "time::OffsetDateTime", "time::Date")]
    {
        let ledger = |name: &str| {
            models()
                .spec_named(format!("{name}_{library}"), "specs/ledger.yaml")
                .format_type("date-time", instant)
                .format_type("date", date)
                .format_type("decimal", "rust_decimal::Decimal")
                .format_type("uint128", "u128")
                .client(true)
        };
        ledger("ledger").server(true).mock(true).builders(true).tables(true).graphql(true).compile()?;
        ledger("lenient").lenient(true).compile()?;
    }
    tests_support::random::compile(models().deny_warnings(false).json_schema(true), 60)
}
