//! The page in a real browser. With `$SCREENSHOT` set, a picture of it is saved there.

mod workshop;

use std::path::Path;

use axum::Router;
use axum::extract::Request;
use axum::routing::{any, get};
use serde_json::{Value, json};
use tests_docs::Browser;
use tokio::runtime::Runtime;
use tower::ServiceExt;

/// Answers that no spec has as an example, so that the page can only have them from a call.
fn api() -> Router {
    let answer = |body: Value| get(async move || axum::Json(body));
    Router::new()
        .route("/v1/parcels", answer(json!([{ "code": "PX-4711" }])))
        .route("/sea/tides", answer(json!(["high at noon"])))
        .route("/old/pages", answer(json!(["Front page"])))
}

/// Strips `/proxy` and tells the app nothing of it, as a reverse proxy does.
fn proxy(app: Router) -> Router {
    let forward = async move |mut request: Request| {
        *request.uri_mut() = request.uri().to_string().strip_prefix("/proxy").unwrap().parse().unwrap();
        request.extensions_mut().clear();
        app.oneshot(request).await
    };
    Router::new().route("/proxy/{*rest}", any(forward))
}

fn serve(runtime: &Runtime, app: Router) -> String {
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
    let origin = format!("http://{}", listener.local_addr().unwrap());
    runtime.spawn(axum::serve(listener, app).into_future());
    origin
}

fn try_it_out(browser: &Browser, title: &str, answer: &str) {
    browser.wait_for_text(".info .title", title);
    browser.click(".opblock-summary-control");
    browser.click(".try-out__btn");
    browser.click(".execute");
    browser.wait_for_text(".live-responses-table", answer);
}

fn assert_quiet(browser: &Browser, root: &str) {
    assert_eq!(browser.console_errors(), [""; 0]);
    let requests = browser.requests();
    assert!(requests.len() > 4 && requests.iter().all(|url| url.starts_with(root)), "{requests:#?}");
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn each_spec_can_be_tried_out_wherever_the_docs_are() {
    let (runtime, browser) = (Runtime::new().unwrap(), Browser::start());
    let app = || api().merge(specbake::include_docs!());
    let nested = |path, app| Router::new().nest(path, app);
    for (app, prefix, place) in [
        (app(), "", "/swagger"),
        (nested("/{tenant}/api", app()), "/acme/api", "/swagger/"),
        (proxy(api().merge(specbake::include_docs!("/internal/docs"))), "/proxy", "/internal/docs"),
        (nested("/api", api().merge(specbake::include_docs!("/"))), "/api", ""),
    ] {
        let root = serve(&runtime, app) + prefix;
        browser.open(&format!("{root}{place}"));
        try_it_out(&browser, "Parcels", "PX-4711");
        if let Some(path) = std::env::var_os("SCREENSHOT").filter(|_| prefix.is_empty()) {
            browser.run("scrollTo(0, 0)");
            browser.screenshot(Path::new(&path));
        }
        browser.click("#select option[value=tides]");
        try_it_out(&browser, "Tides", "high at noon");
        assert_quiet(&browser, &root);

        browser.click("#select option[value='wiki æ']");
        try_it_out(&browser, "Wiki </title>", "Front page");
        assert_eq!(browser.run("return window.injected ?? document.querySelector('[onerror]')"), Value::Null);
        // The browser reports the handler as soon as the sanitiser parses it.
        assert!(browser.console_errors().iter().all(|error| error.contains("inline event handler")));
        assert_quiet(&browser, &root);
    }
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_query_cannot_name_another_document() {
    let (runtime, browser) = (Runtime::new().unwrap(), Browser::start());
    let root = serve(&runtime, specbake::include_docs!());
    let other = "//other.invalid/spec";
    browser.open(&format!("{root}/swagger?url={other}&configUrl={other}&spec={other}"));
    browser.wait_for_text(".info .title", "Parcels");
    browser.click(".btn.authorize");
    browser.wait_for_text(".modal-ux", "An access token from");
    assert_quiet(&browser, &root);
}
