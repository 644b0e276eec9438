//! Scalars and lists with rules.

use std::collections::{BTreeSet, HashSet};

use serde_json::json;
use tests_entities::own::Cents;
use tests_entities::shop::models::*;

use crate::{listed, read, refused, written};

#[test]
fn a_checked_string_behaves_as_its_text() {
    let sku: LineSku = "ABC".parse().unwrap();
    assert_eq!(sku, "ABC");
    assert_eq!("ABC", sku);
    assert!(sku.starts_with('A'));
    assert_eq!(format!("{sku} {sku:?}"), "ABC \"ABC\"");
    assert_eq!(AsRef::<str>::as_ref(&sku), "ABC");
    assert!(HashSet::from([sku.clone()]).contains("ABC"));
    assert_eq!(String::from(sku), "ABC");
    assert_eq!(size_of::<LineSku>(), size_of::<String>());
    assert_eq!(LineSku::try_from("abc").unwrap_err().to_string(), "the value must match the pattern ^[A-Z]{3}$");
}

#[test]
fn a_checked_number_behaves_as_its_number() {
    let count = LineCount::try_from(2).unwrap();
    assert!(count == 2 && count > 1 && *count + 1 == 3);
    assert_eq!((count.as_ref(), *LineCount::default()), (&2, 1));
    assert_eq!("2".parse::<LineCount>().unwrap(), count);
    assert_eq!(listed("0".parse::<LineCount>().unwrap_err()), [" minimum"]);
    assert_eq!(listed("two".parse::<LineCount>().unwrap_err()), [" type"]);
}

#[test]
fn update_keeps_the_old_value_on_failure() {
    let mut numbers = Numbers::new(vec![1]).unwrap();
    numbers.update(|list| list.push(2)).unwrap();
    assert_eq!(listed(numbers.update(|list| list.push(1)).unwrap_err()), [" uniqueItems"]);
    assert_eq!((&numbers).into_iter().sum::<i64>(), 3);
}

#[test]
fn numbers_are_exact() {
    assert_eq!(serde_json::from_str::<Id>("1.0").unwrap(), 1);
    assert_eq!(serde_json::from_str::<Id>("1e18").unwrap(), 1_000_000_000_000_000_000);
    assert_eq!(read::<Id>(json!(i64::MIN)), i64::MIN);
    assert_eq!(written(&read::<Big>(json!(u64::MAX))), json!(u64::MAX));
    for lossy in ["9223372036854775808", "-9223372036854775809", "9007199254740993.0", "1.5"] {
        assert!(serde_json::from_str::<Id>(lossy).is_err(), "{lossy}");
    }
    assert!(LinePrice::new(19.99).is_ok() && LinePrice::new(19.999).is_err());
}

#[test]
fn rounding_cannot_cross_a_bound() {
    assert_eq!(written(&read::<Ratio>(json!(0.1))), json!(0.1));
    assert_eq!(specbake::__private::record(&Ratio::new(0.1).unwrap()), json!(0.1));
    assert_eq!(refused::<Ratio>(json!(0.999_999_999_9)).len(), 1);
    assert_eq!(refused::<Ratio>(json!(-1e300)), [" type"]);
}

#[test]
fn nan_and_infinity_never_go_out() {
    assert!(Ratio::new(f32::NEG_INFINITY).is_err() && LinePrice::new(f64::NAN).is_err());
    let error = serde_json::to_string(&Point((f64::NAN, String::new()))).unwrap_err();
    assert_eq!(error.to_string(), "must be a finite number");
}

#[test]
fn formats_get_their_types() {
    let sent = json!({
        "day": "2024-02-29", "at": "2024-02-29T06:30:00.250+02:00", "data": "cmFpbg==",
        "host": "example.com", "address": "192.0.2.1", "phone": "+4930",
    });
    let stamps: Stamps = read(sent.clone());
    assert_eq!(stamps.day, specbake::Date::from_ymd_opt(2024, 2, 29));
    assert_eq!(stamps.at.unwrap().offset().local_minus_utc(), 7200);
    assert_eq!(stamps.data.as_ref().unwrap().0, b"rain");
    assert_eq!(stamps.address, Some([192, 0, 2, 1].into()));
    assert_eq!(written(&stamps), sent);
    assert_eq!(
        refused::<Stamps>(json!({"data": "cmFpbmJvdw==", "day": "2023-02-29", "host": "-", "phone": "030"})),
        ["/data maxLength", "/day format", "/host format", "/phone format"]
    );
}

#[test]
fn a_password_is_hidden_from_debug() {
    let account: request::Account = read(json!({"name": "ada", "secret": "hunter2", "pin": "1234"}));
    assert_eq!(format!("{account:?}"), r#"Account { name: "ada", secret: <hidden>, pin: Some(<hidden>) }"#);
    assert_eq!(account.secret, "hunter2");
}

#[test]
fn an_enum_converts_and_takes_the_users_derives() {
    assert_eq!((Level::default(), Level::High.as_str(), Level::High.to_string()), (Level::Low, "high", "high".into()));
    assert_eq!("high".parse(), Ok(Level::High));
    assert_eq!("HIGH".parse::<Level>().unwrap_err().to_string(), r#"the value must be one of "low", "high""#);
    assert_eq!(BTreeSet::from([Level::High, Level::Low]).into_iter().collect::<Vec<_>>(), Level::ALL);
}

#[test]
fn a_users_type_is_checked_both_ways() {
    let mut priced: Priced = read(json!({"price": 5, "history": [1], "@id": "x", "state": "on"}));
    assert_eq!((&priced.price, &priced.history), (&Cents(5), &Some(vec![Cents(1)])));
    assert_eq!((priced.link.as_deref(), priced.state), (Some("x"), Some(Switch::On)));
    assert_eq!(refused::<Priced>(json!({"price": 1001})), ["/price maximum"]);
    let too_much: Price = Cents(1001);
    priced.price = too_much;
    assert!(serde_json::to_string(&priced).is_err());
}

#[test]
fn tuples_are_typed() {
    assert_eq!(read::<Point>(json!([1, "a"])).0, (1.0, "a".to_owned()));
    assert_eq!(refused::<Point>(json!([1, "a", 2])), ["/2 not"]);
    let row: Row = read(json!(["a", 1, true]));
    assert_eq!((row.item0.as_str(), row.item1, &row.rest[..]), ("a", Some(1), &[true][..]));
    assert_eq!(written(&read::<Row>(json!(["a"]))), json!(["a"]));
    assert!(Row::try_from(RowItems { item1: None, ..row.into_inner() }).is_err());
}

#[test]
fn other_formats_are_read_by_the_same_rules() {
    let line: Line = serde_yaml::from_str("{sku: ABC, count: 2.0}").unwrap();
    assert_eq!(serde_yaml::to_string(&line).unwrap(), "sku: ABC\ncount: 2\n");
    assert!(serde_yaml::from_str::<Line>("{sku: ABC, count: 1, price: .nan}").is_err());
}
