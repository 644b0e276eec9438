//! A JSONPath query, a line break and a `$ref`.
#![no_main]

use serde_json::json;
use specbake_build::__private::Goal;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (target, reference) = input.split_once('\n').unwrap_or((input, "/a"));
    let schemas =
        json!({"A": {"$ref": format!("#{reference}")}, "B": {"$anchor": "b", "enum": [1, "é", [2], {"c": null}]}});
    let spec = json!({"openapi": "3.1.0", "a": {"type": "string"}, "components": {"schemas": schemas}});
    let overlay = json!({"overlay": "1.0.0", "actions": [{"target": target, "remove": true}]});
    let builder = specbake_build::Builder::new().spec_named("api", fuzz::file("spec.json", &spec.to_string()));
    fuzz::generate(&builder.overlay(fuzz::file("overlay.json", &overlay.to_string())), Goal::Document);
});
