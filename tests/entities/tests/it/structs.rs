//! Constructors, undeclared properties and rules across fields.

use serde_json::json;
use specbake::__private::{JsonError, Reading};
use specbake::{Uuid, instantiate_trusted};
use tests_entities::shop::models::*;

use crate::{listed, read, refused, written};

#[test]
fn new_takes_plain_values_and_fills_defaults() {
    let line = Line::new("ABC", 2).unwrap();
    let order = Order::new(Uuid::nil(), "ada@example.com", vec![line], vec!["a".into()], 1.5).unwrap();
    assert_eq!(
        written(&order),
        json!({
            "id": Uuid::nil().to_string(), "buyer": "ada@example.com", "lines": [{"sku": "ABC", "count": 2}],
            "tags": ["a"], "weight": 1.5, "level": "low",
        })
    );
}

#[test]
fn new_reports_every_violation() {
    let tags = vec!["long".into(), "long".into()];
    assert_eq!(
        listed(Order::new(Uuid::nil(), "ada", vec![], tags, f64::NAN).unwrap_err()),
        [
            "/buyer format",
            "/lines minItems",
            "/tags/0 maxLength",
            "/tags/1 maxLength",
            "/tags uniqueItems",
            "/weight type"
        ]
    );
}

#[test]
fn instantiate_reports_every_violation_without_the_values() {
    let sent = json!({"buyer": "SECRET", "id": 1, "lines": [{"count": 0, "sku": "SECRET"}, {}], "tags": []});
    assert_eq!(
        refused::<Order>(sent.clone()),
        [
            "/buyer format",
            "/id type",
            "/lines/0/count minimum",
            "/lines/0/sku pattern",
            "/lines/1/sku required",
            "/lines/1/count required",
            "/weight required"
        ]
    );
    assert!(!specbake::instantiate::<Order>(sent).unwrap_err().to_string().contains("SECRET"));
}

#[test]
fn trusted_data_skips_the_rules_but_not_the_types() {
    let line: Line = instantiate_trusted(json!({"sku": "abc"})).unwrap();
    assert!(line.sku == "abc" && line.count == 1);
    assert_eq!(listed(instantiate_trusted::<Line>(json!({"sku": 1})).unwrap_err()), ["/sku type"]);
    assert!(LineSku::try_from("abc").is_err(), "trust ends with the call");
}

#[test]
fn absent_and_null_stay_distinct() {
    let base = json!({"id": Uuid::nil().to_string(), "buyer": "a@b.c", "lines": [{"sku": "ABC", "count": 1}], "tags": [], "weight": 1.0, "level": "low"});
    for (note, held) in [(None, None), (Some(json!(null)), Some(None)), (Some(json!("x")), Some(Some("x".to_owned())))]
    {
        let mut sent = base.clone();
        sent.as_object_mut().unwrap().extend(note.map(|note| ("note".to_owned(), note)));
        let order: Order = read(sent.clone());
        assert_eq!((written(&order), order.note), (sent, held));
    }
    assert_eq!(refused::<Line>(json!({"sku": "ABC", "count": 1, "price": null})), ["/price type"]);
}

#[test]
fn undeclared_properties_are_dropped_kept_or_refused() {
    assert_eq!(written(&read::<Line>(json!({"sku": "ABC", "count": 1, "x": 1}))), json!({"sku": "ABC", "count": 1}));
    assert_eq!(read::<Counts>(json!({"name": "a", "x": 1})).additional_properties["x"], 1);
    assert_eq!(refused::<Counts>(json!({"a/b": -1})), ["/a~1b minimum"]);
    assert_eq!(refused::<Account>(json!({"id": 1, "name": "a", "x": 1})), ["/x additionalProperties"]);
    assert_eq!(written(&read::<Headers>(json!({"x-a": "1", "b": 2}))), json!({"x-a": "1"}));
}

#[test]
fn an_extra_property_cannot_shadow_a_declared_one() {
    let (mut counts, one) = (Counts::default(), CountsValue::new(1).unwrap());
    assert_eq!(listed(counts.additional_properties.insert("name", one).unwrap_err()), ["/name additionalProperties"]);
    counts.additional_properties.insert("other", one).unwrap();
    assert_eq!(written(&counts), json!({"other": 1}));
}

#[test]
fn a_rule_across_fields_judges_the_value_as_sent() {
    let mut contact: Contact = read(json!({"mail": "a"}));
    assert_eq!(contact.fax, "none");
    assert_eq!(written(&contact), json!({"mail": "a"}), "the default would break the rule");
    assert_eq!(refused::<Contact>(json!({})), [" oneOf"]);
    assert_eq!(listed(contact.update(|fields| fields.fax = "1".into()).unwrap_err()), [" oneOf"]);
    assert_eq!(Contact::try_from(ContactFields { mail: Some("a".into()), ..Default::default() }), Ok(contact));
}

#[test]
fn a_conditional_property_is_kept() {
    let sent = json!({"kind": "box", "depth": 3});
    assert_eq!(written(&read::<Parcel>(sent.clone())), sent);
    assert_eq!(refused::<Parcel>(json!({"kind": "box"})), ["/depth required"]);
}

#[test]
fn recursion_is_boxed_only_where_needed() {
    let leaf: Option<Line> = None;
    let tree = Tree { next: Some(Box::default()), children: Some(vec![Tree::default()]), leaf };
    assert_eq!(written(&tree), json!({"next": {}, "children": [{}]}));
}

#[test]
fn a_repeated_key_is_refused() {
    fn pointer<T: specbake::Model + std::fmt::Debug>(text: &str) -> String {
        let Err(JsonError::Invalid(invalid)) = Reading::default().json::<T>(text.as_bytes()) else { panic!("{text}") };
        invalid.violations()[0].pointer.clone()
    }
    assert_eq!(pointer::<Line>(r#"{"sku": "ABC", "count": 1, "count": 0}"#), "/count");
    assert_eq!(pointer::<Tree>(r#"{"leaf": {"sku": "ABC", "count": 1, "count": 1}}"#), "/leaf");
    assert_eq!(pointer::<Counts>(r#"{"x": 1, "x": 1}"#), "");
    assert_eq!(pointer::<Records>(r#"[{"a": 1}, {"a": 2, "a": 1}]"#), "/1");
}
