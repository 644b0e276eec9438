//! Request models as arguments.

use async_graphql::ValidationMode;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use tests_graphql::library::models::{BookTitle, Counter, patch, request};
use tests_graphql::library::{Mock, router};
use tower::ServiceExt;

use crate::{broken, schema, take, take_in};

/// The violations of `book` over HTTP, without the keys that say where in the request it is.
async fn over_http(book: &Value) -> Value {
    let request = Request::post("/books").header("content-type", "application/json").body(Body::from(book.to_string()));
    let response = router(Mock::default()).oneshot(request.unwrap()).await.unwrap();
    assert_eq!(response.status(), 400);
    let problem: Value = serde_json::from_slice(&to_bytes(response.into_body(), usize::MAX).await.unwrap()).unwrap();
    let errors = problem["errors"].as_array().unwrap().iter();
    errors.map(|it| json!({"pointer": it["pointer"], "keyword": it["keyword"], "detail": it["detail"]})).collect()
}

async fn assert_refused_alike(mode: ValidationMode, book: Value) {
    let argument = book.to_string().replace("page_count", "pageCount").parse().unwrap();
    let error = take_in::<request::Book>(mode, argument).await.unwrap_err();
    assert_eq!(error["extensions"]["errors"], over_http(&book).await, "{book}: {error}");
}

#[tokio::test]
async fn an_invalid_input_has_the_violations_that_it_has_over_http() {
    for book in [
        json!({"title": ""}),
        json!({"page_count": 0, "tags": ["a", "a", "too long"], "title": "Far too long a title"}),
        json!({"title": "A", "copies": 3_000_000_000u32}),
        json!({"title": "A", "due": "2023-02-29"}),
        json!({"title": "A", "isbn": "12"}),
        json!({"title": "A", "shelf": null}),
        json!({"title": "A", "loan": {"until": "2024-01-01T00:00:00Z"}}),
        json!({"title": "A", "sequel": {"title": "B", "sequel": {"title": "", "loan": {"reader": "nobody"}}}}),
    ] {
        assert_refused_alike(ValidationMode::Strict, book).await;
    }
}

#[tokio::test]
async fn fast_validation_leaves_every_fault_to_the_model() {
    for book in [json!({}), json!({"title": 5}), json!({"title": "A", "status": "lost"}), json!("text")] {
        assert_refused_alike(ValidationMode::Fast, book).await;
    }
}

#[tokio::test]
async fn a_refusal_does_not_repeat_the_value() {
    let error = take::<request::Book>(json!({"title": "A", "isbn": "hunter2"})).await.unwrap_err();
    assert!(!error.to_string().contains("hunter2"), "{error}");
}

#[tokio::test]
async fn absent_null_and_defaults_stay_apart() {
    let filled = json!({"title": "A", "copies": 1, "status": "on-shelf"});
    assert_eq!(take::<request::Book>(json!({"title": "A"})).await, Ok(filled));
    assert_eq!(take::<patch::Book>(json!({"title": "A"})).await, Ok(json!({"title": "A"})));
    assert_eq!(take::<patch::Book>(json!({"title": "A", "due": null})).await, Ok(json!({"title": "A", "due": null})));
}

#[tokio::test]
async fn literals_are_read_as_variables_are() {
    let query = r#"{ take(it: {title: "A", status: TRUE, tags: "one", donorPin: "7", isbn: "1234567890123"}) }"#;
    let response = schema::<bool, patch::Book>(None).finish().execute(query).await.into_result().unwrap();
    let book = json!({"title": "A", "status": "true", "tags": ["one"], "donor_pin": "7", "isbn": "1234567890123"});
    assert_eq!(response.data.into_json().unwrap()["take"], book);
}

#[tokio::test]
async fn a_checked_value_is_an_argument_by_itself() {
    assert_eq!(take::<BookTitle>(json!("Emma")).await, Ok(json!("Emma")));
    assert_eq!(broken(take::<BookTitle>(json!("")).await), [" minLength"]);
    assert_eq!(broken(take::<specbake::Email>(json!("nobody")).await), [" format"]);
}

#[tokio::test]
async fn large_integers_are_read_from_strings_and_numbers() {
    let (max, text) = (i64::MAX, i64::MAX.to_string());
    let sent = json!({
        "signed": i64::MIN, "unsigned": u64::MAX.to_string(), "byName": {"a": text}, "pair": [text, text],
        "raw": text, "additionalProperties": {"more": text},
    });
    let read = json!({
        "signed": i64::MIN, "unsigned": u64::MAX, "by_name": {"a": max}, "pair": [max, text], "raw": text, "more": max,
    });
    assert_eq!(take::<Counter>(sent).await, Ok(read));
    assert_eq!(broken(take::<Counter>(json!({"unsigned": "-1"})).await), ["/unsigned format"]);
    assert_eq!(broken(take::<Counter>(json!({"signed": "1.5"})).await), ["/signed type"]);
    assert_eq!(broken(take::<Counter>(json!({"signed": "99999999999999999999"})).await), ["/signed type"]);
}

#[tokio::test]
async fn json_is_checked_too() {
    assert_eq!(broken(take::<Counter>(json!({"byName": {"a/b": -1}})).await), ["/by_name/a~1b minimum"]);
    assert_eq!(broken(take::<Counter>(json!({"tree": [[], [1]]})).await), ["/tree/1/0 type"]);
    let twice = json!({"signed": 1, "additionalProperties": {"signed": 2}});
    assert_eq!(broken(take::<Counter>(twice).await), ["/signed type"]);
}
