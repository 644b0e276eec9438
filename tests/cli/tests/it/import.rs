//! `specbake import`. What it prints is compiled and run in `tests/rust-types`.

use tests_support::{Folder, HEAD, snapshot_file};

use crate::{Ran, specbake};

fn import(source: impl AsRef<[u8]>, flags: &str) -> Ran {
    let folder = Folder::with(&[]);
    folder.write("types.rs", source);
    specbake(&folder, &format!("import types.rs {flags}"))
}

#[test]
fn it_prints_the_spec_that_is_compiled() {
    let source = include_str!("../../../rust-types/tests/it/originals.rs");
    let ran = import(source, "");
    assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
    snapshot_file("../rust-types/specs/imported.yaml", &format!("{HEAD}{}", ran.stdout));
    assert_eq!(import(format!("\u{FEFF}{}", source.replace('\n', "\r\n")), "").stdout, ran.stdout);
}

const UNMAPPED: &str = r#"/// Æ.
struct Page<T>(Vec<T>);
struct Job {
    pages: Page<u8>,
    when: other::Instant,
    run: fn(),
    #[serde(with = "hex", alias = "k")]
    key: Vec<u8>,
    #[serde(default = "elsewhere")]
    tries: u128,
    #[serde(flatten)]
    again: Box<Job>,
}
struct Own;
impl Serialize for Own {}
declare!(More);
#[cfg(test)]
mod tests { struct Fixture(Unknown); }
"#;

#[test]
fn what_cannot_be_mapped_is_a_located_warning() {
    let ran = import(UNMAPPED, "");
    let places: Vec<&str> = ran.stderr.lines().filter_map(|line| line.trim().strip_prefix("--> types.rs:")).collect();
    let expected = ["2:8", "4:12", "5:11", "6:10", "7:20", "7:27", "10:5", "10:12", "12:12", "14:8", "16:1"];
    assert_eq!((ran.code, places), (0, expected.to_vec()), "{}", ran.stderr);
    assert!(ran.stderr.contains("the JSON of `Instant` is not known, so any value is accepted here"));
    assert!(ran.stdout.contains("        when: {}\n") && !ran.stdout.contains("Fixture"), "{}", ran.stdout);

    let denied = import(UNMAPPED, "--deny-warnings");
    assert_eq!((denied.code, denied.stdout.as_str()), (1, ""));
}

#[test]
fn a_faulty_file_exits_with_1() {
    for (source, message) in [
        (&b"struct A {\n    a u8,\n}"[..], "types.rs:2:7"),
        (b"struct A { a: u8 }\nstruct B", "types.rs:2:9"),
        (b"fn main() {}", "this file has no type to import"),
        (b"struct \xff;", "this file is not UTF-8"),
    ] {
        let ran = import(source, "");
        assert!(ran.code == 1 && ran.stdout.is_empty() && ran.stderr.contains(message), "{ran:?}");
    }
}

#[test]
fn a_wrong_call_exits_with_2() {
    for arguments in ["import", "import absent.rs", "import ."] {
        assert_eq!(specbake(&Folder::with(&[]), arguments).code, 2);
    }
}

#[test]
fn rings_and_deep_types_end() {
    let deep = format!("struct A({}u8{});", "Vec<".repeat(500), ">".repeat(500));
    let ring = "const A: usize = B; const B: usize = A; struct C([u8; A]); type D = E; type E = D; struct F { d: D }";
    let doubling = |n| format!("struct S{n} {{ #[serde(flatten)] a: S{0}, #[serde(flatten)] b: S{0} }}", n + 1);
    let doubling: String = (0..24).map(doubling).collect();
    for (source, message) in [
        (deep.as_str(), "nested too deep"),
        (&doubling, "cannot be listed"),
        (ring, "this length cannot be worked out"),
    ] {
        let ran = import(source, "");
        assert!(ran.code == 0 && ran.stderr.contains(message), "{ran:?}");
    }
}
