//! Every legal path, and routers among other routers.

use axum::Router;
use axum::extract::State;
use axum::http::StatusCode;
use axum::routing;
use serde_json::json;
use tests_http::notes;
use tests_http::paths::{Mock, router, routes};

use crate::client::{get, send};

#[tokio::test]
async fn each_request_reaches_its_most_specific_operation() {
    let mock = Mock::default();
    let nested = Router::new().nest("/tenant/{tenant}", router(mock.clone()));
    for (line, operation, path) in [
        ("GET /files/x", "file", json!({ "a": "x" })),
        ("HEAD /files/x", "file", json!({ "a": "x" })),
        ("DELETE /files/x", "deleteFile", json!({ "b": "x" })),
        ("GET /files/x.y.z", "typedFile", json!({ "a": "x.y", "b": "z" })),
        ("GET /files/x%2Ey", "file", json!({ "a": "x.y" })),
        ("GET /files/.z", "file", json!({ "a": ".z" })),
        ("GET /files/x.tar.gz", "archive", json!({ "a": "x" })),
        ("POST /files/x.y:lock", "lock", json!({ "a": "x.y" })),
        ("GET /reports/x.pdf/pages", "pages", json!({ "a": "x" })),
        ("GET /reports/x.txt/pages", "anyPages", json!({ "a": "reports", "b": "x.txt" })),
        ("GET /users/x;b=2", "led", json!({ "a": "x", "b": 2 })),
        ("GET /odd/:colon/*star", "signs", json!(null)),
        ("GET /odd/%7Bopen", "brace", json!(null)),
        ("GET /gr%C3%B6%C3%9Fe/a%20b", "escaped", json!(null)),
        ("GET /gr%c3%b6%c3%9fe/a%20b", "escaped", json!(null)),
        ("POST /objects?action=move", "putObject", json!(null)),
        ("POST /objects?x&uploads", "startUpload", json!(null)),
        ("POST /objects?from=x&action=copy", "copyObject", json!(null)),
        ("GET /shared", "fragment", json!(null)),
        ("HEAD /cache", "probeCache", json!(null)),
        ("PURGE /cache", "purge", json!(null)),
        ("GET /own/elsewhere", "elsewhere", json!(null)),
    ] {
        let (method, target) = line.split_once(' ').unwrap();
        send(method, &format!("/tenant/t{target}")).to(&nested).await.expect(200);
        let call = mock.calls().pop().unwrap();
        assert_eq!((call.operation, &call.input["path"]), (operation, &path), "{line}");
    }
}

#[tokio::test]
async fn a_wrong_method_is_told_what_is_allowed() {
    let router = router(Mock::default());
    for (target, allowed) in [
        ("/shared", "GET,HEAD"),
        ("/cache", "GET,HEAD,PURGE"),
        ("/files/x", "DELETE,GET,HEAD"),
        ("/files/x:lock", "POST"),
    ] {
        let answer = send("PUT", target).to(&router).await.expect(405);
        assert_eq!((answer.header("allow").as_str(), answer.faults().len()), (allowed, 0));
    }
    for target in ["/odd/other/segments", "/users/x", "/reports//pages", "/elsewhere"] {
        get(target).to(&router).await.expect(404);
    }
}

#[tokio::test]
async fn it_merges_with_an_app_and_with_another_spec() {
    let app = Router::new()
        .route("/v1/notes", routing::put(async |State(name): State<&'static str>| name))
        .fallback(async || (StatusCode::NOT_FOUND, "the app's"))
        .merge(notes::routes(notes::Mock::default()))
        .with_state("own")
        // It has `/v1/notes/{a}` where the notes have `/v1/notes/{noteId}`.
        .merge(router(Mock::default()));
    assert_eq!(send("PUT", "/v1/notes").to(&app).await.text(), "own");
    assert_eq!(get("/nowhere").to(&app).await.expect(404).text(), "the app's");
    get("/v1/notes/1").to(&app).await.expect(200);
    send("DELETE", "/v1/notes/x").to(&app).await.expect(200);
    assert_eq!(send("PATCH", "/v1/notes/1").to(&app).await.expect(405).header("allow"), "GET,HEAD,DELETE");
}

#[tokio::test]
async fn tags_are_served_alone_and_merge_on_one_path() {
    let mock = std::sync::Arc::new(notes::Mock::default());
    let reading = notes::routes::notes(mock.clone()).into_router();
    send("POST", "/v1/notes").to(&reading).await.expect(405);
    let both = reading.merge(notes::routes::editing(mock));
    send("POST", "/v1/notes").body("application/json", r#"{"title":"a"}"#).to(&both).await.expect(201);
}

#[tokio::test]
async fn any_base_path_builds() {
    for (base, prefix) in [("", ""), ("/", ""), ("api/", "/api"), ("/:a/{b}/*", "/:a/%7Bb%7D/*")] {
        let twice = routes(Mock::default()).merge(routes(Mock::default()));
        let router = Router::new().merge(twice.base_path(base));
        get(&format!("{prefix}/files/x")).to(&router).await.expect(200);
        get("/own/elsewhere").to(&router).await.expect(200);
    }
}
