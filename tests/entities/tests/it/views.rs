//! `readOnly`, `writeOnly`, and defaults in a PATCH.

use serde_json::json;
use tests_entities::shop::models::{self, patch, request};

use crate::{read, refused, written};

#[test]
fn a_request_drops_what_is_read_only() {
    let team: request::Team = read(json!({"members": [{"id": "ignored", "name": "a", "secret": "abcd"}]}));
    assert_eq!(written(&team), json!({"members": [{"name": "a", "secret": "abcd"}]}));
    assert_eq!(refused::<request::Account>(json!({"id": "ignored", "name": "a"})), ["/secret required"]);
}

#[test]
fn a_response_has_nothing_write_only() {
    let account = models::Account { id: 1, name: "a".into() };
    assert_eq!(read::<models::Account>(json!({"id": 1, "name": "a", "secret": "x"})), account);
    assert_eq!(refused::<models::Account>(json!({"name": "a"})), ["/id required"]);
}

#[test]
fn a_schema_with_neither_is_one_type() {
    let line: models::Line = request::Line::new("ABC", 1).unwrap();
    assert_eq!(line.count, 1);
}

#[test]
fn defaults_fill_what_is_absent_except_in_a_patch() {
    let filled = json!({"theme": "dark", "sizes": [1, 2], "font": "serif"});
    assert_eq!(written(&read::<request::Settings>(json!({}))), filled);
    assert_eq!(written(&models::Settings::default()), filled);
    assert_eq!(read::<models::Settings>(json!({"font": null})).font, None);
    assert_eq!(
        read::<patch::Settings>(json!({"font": null})),
        patch::Settings { theme: None, sizes: None, font: Some(None) }
    );
}
