//! Structs, imported and generated again, read the JSON that the originals write.
//!
//! The tests of the command keep `specs/imported.yaml` what it prints.

use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;
use tests_rust_types::imported::models;

use crate::originals::*;

/// The model reads what `original` writes, and the original gets it all back from what the model writes.
fn round_trip<M: Serialize + DeserializeOwned, T: Serialize + DeserializeOwned>(original: T) {
    let text = serde_json::to_string(&original).unwrap();
    let model: M = serde_json::from_str(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let back: T = serde_json::from_str(&serde_json::to_string(&model).unwrap()).unwrap();
    assert_eq!(json!(back), json!(original));
}

fn audit() -> post::Audit {
    post::Audit { changed_by: "ada".to_owned(), revision: u16::MAX }
}

#[test]
fn structs_with_serde_attributes() {
    let plain = || Parcel {
        parcel_id: Id(u64::MAX),
        net_weight: None,
        r#type: Size::XSmall,
        inner_parcels: Vec::new(),
        returned_as: None,
        attempts: -1,
        speed: Speed::ASAP,
        cache: scratch::Cache,
        audit: None,
        labels: [].into(),
    };
    round_trip::<models::Parcel, _>(plain());
    round_trip::<models::Parcel, _>(Parcel {
        net_weight: Some(u32::MAX),
        r#type: Size::VeryLarge,
        inner_parcels: vec![plain()],
        returned_as: Some(Box::new(plain())),
        audit: Some(audit()),
        labels: [("colour".to_owned(), "red".to_owned())].into(),
        ..plain()
    });
}

#[test]
fn well_known_types() {
    round_trip::<models::Known, _>(Known {
        id: uuid::Uuid::max(),
        office: post::Id { code: "OSL".to_owned() },
        at: "2024-02-29T08:30:00.123456789Z".parse().unwrap(),
        day: "2024-02-29".parse().unwrap(),
        from: "::1".parse().unwrap(),
        port: 80.try_into().unwrap(),
        wait: std::time::Duration::from_millis(1500),
        text: "æ".into(),
        shared: Rc::new(isize::MIN.into()),
        set: [1, 2].into(),
        corners: [0.1, -2.0],
        pair: (true, None),
        by_number: [(-1, vec![post::Stop(0.1, '字')])].into(),
        outcome: Ok(()),
        any: json!({"a": [null]}),
    });
}

#[test]
fn every_representation_of_an_enum() {
    let externals = || {
        [External::Nothing, External::One(1), External::Two(2, "b".to_owned()), External::Named { some_field: true }]
    };
    let adjacents = || [Adjacent::Nothing, Adjacent::Text("a".to_owned()), Adjacent::Point { x: 1 }];
    round_trip::<Vec<models::External>, _>(externals());
    round_trip::<Vec<models::Adjacent>, _>(adjacents());
    let nested = Internal::Nested { next_one: Box::new(Internal::Audited(audit())) };
    round_trip::<Vec<models::Internal>, _>([Internal::NotYet, nested]);
    let named = Untagged::Named { name: "a".to_owned() };
    round_trip::<models::Untagged, _>(Untagged::Many(vec![Untagged::Nothing, Untagged::Number(1), named]));
    for body in 0..4 {
        let envelopes = adjacents().map(|state| Envelope { state, body: externals().into_iter().nth(body).unwrap() });
        round_trip::<Vec<models::Envelope>, _>(envelopes);
    }
}

#[test]
fn an_absent_field_gets_the_same_default() {
    assert_eq!(json!(specbake::instantiate::<models::Settings>(json!({})).unwrap()), json!(Settings::default()));
    let parcel: models::Parcel = specbake::instantiate(json!({"parcelId": 1, "kind": "big"})).unwrap();
    assert_eq!((parcel.attempts, parcel.speed.as_str()), (3, "next_week"));
}

#[test]
fn what_the_original_refuses_is_refused() {
    for (key, value) in
        [("parcelId", json!(-1)), ("kind", json!("VERY-LARGE")), ("attempts", json!(128)), ("x", json!(1))]
    {
        let mut parcel = json!({"parcelId": 1, "kind": "big"});
        parcel[key] = value;
        assert!(serde_json::from_value::<Parcel>(parcel.clone()).is_err());
        assert_eq!(
            specbake::instantiate::<models::Parcel>(parcel).unwrap_err().violations()[0].pointer,
            format!("/{key}")
        );
    }
}
