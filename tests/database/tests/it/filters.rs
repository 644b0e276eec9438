//! What a request gets when its U+0000 reaches a filter.

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use specbake::database::sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseConnection, DbBackend, EntityTrait, QueryFilter,
};
use tests_database::library::ops::find_book::{Input, Output};
use tests_database::library::{self, tables::book};
use tests_database::{Scratch, on_both};
use tower::ServiceExt;

use crate::crud::open;

on_both!(a_nul_in_a_filter_is_the_requests_fault, other_failures_stay_500);

/// Looks for a book by every text of the request.
struct Catalogue(DatabaseConnection);

impl library::SearchApi for Catalogue {
    async fn find_book(&self, input: Input) -> specbake::Result<Output> {
        let mut texts = vec![input.path.isbn.replace("own", "made by the handler\0")];
        texts.extend(input.query.title.into_iter().flatten());
        texts.extend(input.query.by.and_then(|by| by.blurb));
        texts.extend(input.cookie.last);
        texts.extend(input.body.and_then(|body| body.titles).into_iter().flatten());
        book::Entity::find().filter(book::Column::Title.is_in(texts)).all(&self.0).await?;
        Ok(Output::NoContent)
    }
}

fn router(db: &DatabaseConnection) -> Router {
    library::routes::search(Catalogue(db.clone())).into_router()
}

/// The status, and where each fault is.
async fn send(router: &Router, target: &str, (name, value): (&str, &str), body: &str) -> (u16, Value) {
    let request = Request::post(format!("/search/{target}")).header(name, value).body(Body::from(body.to_owned()));
    let response = router.clone().oneshot(request.unwrap()).await.unwrap();
    let status = response.status().as_u16();
    let problem: Value =
        serde_json::from_slice(&to_bytes(response.into_body(), usize::MAX).await.unwrap()).unwrap_or_default();
    let faults = problem["errors"].as_array().into_iter().flatten();
    (status, faults.map(|fault| json!([fault["in"], fault["name"], fault["pointer"]])).collect())
}

const PLAIN: (&str, &str) = ("accept", "*/*");
const JSON: (&str, &str) = ("content-type", "application/json");
const FORM: (&str, &str) = ("content-type", "application/x-www-form-urlencoded");
const PARTS: (&str, &str) = ("content-type", "multipart/form-data; boundary=b");

async fn a_nul_in_a_filter_is_the_requests_fault(scratch: &Scratch) {
    let db = open(scratch).await;
    let (router, is_postgres) = (router(&db), db.get_database_backend() == DbBackend::Postgres);
    let part = "--b\r\nContent-Disposition: form-data; name=\"titles\"\r\n\r\na\0\r\n--b--\r\n";
    for (target, header, body, faults) in [
        ("a%00", PLAIN, "", json!([["path", "isbn", ""]])),
        ("1?title=a&title=%00", PLAIN, "", json!([["query", "title", ""]])),
        ("1?title[]=%00&blurb=a", PLAIN, "", json!([["query", "title", ""]])),
        ("1?title=a&blurb=%00", PLAIN, "", json!([["query", "by", ""]])),
        ("1", ("cookie", "other=1; last=%00"), "", json!([["cookie", "last", ""]])),
        ("1", JSON, r#"{"titles": ["\\u0000", "\u0000"]}"#, json!([["body", null, "/titles/1"]])),
        ("1", FORM, "titles=a&titles=%00", json!([["body", null, "/titles/1"]])),
        ("%00", PARTS, part, json!([["path", "isbn", ""], ["body", null, "/titles/0"]])),
    ] {
        let expected = if is_postgres { (400, faults) } else { (204, json!([])) };
        assert_eq!(send(&router, target, header, body).await, expected, "{target} {body}");
    }
}

async fn other_failures_stay_500(scratch: &Scratch) {
    let db = open(scratch).await;
    let (router, is_postgres) = (router(&db), db.get_database_backend() == DbBackend::Postgres);
    let escapes_as_text = send(&router, "own?title=%2500", JSON, r#"{"titles": ["%00", "\\u0000"]}"#).await;
    assert_eq!(escapes_as_text, (if is_postgres { 500 } else { 204 }, json!([])));
    db.execute_unprepared("ALTER TABLE books RENAME TO gone").await.unwrap();
    assert_eq!(send(&router, "a%00", PLAIN, "").await, (500, json!([])));
}
