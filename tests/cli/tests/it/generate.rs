//! `generate`.

use tests_support::Folder;

use crate::{NOTES, specbake};

#[test]
fn check_fails_exactly_while_the_code_is_stale() {
    let folder =
        Folder::with(&[("specs/notes.yaml", NOTES), ("specs/old.yaml", NOTES), ("out/notes/own.rs", "// mine")]);
    let generate = || assert_eq!(specbake(&folder, "generate specs --out out").code, 0);
    let check = || specbake(&folder, "generate specs --out out --check").code;
    assert_eq!(check(), 1);
    assert!(!folder.path("out/notes/mod.rs").exists());
    generate();
    assert_eq!(check(), 0);

    folder.write("out/notes/mod.rs", folder.read("out/notes/mod.rs").replace('\n', "\r\n"));
    assert_eq!(check(), 0);

    folder.write("specs/notes.yaml", NOTES.replace("{title: {", "{heading: {"));
    assert_eq!(check(), 1);
    generate();

    std::fs::remove_file(folder.path("specs/old.yaml")).unwrap();
    assert_eq!(check(), 1);
    generate();
    assert_eq!(check(), 0);
    assert!(!folder.path("out/old").exists());
    assert_eq!(folder.read("out/notes/own.rs"), "// mine");
}

#[test]
fn a_file_of_the_users_is_never_overwritten() {
    let folder = Folder::with(&[("notes.yaml", NOTES), ("src/notes/mod.rs", "// mine")]);
    let ran = specbake(&folder, "generate notes.yaml --out src");
    assert_eq!(ran.code, 2);
    assert!(ran.stderr.contains("mod.rs is not a generated file"), "{ran:?}");
    assert_eq!(folder.path("src/notes").read_dir().unwrap().count(), 1);
    assert_eq!(specbake(&folder, "generate notes.yaml --out src --name api").code, 0);
    assert!(folder.read("src/api/mod.rs").starts_with("// @generated"));
}
