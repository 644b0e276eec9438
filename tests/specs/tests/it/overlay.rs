//! OpenAPI Overlays.

use serde_json::json;
use specbake_build::__private::{Goal, run};
use tests_support::{Folder, bundled, rendered, snapshot};

const SPEC: &str = "\
openapi: 3.1.0
info: {title: Vendor, version: '1'}
paths:
  /a:
    get:
      tags: [a]
      parameters:
        - {name: debug, in: query, schema: {$ref: '#/nowhere'}}
        - {name: trace, in: query, schema: {type: string}}
        - {name: page, in: query, schema: {type: integer}}
      responses: {204: {description: Done}}
    delete: {x-internal: true, responses: {204: {description: Done}}}
";

#[test]
fn actions_apply_in_order() {
    let overlay = "\
overlay: 1.1.0
actions:
  - {target: '$.paths.*[?@.x-internal]', remove: true}
  - {target: \"$..parameters[?@.name != 'page']\", remove: true}
  - {target: $.info.title, update: Mended}
  - {target: '$.paths[\"/a\"].get', update: {tags: [b], responses: {204: {description: {$ref: done.md}}}}}
  - {target: $..tags, update: c}
  - {target: $.paths, update: {/b: {}}}
  - {target: '$.paths[\"/b\"]', copy: '$.paths[\"/a\"]'}
";
    let folder = Folder::with(&[("a.yaml", SPEC), ("done.md", "All done"), ("mend/overlay.yaml", overlay)]);
    let builder = folder.builder("a.yaml").overlay(folder.path("mend/overlay.yaml")).deny_warnings(true);
    let item = json!({"get": {
        "tags": ["a", "b", "c"],
        "parameters": [{"name": "page", "in": "query", "schema": {"type": "integer"}}],
        "responses": {"204": {"description": "All done"}},
    }});
    let document = bundled(&builder);
    assert_eq!(document["info"]["title"], "Mended");
    assert_eq!(document["paths"], json!({"/a": item, "/b": item}));
    assert!(run(&builder, Goal::Document).inputs.contains(&folder.path("mend/overlay.yaml")));
}

#[test]
fn extends_chooses_among_specs() {
    let overlay = "{overlay: 1.0.0, extends: ./b.yaml, actions: [{target: $.info, update: {title: Changed}}]}";
    let folder =
        Folder::with(&[("a.yaml", tests_support::HEAD), ("b.yaml", tests_support::HEAD), ("overlay.yaml", overlay)]);
    let outcome = run(&folder.builder("").overlay(folder.path("overlay.yaml")), Goal::Document);
    assert_eq!(outcome.modules.iter().map(|module| &module.title).collect::<Vec<_>>(), ["T", "Changed"]);
}

#[test]
fn faults_point_into_the_overlay() {
    let faulty = "\
overlay: 1.0.0
actions:
  - {target: $.paths.absent, remove: true}
  - {target: $.info, updaet: {}}
  - {target: '$.paths[', remove: true}
  - {remove: true}
  - {target: $.info, update: text}
  - {target: $.info, copy: $.info.*}
";
    let adds_a_fault = "\
overlay: 1.0.0
actions:
  - target: $..parameters[0].schema
    update:
      $ref: '#/still/nowhere'
";
    let doubles = format!("overlay: 1.0.0\nactions:\n{}", "  - {target: $..tags, copy: $..tags}\n".repeat(40));
    let show = |overlay: &str| {
        let folder = Folder::with(&[("a.yaml", SPEC), ("overlay.yaml", overlay)]);
        let text = rendered(&run(&folder.builder("a.yaml").overlay(folder.path("overlay.yaml")), Goal::Check));
        folder.relative(&text).split_inclusive("\n\n").take(8).collect::<String>()
    };
    snapshot("overlays", &[faulty, adds_a_fault, "actions: {}", &doubles].map(show).concat());
}
