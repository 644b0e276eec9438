//! What a handler answers when `?` passes on a failed conversion.

use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use tests_database::library::ops::{change_book, reserve_book};
use tests_database::library::tables::book;
use tests_database::library::{self, models};
use tower::ServiceExt;

struct Shelf;

impl library::ShelfApi for Shelf {
    async fn reserve_book(&self, input: reserve_book::Input) -> specbake::Result<reserve_book::Output> {
        let title = if input.path.isbn == "own" { "made by the handler\0" } else { "Emma" };
        book::ActiveModel::try_from(specbake::instantiate::<models::Book>(
            json!({"isbn": input.path.isbn, "title": title}),
        )?)?;
        Ok(reserve_book::Output::NoContent)
    }

    async fn change_book(&self, input: change_book::Input) -> specbake::Result<change_book::Output> {
        book::ActiveModel::try_from(input.body)?;
        let title = if input.path.isbn == "stale" { "" } else { "Emma" }.to_owned();
        models::Book::try_from(book::Model { isbn: input.path.isbn, title, pages: 1, blurb: None, donor_id: None })?;
        Ok(change_book::Output::NoContent)
    }
}

/// The status, and where the first fault is.
async fn send(method: &str, isbn: &str, body: Option<Value>) -> Value {
    let request =
        Request::builder().method(method).uri(format!("/books/{isbn}")).header("content-type", "application/json");
    let request = request.body(body.map_or(Body::empty(), |body| body.to_string().into())).unwrap();
    let response = library::routes::shelf(Shelf).into_router().oneshot(request).await.unwrap();
    let status = response.status().as_u16();
    let problem: Value =
        serde_json::from_slice(&to_bytes(response.into_body(), usize::MAX).await.unwrap()).unwrap_or_default();
    let fault = &problem["errors"][0];
    json!([status, fault["in"], fault["name"], fault["pointer"]])
}

#[tokio::test]
async fn a_request_that_does_not_fit_the_table_gets_400() {
    assert_eq!(send("PATCH", "1", Some(json!({"blurb": "fine"}))).await[0], 204);
    for (property, value) in
        [("blurb", json!("a\0")), ("pages", json!(1_u64 << 40)), ("title", json!("")), ("title", json!(null))]
    {
        assert_eq!(
            send("PATCH", "1", Some(json!({property: value}))).await,
            json!([400, "body", null, format!("/{property}")])
        );
    }
    assert_eq!(send("PUT", "1%00", None).await, json!([400, "path", "isbn", ""]));
}

#[tokio::test]
async fn the_servers_own_faults_stay_500() {
    assert_eq!(send("PATCH", "stale", Some(json!({}))).await, json!([500, null, null, null]), "a bad row");
    assert_eq!(send("PUT", "own", None).await, json!([500, null, null, null]), "a value that was not sent");
    assert_eq!(send("PUT", "longer-than-an-isbn", None).await[0], 500, "any other `Invalid`");
}
