//! Responses, failures, layers, the refusal hook and the span.

use std::sync::{Arc, Mutex};

use axum::extract::Request;
use axum::middleware::{Next, from_fn};
use serde_json::json;
use specbake::{Error, Operation, Refusal, Result, Status};
use tests_http::notes::models::Note;
use tests_http::notes::ops::{create_note, get_note, list_notes};
use tests_http::notes::{EditingApi, NotesApi, router, routes, tags, webhooks};
use tracing::span;

use crate::client::{Send, get, post, send};

struct App;

impl NotesApi for App {
    async fn list_notes(&self, _: list_notes::Input) -> Result<list_notes::Output> {
        Err(Error::not_implemented())
    }

    async fn get_note(&self, input: get_note::Input) -> Result<get_note::Output> {
        let title = input.head.extensions().get::<&'static Operation>().map_or("Milk", |operation| operation.id());
        let note = Note::new(input.path.note_id, title)?;
        match input.path.note_id {
            0 => Ok(get_note::Output::NotFound),
            13 => Err(std::io::Error::other("the disk is on fire"))?,
            14 => Err(Box::<dyn std::error::Error + std::marker::Send + Sync>::from("boxed"))?,
            15 => Ok(get_note::Output::Ok(Note { weight: Some(f64::NAN), ..note })),
            16 => Err(Error::not_found()),
            17 => Err(Error::conflict()),
            18 => Err(Error::new(503, "Try again \"soon\".").with_cause("the pool is empty")),
            19 => Err(Error::new(200, "All is well.")),
            20 => Err(Error::invalid(Note::new(1, "").unwrap_err())),
            _ => Ok(get_note::Output::Ok(note)),
        }
    }
}

impl EditingApi for App {
    async fn create_note(&self, input: create_note::Input) -> Result<create_note::Output> {
        let title = input.body.title.to_string();
        if let Some(status) = title.parse().ok().and_then(Status::new) {
            return Ok(create_note::Output::ClientError(status, "no".to_owned()));
        }
        let set_cookie = Some(vec!["a=1; Expires=Wed, 21 Oct 2026".to_owned(), "b=2".to_owned()]);
        Ok(create_note::Output::Created(
            Note::new(1, "a")?,
            create_note::CreatedHeaders { location: title, set_cookie },
        ))
    }
}

fn create(title: &str) -> Send {
    post("/v1/notes", "application/json", json!({ "title": title }).to_string())
}

#[tokio::test]
async fn a_variant_is_its_status_body_and_headers() {
    let router = router(App);
    assert_eq!(get("/v1/notes/7").to(&router).await.expect(200).json(), json!({ "id": 7, "title": "Milk" }));
    let missing = get("/v1/notes/0").to(&router).await.expect(404);
    assert_eq!((missing.text(), missing.header("content-type").as_str()), ("", ""));
    let created = create("/here").to(&router).await.expect(201);
    assert_eq!(
        (created.header("location"), created.header("set-cookie")),
        ("/here".into(), "a=1; Expires=Wed, 21 Oct 2026 | b=2".into())
    );
    let head = send("HEAD", "/v1/notes/7").to(&router).await.expect(200);
    assert_eq!((head.text(), head.header("content-length").as_str()), ("", "23"));
}

#[tokio::test]
async fn what_would_break_the_spec_is_not_sent() {
    let router = router(App);
    assert_eq!(create("418").to(&router).await.expect(418).text(), "no");
    // Both have a response of their own, but only that of 410 has the same body.
    create("410").to(&router).await.expect(410);
    create("409").to(&router).await.expect(500);
    assert_eq!(create("a\r\nX-Injected: 1").to(&router).await.expect(500).header("x-injected"), "");
    get("/v1/notes/15").to(&router).await.expect(500);
}

#[tokio::test]
async fn only_an_invalid_request_gets_a_declared_422() {
    assert_eq!(create("").to(&router(App)).await.expect(422).faults(), ["body /title minLength"]);
    post("/v1/notes", "application/json", "{").to(&router(App)).await.expect(400);
    get("/v1/notes/x").to(&router(App)).await.expect(400);
}

#[tokio::test]
async fn a_layer_goes_around_what_it_is_given() {
    let mark = |name: &'static str| {
        from_fn(move |request: Request, next: Next| async move {
            let mut response = next.run(request).await;
            response.headers_mut().append("x-layers", name.try_into().unwrap());
            response
        })
    };
    let router =
        routes(App).operation_layer(&get_note::OPERATION, mark("one")).tag_layer(tags::EDITING, mark("editing"));
    let router = router.tag_layer(tags::NOTES, mark("notes")).into_router();
    let answer = get("/v1/notes/7").to(&router).await;
    assert_eq!((answer.header("x-layers"), &answer.json()["title"]), ("one | notes".into(), &json!("getNote")));
    assert_eq!(get("/v1/notes").to(&router).await.expect(501).header("x-layers"), "notes");
    assert_eq!(create("").to(&router).await.expect(422).header("x-layers"), "editing | notes");
}

#[tokio::test]
async fn the_hook_reshapes_every_refusal() {
    let reshape = |refusal: Refusal| {
        let faults: Vec<_> = refusal.faults().iter().map(ToString::to_string).collect();
        (refusal.status(), format!("{:?} {faults:?}", refusal.operation().map(Operation::id)))
    };
    let router = routes(App).on_refusal(reshape).into_router();
    assert_eq!(get("/v1/notes/x").to(&router).await.text(), r#"Some("getNote") ["path noteId must be an integer"]"#);
    assert_eq!(get("/v1/notes/13").to(&router).await.expect(500).text(), r#"Some("getNote") []"#);
    let wrong_method = send("PUT", "/v1/notes/1").to(&router).await.expect(405);
    assert_eq!((wrong_method.text(), wrong_method.header("allow").as_str()), ("None []", "GET,HEAD"));
}

#[tokio::test]
async fn a_handler_fails_with_any_error_status() {
    let router = router(App);
    get("/v1/notes/16").to(&router).await.expect(404);
    assert_eq!(get("/v1/notes/17").to(&router).await.expect(409).json()["title"], "Conflict");
    let busy = get("/v1/notes/18").to(&router).await.expect(503);
    assert!(busy.json()["detail"] == "Try again \"soon\"." && !busy.text().contains("pool"));
    assert!(!get("/v1/notes/19").to(&router).await.expect(500).text().contains("well"));
    assert_eq!(get("/v1/notes/20").to(&router).await.expect(400).faults(), ["body /title minLength"]);
}

#[tokio::test]
async fn the_hook_maps_an_applications_own_error() {
    let reshape = |refusal: Refusal| {
        assert!(!format!("{refusal:?}").contains("fire"));
        match refusal.find_cause::<std::io::Error>().map(ToString::to_string) {
            Some(text) => refusal.with_error(Error::new(423, text)),
            None => refusal,
        }
    };
    let router = routes(App).on_refusal(reshape).into_router();
    assert_eq!(get("/v1/notes/13").to(&router).await.expect(423).json()["detail"], "the disk is on fire");
    get("/v1/notes/14").to(&router).await.expect(500);
}

#[tokio::test]
async fn a_refusal_starts_with_its_summary() {
    let expected = concat!(
        r#"{"type":"about:blank","title":"Bad Request","status":400,"detail":"The request does not fit the operation.","#,
        r#""errors":[{"in":"query","name":"limit","pointer":"","keyword":"maximum","detail":"must be at most 100"}]}"#,
    );
    assert_eq!(get("/v1/notes?limit=101").to(&router(App)).await.expect(400).text(), expected);
}

#[tokio::test]
async fn webhooks_and_callbacks_have_a_router_of_their_own() {
    let mock = webhooks::Mock::default();
    let router = webhooks::routes(mock.clone()).base_path("/hooks").into_router();
    let changed = |body| post("/hooks/noteChanged", "application/json", body);
    changed(r#"{"title":"a"}"#).to(&router).await.expect(401);
    changed("{}").header("x-signature", "s").to(&router).await.expect(400);
    // The API's own server sends it, so the `readOnly` id is required and kept.
    let no_id = changed(r#"{"title":"a"}"#).header("x-signature", "s").to(&router).await.expect(400);
    assert_eq!(no_id.faults(), ["body /id required"]);
    changed(r#"{"id":7,"title":"a"}"#).header("x-signature", "s").to(&router).await.expect(204);
    send("POST", "/hooks/noteRead").to(&router).await.expect(204);
    assert_eq!(
        mock.calls().iter().map(|call| call.input.clone()).collect::<Vec<_>>(),
        [json!({ "body": { "id": 7, "title": "a" } }), json!({})]
    );
    assert_eq!(webhooks::ops::note_read::OPERATION.id(), "POST noteRead");
}

/// Keeps every field of every span and event.
#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<String>>>);

impl tracing::field::Visit for Log {
    fn record_debug(&mut self, field: &tracing::field::Field, value: &dyn std::fmt::Debug) {
        self.0.lock().unwrap().push(format!("{field}={value:?}"));
    }
}

impl tracing::Subscriber for Log {
    fn enabled(&self, metadata: &tracing::Metadata<'_>) -> bool {
        metadata.target() == "specbake" && std::thread::current().name() == Some("traced")
    }
    fn register_callsite(&self, _: &'static tracing::Metadata<'static>) -> tracing::subscriber::Interest {
        tracing::subscriber::Interest::sometimes()
    }
    fn new_span(&self, attributes: &span::Attributes<'_>) -> span::Id {
        attributes.record(&mut self.clone());
        span::Id::from_u64(1)
    }
    fn record(&self, _: &span::Id, values: &span::Record<'_>) {
        values.record(&mut self.clone());
    }
    fn event(&self, event: &tracing::Event<'_>) {
        event.record(&mut self.clone());
    }
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

#[test]
fn a_failure_is_logged_in_the_span_of_its_request_and_not_sent() {
    let log = Log::default();
    // A scoped subscriber can miss a callsite that another test's thread reaches first.
    tracing::subscriber::set_global_default(log.clone()).unwrap();
    let requests = async {
        for target in ["/v1/notes/13?key=secret", "/v1/notes/14"] {
            let answer = get(target).to(&router(App)).await.expect(500);
            assert!(!answer.text().contains("fire") && !answer.text().contains("boxed"));
        }
    };
    let run = || tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(requests);
    std::thread::Builder::new().name("traced".to_owned()).spawn(run).unwrap().join().unwrap();
    let log = log.0.lock().unwrap().join(" ");
    assert!(log.starts_with(r#"operation="getNote" method="GET" route="/v1/notes/{noteId}""#), "{log}");
    assert!(["error=the disk is on fire", "error=boxed", "status=500"].iter().all(|part| log.contains(part)), "{log}");
    assert!(!log.contains("secret"));
}
