//! `Builder::schema`.

#[path = "../../given.rs"]
mod given;

use serde_json::{Value, json};
use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_rust_types::{v20, v30, v31};
use tests_support::{Folder, HEAD, documents, rendered};

use given::{Currency, Money, Payment};

/// The pointers of the violations, which must be the same in each version.
fn faults(total: Value) -> Vec<String> {
    let order = json!({ "total": total });
    let verdicts = [
        specbake::instantiate::<v20::models::Order>(order.clone()).err(),
        specbake::instantiate::<v30::models::Order>(order.clone()).err(),
        specbake::instantiate::<v31::models::Order>(order).err(),
    ];
    let [a, b, c] = verdicts.map(|invalid| invalid.into_iter().flatten().map(|it| it.pointer).collect::<Vec<_>>());
    assert_eq!((&a, &b), (&c, &c));
    c
}

fn served(version: &str) -> Value {
    let builder = Builder::new().spec(format!("specs/versions/{version}.yaml")).schema::<Money>("Price");
    documents(&builder, Goal::Code).0.parse().unwrap()
}

#[test]
fn every_version_reads_what_the_type_writes() {
    let plain: Money = serde_json::from_value(json!({"cents": 1, "currency": "EUR"})).unwrap();
    assert!(faults(json!(plain)).is_empty());
    let money = Money {
        cents: usize::MAX,
        currency: Currency::Nok,
        before: Some(Box::new(plain)),
        note: Some("abc".to_owned()),
        rate: 0.5,
        paid: Some(Payment::Card { last_four: "1234".to_owned() }),
        span: Some((1, true)),
        extra: [("any".to_owned(), json!([null]))].into(),
    };
    assert!(faults(json!(money)).is_empty());
}

#[test]
fn every_version_keeps_the_rules() {
    for (key, value) in [
        ("cents", json!(0)),
        ("currency", json!("USD")),
        ("note", json!("long")),
        ("rate", json!(1)),
        ("before", json!(3)),
        ("span", json!([1])),
        ("paid", json!({"by": "Card"})),
        ("other", json!(1)),
    ] {
        let mut total = json!({"cents": 1, "currency": "EUR"});
        total[key] = value;
        assert_eq!(faults(total), [format!("/total/{key}")]);
    }
}

#[test]
fn the_served_document_has_them_in_its_own_terms() {
    let described = |mut schema: Value| {
        schema["description"] = "What it was changed from.".into();
        schema
    };
    let (swagger, old, new) = (served("v20"), served("v30"), served("v31"));
    let price = json!({"$ref": "#/components/schemas/Price"});
    assert_eq!(
        swagger["definitions"]["Price"]["properties"]["before"],
        described(json!({"allOf": [{"$ref": "#/definitions/Price"}], "x-nullable": true})),
    );
    let (old, new) = (&old["components"]["schemas"], &new["components"]["schemas"]);
    assert_eq!(old["Price"]["properties"]["before"], described(json!({"allOf": [price], "nullable": true})));
    assert_eq!(old["Price"]["properties"]["rate"]["exclusiveMaximum"], true);
    assert_eq!(new["Price"]["properties"]["before"], described(json!({"anyOf": [price, {"type": "null"}]})));
    assert_eq!(new["Currency"]["enum"], json!(["EUR", "NOK"]));
}

#[test]
fn a_name_that_is_taken_is_an_error_until_the_type_gets_another() {
    let folder =
        Folder::with(&[("spec.yaml", &format!("{HEAD}components:\n  schemas:\n    Currency: {{type: string}}\n"))]);
    let builder = folder.builder("spec.yaml").schema::<Money>("Money");
    let shown = rendered(&run(&builder, Goal::Check));
    assert!(shown.contains("two schemas are named `Currency`") && shown.contains("spec.yaml:5:5"), "{shown}");
    assert_eq!(rendered(&run(&builder.schema::<Currency>("Code").schema::<Vec<Money>>("Sums"), Goal::Check)), "");
}
