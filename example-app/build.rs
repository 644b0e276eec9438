fn main() -> Result<(), specbake_build::Error> {
    specbake_build::Builder::new().spec("../specs").tables(true).deny_warnings(true).compile()
}
