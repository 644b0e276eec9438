//! Every type of column gives back what went in, or refuses it.

use serde_json::{Value, json};
use specbake::database::sea_orm::{
    ActiveModelTrait, ColumnTrait, DatabaseConnection, EntityTrait, QueryFilter, QueryOrder, Set,
};
use specbake::{File, instantiate};
use tests_database::types::models::{self, request};
use tests_database::types::tables::{self, contact, defaults, model, sample};
use tests_database::{Scratch, on_both};

use crate::{active, sent};

on_both!(
    values_come_back,
    a_file_comes_back,
    a_timestamp_is_an_instant_to_the_microsecond,
    the_database_has_the_defaults,
    rules_across_fields_still_hold,
    any_name_will_do,
);

async fn open(scratch: &Scratch) -> DatabaseConnection {
    let db = scratch.connect().await;
    tables::create_missing(&db).await.unwrap();
    db
}

async fn round_trip(db: &DatabaseConnection, property: &str, value: &Value) -> Value {
    let row = active::<request::Sample, sample::ActiveModel>(json!({property: value})).insert(db).await.unwrap();
    sent::<models::Sample>(sample::Entity::find_by_id(row.id).one(db).await.unwrap().unwrap())
}

async fn values_come_back(scratch: &Scratch) {
    let db = open(scratch).await;
    let deep = (0..126).fold(json!(1), |inner, _| json!([inner]));
    let values = json!({
        "flag": [true, false],
        "int8": [-128, 127],
        "uint8": [0, 255],
        "uint16": [65535],
        "int32": [i32::MIN, i32::MAX],
        "uint32": [u32::MAX],
        "int64": [i64::MIN, i64::MAX],
        "uint64": [0, i64::MAX],
        "float": [0.1, 3.4028235e38, 1e-45, 2.0],
        "double": [0.1, f64::MAX, 5e-324, -1.0, 0.30000000000000004],
        "text": ["", "1.0", "007", " a ", "'; DROP TABLE sample; --", "\\x00 ? $1", "😀\r\n\u{1}"],
        "short": ["😀😀😀😀", "1e3", "a   "],
        "email": ["Ada@Example.com"],
        "ipv6": ["::1"],
        "time": ["08:30:00.123456789+02:00"],
        "uuid": ["00000000-0000-0000-0000-000000000000", "123e4567-e89b-12d3-a456-426614174000"],
        "date": ["0000-01-01", "2024-02-29", "9999-12-31"],
        "instant": ["0000-01-01T00:00:00Z", "1969-12-31T23:59:59.999999Z", "9999-12-31T23:59:59.999999Z"],
        "base64": ["", "AP8A"],
        "word": ["open", "it's"],
        "level": [-1, 5],
        "mixed": [1, "one", true],
        "list": [[], [0.1, 1e18, 1e300, 5e-324]],
        "object": [{}, {"name": "\"", "size": u64::MAX}],
        "union": ["1", 1, {"x": 1.5}],
        "any": [null, 1, 1.0, "1", "null", [null], {"": {"a": null}}, u64::MAX, deep],
        "nullable": [null, ""],
        "cents": [250],
        "exactInstant": ["2016-12-31T23:59:60Z", "2024-01-02T03:04:05.123456789+05:45"],
        "exactUint64": [u64::MAX],
        "exactText": ["a\0b"],
        "exactJson": ["\0", {"\0": 1e18}, "text", 1],
        "narrow": [i16::MIN],
        "undeclared": [{"kept": [1, null]}, null],
    });
    for (property, values) in values.as_object().unwrap() {
        for value in values.as_array().unwrap() {
            let back = round_trip(&db, property, value).await;
            // What may be null comes back as null, and all else stays absent.
            let mut expected = json!({"id": back["id"], "any": null, "nullable": null, "exactJson": null});
            expected[property] = value.clone();
            assert_eq!(back, expected);
        }
    }
}

#[test]
fn what_a_column_cannot_hold_is_refused() {
    let cases = [
        ("uint64", json!(1_u64 << 63), "/uint64 must fit its column, a signed integer of 64 bits"),
        ("narrow", json!(32768), "/narrow must fit its column, a signed integer of 16 bits"),
        ("text", json!("a\0"), "/text must not contain U+0000, which its column cannot hold"),
        ("any", json!([{"\0": 1}]), "/any must not contain U+0000, which its column cannot hold"),
        ("other", json!("\0"), "the value must not contain U+0000, which its column cannot hold"),
        ("instant", json!("2016-12-31T23:59:60Z"), "/instant must not be a leap second, which its column cannot hold"),
        ("instant", json!("9999-12-31T23:00:00-02:00"), "/instant must be in the years 0000 to 9999 in UTC"),
    ];
    for (property, value, message) in cases {
        let model: request::Sample = instantiate(json!({property: value})).unwrap();
        assert_eq!(sample::ActiveModel::try_from(model).unwrap_err().to_string(), message);
    }
    let deep = request::Sample { any: Some((0..128).fold(json!(1), |inner, _| json!([inner]))), ..Default::default() };
    assert_eq!(
        sample::ActiveModel::try_from(deep).unwrap_err().to_string(),
        "/any must not be nested more than 127 deep"
    );
    for key in ["$serde_json::private::RawValue", "$serde_json::private::Number"] {
        // PostgreSQL sorts the keys, so any of them may come back first.
        let model = request::Sample { any: Some(json!([{"!": 1, key: "1"}])), ..Default::default() };
        let message = format!("/any must not have the key {key}, which its column cannot hold");
        assert_eq!(sample::ActiveModel::try_from(model).unwrap_err().to_string(), message);
    }
    assert!(sample::ActiveModel::try_from(request::Sample { double: Some(f64::NAN), ..Default::default() }).is_err());
}

async fn a_file_comes_back(scratch: &Scratch) {
    let db = open(scratch).await;
    let file = Some(File::new(vec![0, 0xff, 0xfe]));
    let model = request::Sample { file: file.clone(), ..Default::default() };
    let row = sample::ActiveModel::try_from(model).unwrap().insert(&db).await.unwrap();
    assert_eq!(models::Sample::try_from(row).unwrap().file, file);
}

async fn a_timestamp_is_an_instant_to_the_microsecond(scratch: &Scratch) {
    let db = open(scratch).await;
    let pairs = [
        ("2024-01-02T09:00:00.123456789+09:00", "2024-01-02T00:00:00.123456Z"),
        ("2024-01-02T00:00:00Z", "2024-01-02T00:00:00Z"),
        ("2024-01-01T23:00:00-05:00", "2024-01-02T04:00:00Z"),
    ];
    for (given, kept) in pairs {
        assert_eq!(round_trip(&db, "instant", &json!(given)).await["instant"], kept);
    }
    let sorted = sample::Entity::find().order_by_asc(sample::Column::Instant).all(&db).await.unwrap();
    assert_eq!(sorted.iter().map(|row| row.id).collect::<Vec<_>>(), [2, 1, 3]);
}

async fn the_database_has_the_defaults(scratch: &Scratch) {
    let db = open(scratch).await;
    let bare = defaults::ActiveModel { id: Set(1), ..Default::default() }.insert(&db).await.unwrap();
    let filled = active::<request::Defaults, defaults::ActiveModel>(json!({"id": 2})).insert(&db).await.unwrap();
    assert_eq!(bare, defaults::Model { id: 1, ..filled.clone() });
    assert_eq!(models::Defaults::try_from(bare).unwrap(), models::Defaults { id: Some(1), ..Default::default() });

    // A default is stored as the driver stores the same value, or a filter would miss it.
    let same = defaults::Entity::find()
        .filter(defaults::Column::Uuid.eq(filled.uuid))
        .filter(defaults::Column::Instant.eq(filled.instant))
        .filter(defaults::Column::Float.eq(filled.float));
    assert_eq!(same.all(&db).await.unwrap().len(), 2);

    let cleared = active::<request::Defaults, defaults::ActiveModel>(json!({"id": 3, "nullable": null}));
    assert_eq!(sent::<models::Defaults>(cleared.insert(&db).await.unwrap())["nullable"], Value::Null);
}

async fn rules_across_fields_still_hold(scratch: &Scratch) {
    let db = open(scratch).await;
    let given = json!({"id": "ada", "phone": "1"});
    let row = active::<request::Contact, contact::ActiveModel>(given.clone()).insert(&db).await.unwrap();
    assert_eq!(sent::<models::Contact>(row.clone()), given);

    let bad = models::Contact::try_from(contact::Model { mail: Some("a".into()), ..row }).unwrap_err();
    assert_eq!(bad.invalid().violations()[0].keyword, "maxProperties");
}

async fn any_name_will_do(scratch: &Scratch) {
    let db = open(scratch).await;
    let given = json!({
        "type": "2024-01-02", "column": true, "err": "a", "entityName": "b", "iterator": "c", "self": "d",
        "row": "e", "2fa": "f", "a_1": "g", "a1": "h",
    });
    let row = active::<request::Model, model::ActiveModel>(given.clone()).insert(&db).await.unwrap();
    let found = model::Entity::find_by_id((row.type_, true)).filter(model::Column::Err.eq("a")).one(&db).await.unwrap();
    assert_eq!(sent::<models::Model>(found.unwrap()), given);
}
