//! Any name compiles, and names stay when a spec grows.

use std::collections::BTreeSet;

use serde_json::json;
use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_entities::names::models;

use crate::{read, written};

#[test]
fn awkward_names_keep_their_spelling_on_the_wire() {
    let sent = json!({
        "self": {"list": []}, "type": 1, "": "a", "+1": 2, "-1": 3, "名前": "+1", "reader": 0.5, "value": true,
        "writer": 1.5, "index": null, "additionalProperties": "b", "other": 4,
    });
    let value: models::Self_ = read(sent.clone());
    assert!(value.type_ == 1 && value.empty == "a" && value.plus_1 == 2 && value.minus_1 == 3);
    assert_eq!(value.ming_qian, Some(models::Result::Plus1));
    assert_eq!(written(&value), sent);
    assert!(models::UserName::try_from("ab").is_ok() && models::UserName2::try_from("ab").is_err());
    assert_eq!(models::DingDan::default().ding_dan, None);
}

/// The declarations in the models of a spec with these components.
fn declarations(components: &str) -> BTreeSet<String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("api.yaml");
    let head = "openapi: 3.1.0\ninfo: {title: T, version: '1'}\ncomponents:\n  schemas:\n";
    std::fs::write(&path, format!("{head}{components}")).unwrap();
    let outcome = run(&Builder::new().spec(&path), Goal::Code);
    let (_, code) = outcome.modules[0].files.iter().find(|(name, _)| name == "models.rs").unwrap();
    let lines = str::from_utf8(code).unwrap().lines().map(str::trim);
    lines.filter(|line| line.starts_with("pub ") && !line.starts_with("pub fn")).map(str::to_owned).collect()
}

#[test]
fn adding_a_schema_renames_no_other() {
    let old = "    Base: {properties: {state: {enum: [a, b]}, size: {title: Extent, type: integer, minimum: 1}}}\n";
    let new = "    Added: {allOf: [{$ref: '#/components/schemas/Base'}], properties: {state: {enum: [a]}, n: {type: integer, minimum: 1}}}\n";
    let (before, after) = (declarations(old), declarations(&format!("{new}{old}")));
    assert!(before.contains("pub state: Option<BaseState>,") && before.contains("pub size: Option<Extent>,"));
    assert!(before.is_subset(&after), "{before:#?} {after:#?}");
    assert!(after.contains("pub enum AddedState {"));
}
