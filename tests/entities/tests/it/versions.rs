//! The spellings of OpenAPI 3.0 and Swagger 2.0.

use serde_json::json;
use tests_entities::{v20, v30};

use crate::{read, refused};

#[test]
fn openapi_3_0() {
    use v30::models::{Dial, Guest, GuestValue};
    let dial: Dial = read(json!({"label": null, "owner": null}));
    assert_eq!((dial.label, dial.owner), (Some(None), Some(None)));
    assert_eq!(refused::<Dial>(json!({"level": 0, "owner": 1})), ["/level exclusiveMinimum", "/owner type"]);
    assert_eq!(read::<Vec<Guest>>(json!([null, {}])), [None, Some(GuestValue { name: None })]);
}

#[test]
fn swagger_2_0() {
    use v20::models::{Animal, AnimalCat};
    assert_eq!(
        read::<Animal>(json!({"kind": "Cat", "age": null})),
        Animal::Cat(AnimalCat { age: Some(None), lives: None })
    );
    assert_eq!(refused::<Animal>(json!({"kind": "Cat", "lives": 10})), ["/lives maximum"]);
}
