//! `oneOf`, `anyOf`, `allOf` and discriminators.

use serde_json::json;
use specbake::__private::Reading;
use tests_entities::unions::models::*;

use crate::{listed, read, refused, written};

#[test]
fn the_tag_alone_picks_the_variant() {
    let Shape::Circle(circle) = read(json!({"radius": 1, "side": 2, "kind": "ring"})) else { panic!() };
    assert_eq!(circle.kind, ShapeCircleKind::Ring);
    assert_eq!(refused::<Shape>(json!({"kind": "round", "radius": 0})), ["/radius minimum"]);
    assert_eq!(refused::<Shape>(json!({"kind": "Circle", "radius": 1})), ["/kind discriminator"]);
    assert_eq!(refused::<Shape>(json!({"side": 1})), ["/kind required"]);
    assert_eq!(refused::<Shape>(json!([])), [" type"]);
}

#[test]
fn a_variant_writes_its_own_tag() {
    assert_eq!(written(&Shape::from(ShapeSquare { side: 2 })), json!({"kind": "Square", "side": 2}));
    assert_eq!(refused::<ShapeSquare>(json!({"kind": "round", "side": 2})), ["/kind enum"]);
    assert_eq!(read::<Square>(json!({"kind": "any", "side": 2})).kind, "any");
}

#[test]
fn a_parent_is_any_descendant_or_itself() {
    assert_eq!(
        read::<Pet>(json!({"type": "Pet", "name": "Rexford"})),
        Pet::Pet(PetBase { name: Some("Rexford".into()) })
    );
    let puppy = json!({"type": "Puppy", "name": "Rex", "tricks": 0, "weeks": 9});
    assert!(matches!(read(puppy.clone()), Pet::Puppy(PetPuppy { weeks: 9, .. })));
    assert_eq!(written(&read::<Pet>(puppy.clone())), puppy);
    assert_eq!(refused::<Pet>(json!({"type": "Dog", "name": "Rexford"})), ["/name maxLength"]);
    assert_eq!(refused::<Pet>(json!({"type": "Cat"})), ["/type discriminator"]);
}

#[test]
fn a_default_mapping_takes_every_other_tag() {
    assert!(matches!(read(json!({"code": 1})), Message::Text(Text { code: TextCode::N1, .. })));
    assert!(matches!((read(json!({"code": 2})), read(json!({}))), (Message::Unknown(_), Message::Unknown(_))));
    assert!(MessageUnknown::try_from(MessageUnknownFields { code: Some(1) }).is_err());
}

#[test]
fn variants_have_telling_names() {
    assert!(matches!(read(json!({"type": "closed", "why": "x"})), Event::Closed(EventClosed { .. })));
    assert_eq!(refused::<Event>(json!({"type": "closed"})), [" oneOf"]);
    let limits: Vec<Limit> = read(json!([1.0, "a", ["b"]]));
    assert_eq!(limits, [Limit::Integer(1), Limit::String("a".into()), Limit::Array(vec!["b".into()])]);
}

#[test]
fn null_makes_an_option_and_constants_a_plain_enum() {
    let circle: Option<Circle> = read::<MaybeCircle>(json!(null));
    assert_eq!(circle, None);
    assert_eq!((read(json!(5)), Priority::Urgent.as_i64()), (Priority::Urgent, 5));
    assert_eq!(Priority::try_from(0), Ok(Priority::Idle));
}

#[test]
fn an_option_says_what_is_wrong_inside_it() {
    assert_eq!(
        refused::<Drawing>(json!({"circle": {"kind": ""}, "code": "abc"})),
        ["/circle/radius required", "/circle anyOf", "/code maxLength"]
    );
}

#[test]
fn an_integer_too_large_for_one_branch_goes_to_the_next() {
    assert_eq!(read::<Vec<DrawingSize>>(json!([1, 1e300])), [DrawingSize::Integer(1), DrawingSize::Number(1e300)]);
}

#[test]
fn exactly_one_is_checked_on_reading_and_on_writing() {
    assert_eq!(written(&read::<Overlap>(json!(12))), json!(12));
    assert_eq!(refused::<Overlap>(json!(4)), [" oneOf"]);
    let both = Overlap::Even(4.try_into().unwrap());
    assert_eq!(
        serde_json::to_string(&both).unwrap_err().to_string(),
        "the value must match exactly one of the alternatives"
    );
}

#[test]
fn overlapping_any_of_loses_no_property() {
    let sent = json!({"litres": 5, "tins": 2, "label": "red"});
    let mut amount: Amount = read(sent.clone());
    assert_eq!((amount.litres.as_ref().unwrap().litres, amount.tins.as_ref().unwrap().tins), (5, 2));
    assert_eq!(written(&amount), sent);
    assert_eq!(refused::<Amount>(json!({})), [" anyOf"]);
    assert_eq!(listed(Amount::try_from(AmountBranches::default()).unwrap_err()), [" anyOf"]);
    assert!(amount.update(|branches| branches.tins.as_mut().unwrap().label = Some("blue".into())).is_err());
}

#[test]
fn overlapping_any_of_writes_the_exact_number() {
    let sent = json!({"n": 9_007_199_254_740_993_i64});
    assert_eq!(written(&read::<Measure>(sent.clone())), sent);
}

#[test]
fn a_tolerant_reader_drops_what_a_strict_one_refuses() {
    use tests_entities::shop::models::Account;
    let text = br#"{"id": 1, "name": "a", "new": true}"#;
    assert!(Reading::default().json::<Account>(text).is_err());
    assert_eq!(Reading { tolerant: true, ..Reading::default() }.json::<Account>(text).unwrap().id, 1);
}

#[test]
fn a_tag_on_the_common_parent_picks_among_subtypes() {
    assert_eq!(read::<Ride>(json!({"sort": "bike"})), Some(RideValue::Bike(Bike::new("bike").unwrap())));
    assert_eq!(read::<Ride>(json!(null)), None);
    let van = json!({"sort": "Van", "load": 3});
    assert!(matches!(read(van.clone()), RideValue::Van(Van { load: Some(3), .. })));
    assert_eq!(written(&read::<Ride>(van.clone())), van);
    assert_eq!(refused::<Ride>(json!({"sort": "Van", "load": "x"})), ["/load type"]);
}

#[test]
fn an_inherited_tag_goes_to_the_nearest_listed_subtype() {
    assert!(matches!(read(json!({"sort": "Tandem"})), RideValue::Bike(_)));
    assert!(matches!(read(json!({"sort": "Tandem"})), Fleet::Tandem(_)));
    assert!(matches!(read(json!({"sort": "bike"})), Fleet::Bike(_)));
    assert!(matches!(read(json!({"sort": "Van"})), Fleet::Vehicle(Vehicle::Van(_))));
    assert_eq!(refused::<Ride>(json!({"sort": "Boat", "sails": 1, "gears": "x"})), ["/sort enum"]);
}

#[test]
fn an_unknown_inherited_tag_leaves_the_plain_union() {
    assert_eq!(refused::<Ride>(json!({"sort": "Sled"})), [" oneOf", "/sort enum"]);
    assert!(matches!(read(json!({"sort": "van"})), Ferry::Van(_)));
    assert!(serde_json::to_string(&RideValue::Van(Van::new("Sled").unwrap())).is_err());
}

#[test]
fn an_inherited_tag_sets_one_branch_of_an_any_of() {
    let ride: AnyRide = read(json!({"sort": "Van", "load": 3}));
    assert_eq!((ride.bike.is_some(), ride.van.is_some()), (false, true));
    assert_eq!(refused::<AnyRide>(json!({"sort": "Van", "load": "x"})), ["/load type"]);
    assert!(AnyRide::try_from(AnyRideBranches { bike: Bike::new("Van").ok(), van: None }).is_err());
}

#[test]
fn merged_branches_are_read_back_as_they_were() {
    use tests_entities::merging::models::{DefaultAndOther, RawAndInteger};
    for sent in [json!({"n": 2.0}), json!({"n": 2})] {
        assert_eq!(written(&read::<RawAndInteger>(sent.clone())), sent);
    }
    assert_eq!(written(&read::<DefaultAndOther>(json!({}))), json!({"size": "large"}));
    // With the default, the second branch would no longer match.
    assert_eq!(written(&read::<DefaultAndOther>(json!({"litres": 5}))), json!({"litres": 5}));
}
