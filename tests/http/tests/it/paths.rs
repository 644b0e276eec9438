//! Every legal path, and routers among other routers.

use axum::Router;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::middleware::{Next, from_fn};
use axum::response::IntoResponse;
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
        ("GET /files/x%2Ey", "typedFile", json!({ "a": "x", "b": "y" })),
        ("GET /files/x.y%2Ez", "typedFile", json!({ "a": "x", "b": "y.z" })),
        ("GET /files/%73ecre%74", "secret", json!(null)),
        ("PUT /files/%73ecret", "putSecret", json!(null)),
        ("GET /files/%2573ecret", "file", json!({ "a": "%73ecret" })),
        ("GET /files/%c3%A9", "accent", json!(null)),
        ("GET /files/é", "accent", json!(null)),
        ("GET /files/x%2et%61r.g%7A", "archive", json!({ "a": "x" })),
        ("POST /files/x:l%6Fck", "lock", json!({ "a": "x" })),
        ("GET /files/x%3Alock", "file", json!({ "a": "x:lock" })),
        ("GET /%72eports/x.pdf/pages", "pages", json!({ "a": "x" })),
        ("GET /users/x;%62=2", "led", json!({ "a": "x", "b": 2 })),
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
        ("/files/%68idden", "GET,HEAD"),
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

#[tokio::test]
async fn a_needless_escape_that_axum_cannot_route_is_redirected() {
    let deny = from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED);
    let guarded = router(Mock::default()).route_layer(deny);
    for (target, location) in [("/%66iles/a%20b?q=%61", "./../files/a%20b?q=%61"), ("/sh%61red", "./shared")] {
        assert_eq!(get(target).to(&guarded).await.expect(308).header("location"), location);
    }
    get("/n%6Fwhere").to(&guarded).await.expect(404);

    let mock = Mock::default();
    let merged = routes::default(mock.clone()).into_router().merge(routes::admin(mock.clone()));
    assert_eq!(get("/files/%68idden").to(&merged).await.expect(308).header("location"), "./../files/hidden");
    assert!(mock.calls().is_empty());
}

#[tokio::test]
async fn a_declared_head_claims_no_length() {
    let pass = from_fn(async |request: Request, next: Next| next.run(request).await);
    for router in [router(Mock::default()), routes(Mock::default()).layer(pass).into_router()] {
        assert_eq!(send("HEAD", "/cache").to(&router).await.expect(200).header("content-length"), "");
    }
}

#[tokio::test]
async fn a_preflight_passes_the_layers_of_the_operation_that_it_asks_about() {
    let cors = from_fn(async |request: Request, next: Next| match request.headers().contains_key("origin") {
        true => request.extensions().get::<&specbake::Operation>().unwrap().id().into_response(),
        false => next.run(request).await,
    });
    let mock = Mock::default();
    let router = routes(mock.clone()).layer(cors).into_router();
    let preflight = |method| send("OPTIONS", "/files/x").header("access-control-request-method", method);
    for (method, operation) in [("GET", "file"), ("DELETE", "deleteFile")] {
        assert_eq!(preflight(method).header("origin", "null").to(&router).await.expect(200).text(), operation);
        assert_eq!(preflight(method).to(&router).await.expect(405).header("allow"), "DELETE,GET,HEAD");
    }
    assert!(mock.calls().is_empty());
}

#[tokio::test]
async fn a_layer_has_the_path_parameters_by_the_specs_names() {
    let show = from_fn(async |request: Request, _: Next| {
        format!("{:?}", request.extensions().get::<specbake::PathParameters>().unwrap())
    });
    let router = Router::new().nest("/{tenant}", routes(Mock::default()).layer(show).into_router());
    assert_eq!(send("DELETE", "/t/files/x%20y").to(&router).await.text(), r#"{"b": "x y"}"#);
    assert_eq!(get("/t/files/x.y").to(&router).await.text(), r#"{"a": "x", "b": "y"}"#);
}
