fn main() -> Result<(), specbake_build::Error> {
    // The client is for the tests, and for any program that calls this service.
    let builder = specbake_build::Builder::new().spec("../specs").tables(true).builders(true).client(true);
    builder.deny_warnings(true).compile()
}
