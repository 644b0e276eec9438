fn main() -> Result<(), specbake_build::Error> {
    specbake_build::Builder::new().spec("shop.yaml").docs(false).deny_warnings(true).compile()
}
