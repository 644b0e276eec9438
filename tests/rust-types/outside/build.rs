fn main() -> Result<(), specbake_build::Error> {
    let builder = specbake_build::Builder::new().spec("prices.yaml").docs(false).server(false).deny_warnings(true);
    builder
        .format_type("date-time", "time::OffsetDateTime")
        .format_type("decimal", "rust_decimal::Decimal")
        .format_type("uri", "url::Url")
        .compile()
}
