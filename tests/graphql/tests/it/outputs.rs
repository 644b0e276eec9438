//! Models as results.

use async_graphql::{SimpleObject, Union};
use serde_json::json;
use tests_graphql::library::models::{Book, Clashes, Counter, Loan};

use crate::{schema, select};

#[tokio::test]
async fn aliases_and_fragments_select_in_order() {
    let book = json!({"id": 1, "title": "A", "sequel": {"id": 2, "title": "B", "status": "lent"}});
    let query = "
        { value { name: title ...More sequel { status } due copies @skip(if: true) ... { __typename } } }
        fragment More on Book { sequel { id sequel { id } } name: title }";
    let schema = schema::<Book, bool>(Some(specbake::instantiate(book).unwrap())).finish();
    let response = schema.execute(query).await.into_result().unwrap();
    assert_eq!(
        serde_json::to_string(&response.data).unwrap(),
        r#"{"value":{"name":"A","sequel":{"id":"2","sequel":null,"status":"LENT"},"due":null,"__typename":"Book"}}"#,
    );
}

#[tokio::test]
async fn a_write_only_field_cannot_be_asked_for() {
    let response = schema::<Book, bool>(Book::new(1, "A").ok()).finish().execute("{ value { donorPin } }").await;
    assert!(response.errors[0].message.starts_with("Unknown field \"donorPin\""), "{response:?}");
}

#[tokio::test]
async fn no_integer_is_a_number_that_javascript_would_round() {
    let (max, text) = (i64::MAX, i64::MAX.to_string());
    let counter = json!({
        "signed": 7, "unsigned": u64::MAX, "by_name": {"a": max, "b": 7}, "pair": [max, "x"], "more": -max,
        "raw": {"n": max}, "tree": [[[]]],
    });
    assert_eq!(
        select::<Counter>(counter, "{ signed unsigned byName pair additionalProperties raw tree }").await,
        json!({
            "signed": "7", "unsigned": u64::MAX.to_string(), "byName": {"a": text, "b": 7}, "pair": [text, "x"],
            "additionalProperties": {"more": format!("-{text}")}, "raw": {"n": max}, "tree": [[[]]],
        }),
    );
}

#[tokio::test]
async fn names_that_clash_lead_to_their_own_values() {
    let clashes = json!({"a_1": "x", "a1": "y", "__typename": "z", "query": {}});
    assert_eq!(
        select::<Clashes>(clashes, "{ a_1 a1 typename __typename query { _empty } }").await,
        json!({"a_1": "x", "a1": "y", "typename": "z", "__typename": "Clashes", "query": {"_empty": null}}),
    );
}

#[derive(SimpleObject)]
struct Rated {
    #[graphql(flatten)]
    book: Book,
    stars: i32,
}

#[derive(Union)]
enum Entry {
    Rated(Box<Rated>),
    Loan(Loan),
}

#[tokio::test]
async fn a_type_of_the_users_can_flatten_a_model_or_have_it_as_a_member() {
    let loan = specbake::instantiate(json!({"reader": "ada@example.com"})).unwrap();
    let entries = vec![Entry::Rated(Box::new(Rated { book: Book::new(1, "A").unwrap(), stars: 5 })), Entry::Loan(loan)];
    let query = "{ value { ... on Rated { title stars } ... on Loan { reader } } }";
    let response = schema::<_, bool>(Some(entries)).finish().execute(query).await.into_result().unwrap();
    let expected = json!([{"title": "A", "stars": 5}, {"reader": "ada@example.com"}]);
    assert_eq!(response.data.into_json().unwrap()["value"], expected);
}

#[tokio::test]
async fn a_value_that_cannot_be_written_is_an_error_at_its_path() {
    let book = Book { isbn: Some(tests_graphql::Isbn("12".to_owned())), ..Book::new(1, "A").unwrap() };
    let response = schema::<Book, bool>(Some(book)).finish().execute("{ value { isbn } }").await;
    let response = serde_json::to_value(response).unwrap();
    assert_eq!((&response["data"], &response["errors"][0]["path"]), (&json!({"value": null}), &json!(["value"])));
}
