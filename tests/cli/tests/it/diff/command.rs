//! What the command reads and prints.

use std::process::Command;

use serde_json::{Value, json};
use tests_support::{Folder, snapshot};

use super::changes;
use crate::specbake;

const OLD: &str = "\
openapi: 3.1.0
info: {title: Notes, version: '1'}
paths:
  /notes:
    get:
      tags: [reading]
      responses:
        200: {description: All, content: {application/json: {schema: {items: {$ref: '#/components/schemas/Note'}}}}}
    post:
      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Note'}}}}
      responses:
        201: {description: Made, content: {application/json: {schema: {$ref: '#/components/schemas/Note'}}}}
components:
  schemas:
    Note:
      required: [title]
      properties:
        title: {type: string, maxLength: 8}
        state: {enum: [open, done]}
        phone: {type: string}
";

fn edited() -> String {
    let new = OLD.replace("maxLength: 8", "maxLength: 4").replace("done]", "done, lost]");
    new.replace("phone: {type: string}", "phone: {type: string, format: phone}\n        pinned: {type: boolean}")
}

fn folder() -> Folder {
    Folder::with(&[("old.yaml", OLD), ("new.yaml", &edited())])
}

#[test]
fn prints_text_and_markdown() {
    let folder = folder();
    for format in ["text", "markdown"] {
        let ran = specbake(&folder, &format!("diff old.yaml new.yaml --format {format}"));
        assert_eq!((ran.code, &*ran.stderr), (1, ""));
        snapshot(&format!("diff-{format}"), &ran.stdout);
    }
    let ran = specbake(&folder, "diff old.yaml old.yaml");
    assert_eq!((ran.code, &*ran.stdout), (0, "no changes\n"));
}

#[test]
fn a_change_to_a_shared_schema_is_told_once() {
    let changes = changes(OLD, &edited(), "");
    assert_eq!(changes.len(), 4);
    let expected = json!({
        "level": "breaking",
        "operation": "GET /notes",
        "side": "response",
        "message": "`enum` gained `\"lost\"`, at `[].state` in the 200 response",
        "file": "new.yaml",
        "line": 19,
        "column": 17,
        "example": [{"state": "lost", "title": "a"}],
        "has_example": true,
        "operations": ["GET /notes", "POST /notes"],
        "id": changes[1]["id"],
        "accepted": false,
    });
    assert_eq!(changes[1], expected);
}

#[test]
fn known_changes_can_be_accepted() {
    let folder = folder();
    let ids: Vec<String> = changes(OLD, &edited(), "").iter().map(|it| it["id"].as_str().unwrap().to_owned()).collect();
    // An id outlasts other edits, and the name of the file.
    folder.write("moved.yaml", edited().replace("paths:", "# A new line\npaths:\n  /other: {get: {}}"));
    folder.write(
        "accepted.txt",
        format!("\u{feff}# Known\r\n{} titles were never long\r\n\r\n{}#why\r\n", ids[0], ids[1]),
    );
    assert_eq!(specbake(&folder, "diff old.yaml moved.yaml --accept-file accepted.txt").code, 1);
    let ran = specbake(
        &folder,
        &format!("diff old.yaml moved.yaml --accept-file accepted.txt --accept {} --accept 0", ids[2]),
    );
    assert_eq!(ran.code, 0, "{ran:?}");
    assert!(ran.stdout.ends_with("5 changes: 3 accepted, 2 compatible\n"), "{ran:?}");
    assert_eq!(ran.stderr, "note: no change has the id `0`, so it need not be accepted\n");
}

#[test]
fn takes_the_flags_of_check() {
    let levels =
        |new: &str, flags: &str| changes(OLD, new, flags).iter().map(|it| it["level"].clone()).collect::<Value>();
    assert_eq!(
        levels(&edited(), "--only-tag reading --client"),
        json!(["breaking", "compatible", "compatible", "compatible"])
    );
    // Only the old spec has the tag.
    assert_eq!(levels(&OLD.replace("[reading]", "[]"), "--only-tag reading"), json!(["breaking"]));

    let folder = folder();
    folder.write("warned.yaml", OLD.replace("maxLength", "maxLenght"));
    let ran = specbake(&folder, "diff warned.yaml warned.yaml");
    assert_eq!((ran.code, &*ran.stderr), (0, ""));
    assert!(specbake(&folder, "diff old.yaml warned.yaml").stderr.contains("did you mean `maxLength`?"));
    let ran = specbake(&folder, "diff warned.yaml warned.yaml --deny-warnings");
    assert_eq!((ran.code, ran.stderr.matches("error").count(), &*ran.stdout), (1, 1, ""), "{ran:?}");
    for call in [
        "old.yaml new.yaml --only-tag none",
        "old.yaml absent.yaml",
        ". new.yaml",
        "old.yaml old.yaml --accept-file absent",
    ] {
        assert_eq!(specbake(&folder, &format!("diff {call}")).code, 2, "{call}");
    }
}

#[test]
fn reads_a_revision_with_the_files_that_it_refers_to() {
    let root = OLD[..OLD.find("components:").unwrap()].replace("#/components/schemas/Note", "../parts/my note.yaml");
    let folder = Folder::with(&[
        ("api/spec.yaml", &root),
        ("api/broken.yaml", &root.replace("my note", "absent")),
        ("parts/my note.yaml", "properties: {title: {$ref: title.yaml}, gone: {type: string}}"),
        ("parts/title.yaml", "{type: string, maxLength: 8}"),
    ]);
    for arguments in
        ["init -q", "add .", "-c user.name=A -c user.email=a@example.com -c commit.gpgsign=false commit -qm A"]
    {
        assert!(
            Command::new("git").args(arguments.split(' ')).current_dir(folder.path("")).status().unwrap().success()
        );
    }
    folder.write("parts/my note.yaml", "properties: {title: {$ref: title.yaml}}");
    folder.write("parts/title.yaml", "{type: string, maxLength: 4}");

    let ran = specbake(&folder, "diff HEAD:api/spec.yaml api/spec.yaml --format json");
    let output: Value = ran.stdout.parse().unwrap();
    let found: Value =
        output["changes"].as_array().unwrap().iter().map(|it| json!([it["level"], it["file"]])).collect();
    assert_eq!(found, json!([["breaking", "parts/title.yaml"], ["compatible", "parts/my note.yaml"]]));
    let mut below = crate::command(&folder, "diff HEAD:./spec.yaml HEAD:api/spec.yaml");
    assert_eq!(below.current_dir(folder.path("api")).output().unwrap().stdout, b"no changes\n");

    for (old, code, text) in [
        ("HEAD:api/broken.yaml", 1, "--> HEAD:api/broken.yaml:8"),
        ("HEAD:api/absent.yaml", 2, "`HEAD` has no file api/absent.yaml"),
        ("HEAD:../spec.yaml", 2, "`HEAD` has no file"),
        ("HEAD:api", 2, "`HEAD` has no file api"),
        ("other:api/spec.yaml", 2, "git does not know the revision `other`"),
    ] {
        let ran = specbake(&folder, &format!("diff {old} api/spec.yaml"));
        assert!(ran.code == code && ran.stderr.contains(text) && !ran.stderr.contains("specbake-diff"), "{ran:?}");
    }
}

#[test]
fn the_text_of_a_spec_stays_text() {
    let folder = folder();
    folder.write(
        "new.yaml",
        OLD.replace("phone:", r#""a` <img src=x> [b](c) \e[31m\n# d": {type: string}"#)
            .replace("} {type: string}", "}"),
    );
    let markdown = specbake(&folder, "diff old.yaml new.yaml --format markdown").stdout;
    assert!(markdown.contains(r"`a` \<img src=x\> \[b\](c)  \[31m \# d"), "{markdown}");
    assert!(!specbake(&folder, "diff old.yaml new.yaml").stdout.contains('\x1b'));
}
