//! Large and deep specs work up to the limits, and are refused past them.

use serde_json::{Map, Value, json};
use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_support::{Folder, HEAD, bundled, rendered, snapshot};

fn with_components(section: &str, entries: impl Iterator<Item = (String, Value)>) -> Value {
    json!({"openapi": "3.1.0", "components": {section: entries.collect::<Map<_, _>>()}})
}

#[test]
fn thousands_of_files_may_form_a_ring() {
    const FILES: usize = 2000;
    let folder = Folder::with(&[("a.yaml", &format!("{HEAD}components: {{schemas: {{First: {{$ref: p/0.yaml}}}}}}"))]);
    for n in 0..FILES {
        folder.write(&format!("p/{n}.yaml"), format!("properties: {{next: {{$ref: ../p/{}.yaml}}}}", (n + 1) % FILES));
    }
    let schemas = &bundled(&folder.builder("a.yaml"))["components"]["schemas"];
    assert_eq!(schemas.as_object().unwrap().len(), FILES);
    assert_eq!(schemas["1999"]["properties"]["next"]["$ref"], "#/components/schemas/First");
}

#[test]
fn a_long_chain_of_schemas_generates() {
    let link = |n: usize| (format!("S{n}"), json!({"items": {"$ref": format!("#/components/schemas/S{}", n + 1)}}));
    let spec = with_components("schemas", (0..1500).map(link).chain([("S1500".into(), json!({"type": "string"}))]));
    let outcome = run(&Folder::with(&[("a.json", &spec.to_string())]).builder("a.json").docs(false), Goal::Code);
    assert!(!outcome.failed(), "{}", rendered(&outcome));
}

#[test]
fn nesting_stops_at_128() {
    for name in ["a.json", "a.yaml"] {
        let fails = |depth: usize| {
            let comment = if name == "a.yaml" { "# not JSON\n" } else { "" };
            let text = format!(
                r#"{comment}{{"openapi": "3.1.0", "x-a": {}{}}}"#,
                "[".repeat(depth - 1),
                "]".repeat(depth - 1)
            );
            rendered(&run(&Folder::with(&[(name, &text)]).builder(name), Goal::Document))
                .contains("nests deeper than 128")
        };
        assert_eq!([128, 129, 200_000].map(fails), [false, true, true], "{name}");
    }
    let brackets_in_text = format!("{HEAD}x-a: '{}'\n", "[".repeat(5000));
    assert_eq!(bundled(&Folder::with(&[("a.yaml", &brackets_in_text)]).builder("a.yaml"))["x-a"], "[".repeat(5000));
}

#[test]
fn what_would_multiply_is_refused() {
    let folder = Folder::with(&[]);
    let huge = folder.write("huge.yaml", HEAD);
    std::fs::File::options().write(true).open(&huge).unwrap().set_len((64 << 20) + 1).unwrap();

    let aliases = format!("{HEAD}x-a: &a {}\nx-b: [{}]\n", "a".repeat(100_000), "*a, ".repeat(2000));

    let link = |n: usize| (format!("P{n:03}"), json!({"$ref": format!("#/components/pathItems/P{:03}", n + 1)}));
    let mut chain = with_components("pathItems", (0..200).map(link));
    chain["paths"] = json!({"/a": link(0).1});

    let twice = |n: usize| format!("n{n}: [{{$ref: '#/n{0}'}}, {{$ref: '#/n{0}'}}, {1}]\n", n + 1, "0, ".repeat(1000));
    folder.write("part.yaml", (0..40).map(twice).collect::<String>() + "n40: end");

    let resource = |n: usize| {
        let others: Map<_, _> = (0..16).map(|m| (format!("p{m}"), json!({"$ref": format!("urn:s{m}")}))).collect();
        let id = format!("urn:s{n}");
        let anchor = format!("a{n}");
        (
            format!("S{n:02}"),
            json!({"$id": id, "$dynamicAnchor": anchor, "items": {"$dynamicRef": format!("#{anchor}")}, "properties": others}),
        )
    };
    // Rings of coprime lengths come into step only after the product of their lengths.
    const RINGS: [usize; 6] = [2, 3, 5, 7, 11, 13];
    let member = |ring: usize, n: usize| json!({"$ref": format!("#/components/schemas/R{ring}x{}", n % ring)});
    let ring =
        |ring| (0..ring).map(move |n| (format!("R{ring}x{n}"), json!({"properties": {"next": member(ring, n + 1)}})));
    let all = ("Product".to_owned(), json!({"allOf": RINGS.map(|ring| member(ring, 0))}));
    let product = with_components("schemas", RINGS.into_iter().flat_map(ring).chain([all]));
    let merged = run(&Builder::new().spec(folder.write("product.json", format!("{product:#}"))), Goal::Check);

    let specs = [
        huge,
        folder.write("aliases.yaml", aliases),
        folder.write("chain.json", format!("{chain:#}")),
        folder.write("copies.yaml", format!("{HEAD}externalDocs: {{$ref: 'part.yaml#/n0'}}")),
        folder.write("scopes.json", format!("{:#}", with_components("schemas", (0..16).map(resource)))),
    ];
    let show = |path| folder.relative(&rendered(&run(&Builder::new().spec(path), Goal::Document)));
    snapshot("limits", &(specs.map(show).concat() + &folder.relative(&rendered(&merged))));
}
