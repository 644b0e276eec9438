//! A snapshot of each diagnostic.

use std::path::Path;

use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_support::{Folder, HEAD, rendered, snapshot};

/// Each spec in `faults/` gathers the defects of one topic. One whose name ends in `errors` is refused.
#[test]
fn defects_in_specs() {
    let mut checked = 0;
    for entry in Path::new("faults").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if path.is_file() {
            let outcome = run(&Builder::new().spec(&path).mock(true), Goal::Code);
            snapshot(name, &rendered(&outcome));
            assert_eq!(outcome.failed(), name.ends_with("errors"), "{name}");
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
fn files_that_are_not_specs() {
    let with_head = |rest: &str| format!("{HEAD}{rest}").into_bytes();
    let nested = format!("x-deep: {}{}\n", "[".repeat(129), "]".repeat(129));
    let laughs: String = (1..12).map(|n| format!("x-{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9))).collect();
    let cases: Vec<(&str, Vec<u8>)> = vec![
        ("empty.yaml", Vec::new()),
        ("list.yaml", b"- openapi".into()),
        ("misspelt.yaml", b"opnapi: 3.1.0".into()),
        ("old.yaml", b"swagger: 1.2".into()),
        ("tab.yaml", with_head("paths:\n\t/a: {}\n")),
        ("wide-space.yaml", with_head("paths:\n  /a:\n\u{a0}\u{a0}get: {}\n")),
        ("no-colon.yaml", with_head("paths:\n  /a: {}\n  /b\n\n  /c: {}\n")),
        ("wide-colon.yaml", with_head("x-a:\u{a0}1\npaths: {}\n")),
        ("fence.json", b"```json\n{}\n```".into()),
        ("nan.json", b"{\"maximum\": NaN}".into()),
        ("indent.yaml", with_head("paths:\n    /a: {}\n  /b: {}\n")),
        ("colon.yaml", with_head("x-note: see: this\n")),
        ("reserved.yaml", with_head("x-note: @home\n")),
        ("escape.yaml", with_head("x-pattern: \"\\d+\"\n")),
        ("template.yaml", with_head("x-url: {{host}}\n")),
        ("tag.yaml", with_head("paths: !include paths.yaml\n")),
        ("alias.yaml", with_head("paths: *paths\n")),
        ("anchors.yaml", with_head("# x-0: &a 0\nx-1: &a 1\nx-2: &a 2\nx-3: &b 3\nx-4: *a\n")),
        ("merge.yaml", with_head("paths:\n  <<: text\n")),
        ("conflict.yaml", with_head("<<<<<<< HEAD\npaths: {}\n=======\n")),
        ("repeated.yaml", with_head("x-a: 1\nx-b: 1\nx-a: 2\nx-b: 1\n")),
        ("two.yaml", with_head("---\nopenapi: 3.0.0\n")),
        ("nested.yaml", with_head(&nested)),
        ("own-alias.yaml", with_head("x-a: &a [*a]\n")),
        ("laughs.yaml", with_head(&format!("x-0: &a0 [lol]\n{laughs}"))),
        ("latin1.yaml", b"openapi: 3.1.0\ninfo: {title: Caf\xe9}\n".into()),
        ("cut-utf16.yaml", b"\xff\xfeo\0p".into()),
        ("gzip.yaml", b"\x1f\x8b\x08\0".into()),
        ("comma.json", b"{\"openapi\": \"3.1.0\",\n}".into()),
        ("comment.json", b"{\n  // note\n  \"openapi\": \"3.1.0\"}".into()),
        ("quotes.json", b"{'openapi': '3.1.0'}".into()),
        ("cut.json", b"{\"openapi\": \"3.1.0\",\n \"paths\": {\n".into()),
        ("repeated.json", br#"{"openapi": "3.1.0", "openapi": "3.0.0"}"#.into()),
        ("minified.json", format!(r#"{{"x-pad":"{}","openapi":"4.0.0","x-more":"{0}"}}"#, "é".repeat(300)).into()),
    ];
    let folder = Folder::with(&[]);
    let show = |(name, bytes): &(&str, Vec<u8>)| {
        let outcome = run(&Builder::new().spec(folder.write(name, bytes)), Goal::Check);
        assert!(outcome.failed(), "{name}");
        folder.relative(&rendered(&outcome))
    };
    snapshot("files", &cases.iter().map(show).collect::<String>());
}

#[test]
fn wrong_calls() {
    let spec = format!(
        "{HEAD}paths:\n  /notes:\n    get: {{operationId: listNotes, tags: [notes], responses: {{204: {{}}}}}}\n"
    );
    let warned = format!("{HEAD}pathz: {{}}\n");
    let elsewhere = "overlay: 1.0.0\nextends: other.yaml\nactions: []";
    let folder = Folder::with(&[
        ("two/a.yaml", &spec),
        ("two/b.yaml", &spec),
        ("same/a.yaml", &spec),
        ("same/A.json", &spec),
        ("parts/a.yaml", "type: string"),
        ("column.yaml", &format!("{spec}    x-table: true\n")),
        ("warned.yaml", &warned),
        ("elsewhere.yaml", elsewhere),
    ]);
    let one = || folder.builder("two/a.yaml");
    let builders = [
        Builder::new(),
        folder.builder("absent.yaml"),
        folder.builder("parts"),
        folder.builder("same"),
        Builder::new().spec_named("a", folder.path("two")),
        Builder::new().spec_named("../a", folder.path("two/a.yaml")),
        one().only_tag("note").only_operation("listNote").only_operation("POST /other"),
        one().format("phone", "not a path").derive("1st"),
        one().table(specbake_build::tables::Table::new("Absent")),
        folder.builder("column.yaml").tables(true),
        one().derive_for("Absent", "Default"),
        folder.builder("two").overlay(folder.path("elsewhere.yaml")),
        folder.builder("warned.yaml").deny_warnings(true),
    ];
    let show = |builder: &Builder| folder.relative(&rendered(&run(builder, Goal::Check)));
    snapshot("calls", &builders.iter().map(show).collect::<String>());
}

#[test]
fn an_error_shows_its_diagnostics_either_way() {
    let references: String = (0..103).map(|n| format!("    A{n}: {{$ref: '#/nowhere'}}\n")).collect();
    let folder = Folder::with(&[("a.yaml", &format!("{HEAD}components:\n  schemas:\n{references}"))]);
    let outcome = run(&folder.builder("a.yaml"), Goal::Code);
    let error = specbake_build::__private::write_out_dir(&folder.path("out"), outcome).unwrap_err();
    let text = folder.relative(&error.to_string());
    assert_eq!(format!("{error:?}"), error.to_string());
    assert!(text.starts_with(
        "specbake found 103 errors\n\nerror: the reference `#/nowhere` leads nowhere\n --> a.yaml:5:10\n"
    ));
    assert!(text.ends_with("and 3 more; `specbake check` shows them all"));
}
