//! Compiles the specs, and one more with an operation for each place, style and sort of value.

use std::error::Error;
use std::path::PathBuf;

use serde_json::{Map, Value, json};
use specbake_build::Builder;

const HEAD: &str = r#"
openapi: 3.2.0
info: {title: Styles, version: "1"}
components:
  schemas:
    undefinedColor: {type: [integer, "null"]}
    stringColor: {type: string}
    numberColor: {type: number}
    booleanColor: {type: boolean}
    arrayColor: {type: array, items: {type: string}}
    objectColor:
      type: object
      required: [R, G, B]
      properties: {R: {type: integer}, G: {type: integer}, B: {type: integer}, name: {type: string}}
"#;
const ALL: &[&str] = &["undefined", "string", "number", "boolean", "array", "object"];
const STYLES: &[(&str, &str, &[bool], &[&str])] = &[
    ("path", "matrix", &[false, true], ALL),
    ("path", "label", &[false, true], ALL),
    ("path", "simple", &[false, true], ALL),
    ("header", "simple", &[false, true], ALL),
    ("query", "form", &[false, true], ALL),
    ("query", "spaceDelimited", &[false], &["array", "object"]),
    ("query", "pipeDelimited", &[false], &["array", "object"]),
    ("query", "deepObject", &[true], &["object"]),
    ("cookie", "form", &[false, true], ALL),
    ("cookie", "cookie", &[false, true], ALL),
    ("path", "json", &[false], &["object"]),
    ("header", "json", &[false], &["object"]),
    ("query", "json", &[false], &["object"]),
    ("cookie", "json", &[false], &["object"]),
    ("querystring", "json", &[false], &["object"]),
    ("querystring", "urlencoded", &[false], &["object"]),
];

fn operation(id: &str, place: &str, style: &str, explode: bool, sort: &str) -> Value {
    let schema = json!({ "$ref": format!("#/components/schemas/{sort}Color") });
    let mut parameter = json!({ "name": "color", "in": place, "required": true });
    match style {
        "json" => parameter["content"] = json!({ "application/json": { "schema": schema } }),
        "urlencoded" => parameter["content"] = json!({ "application/x-www-form-urlencoded": { "schema": schema } }),
        _ => (parameter["style"], parameter["explode"], parameter["schema"]) = (style.into(), explode.into(), schema),
    }
    json!({ "get": { "operationId": id, "parameters": [parameter], "responses": { "204": { "description": "Read" } } } })
}

/// The spec, and a call of `cells!` with each of its operations.
fn styles() -> (String, String) {
    let (mut paths, mut ids) = (Map::new(), Vec::new());
    for (place, style, explodes, sorts) in STYLES {
        for (explode, sort) in explodes.iter().flat_map(|explode| sorts.iter().map(move |sort| (*explode, sort))) {
            let id = format!("{place}_{}_{explode}_{sort}", style.to_lowercase());
            // After a sign, a value may be empty or a dot.
            let path = if *place == "path" { format!("/{id}/~{{color}}") } else { format!("/{id}") };
            paths.insert(path, operation(&id, place, style, explode, sort));
            ids.push(id);
        }
    }
    let spec = format!("{HEAD}paths: {}\n", Value::from(paths));
    (spec, format!("cells![{}]", ids.join(" ")))
}

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let (spec, cells) = styles();
    for (name, text) in [("styles.yaml", spec), ("cells.rs", cells)] {
        // Cargo watches the spec, so writing it anew would run this script again on every build.
        if std::fs::read_to_string(out.join(name)).ok().as_ref() != Some(&text) {
            std::fs::write(out.join(name), text)?;
        }
    }
    let builder = Builder::new().docs(false).client(true).mock(true).deny_warnings(true);
    builder.clone().spec("specs/vendor").vendor_extensions(true).compile()?;
    builder.clone().spec("specs/alone").server(false).compile()?;
    builder.clone().spec_named("filtered", "specs/lossy.yaml").only_operation("deleteFile").server(false).compile()?;
    // Every output is on, so that each must compile with open enums and lenient types.
    let every_output = builder.clone().tables(true).graphql(true).json_schema(true).builders(true);
    every_output.spec("specs/lenient").lenient(true).vendor_extensions(true).compile()?;
    Ok(builder.spec("specs").spec(out.join("styles.yaml")).compile()?)
}
