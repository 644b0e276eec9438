//! What builders make. What they refuse to compile is in `misuse`.

use std::net::Ipv4Addr;

use serde_json::json;
use specbake::database::sea_orm::{NotSet, Set};
use specbake::{Invalid, instantiate};
use tests_ui::parcels::models::{self, NewParcel, Order, OrderBuilder, Parcel, patch, request};
use tests_ui::parcels::ops::{change_order, clear, put_words, upload};
use tests_ui::parcels::tables::parcel;
use tests_ui::parcels::webhooks;

/// Names that collide with Rust's own must compile with builders too.
mod names {
    specbake::include_spec!("names");
}

fn broken(invalid: &Invalid) -> Vec<String> {
    invalid.violations().iter().map(|it| format!("{} {}", it.pointer, it.keyword)).collect()
}

#[test]
fn plain_values_go_by_name_in_any_order() {
    let next = Order::builder().id(2).from("B").to("C").weight(1.0).due(None).build().unwrap();
    let order = Order::builder()
        .next(next)
        .to("B")
        .copies(vec!["ada@example.com".into()])
        .due(Some("Monday".into()))
        .count(5)
        .hosts(vec![Ipv4Addr::new(10, 0, 0, 2)])
        .weight(0.5)
        .from(String::from("A"))
        .id(1)
        .build();
    let expected = json!({
        "id": 1, "from": "A", "to": "B", "weight": 0.5, "due": "Monday", "copies": ["ada@example.com"], "count": 5,
        "hosts": ["10.0.0.2"], "next": {"id": 2, "from": "B", "to": "C", "weight": 1.0, "due": null},
    });
    assert_eq!(order, instantiate(expected));
}

#[test]
fn each_view_has_its_own_fields_and_defaults() {
    let new = request::Order::builder().from("A").to("B").weight(1.0).due(None).maybe_count(None).build().unwrap();
    assert_eq!((*new.count, new.hosts, new.copies), (1, vec![Ipv4Addr::new(10, 0, 0, 1)], None));
    let change = patch::Order::builder().from("A").to("B").weight(1.0).due(None).maybe_a_b(Some("x")).build().unwrap();
    assert_eq!((change.count, change.hosts, change.a_b.unwrap().as_str()), (None, None, "x"));
}

#[test]
fn every_violation_is_reported_and_only_the_last_value_counts() {
    let builder = Order::builder().a_b("xy").id(1).from("").to("").to("B").weight(f64::NAN).due(Some("x".repeat(11)));
    let invalid = builder.copies(vec!["a".into(), "b".into()]).count(0).hosts(vec![Ipv4Addr::BROADCAST]).build();
    assert_eq!(
        broken(&invalid.unwrap_err()),
        [
            "/from minLength",
            "/weight type",
            "/due maxLength",
            "/copies/0 format",
            "/copies/1 format",
            "/count minimum",
            "/hosts/0 maxLength",
            "/a~1b maxLength"
        ]
    );
}

#[test]
fn rules_across_fields_are_checked() {
    assert_eq!(models::Option::builder().end(2).start(1).build().unwrap().end, Some(2));
    assert_eq!(broken(&models::Option::builder().end(2).build().unwrap_err()), ["/start dependentRequired"]);
}

#[test]
fn awkward_names_keep_their_values_apart() {
    let builder = OrderBuilder::builder().build_(1).builder(2).new(3).bool(true).into(4).required(5);
    let expected = json!({
        "build": 1, "builder": 2, "new": 3, "bool": true, "into": 4, "required": 5, "value": 6, "maybe_value": 7,
    });
    assert_eq!(builder.value(6).maybe_value(7).build(), instantiate(expected));
}

#[test]
fn an_input_takes_parameters_by_name() {
    let builder = || change_order::Input::builder().query_id("q").query_body(true);
    let input = builder().x_host(Ipv4Addr::new(10, 0, 0, 1)).path_id(7).build().unwrap();
    assert_eq!((*input.path.id, input.query.id.as_deref(), input.query.body), (7, Some("q"), Some(true)));
    assert_eq!((*input.query.build, *input.header.x_host, input.body), (3, Ipv4Addr::new(10, 0, 0, 1), None));

    let invalid = builder().x_host(Ipv4Addr::BROADCAST).path_id(0).build_(10).build().unwrap_err();
    assert_eq!(broken(&invalid), ["/path/id minimum", "/query/build maximum", "/header/X-Host maxLength"]);
}

#[test]
fn an_input_takes_every_sort_of_body() {
    let invalid = put_words::Input::builder().body(vec![String::new()]).build().unwrap_err();
    assert_eq!(broken(&invalid), ["/body/0 minLength"]);
    let input = upload::Input::builder().body(upload::Body::Text("a".into())).build().unwrap();
    assert!(matches!(input.body, upload::Body::Text(text) if text == "a"));
    assert_eq!(webhooks::ops::shipped::Input::builder().body("now").build().unwrap().body, "now");
    assert!(clear::Input::builder().build().unwrap().head.headers().is_empty());
}

#[test]
fn a_row_has_what_its_model_and_its_setters_give() {
    let expected = parcel::ActiveModel {
        id: NotSet,
        label: Set("Books".into()),
        shelf: Set("B".into()),
        remark: NotSet,
        owner_id: Set(7),
        scans: NotSet,
    };
    assert_eq!(parcel::ActiveModel::builder().shelf("B").owner_id(7).label("Books").build().unwrap(), expected);

    let new = |label| NewParcel::builder().label(label).shelf("A").build().unwrap();
    assert_eq!(parcel::ActiveModel::builder_from(new("Books")).owner_id(7).shelf("B").build().unwrap(), expected);
    let too_long = parcel::ActiveModel::builder_from(new("Encyclopedias")).owner_id(7).shelf("B").build();
    assert_eq!(broken(&too_long.unwrap_err()), ["/label maxLength"]);

    let whole = request::Parcel::builder().label("Books").shelf("B").remark("Wet").stops(Vec::new()).build().unwrap();
    let row = parcel::ActiveModel::builder_from(whole).owner_id(7).remark(None).scans(2).build().unwrap();
    assert_eq!(row, parcel::ActiveModel { remark: Set(None), scans: Set(2), ..expected });
}

#[test]
fn a_row_becomes_its_model_by_names() {
    let row = parcel::Model { id: 1, label: "Books".into(), shelf: "B".into(), remark: None, owner_id: 7, scans: 0 };
    let expected: Parcel = instantiate(json!({"id": 1, "label": "Books", "shelf": "B", "stops": ["Oslo"]})).unwrap();
    assert_eq!(row.to_model_builder().stops(vec!["Oslo".into()]).build(), Ok(expected));

    let bad = row.to_model_builder().urgent(true).stops(vec![String::new()]).build().unwrap_err();
    assert_eq!((bad.table(), broken(bad.invalid())), ("parcel", vec!["/stops/0 minLength".to_owned()]));
}
