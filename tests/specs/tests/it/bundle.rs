//! The one document that is served and printed.

use serde_json::{Value, json};
use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_support::{Folder, HEAD, bundled, documents, rendered, snapshot};

fn split_spec() -> Folder {
    Folder::with(&[
        (
            "api.yaml",
            "openapi: 3.0.3
info: {title: Split, version: '1', description: {$ref: docs/intro.md}}
servers: [{url: 'https://example.com/{stage}/', variables: {stage: {default: v2}}}]
tags: [{name: pets}, {name: owners}]
paths:
  /pets/{id}: {$ref: paths/pet.yaml, summary: One pet}
  /owners:
    servers: [{url: 'https://other.example.com/people'}]
    get: {$ref: 'paths/owners.yaml#/list'}
components:
  schemas: {$ref: schemas/index.yaml}
",
        ),
        ("docs/intro.md", "# Pets\r\n\r\nAll of them.\r\n"),
        (
            "paths/pet.yaml",
            "get:
  tags: [pets]
  parameters: [{$ref: '../shared parts.yaml#/id'}]
  responses:
    200:
      description: Found
      content:
        application/json:
          schema: {$ref: '../api.yaml#/components/schemas/Pet'}
          example: {$ref: ../examples/pet.json}
",
        ),
        (
            "paths/owners.yaml",
            "list:
  operationId: listOwners
  tags: [owners]
  responses:
    200:
      description: Found
      content: {application/json: {schema: {$ref: '../shared%20parts.yaml#/a~1b%7Bc%7D'}}}
",
        ),
        (
            "shared parts.yaml",
            "id: {name: id, in: path, required: true, schema: {type: string}}
a/b{c}: {type: object, properties: {next: {$ref: '#/a~1b{c}'}}}
",
        ),
        ("examples/pet.json", r##"{"kind": "Cat", "data": {"$ref": "#/not/a/reference"}}"##),
        (
            "schemas/index.yaml",
            "Pet: {$ref: pet.yaml}
Cat: {allOf: [{$ref: '#/components/schemas/Pet'}]}
Unused: {type: string, enum: [a]}
",
        ),
        (
            "schemas/pet.yaml",
            "type: object
discriminator: {propertyName: kind}
properties:
  kind: {type: string}
  mother: {$ref: pet.yaml}
  other: {$ref: other/Pet.yaml}
  sameKind: {$ref: '#/properties/kind'}
",
        ),
        ("schemas/other/Pet.yaml", "type: integer"),
    ])
}

fn keys(value: &Value) -> Vec<&str> {
    let mut keys: Vec<&str> = value.as_object().unwrap().keys().map(String::as_str).collect();
    keys.sort_unstable();
    keys
}

#[test]
fn files_become_one_document_that_reads_back_the_same() {
    let folder = split_spec();
    let (json, yaml) = documents(&folder.builder("api.yaml"), Goal::Check);
    snapshot("bundle", &yaml);
    for (name, text) in [("again.json", &json), ("again.yaml", &yaml)] {
        let alone = Folder::with(&[(name, text)]);
        assert_eq!(rendered(&run(&alone.builder(name), Goal::Check)), "");
        assert_eq!(documents(&alone.builder(name), Goal::Check).0, json);
    }
}

#[test]
fn the_served_document_points_at_the_router() {
    let served = |builder: Builder| serde_json::from_str::<Value>(&documents(&builder, Goal::Code).0).unwrap();
    let document = served(split_spec().builder("api.yaml"));
    assert_eq!(document["servers"], json!([{"url": "/v2"}]));
    assert_eq!(keys(&document["paths"]["/owners"]), ["get"]);
    assert_eq!(document["paths"]["/owners"]["get"]["servers"], json!([{"url": "/people"}]));

    let swagger = "{swagger: '2.0', host: example.com, schemes: [https], basePath: /v1/, paths: {}}";
    let document = served(Folder::with(&[("a.yaml", swagger)]).builder("a.yaml"));
    assert_eq!(document, json!({"swagger": "2.0", "basePath": "/v1", "paths": {}}));
}

#[test]
fn the_served_document_lacks_our_keys_and_keeps_their_namesakes() {
    // Each line that ends in `# ours` is left out, and all else is served.
    let schemas = "
    User:
      x-table: {name: users, addColumns: {passwordHash: {type: text}}} # ours
      x-other-tool: {x-table: theirs}
      example: {x-table: seven}
      default: {x-column: 1}
      properties:
        id:
          type: integer
          x-primary-key: true # ours
        x-table:
          type: string
          x-column: seat # ours
        x-rust-name: {$ref: '#/x-models/Odd%20one'}
    x-column:
      allOf:
        - type: string
          x-rust-type: crate::Column # ours
x-models:
  Odd one:
    type: object
    x-rust-name: Odd # ours
paths:
  /users:
    get:
      x-rust-name: everyone # ours
      parameters:
        - name: x-table
          in: header
          x-rust-name: seat # ours
";
    let openapi = "          schema: {type: string}
      responses:
        200:
          description: All
          headers:
            x-rust-name:
              schema: {type: string}
              x-rust-name: crab # ours";
    let swagger = "          type: string\n      responses: {200: {description: All}}";
    for spec in [
        format!("{HEAD}servers: [{{url: /}}]\ncomponents:\n  schemas:{schemas}{openapi}"),
        format!("swagger: '2.0'\ndefinitions:{schemas}{swagger}"),
    ] {
        let without: Vec<&str> = spec.lines().filter(|line| !line.ends_with("# ours")).collect();
        let folder = Folder::with(&[("with.yaml", &spec), ("without.yaml", &without.join("\n"))]);
        let served = documents(&folder.builder("with.yaml"), Goal::Code);
        assert_eq!(served, documents(&folder.builder("without.yaml"), Goal::Document));
        assert!(bundled(&folder.builder("with.yaml")).to_string().contains("passwordHash"));
    }
}

#[test]
fn a_filter_keeps_what_its_operations_reach() {
    let folder = split_spec();
    let pets = bundled(&folder.builder("api.yaml").only_tag("pets"));
    assert_eq!(keys(&pets["paths"]), ["/pets/{id}"]);
    assert_eq!(keys(&pets["components"]["schemas"]), ["Cat", "Pet", "Pet_2"]);
    assert_eq!(pets["tags"], json!([{"name": "pets"}]));

    let owners = bundled(&folder.builder("api.yaml").only_operation("listOwners"));
    assert_eq!(keys(&owners["paths"]), ["/owners"]);
    assert_eq!(keys(&owners["components"]), ["schemas"]);
    assert_eq!(keys(&owners["components"]["schemas"]), ["a_b_c_"]);
    assert_eq!(bundled(&folder.builder("api.yaml").only_operation("GET /owners")), owners);
}

#[test]
fn a_filter_leaves_faults_behind_and_brings_along_what_is_borrowed() {
    let spec = format!(
        "{HEAD}paths:
  /a:
    get: {{tags: [kept], responses: {{200: {{$ref: '#/paths/~1a/put/responses/200'}}}}}}
    put: {{requestBody: {{$ref: absent.yaml}}, responses: {{200: {{description: Shared}}}}}}
components: {{schemas: {{Broken: {{$ref: '#/nowhere'}}}}}}"
    );
    let document = bundled(&Folder::with(&[("a.yaml", &spec)]).builder("a.yaml").only_tag("kept").deny_warnings(true));
    let get = json!({"tags": ["kept"], "responses": {"200": {"$ref": "#/components/responses/200"}}});
    assert_eq!(document["paths"], json!({"/a": {"get": get}}));
    assert_eq!(document["components"], json!({"schemas": {}, "responses": {"200": {"description": "Shared"}}}));
}

#[test]
fn identifiers_give_way_to_pointers_when_files_are_joined() {
    let folder = Folder::with(&[
        ("a.yaml", &format!("{HEAD}components: {{schemas: {{A: {{$ref: parts/a.json}}}}}}")),
        ("parts/a.json", r#"{"$id": "https://example.com/a.json", "items": {"$ref": "b.json#inner"}}"#),
        (
            "parts/b.json",
            r#"{"$id": "https://example.com/b.json", "$defs": {"c": {"$anchor": "inner", "type": "null"}}}"#,
        ),
    ]);
    let expected = json!({"A": {"items": {"$ref": "#/components/schemas/c"}}, "c": {"type": "null"}});
    assert_eq!(bundled(&folder.builder("a.yaml"))["components"]["schemas"], expected);
}

#[test]
fn any_text_survives_as_yaml() {
    const PIECES: [&str; 24] = [
        "a",
        "yes",
        "1e3",
        "2024-01-02",
        " ",
        "\n",
        "\t",
        "\r",
        ": ",
        " #",
        "- ",
        "\"",
        "'",
        "\\",
        "é",
        "\u{85}",
        "\u{2028}",
        "\u{feff}",
        "\0",
        "{",
        "|",
        "---",
        "<<",
        "null",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = || (0..random.usize(0..6)).map(|_| PIECES[random.usize(..PIECES.len())]).collect::<String>();
    let mut samples: Vec<Value> = (0..2000).map(|_| json!({text(): [text(), [text()], {text(): text()}]})).collect();
    samples.push(json!({"k".repeat(2000): [1e21, 1.5e-9, -0.5, [], {}, null]}));
    let original = json!({"openapi": "3.1.0", "x-samples": samples});

    let folder = Folder::with(&[("a.json", &original.to_string())]);
    folder.write("b.yaml", documents(&folder.builder("a.json"), Goal::Document).1);
    let read_back = bundled(&folder.builder("b.yaml"));
    for (index, sample) in samples.iter().enumerate() {
        assert_eq!(&read_back["x-samples"][index], sample);
    }
}
