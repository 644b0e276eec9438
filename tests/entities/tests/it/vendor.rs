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
