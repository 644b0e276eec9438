//! A pattern, a line break and a text. The text is an example, so the generator runs the pattern on it.
#![no_main]

use serde_json::json;
use specbake_build::__private::Goal;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (pattern, text) = input.split_once('\n').unwrap_or((input, ""));
    let content = json!({"application/json": {"schema": {"type": "string", "pattern": pattern, "examples": [text]}}});
    let spec = json!({"openapi": "3.1.0", "paths": {"/": {"get": {"responses": {"200": {"content": content}}}}}});
    fuzz::generate(
        &specbake_build::Builder::new().spec_named("api", fuzz::file("pattern.json", &spec.to_string())),
        Goal::Code,
    );
});
