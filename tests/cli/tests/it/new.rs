//! `new`. That its crates build and run is checked by `.ci/steps/new.sh`.

use tests_support::{Folder, snapshot};

use crate::{NOTES, specbake};

fn without_version(folder: &Folder, text: &str) -> String {
    text.replace(&format!("= \"{}\"", specbake(folder, "--version").stdout[9..].trim()), "= VERSION")
}

#[test]
fn the_scaffold_has_a_method_for_each_handler_and_scheme() {
    let folder = Folder::with(&[("My Pets.yaml", include_str!("../../../specs/seeds/openapi.yaml"))]);
    folder.write("api/My Pets.yaml", folder.read("My Pets.yaml"));
    folder.write("api/notes.yaml", NOTES);
    folder.write("api/std.yaml", NOTES);
    let ran = specbake(&folder, "new 1st.app --spec api --library registry");
    assert_eq!(ran.code, 0, "{ran:?}");
    let files = ["Cargo.toml", "build.rs", "src/main.rs", "src/handlers/my_pets.rs"];
    let text = files.map(|name| format!("==> {name}\n{}", folder.read(&format!("1st.app/{name}")))).concat();
    snapshot("new", &without_version(&folder, &text));
    assert_eq!(folder.read("1st.app/specs/notes.yaml"), NOTES);
}

#[test]
fn a_large_spec_gets_a_crate_of_its_own_and_a_file_for_each_trait() {
    // With the one operation and the one schema of NOTES.
    let with_schemas =
        |count: usize| (0..count).fold(NOTES.to_owned(), |spec, number| spec + &format!("    S{number}: {{}}\n"));
    let secured = "security: [{key: []}]\ncomponents:\n  securitySchemes: {key: {type: http, scheme: bearer}}\n";
    let folder = Folder::with(&[
        ("small.yaml", &with_schemas(97)),
        ("big.yaml", &with_schemas(98).replace("components:\n", secured)),
    ]);
    assert_eq!(specbake(&folder, "new small --spec small.yaml").code, 0);
    assert!(folder.path("small/build.rs").exists() && !folder.path("small/api").exists());

    assert_eq!(specbake(&folder, "new my-shop --spec big.yaml --library registry").code, 0);
    let generated = ["api/Cargo.toml", "api/build.rs", "api/src/lib.rs"];
    let own = ["Cargo.toml", "src/main.rs", "src/handlers/big/notes.rs", "src/handlers/big/security.rs"];
    let files =
        generated.iter().chain(&own).map(|name| format!("==> {name}\n{}", folder.read(&format!("my-shop/{name}"))));
    snapshot("new-large", &without_version(&folder, &files.collect::<String>()));
}

#[test]
fn parts_and_overlays_come_along() {
    let folder = Folder::with(&[
        ("vendor/api/notes.yaml", &format!("{NOTES}    Tag: {{$ref: ../tag.yaml}}\n")),
        ("vendor/tag.yaml", "type: string"),
        ("vendor/unused.yaml", "type: string"),
        ("vendor/mend.yaml", "{overlay: 1.0.0, actions: []}"),
    ]);
    let ran = specbake(&folder, "new app --spec vendor/api/notes.yaml --overlay vendor/mend.yaml --only-tag notes");
    assert_eq!(ran.code, 0, "{ran:?}");
    let calls: String = folder.read("app/build.rs").split_whitespace().collect();
    assert!(
        calls.contains(r#".spec("specs/api/notes.yaml").overlay("specs/mend.yaml").only_tag("notes").builders(true)"#),
        "{calls}"
    );
    assert_eq!(specbake(&folder, "check app/specs/api/notes.yaml --overlay app/specs/mend.yaml").code, 0);
    assert!(!folder.path("app/specs/unused.yaml").exists());
}

#[test]
fn a_spec_gets_a_usable_name_or_the_one_that_is_given() {
    let folder = Folder::with(&[("api/a-&-b.yaml", NOTES)]);
    for (arguments, name) in [("one --spec api", "a_b"), ("two --spec api/a-&-b.yaml --name billing", "billing")] {
        let ran = specbake(&folder, &format!("new {arguments} --deny-warnings"));
        assert_eq!((ran.code, ran.stderr.contains("this spec is called `a_b`")), (0, name == "a_b"), "{ran:?}");
        let read = |file: &str| folder.read(&format!("{}/{file}", &arguments[..3]));
        assert!(read("build.rs").contains(&format!(r#".spec_named("{name}", "specs/a-&-b.yaml")"#)));
        assert!(read("src/main.rs").contains(&format!("mod {name} {{\n    specbake::include_spec!(\"{name}\");")));
        assert!(read(&format!("src/handlers/{name}.rs")).contains("fn list_notes"));
    }
    assert_eq!(specbake(&folder, "new three --spec api --name billing").code, 2);
    assert_eq!(specbake(&folder, "generate api --out out").code, 0);
    assert!(folder.path("out/a_b/mod.rs").exists());
}

#[test]
fn nothing_is_overwritten() {
    let folder = Folder::with(&[
        ("specs/notes.yaml", NOTES),
        (".gitignore", "mine"),
        ("app/src/main.rs", "mine"),
        ("bad.yaml", "["),
    ]);
    assert_eq!(specbake(&folder, "new app --spec specs").code, 2);
    assert_eq!(folder.read("app/src/main.rs"), "mine");
    assert!(!folder.path("app/Cargo.toml").exists());

    assert_eq!(specbake(&folder, "new other --spec bad.yaml").code, 1);
    assert_eq!(specbake(&folder, "new other --spec specs --library specs").code, 2);
    assert!(!folder.path("other").exists());

    assert_eq!(specbake(&folder, "new . --spec specs").code, 0);
    assert_eq!(folder.read(".gitignore"), "mine");
    assert_eq!(specbake(&folder, "new . --spec specs").code, 2);
}
