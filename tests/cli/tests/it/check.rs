//! `check`, `bundle` and the exit codes.

use serde_json::{Value, json};
use tests_support::Folder;

use crate::{NOTES, specbake};

fn folder() -> Folder {
    Folder::with(&[
        ("specs/notes.yaml", NOTES),
        ("specs/warned.yaml", &format!("{NOTES}tag: []\n")),
        ("broken.yaml", &NOTES.replace("schemas/Note", "schemas/Ntoe")),
    ])
}

#[test]
fn exit_codes_tell_a_faulty_spec_from_a_wrong_call() {
    let folder = folder();
    for (arguments, code) in [
        ("--version", 0),
        ("check specs", 0),
        ("bundle specs/warned.yaml", 0),
        ("check specs --deny-warnings", 1),
        ("check broken.yaml", 1),
        ("check broken.yaml --format json", 1),
        ("bundle broken.yaml", 1),
        ("generate broken.yaml --out out", 1),
        ("", 2),
        ("chekc specs", 2),
        ("check", 2),
        ("check absent.yaml", 2),
        ("check specs --format xml", 2),
        ("check specs --overlay absent.yaml", 2),
        ("check specs --only-tag absent", 2),
        ("check specs --name one", 2),
        ("check specs --derive-for Note", 2),
        ("bundle specs", 2),
        ("generate specs", 2),
        ("generate specs --out broken.yaml", 2),
        ("preview absent.yaml", 2),
    ] {
        let ran = specbake(&folder, arguments);
        assert_eq!(ran.code, code, "{arguments}: {ran:?}");
        assert!(!ran.stderr.contains('\u{1b}'), "{arguments}: colour in a pipe");
    }
    assert!(!folder.path("out").exists());
}

#[test]
fn check_puts_faults_on_stderr_and_figures_on_stdout() {
    let ran = specbake(&folder(), "check specs/warned.yaml");
    assert!(ran.stdout.starts_with("specs/warned.yaml: 1 operation, 1 named schema; 0 of "), "{ran:?}");
    assert!(
        ran.stderr.starts_with("warning: `tag` is no key of a spec, and is ignored\n  --> specs/warned.yaml:14:1\n")
    );
    assert!(ran.stderr.ends_with("did you mean `tags`?\n\n0 errors, 1 warning\n"));
}

#[test]
fn check_speaks_json() {
    let ran = specbake(&folder(), "check specs/warned.yaml --format json");
    assert_eq!(ran.stderr, "");
    let mut report: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert!(report["diagnostics"][0]["rendered"].take().as_str().unwrap().contains("14 | tag: []"));
    assert!(report["specs"][0]["shaped_schemas"].take().as_u64().unwrap() > 0);
    let expected = json!({
        "diagnostics": [{
            "severity": "warning", "message": "`tag` is no key of a spec, and is ignored", "help": "did you mean `tags`?",
            "file": "specs/warned.yaml", "line": 14, "column": 1, "rendered": null,
        }],
        "specs": [{
            "name": "warned", "file": "specs/warned.yaml", "operations": 1, "named_schemas": 1, "shaped_schemas": null,
            "fallbacks": [],
        }],
    });
    assert_eq!(report, expected);
}

#[test]
fn bundle_prints_nothing_but_the_document() {
    let folder = folder();
    let json = specbake(&folder, "bundle specs/warned.yaml").stdout;
    assert_eq!(serde_json::from_str::<Value>(&json).unwrap()["paths"]["/notes"]["get"]["operationId"], "listNotes");
    folder.write("again.yaml", specbake(&folder, "bundle specs/warned.yaml --format yaml").stdout);
    assert!(folder.read("again.yaml").starts_with("openapi: \"3.1.0\"\ninfo:\n"));
    assert_eq!(specbake(&folder, "bundle again.yaml").stdout, json);
    assert_eq!(specbake(&folder, "bundle broken.yaml").stdout, "");
}

#[test]
fn check_says_which_schemas_became_raw_json_and_why() {
    let folder = Folder::with(&[(
        "a.yaml",
        &format!("{NOTES}    Loose: {{if: {{required: [a]}}, then: {{properties: {{b: {{}}}}}}}}\n"),
    )]);
    let stdout = specbake(&folder, "check a.yaml").stdout;
    assert!(
        stdout.contains("; 1 of ") && stdout.contains("\n  a.yaml:14:5: #/components/schemas/Loose: it has no `type`"),
        "{stdout}"
    );
    let report: Value = serde_json::from_str(&specbake(&folder, "check a.yaml --format json").stdout).unwrap();
    assert_eq!(report["specs"][0]["fallbacks"][0]["pointer"], "/components/schemas/Loose");
}
