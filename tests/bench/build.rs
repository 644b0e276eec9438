//! Generates the services that are timed.

use std::path::PathBuf;
use std::{env, fs};

use serde_json::{Map, Value, json};
use specbake_build::Builder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    specbake_build::compile("specs")?;
    // A debug build is only ever checked, so it is spared the large router.
    let many = if env::var("PROFILE")? == "release" { 1000 } else { 10 };
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for (name, count) in [("few", 10), ("many", many)] {
        let methods = (0..count).map(|index| format!("get_item{index} "));
        for (file, text) in [
            (format!("{name}.json"), routes(count).to_string()),
            (format!("{name}.rs"), format!("handlers!({name}: {});", methods.collect::<String>())),
        ] {
            if fs::read_to_string(out.join(&file)).ok().as_ref() != Some(&text) {
                fs::write(out.join(file), text)?;
            }
        }
        Builder::new().spec(out.join(format!("{name}.json"))).docs(false).compile()?;
    }
    Ok(())
}

fn routes(count: usize) -> Value {
    let paths = (0..count).map(|index| {
        let operation = json!({
            "operationId": format!("getItem{index}"),
            "parameters": [{"name": "id", "in": "path", "required": true, "schema": {"type": "integer"}}],
            "responses": {"204": {"description": "Found"}},
        });
        (format!("/shelf{index}/items/{{id}}"), json!({"get": operation}))
    });
    json!({"openapi": "3.1.0", "info": {"title": "Routes", "version": "1"}, "paths": paths.collect::<Map<String, Value>>()})
}
