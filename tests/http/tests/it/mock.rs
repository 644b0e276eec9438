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

mod steered {
    specbake::include_spec!("steered");
}

#[tokio::test]
async fn prefer_picks_the_status_and_the_example() {
    let router = steered::router(steered::Mock::default());
    for (method, prefer, status, body) in [
        ("GET", "respond-async, wait=10", 200, r#"{"heat":0}"#),
        ("GET", "code=404", 404, r#""Gone""#),
        ("GET", "code=400", 400, ""),
        ("GET", "code=418", 418, "7"),
        ("GET", r#"Code = "404"; EXAMPLE=cold"#, 404, r#""Frozen""#),
        ("GET", "example=cold,code=404,code=200", 404, r#""Frozen""#),
        ("GET", "example=cold", 200, r#"{"heat":0}"#),
        ("GET", r#"example="hot, \"very\"""#, 200, r#"{"heat":1200}"#),
        ("GET", "example=sheet", 200, "heat\n1"),
        ("GET", "example=gone", 404, r#""Gone""#),
        ("GET", "example=busy", 401, "7"),
        ("DELETE", "", 204, ""),
        ("DELETE", "code=503", 503, r#""Broken""#),
        ("DELETE", "example=broken", 500, r#""Broken""#),
    ] {
        let answer = send(method, "/kilns").header("prefer", prefer).to(&router).await.expect(status);
        assert_eq!(answer.text(), body, "{prefer}");
        assert_eq!(answer.header("x-why"), if status == 404 { "sold" } else { "" });
    }
    let two_lines = get("/kilns").header("prefer", "code=200").header("prefer", "example=cold");
    assert_eq!(two_lines.header("accept", "text/csv").to(&router).await.text(), "heat\n0");
}

#[tokio::test]
async fn a_preference_that_does_not_exist_is_told_what_does() {
    let router = steered::router(steered::Mock::default());
    let codes = "It has 200, 400, 400 to 499, 404.";
    let names = r#"It has `cold` (code 200), `hot, "very"` (code 200), `sheet` (code 200), `busy` (code 401), `gone`"#;
    for (prefer, choices) in [
        ("code=500", codes),
        ("code=many", codes),
        ("code", codes),
        ("example=warm", names),
        ("code=200,example=gone", names),
    ] {
        let problem = get("/kilns").header("prefer", prefer).to(&router).await.expect(400).json();
        assert!(problem["detail"].as_str().unwrap().contains(choices), "{problem}");
    }
}
