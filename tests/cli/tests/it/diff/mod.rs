//! `specbake diff`.

mod command;
mod operations;
mod random;
mod schemas;

use serde_json::Value;
use tests_support::Folder;

use crate::specbake;

/// The changes from the spec `old` to the spec `new`. The exit code must agree with them.
#[track_caller]
fn changes(old: &str, new: &str, flags: &str) -> Vec<Value> {
    let folder = Folder::with(&[("old.yaml", old), ("new.yaml", new)]);
    let ran = specbake(&folder, &format!("diff old.yaml new.yaml --format json {flags}"));
    let output: Value = ran.stdout.parse().unwrap_or_else(|_| panic!("{ran:?}\n{old}\n{new}"));
    let changes = output["changes"].as_array().unwrap().clone();
    assert_eq!(ran.code, i32::from(changes.iter().any(|change| change["level"] != "compatible")), "{ran:?}");
    changes
}

/// Each change as its level and, if it has one, its example: `breaking {"a":1}; compatible`.
fn verdicts(changes: &[Value]) -> String {
    let verdict = |change: &Value| {
        let example = if change["has_example"] == true { format!(" {}", change["example"]) } else { String::new() };
        format!("{}{example}", change["level"].as_str().unwrap())
    };
    changes.iter().map(verdict).collect::<Vec<_>>().join("; ")
}

/// Panics with every row whose `actual` differs from its `expected`.
#[track_caller]
fn assert_rows<'a>(rows: impl IntoIterator<Item = (String, Vec<Value>, &'a str)>) {
    let fault = |(name, changes, expected): (String, Vec<Value>, &str)| {
        let messages: Vec<_> = changes.iter().map(|change| change["message"].as_str().unwrap()).collect();
        let actual = verdicts(&changes);
        (actual != expected).then(|| format!("{name}\n  expected: {expected}\n  actual:   {actual}\n  {messages:?}"))
    };
    let faults: Vec<String> = rows.into_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
