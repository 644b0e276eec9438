fn main() -> Result<(), specbake_build::Error> {
    // The client is for the tests, and for any program that calls this service.
    specbake_build::Builder::new().spec("../specs").tables(true).client(true).deny_warnings(true).compile()
}
