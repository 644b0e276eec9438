//! Misuse of generated code does not compile, and the error says why. `TRYBUILD=overwrite` renews the texts.

#[test]
fn misuse_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/misuse/*.rs");
}
