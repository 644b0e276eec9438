//! Other tools' keys on enums.

use serde_json::json;
use tests_entities::vendor::models::*;

use crate::{read, refused, written};

#[test]
fn variants_get_the_names_that_other_tools_give() {
    assert_eq!(written(&Urgency::ALL), json!([1, 5]));
    assert_eq!(read::<Urgency>(json!(1)), Urgency::CanWait);
    assert_eq!(written(&[SignValue::Up, SignValue::Down, SignValue::Up2]), json!(["+", "-", "~"]));
    assert_eq!(written(&[Tier::P1, Tier::Standard, Tier::Self_]), json!(["P1", "S1", "0"]));
    assert_eq!(refused::<Tier>(json!("Standard")), [" enum"]);
}

#[test]
fn an_open_enum_keeps_a_value_that_it_does_not_list() {
    assert_eq!(Glaze::ALL, [Glaze::Matte, Glaze::Gloss, Glaze::Unrecognized]);
    assert_eq!(read::<Glaze>(json!("gloss")), Glaze::Gloss);
    assert_eq!("ash".parse(), Ok(Glaze::Unrecognized2("ash".to_owned())));
    assert_eq!((Glaze::Matte.to_string(), read::<Glaze>(json!("ash")).as_str()), ("matte".to_owned(), "ash"));
    assert_eq!((Cone::try_from(10), Cone::try_from(4)), (Ok(Cone::High), Ok(Cone::Unrecognized(4))));
    assert_eq!((Cone::default().as_i64(), Cone::Unrecognized(4).as_i64()), (6, 4));

    let firing = json!({"glaze": "ash", "cone": 4, "fuel": "coal", "weight": 1.5});
    assert_eq!(written(&read::<Firing>(firing.clone())), firing);
    assert_eq!(read::<Firing>(json!({"fuel": null})).fuel, Some(None));
}

#[test]
fn an_open_enum_keeps_its_other_rules() {
    assert_eq!(refused::<Glaze>(json!("x".repeat(13))), [" maxLength"]);
    assert_eq!(refused::<Firing>(json!({"glaze": 1, "cone": "6"})), ["/cone type", "/glaze type"]);
    assert_eq!(refused::<Firing>(json!({"glaze": null})), ["/glaze type"]);
    assert_eq!(refused::<Firing>(json!({"finish": "ash"})), ["/finish enum"]);
}
