//! Your own types, in a build where serde_json has `arbitrary_precision`.

use serde_json::{Value, json};

mod prices {
    specbake::include_spec!("prices");
}
use prices::models::{MoneyChecked, Price};

const LONG: &str = "12345678901234567.89";

fn main() {
    let sent = format!(
        r#"{{"own":{LONG},"number":1.10,"text":"{LONG}","either":[{LONG},2],"float":0.25,"count":3,"raw":[{LONG}],"at":"2024-02-29T06:30:00+02:00","link":"https://example.com/a?b"}}"#
    );
    let price: Price = serde_json::from_str(&sent).unwrap();
    assert_eq!(price.own, Some(LONG.parse::<rust_decimal::Decimal>().unwrap()));
    assert_eq!(price.link.as_ref().and_then(url::Url::host_str), Some("example.com"));
    assert_eq!(price.at.map(time::OffsetDateTime::hour), Some(6));
    assert_eq!(serde_json::to_string(&price).unwrap(), sent);

    let value: Value = sent.parse().unwrap();
    assert_eq!(specbake::instantiate::<Price>(value.clone()).unwrap(), price);
    assert_eq!(serde_json::from_value::<Price>(value.clone()).unwrap(), price);
    assert_eq!(serde_json::to_value(&price).unwrap(), value);
    // As a parameter is read.
    assert_eq!(LONG.parse::<MoneyChecked>().unwrap().to_string(), LONG);
    assert_eq!(serde_json::from_str::<Price>(r#"{"count":3.0,"float":1.50}"#).unwrap().count, Some(3));

    // An object with serde_json's private key is an object.
    let object = r#"{"$serde_json::private::Number":"1.5"}"#;
    let raw = serde_json::from_str::<Price>(&format!(r#"{{"raw":{object}}}"#)).unwrap().raw.unwrap();
    assert_eq!(raw.to_string(), object);
    assert!(specbake::instantiate::<Price>(json!({"float": raw})).is_err());
    for (property, value) in [
        ("float", object),
        ("own", object),
        ("own", "12345678901234567.891"),
        ("number", "0.12345678901234567890123456789012"),
        ("link", r#""http://example.com""#),
        ("link", r#""https://example.com/a b""#),
    ] {
        assert!(serde_json::from_str::<Price>(&format!(r#"{{"{property}":{value}}}"#)).is_err(), "{value}");
    }
    let insecure = Price { link: "http://example.com".parse().ok(), ..price };
    assert!(serde_json::to_string(&insecure).is_err());
    println!("ok: no digit is lost");
}
