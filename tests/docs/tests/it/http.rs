//! The docs' routes, without a browser.

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::State;
use axum::http::{Request, Response};
use axum::routing::get;
use serde_json::{Value, json};
use tower::ServiceExt;

const SCRIPT: &str = "/swagger/swagger-ui-bundle.js";
const GZIP: (&str, &str) = ("accept-encoding", "gzip");

async fn send(app: Router, method: &str, path: &str, headers: &[(&str, &str)]) -> Response<Bytes> {
    let request = Request::builder().method(method).uri(path);
    let request = headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
    let (head, body) = app.oneshot(request.body(Body::empty()).unwrap()).await.unwrap().into_parts();
    Response::from_parts(head, axum::body::to_bytes(body, usize::MAX).await.unwrap())
}

async fn fetch(path: &str, headers: &[(&str, &str)]) -> Response<Bytes> {
    send(specbake::include_docs!(), "GET", path, headers).await
}

fn text(response: &Response<Bytes>) -> &str {
    assert_eq!(response.status(), 200);
    str::from_utf8(response.body()).unwrap()
}

async fn document(name: &str) -> Value {
    serde_json::from_str(text(&fetch(&format!("/swagger/{name}.json"), &[]).await)).unwrap()
}

#[tokio::test]
async fn each_spec_is_served_in_its_own_version_and_points_here() {
    let (parcels, tides) = (document("parcels").await, document("tides").await);
    assert_eq!((&parcels["openapi"], &parcels["servers"]), (&json!("3.1.0"), &json!([{ "url": "/v1" }])));
    assert_eq!((&tides["swagger"], &tides["basePath"]), (&json!("2.0"), &json!("/sea")));
    assert_eq!((tides.get("host"), tides.get("schemes")), (None, None));
    assert_eq!(document("api").await, parcels);

    let yaml = fetch("/swagger/tides.yaml", &[]).await;
    assert_eq!(yaml.headers()["content-type"], "application/yaml");
    assert!(text(&yaml).contains("operationId: listTides"));
}

#[tokio::test]
async fn every_link_of_the_page_leads_to_a_file() {
    for (page, folder) in [("/swagger", ""), ("/swagger/", "/swagger"), ("/swagger/index.html", "/swagger")] {
        let page = fetch(page, &[]).await;
        assert!(page.headers()["content-security-policy"].to_str().unwrap().starts_with("default-src 'none'"));
        let links: Vec<_> = ["href=\"", "src=\""].iter().flat_map(|start| text(&page).split(start).skip(1)).collect();
        assert!(links.len() > 5);
        for link in links {
            let relative = link.split('"').next().unwrap().strip_prefix('.').unwrap();
            assert_eq!(fetch(&format!("{folder}{relative}"), &[GZIP]).await.status(), 200, "{relative}");
        }
    }
    assert!(text(&fetch("/swagger/LICENSE.txt", &[]).await).contains("Apache License"));
}

#[tokio::test]
async fn titles_and_paths_stay_text() {
    let app = Router::new().nest("/{tenant}", specbake::include_docs!("/"));
    let page = send(app, "GET", "/a\"&b", &[]).await;
    assert!(text(&page).contains(r#"src="./a%22%26b/page.js""#));
    assert!(text(&page).contains("&#60;script&#62;window.injected = 1&#60;/script&#62; &#60;folder&#62;"));
    assert!(!text(&page).contains("<script>"));
}

#[tokio::test]
async fn gzip_is_sent_only_to_clients_that_take_it() {
    for (accepted, gzipped) in [
        ("gzip, deflate, br", true),
        ("br, GZIP ; q=0.001", true),
        ("*", true),
        ("gzip;q=0", false),
        ("*, gzip;q=0.000", false),
        ("br, identity", false),
        ("", false),
    ] {
        let response = fetch("/swagger/page.css", &[("accept-encoding", accepted)]).await;
        assert_eq!(response.headers().contains_key("content-encoding"), gzipped, "{accepted}");
        assert_eq!(response.body().starts_with(b"\x1F\x8B"), gzipped, "{accepted}");
        assert_eq!(response.headers()["vary"], "accept-encoding");
    }
}

#[tokio::test]
async fn both_encodings_hold_the_same_bytes() {
    for path in [SCRIPT, "/swagger/api.json", "/swagger/NOTICE.txt"] {
        let (plain, packed) = (fetch(path, &[]).await, fetch(path, &[GZIP]).await);
        assert_eq!(miniz_oxide::inflate::decompress_to_vec(&packed.body()[10..]).unwrap(), plain.body()[..]);
        assert!(packed.body().ends_with(&(plain.body().len() as u32).to_le_bytes()));
        assert_ne!(plain.headers()["etag"], packed.headers()["etag"]);
    }
}

#[tokio::test]
async fn an_unchanged_file_is_not_sent_again() {
    let other = fetch("/swagger/tides.json", &[GZIP]).await;
    for path in ["/swagger", SCRIPT, "/swagger/api.json"] {
        let first = fetch(path, &[GZIP]).await;
        let etag = first.headers()["etag"].to_str().unwrap();
        for known in [etag, &format!("\"old\", W/{etag}"), "*"] {
            let again = fetch(path, &[GZIP, ("if-none-match", known)]).await;
            assert_eq!((again.status().as_u16(), again.body().len()), (304, 0));
            assert_eq!(again.headers()["etag"], etag);
        }
        assert_eq!(
            fetch(path, &[GZIP, ("if-none-match", other.headers()["etag"].to_str().unwrap())]).await.status(),
            200
        );
    }
}

#[tokio::test]
async fn head_has_the_length_and_no_body() {
    let head = send(specbake::include_docs!(), "HEAD", SCRIPT, &[GZIP]).await;
    assert_eq!(head.headers()["content-length"], fetch(SCRIPT, &[GZIP]).await.body().len().to_string());
    assert!(head.body().is_empty());
    assert_eq!(send(specbake::include_docs!(), "POST", SCRIPT, &[]).await.status(), 405);
}

#[tokio::test]
async fn the_router_leaves_an_app_its_state_routes_and_fallback() {
    let app = Router::new()
        .route("/docs/{page}", get(async |State(state): State<&'static str>| state))
        .fallback(async || "fallback")
        .merge(specbake::include_docs!("docs/"))
        .with_state("state");
    for (path, wanted) in
        [("/docs/intro", "state"), ("/swagger", "fallback"), ("/docs/a/b", "fallback"), ("/docs", "<!DOCTYPE")]
    {
        assert!(text(&send(app.clone(), "GET", path, &[]).await).starts_with(wanted), "{path}");
    }
}

#[test]
fn the_bundle_is_small() {
    let files = std::fs::read_dir(concat!(env!("OUT_DIR"), "/specbake/docs")).unwrap();
    let size: u64 = files.map(|file| file.unwrap().metadata().unwrap().len()).sum();
    assert!((300_000..700_000).contains(&size), "{size}");
}
