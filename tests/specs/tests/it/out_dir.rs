//! What a build script writes, and what it tells cargo.

use std::fs;
use std::time::SystemTime;

use specbake_build::__private::{Goal, cargo_lines, run, write_out_dir};
use specbake_build::{Builder, Error};
use tests_support::{Folder, HEAD};

fn compile(folder: &Folder, out: &str, builder: Builder) -> Result<(), Error> {
    write_out_dir(&folder.path(out), run(&builder, Goal::Code))
}

fn names(folder: &Folder, inside: &str, ending: &str) -> Vec<String> {
    let entries =
        folder.path(inside).read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = entries.filter(|name| name.ends_with(ending)).collect();
    names.sort();
    names
}

#[test]
fn calls_add_up_and_a_failed_one_leaves_the_others_alone() {
    let folder = Folder::with(&[
        ("a.yaml", HEAD),
        ("b.yaml", "openapi: ["),
        ("c.yaml", HEAD),
        ("d.yaml", HEAD),
        ("x/a.yaml", HEAD),
    ]);
    compile(&folder, "out", folder.builder("c.yaml")).unwrap();
    compile(&folder, "out", folder.builder("b.yaml")).unwrap_err();
    compile(&folder, "out", folder.builder("a.yaml")).unwrap();
    compile(&folder, "out", folder.builder("d.yaml").server(false)).unwrap();
    let taken = compile(&folder, "out", folder.builder("x/a.yaml")).unwrap_err();
    assert!(folder.relative(&taken.to_string()).contains("the name `a` is already that of a.yaml"));
    let unwritable = compile(&folder, "a.yaml", folder.builder("c.yaml")).unwrap_err();
    assert!(unwritable.to_string().contains("error: cannot write: "));
    assert_eq!(names(&folder, "out/specbake/specs", ""), ["a", "c", "d"]);
    assert_eq!(names(&folder, "out/specbake/docs", ".json.gz"), ["a.json.gz", "c.json.gz"]);
}

#[test]
fn a_later_build_keeps_what_is_unchanged_and_nothing_else() {
    let folder = Folder::with(&[("specs/a.yaml", HEAD), ("specs/b.yaml", HEAD)]);
    compile(&folder, "first", folder.builder("specs")).unwrap();
    let entry = fs::File::options().write(true).open(folder.path("first/specbake/specs/a/mod.rs")).unwrap();
    entry.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    drop(entry);
    folder.write("first/specbake/specs/a/stale.rs", "");
    // To this process, a folder that it has not written to is one from an earlier build.
    fs::rename(folder.path("first"), folder.path("second")).unwrap();

    fs::remove_file(folder.path("specs/b.yaml")).unwrap();
    compile(&folder, "second", folder.builder("specs")).unwrap();
    assert_eq!(
        folder.path("second/specbake/specs/a/mod.rs").metadata().unwrap().modified().unwrap(),
        SystemTime::UNIX_EPOCH
    );
    assert!(!folder.path("second/specbake/specs/a/stale.rs").exists());
    assert_eq!(names(&folder, "second/specbake/specs", ""), ["a"]);
    assert_eq!(names(&folder, "second/specbake/docs", ".json.gz"), ["a.json.gz"]);
}

#[test]
fn every_run_gives_the_same_bytes() {
    let made = || {
        let modules = run(&Builder::new().spec("seeds").mock(true), Goal::Code).modules;
        assert_eq!(modules.len(), 2);
        let docs = specbake_build::__private::docs_files(&modules).unwrap();
        (modules.into_iter().map(|module| module.files).collect::<Vec<_>>(), docs)
    };
    assert!(made() == made());
}

#[test]
fn cargo_hears_of_every_input_and_of_the_first_warnings() {
    let unknown: String = (0..25).map(|n| format!("\"key{n}\\ncargo::error=x\": 1\n")).collect();
    let spec = format!(
        "{HEAD}{unknown}x-data: {{$ref: ignored.yaml}}\ncomponents: {{schemas: {{A: {{$ref: ../a.yaml}}, B: {{$ref: b.yaml}}}}}}"
    );
    let folder = Folder::with(&[("specs/api.yaml", &spec), ("a.yaml", "type: string")]);
    let text = folder.relative(&cargo_lines(&run(&folder.builder("specs"), Goal::Code)));
    let (warnings, others): (Vec<_>, Vec<_>) = text.lines().partition(|line| line.starts_with("cargo::warning="));
    assert_eq!(
        others,
        ["a.yaml", "specs", "specs/api.yaml", "specs/b.yaml"].map(|path| format!("cargo::rerun-if-changed={path}"))
    );
    assert_eq!(warnings.iter().filter(|line| line.contains("--> specs/api.yaml:")).count(), 10);
    assert!(text.ends_with("and 15 more warnings, of 25 in all; `specbake check` shows every one\n"));
}
