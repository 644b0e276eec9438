//! What the build says of other tools' keys, and the docs that it takes from them.

use specbake_build::__private::{Goal, run};
use tests_support::{Folder, HEAD, rendered, snapshot};

const KEYS: &str = "\
paths:
  /files/{rest+}:
    get:
      parameters: [{name: rest+, in: path, required: true, schema: {type: string}}]
      responses: {204: {description: Done}}
components:
  schemas:
    Short: {enum: [a, b], x-enum-varnames: [First]}
    Stray: {enum: [a], x-ms-enum: {values: [{value: b, name: Second}]}}
    Listed: {enum: [1, 2], x-enum-varnames: [One, Two], x-enum-descriptions: [By position, '']}
    Mapped: {enum: [1, 2], x-enum-descriptions: {2: By value}}
";

#[test]
fn one_note_says_that_the_keys_are_not_read() {
    let folder = Folder::with(&[("a.yaml", &format!("{HEAD}{KEYS}"))]);
    let outcome = run(&folder.builder("a.yaml").deny_warnings(true), Goal::Code);
    assert!(!outcome.failed());
    snapshot("vendor-off", &folder.relative(&rendered(&outcome)));
}

#[test]
fn entries_that_fit_no_value_are_warned_about_and_the_others_become_docs() {
    let schemas = &KEYS[KEYS.find("components").unwrap()..];
    let folder = Folder::with(&[("a.yaml", &format!("{HEAD}{schemas}"))]);
    let outcome = run(&folder.builder("a.yaml").docs(false).vendor_extensions(true), Goal::Code);
    snapshot("vendor-on", &folder.relative(&rendered(&outcome)));
    specbake_build::__private::write_out_dir(&folder.path("out"), outcome).unwrap();
    let models = std::fs::read_to_string(folder.path("out/specbake/specs/a/models.rs")).unwrap();
    assert!(models.contains("/// `1`: By position\n    One,\n    /// `2`\n    Two,"), "{models}");
    assert!(models.contains("/// `2`: By value\n    N2,"), "{models}");
}
