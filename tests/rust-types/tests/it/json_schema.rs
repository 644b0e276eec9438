//! `JsonSchema` for generated types, with the `jsonschema` crate as the judge.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, schema_for};
use serde_json::{Value, json};
use specbake::Model;
use tests_rust_types::accounts::models::{Account, Note, request};
use tests_rust_types::{names, unions};
use tests_support::random::Instances;

/// How many of `values` are valid. The type and its schema must agree on each.
fn agree<T: Model + JsonSchema>(values: impl IntoIterator<Item = Value>) -> usize {
    let schema = schema_for!(T).to_value();
    let judge = jsonschema::draft202012::options().should_validate_formats(true).build(&schema).unwrap();
    let is_valid = |value: &Value| {
        let verdict = specbake::instantiate::<T>(value.clone()).map(drop);
        assert_eq!(judge.is_valid(value), verdict.is_ok(), "{value}: {verdict:?}\n{schema}");
        verdict.is_ok()
    };
    values.into_iter().filter(is_valid).count()
}

#[test]
fn it_has_the_rules_descriptions_and_defaults() {
    assert_eq!(
        schema_for!(Note).to_value(),
        json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": "Note",
            "type": "object",
            "required": ["title"],
            "properties": {
                "title": {"type": "string", "maxLength": 80, "description": "As shown."},
                "pinned": {"type": "boolean", "default": false},
                "due": {"type": ["string", "null"], "format": "date"},
                "parent": {"$ref": "#"},
            },
        }),
    );
}

#[test]
fn each_view_has_its_own_properties() {
    let (sent, received) = (schema_for!(Account).to_value(), schema_for!(request::Account).to_value());
    assert!(!sent.to_string().contains("password"), "{sent}");
    assert_eq!(
        (&sent["description"], &received["title"]),
        (&json!("Someone who can sign in."), &json!("AccountRequest"))
    );

    let responses = [
        json!({"id": 1, "name": "a", "sponsor": {"id": 255, "name": "b", "role": "admin"}}),
        json!({"name": "a"}),
        json!({"id": 0, "name": "a"}),
        json!({"id": 256, "name": "a"}),
        json!({"id": 1, "name": "a", "other": 1}),
    ];
    assert_eq!(agree::<Account>(responses), 1);
    let requests = [
        json!({"name": "a", "password": "long"}),
        json!({"name": "a", "password": "long", "id": "ignored"}),
        json!({"name": "a", "password": "no"}),
        json!({"name": "a", "password": "long", "sponsor": {"name": "b"}}),
    ];
    assert_eq!(agree::<request::Account>(requests), 2);
}

#[test]
fn a_discriminator_becomes_plain_keywords() {
    let shapes = ["round", "ring", "Square", "Circle"].map(|kind| json!({"kind": kind, "radius": 1}));
    assert_eq!(agree::<unions::models::Shape>(shapes), 2);
    let pets = ["Pet", "Dog", "Puppy", "Cat"].map(|tag| json!({"type": tag, "name": "Rex"}));
    assert_eq!(agree::<unions::models::Pet>(pets), 2);
    let messages = [json!({}), json!({"code": 1}), json!({"code": 2, "text": 3}), json!({"code": 1, "text": 3})];
    assert_eq!(agree::<unions::models::Message>(messages), 3);
}

#[test]
fn it_follows_the_settings_of_the_generator() {
    #[derive(JsonSchema)]
    #[expect(dead_code)]
    struct Own {
        sent: Account,
        received: request::Account,
        address: specbake::Email,
        odd: names::models::Self_,
    }
    let schema = SchemaSettings::openapi3().into_generator().into_root_schema_for::<Own>().to_value();
    assert_eq!(schema["properties"]["received"], json!({"$ref": "#/components/schemas/AccountRequest"}));
    assert_eq!(schema["properties"]["address"], json!({"type": "string", "format": "email"}));
    assert_eq!(schema["components"]["schemas"]["Role"]["enum"], json!(["reader", "admin"]));

    let inlined = SchemaSettings::default().with(|settings| settings.inline_subschemas = true);
    let schema = inlined.into_generator().into_root_schema_for::<Account>().to_value();
    assert!(schema.to_string().contains("admin") && schema.get("$defs").is_none(), "{schema}");
}

#[test]
fn random_types_agree_with_their_schemas() {
    let spec: Value = include_str!(concat!(env!("OUT_DIR"), "/random.json")).parse().unwrap();
    let mut instances = Instances { rng: fastrand::Rng::with_seed(1), spec: &spec };
    let mut values = |name: &str| -> Vec<Value> {
        (0..100).map(|_| instances.of(&json!({"$ref": format!("#/components/schemas/{name}")}), 0)).collect()
    };
    macro_rules! subjects {
        ($($name:ident)*) => { [$(agree::<tests_rust_types::random::models::$name>(values(stringify!($name)))),*] };
    }
    let valid = include!(concat!(env!("OUT_DIR"), "/subjects.rs"));
    assert!((valid.len() * 20..valid.len() * 80).contains(&valid.iter().sum()), "{valid:?}");
}
