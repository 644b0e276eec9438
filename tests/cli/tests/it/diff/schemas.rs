//! Changes to the schema of a body.

use serde_json::{Value, json};

use super::{assert_rows, changes};

/// `schema` is YAML on one line. In it, `@X` is a reference to the component `X`, and each ` && X: ...` defines one.
fn spec(operation: &str, schema: &str) -> String {
    let word = |word: &str| match word.split_once('@') {
        Some((before, rest)) => {
            let end = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
            format!("{before}{{$ref: '#/components/schemas/{}'}}{}", &rest[..end], &rest[end..])
        }
        None => word.to_owned(),
    };
    let text = schema.split(' ').map(word).collect::<Vec<_>>().join(" ");
    let mut parts = text.split(" && ");
    let content = format!("{{content: {{application/json: {{schema: {}}}}}}}", parts.next().unwrap());
    let components = parts.collect::<Vec<_>>().join(", ");
    let operation = operation.replace("BODY", &content);
    format!("openapi: 3.1.0\npaths: {{/a: {{post: {operation}}}}}\ncomponents: {{schemas: {{{components}}}}}\n")
}

const REQUEST: &str = "{requestBody: BODY}";
const RESPONSE: &str = "{responses: {200: BODY}}";
const EITHER: &str = "{requestBody: BODY, responses: {200: BODY}}";

/// Each row is the old schema, the new one, and the verdicts.
#[track_caller]
fn check(operation: &str, flags: &str, rows: &[(&str, &str, &str)]) {
    assert_rows(rows.iter().map(|(old, new, expected)| {
        (format!("{old} -> {new}"), changes(&spec(operation, old), &spec(operation, new), flags), *expected)
    }));
}

#[test]
fn a_refactoring_is_no_change() {
    let note = "{type: object, required: [a], properties: {a: {type: string, maxLength: 3}, b: {type: integer}}}";
    let split = "{allOf: [{properties: {b: {type: integer}}}, @A]} && A: {required: [a], properties: {a: @T}} && T: {type: string, maxLength: 3}";
    let tree = "@T && T: {properties: {kids: {items: @T}}}";
    let unrolled = "@U && U: {properties: {kids: {items: @V}}} && V: {properties: {kids: {items: @U}}}";
    #[rustfmt::skip]
    let rows = [
        (note, split, ""),
        (tree, unrolled, ""),
        ("{enum: [a, b]}", "{oneOf: [{const: b}, {const: a}]}", ""),
        ("{enum: [1, 2]}", "{type: integer, minimum: 1, maximum: 2}", ""),
        ("{type: integer, minimum: 1}", "{type: integer, exclusiveMinimum: 0}", ""),
        ("{type: [string, 'null'], maxLength: 3}", "{anyOf: [{type: 'null'}, {type: string, maxLength: 3}]}", ""),
        ("{type: [string, integer]}", "{oneOf: [{type: integer}, {type: string}]}", ""),
        ("{type: string, pattern: '^[0-9]+$'}", r"{type: string, pattern: '^\d\d*$'}", ""),
        ("{type: string, pattern: '^[^]{0,3}$'}", "{type: string, maxLength: 3}", ""),
        ("{type: object}", "{type: object, additionalProperties: true, description: Other}", ""),
        ("{properties: {a: {}}, additionalProperties: false}", "{allOf: [{properties: {a: {}}}], unevaluatedProperties: false}", ""),
    ];
    check(EITHER, "", &rows);
    check(EITHER, "--strict", &rows);
}

#[test]
fn numbers_and_strings() {
    #[rustfmt::skip]
    check(REQUEST, "", &[
        ("{type: integer, maximum: 9}", "{type: integer, maximum: 5}", "breaking 6"),
        ("{type: integer, maximum: 9}", "{type: number, maximum: 9}", "compatible"),
        ("{type: number}", "{type: integer}", "breaking 0.5"),
        ("{type: number, multipleOf: 0.01}", "{type: number, multipleOf: 0.05}", "breaking 0.01"),
        ("{type: number, multipleOf: 0.3}", "{type: number, multipleOf: 0.1}", "compatible"),
        ("{type: number, minimum: 0.001}", "{type: number, minimum: 0.0011}", "breaking 0.001"),
        ("{type: number, maximum: 1.0e308}", "{type: number, maximum: 1.0e300}", "breaking 1e+301"),
        ("{type: integer, format: int64}", "{type: integer, format: int32}", "breaking -2147483649"),
        ("{type: [string, 'null']}", "{type: string}", "breaking null"),
        ("{enum: [a, b]}", "{enum: [a, c]}", r#"breaking "b""#),
        ("{type: string, pattern: '^[a-c]+$'}", "{type: string, pattern: '^[a-z]+$'}", "compatible"),
        ("{type: string, pattern: '^[a-z]+$'}", "{type: string, pattern: '^[a-y]+$'}", r#"breaking "z""#),
        (r"{type: string, pattern: '^(?=.*\d).{3,}$'}", r"{type: string, pattern: '^(?=.*\d)(?=.*[A-Z]).{3,}$'}", r#"breaking "aa0""#),
        (r"{type: string, pattern: '^(?=.*\d).{3,}$'}", r"{type: string, pattern: '\d'}", "compatible"),
        (r"{type: string, pattern: '^(a)\1$'}", r"{type: string, pattern: '^(a)\1+$'}", "undecided"),
        (r"{type: string, pattern: '^\p{L}$'}", "{type: string, pattern: '^[a-zA-Z]$'}", r#"breaking "ª""#),
        ("{type: string, format: uuid}", "{type: string, format: uuid, maxLength: 36}", ""),
        ("{type: string, format: uri}", "{type: string, format: uri-reference}", "compatible"),
        ("{type: string, format: date}", "{type: string, format: date-time}", r#"breaking "2000-01-01""#),
        ("{type: string, format: email}", "{type: string, format: email, maxLength: 14}", r#"breaking "aaaaaaaaaaaaa@a""#),
        ("{type: string}", "{type: string, format: phone}", "undecided"),
        ("{type: string, format: phone}", "{type: string}", "compatible"),
        ("{type: string}", "{type: string, pattern: '('}", "undecided"),
        ("{type: string}", "{type: string, maxLength: 2147483647}", "undecided"),
        ("{type: integer, default: 1}", "{type: integer, default: 2}", "compatible"),
    ]);
    check(REQUEST, "--string-format phone=a::b", &[("{type: string}", "{type: string, format: phone}", "undecided")]);
    check(REQUEST, "--no-assert-formats", &[("{type: string}", "{type: string, format: date}", "")]);
}

#[test]
fn arrays() {
    #[rustfmt::skip]
    check(REQUEST, "", &[
        ("{items: {type: integer}}", "{items: {type: integer}, maxItems: 2}", "breaking [0,0,0]"),
        ("{items: {type: integer}}", "{items: {type: integer}, uniqueItems: true}", "breaking [0,0]"),
        ("{items: {type: boolean}, uniqueItems: true}", "{items: {type: boolean}, uniqueItems: true, maxItems: 2}", ""),
        ("{items: {type: integer}, minItems: 1}", "{items: {type: integer}, minItems: 1, contains: {minimum: 1}}", "breaking [0]"),
        ("{prefixItems: [{type: integer}], items: false}", "{items: {type: integer}}", "compatible"),
    ]);
}

#[test]
fn undeclared_properties_are_sent_only_if_strict() {
    let (one, two) = ("{properties: {a: {type: string}}}", "{properties: {a: {type: string}, b: {type: integer}}}");
    let closed = "{properties: {a: {type: string}}, additionalProperties: false}";
    let map = "{additionalProperties: {type: string}}";
    #[rustfmt::skip]
    check(REQUEST, "", &[
        (one, two, "compatible"),
        (one, closed, "compatible"),
        (two, one, "compatible"),
        (two, closed, r#"breaking {"b":0}; compatible"#),
        ("{type: object}", one, "compatible"),
        ("{type: object}", map, r#"breaking {"a":0}"#),
        (map, "{additionalProperties: {type: string}, properties: {b: {type: integer}}}", r#"breaking {"b":"a"}"#),
    ]);
    check(RESPONSE, "", &[(one, two, "compatible"), (two, one, "compatible")]);
    check(REQUEST, "--strict", &[(one, two, r#"breaking {"b":"a"}"#), (two, one, "compatible")]);
    check(RESPONSE, "--strict", &[(one, two, "compatible"), (two, one, r#"breaking {"b":"a"}"#)]);
}

#[test]
fn each_side_has_its_own_properties() {
    let with = |flag: &str| format!("{{required: [id], properties: {{id: {{type: integer, {flag}}}}}}}");
    let (plain, read_only, write_only) = (&with(""), &with("readOnly: true"), &with("writeOnly: true"));
    #[rustfmt::skip]
    check(REQUEST, "", &[
        (read_only, plain, "breaking {}"),
        (plain, read_only, "compatible"),
        (plain, write_only, ""),
        (read_only, &with("readOnly: true, maximum: 5"), ""),
    ]);
    check(
        RESPONSE,
        "",
        &[(plain, write_only, "breaking {}"), (write_only, plain, "compatible"), (plain, read_only, "")],
    );
}

#[test]
fn unions() {
    let cat = " && Cat: {required: [kind], properties: {kind: {type: string}, lives: {type: integer}}}";
    let dog = " && Dog: {required: [kind], properties: {kind: {type: string}, bark: {type: boolean}}}";
    let pets = &format!("{{oneOf: [@Cat, @Dog], discriminator: {{propertyName: kind}}}}{cat}{dog}");
    let cats = &format!("{{oneOf: [@Cat], discriminator: {{propertyName: kind}}}}{cat}");
    let parent = "@Pet && Pet: {required: [kind], properties: {kind: {type: string}}, discriminator: {propertyName: kind}} \
        && Cat: {allOf: [@Pet, {properties: {lives: {type: integer}}}]}";
    let untagged =
        "{oneOf: [{required: [a], properties: {a: {type: string}}}, {required: [b], properties: {b: {type: string}}}]}";
    let overlapping = "{oneOf: [{properties: {a: {type: string}}}, {properties: {b: {type: string}}}]}";
    #[rustfmt::skip]
    check(REQUEST, "", &[
        (cats, pets, "compatible"),
        (pets, cats, r#"breaking {"kind":"Dog"}"#),
        (pets, &pets.replace("lives: {type: integer}", "lives: {type: integer}, bark: {type: string}"), "compatible"),
        (pets, &pets.replace("integer", "integer, maximum: 9"), r#"breaking {"kind":"Cat","lives":10}"#),
        (parent, &parent.replace("integer", "integer, maximum: 9"), r#"breaking {"kind":"Cat","lives":10}"#),
        (untagged, &untagged.replace("{a: {", "{c: {type: string}, a: {"), "compatible"),
        (overlapping, &overlapping.replace("{a: {type: string}", "{a: {type: string, maxLength: 1}"), r#"breaking {"a":"aa","b":0}"#),
        ("{oneOf: [{type: integer}, {type: string}]}", "{oneOf: [{type: integer}, {type: string}, {type: number}]}", "breaking 0; compatible"),
        ("{anyOf: [{type: integer}, {type: number}]}", "{oneOf: [{type: integer}, {type: number}]}", "breaking 0"),
        ("{type: string, maxLength: 1}", "{anyOf: [{type: string, maxLength: 1}, {type: integer}]}", "compatible"),
        ("{type: integer, minimum: 0}", "{anyOf: [{type: integer, maximum: 5}, {type: integer, minimum: 6}]}", "compatible"),
    ]);
    check(RESPONSE, "", &[(cats, pets, r#"breaking {"kind":"Dog"}"#), (pets, cats, "compatible")]);
}

#[test]
fn recursion() {
    let tree = "@T && T: {properties: {name: {type: string}, kids: {items: @T}}}";
    let flat = "{properties: {name: {type: string}, kids: {items: {properties: {name: {type: string}, kids: {maxItems: 0}}}}}}";
    #[rustfmt::skip]
    check(REQUEST, "", &[
        (&tree.replace("string", "string, maxLength: 1"), tree, "compatible"),
        (tree, &tree.replace("string", "string, maxLength: 1"), r#"breaking {"name":"aa"}"#),
        (tree, flat, r#"breaking {"kids":[{"kids":[{}]}]}; compatible"#),
        // No finite value has a `next` at every level.
        ("@L && L: {required: [next], properties: {next: @L}}", "{type: string}", "compatible"),
    ]);
}

fn json_spec(schemas: Value) -> String {
    let content = json!({"content": {"application/json": {"schema": {"$ref": "#/components/schemas/S0"}}}});
    json!({"openapi": "3.1.0", "paths": {"/a": {"post": {"requestBody": content}}}, "components": {"schemas": schemas}})
        .to_string()
}

/// Schemas that each require the next one under every one of `names`, down to `last`.
fn chain(length: usize, names: &[&str], last: Value) -> String {
    let link = |index: usize| {
        let next = json!({"$ref": format!("#/components/schemas/S{}", index + 1)});
        let properties: Value = names.iter().map(|name| (*name, next.clone())).collect();
        (format!("S{index}"), json!({"type": "object", "required": names, "properties": properties}))
    };
    json_spec((0..length).map(link).chain([(format!("S{length}"), last)]).collect())
}

#[test]
fn a_search_that_could_run_long_is_undecided() {
    let (string, integer) = (json!({"type": "string"}), json!({"type": "integer"}));
    // The DFA of each of these has millions of states.
    let pattern = |text: &str| json_spec(json!({"S0": {"type": "string", "pattern": text}}));
    let cases = [
        (pattern("^[ab]*a[ab]{24}$"), pattern("^[ab]*a[ab]{23}[a-c]$")),
        (chain(40, &["left", "right"], string.clone()), chain(40, &["left", "right"], integer.clone())),
        (chain(2_500, &["next"], string), chain(2_500, &["next"], integer)),
    ];
    assert_rows(
        cases.iter().map(|(old, new)| (old[..200.min(old.len())].to_owned(), changes(old, new, ""), "undecided")),
    );
}
