//! A spec as people write and save it reads as the clean one does.

use serde_json::json;
use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_support::{Folder, HEAD, bundled, documents};

const YAML: &str =
    "openapi: 3.1.0\ninfo:\n  title: Café 😀\n  version: '1'\n  description: |\n    one\n    two\npaths: {}\n";
const JSON: &str = r#"{
	"openapi": "3.1.0",
	"info": {"title": "Caf\u00e9 \ud83d\ude00", "version": "1", "description": "one\ntwo\n"},
	"paths": {}
}"#;

#[test]
fn every_way_of_saving_gives_the_same_document() {
    let folder = Folder::with(&[("clean.yaml", YAML)]);
    let clean = documents(&folder.builder("clean.yaml"), Goal::Document);
    for (text, names) in [(YAML, ["a.yml", "a.YAML", "a.json"]), (JSON, ["a.json", "a.JSON", "a.yaml"])] {
        for text in [text.to_owned(), format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.replace('\n', "\r")] {
            let encodings: [Vec<u8>; 5] = [
                text.clone().into_bytes(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for (bytes, name) in encodings.iter().flat_map(|bytes| names.map(|name| (bytes, name))) {
                assert_eq!(
                    documents(&Builder::new().spec(folder.write(name, bytes)), Goal::Document),
                    clean,
                    "{bytes:?}"
                );
            }
        }
    }
    for text in [format!("%YAML 1.2\n---\n{YAML}...\n"), format!("# note\n---\n{YAML}---\n"), format!("{YAML}\u{1a}")] {
        assert_eq!(documents(&Builder::new().spec(folder.write("a.yaml", &text)), Goal::Document), clean, "{text}");
    }
}

#[test]
fn scalars_mean_what_their_author_meant() {
    let spec = "swagger: 2.0\ninfo: {title: 2024, version: 1.10}\npaths: {}\n\
                x-words: [yes, no, on, off, 2024-01-02, 12:30, 007, ~, .inf]\n\
                x-numbers: [0x1F, 18446744073709551615, -9223372036854775808, 100000000000000000000000]\n\
                x-keys: {200: a, true: b, 1.50: c}\n\
                x-emoji: [\"\\uD83D\\uDE00 \\\"\\u00e9\\ud83d\\ude01\", \\ud83d\\ude00, \"\\ud83d\\ude02\"]\n\
                x-pasted: a\u{92}b\u{2028}c\u{85}d\n";
    let document = bundled(&Folder::with(&[("a.yaml", spec)]).builder("a.yaml"));
    assert_eq!(document["swagger"], "2.0");
    assert_eq!(document["info"], json!({"title": "2024", "version": "1.10"}));
    assert_eq!(document["x-words"], json!(["yes", "no", "on", "off", "2024-01-02", "12:30", "007", null, ".inf"]));
    assert_eq!(document["x-numbers"], json!([31, u64::MAX, i64::MIN, 1e23]));
    assert_eq!(document["x-keys"], json!({"200": "a", "true": "b", "1.50": "c"}));
    assert_eq!(document["x-emoji"], json!(["😀 \"é😁", "\\ud83d\\ude00", "😂"]));
    assert_eq!(document["x-pasted"], "a\u{92}b\u{2028}c\u{85}d");
}

#[test]
fn merge_keys_yield_to_own_keys_and_to_earlier_sources() {
    let spec = format!(
        "{HEAD}x-a: &a {{p: 1, q: 1, r: 1}}\nx-b: &b {{<<: *a, q: 2, s: 2}}\nx-c: {{p: 3, <<: [*b, *a], r: 3}}\n\
         x-d: {{'<<': *a}}\nx-e: |\n  one: &a text\n  two: &a text\n"
    );
    let document = bundled(&Folder::with(&[("a.yaml", &spec)]).builder("a.yaml"));
    assert_eq!(document["x-c"], json!({"p": 3, "q": 2, "r": 3, "s": 2}));
    assert_eq!(document["x-d"], json!({"<<": {"p": 1, "q": 1, "r": 1}}));
}

#[test]
fn a_folder_gives_its_specs_and_not_its_parts() {
    let folder = Folder::with(&[
        ("specs/b.YML", YAML),
        ("specs/a-1.json", JSON),
        ("specs/part.yaml", "type: string"),
        ("specs/unfinished.yaml", "type: ["),
        ("specs/empty.yaml", ""),
        ("specs/.#b.yaml", "openapi: ["),
        ("specs/b.yaml.bak", YAML),
        ("specs/inner/c.yaml", YAML),
    ]);
    let outcome = run(&folder.builder("specs"), Goal::Document);
    assert_eq!(outcome.diagnostics, []);
    assert_eq!(outcome.modules.iter().map(|module| &module.name).collect::<Vec<_>>(), ["a-1", "b"]);

    folder.write("specs/c.yaml", "openapi: 3.1.0\npaths: [");
    assert!(run(&folder.builder("specs"), Goal::Document).failed());
}
