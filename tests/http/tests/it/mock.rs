//! What the mock answers and records.

use serde_json::json;
use tests_http::notes::models::Note;
use tests_http::notes::ops::list_notes;
use tests_http::{bodies, notes};

use crate::client::{get, post, send};

#[tokio::test]
async fn it_answers_with_examples_or_else_with_valid_values() {
    let router = notes::router(notes::Mock::default());
    assert_eq!(get("/v1/notes").to(&router).await.json(), json!([{ "id": 7, "title": "Milk" }]));
    let created = post("/v1/notes", "application/json", r#"{"title":"a"}"#).to(&router).await.expect(201);
    assert_eq!((created.header("location"), created.header("set-cookie")), ("/v1/notes/7".into(), String::new()));
    specbake::instantiate::<Note>(created.json()).unwrap();
}

#[tokio::test]
async fn it_follows_accept_and_reads_streams() {
    let mock = bodies::Mock::default();
    let router = bodies::router(mock.clone());
    assert_eq!(send("POST", "/report").to(&router).await.text(), "[1]");
    assert_eq!(post("/report", "image/png", "pixels").header("accept", "text/*").to(&router).await.text(), "a,b");
    let lines = post("/lines", "application/jsonl", "{\"name\":\"a\"}\n").to(&router).await.expect(200);
    specbake::instantiate::<bodies::models::Pet>(lines.json()).unwrap();
    post("/lines", "application/jsonl", "{}\n").to(&router).await.expect(400);
    let inputs: Vec<_> = mock.calls().into_iter().map(|call| call.input).collect();
    assert_eq!(inputs, [json!({}), json!({ "body": "pixels" }), json!({ "body": [{ "name": "a" }] })]);
}

#[tokio::test]
async fn it_can_be_called_without_a_router() {
    let mock = notes::Mock::default();
    let output = notes::NotesApi::list_notes(&mock.clone(), list_notes::Input::new()).await.unwrap();
    assert_eq!(output, list_notes::Output::Ok(vec![Note::new(7, "Milk").unwrap()]));
    assert_eq!(
        (mock.calls()[0].operation, &mock.calls()[0].input),
        ("listNotes", &json!({ "query": { "limit": 20 } }))
    );
    mock.clear_calls();
    assert!(mock.calls().is_empty());
}
