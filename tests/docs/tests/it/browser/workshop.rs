//! "Try it out" against a generated server, which checks each request and records what arrived.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use axum::extract::{Form, Query, Request};
use axum::http::StatusCode;
use axum::middleware::{Next, from_fn};
use axum::response::{IntoResponse, Redirect};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde_json::{Value, json};
use tests_docs::Browser;
use tokio::runtime::Runtime;

use super::{proxy, serve};

mod api {
    specbake::include_spec!("workshop");
}

struct Page {
    browser: Browser,
    mock: api::Mock,
    url: String,
    _runtime: Runtime,
}

impl Page {
    /// Serves the API and its docs behind a proxy's prefix, with the routes or layers that `extend` adds.
    fn start(extend: impl FnOnce(Router) -> Router) -> Self {
        let (runtime, mock) = (Runtime::new().unwrap(), api::Mock::default());
        let app = extend(api::router(mock.clone()).merge(specbake::include_docs!()));
        let url = serve(&runtime, proxy(app)) + "/proxy/swagger?spec=workshop";
        Self { browser: Browser::start(), mock, url, _runtime: runtime }
    }

    fn load(&self) {
        self.browser.open(&self.url);
    }

    fn try_out(&self, operation: &str) {
        self.browser.click(&format!("#operations-default-{operation} .opblock-summary-control"));
        self.browser.click(".try-out__btn");
    }

    fn execute(&self) -> String {
        self.browser.click(".execute");
        self.browser.wait_for_text(".live-responses-table tbody .response-col_status", "0");
        let shown = self.browser.run("return document.querySelector('.live-responses-table tbody').textContent");
        shown.as_str().unwrap().to_owned()
    }

    /// Executes, and gives the body that the handler got.
    fn send(&self) -> Value {
        let shown = self.execute();
        assert!(shown.starts_with("204"), "{shown}");
        self.mock.calls().pop().unwrap().input["body"].take()
    }
}

fn field(name: &str) -> String {
    format!("tr[data-property-name={name}]")
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_form_arrives_as_it_was_typed() {
    let page = Page::start(|app| app);
    for media_type in ["application/x-www-form-urlencoded", "multipart/form-data"] {
        page.load();
        page.try_out("order");
        page.browser.click(&format!(".body-param-content-type option[value='{media_type}']"));
        for blank in ["note", "count"] {
            page.browser.fill(&format!("{} input[type=text]", field(blank)), "");
        }
        let typed = json!({
            "tags": ["ash", "tin, & 100% lead"], "one": ["1.50"], "sizes": [1, 2], "parts": [{"id": 1}], "price": "1.50",
        });
        assert_eq!(page.send(), typed, "{media_type}");
    }
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn every_kind_of_file_has_a_picker() {
    let page = Page::start(|app| app);
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("drawing.png");
    std::fs::write(&file, "lines").unwrap();

    page.load();
    page.try_out("draw");
    let mut expected = json!({"several": ["lines"], "encoded": "AQI="});
    page.browser.click(&format!("{} .json-schema-form-item-add", field("several")));
    page.browser.choose_file(&field("several"), &file);
    for name in ["empty", "described", "typed", "untyped", "optional"] {
        page.browser.choose_file(&field(name), &file);
        expected[name] = json!("lines");
    }
    assert_eq!(page.send(), expected);

    page.load();
    page.try_out("print");
    page.browser.choose_file(".opblock-section-request-body", &file);
    assert_eq!(page.send(), "lines");
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_code_flow_has_pkce_and_stays_behind_the_prefix() {
    type Fields = HashMap<String, String>;
    let seen = Arc::new(Mutex::new(Fields::new()));
    let (at_login, at_token) = (seen.clone(), seen.clone());
    let authorize = async move |Query(query): Query<Fields>| {
        let state = query["state"].replace('+', "%2B").replace('=', "%3D");
        let back = Redirect::to(&format!("{}?code=granted&state={state}", query["redirect_uri"]));
        at_login.lock().unwrap().extend(query);
        back
    };
    let token = async move |Form(form): Form<Fields>| {
        at_token.lock().unwrap().extend(form);
        Json(json!({"access_token": "opens", "token_type": "bearer"}))
    };
    let page = Page::start(|app| app.route("/authorize", get(authorize)).route("/token", post(token)));
    page.load();
    page.browser.click(".btn.authorize");
    page.browser.fill("input[data-name=clientId]", "docs");
    page.browser.click("button[aria-label='Apply given OAuth2 credentials']");
    page.browser.wait_for_text(".modal-ux", "Logout");
    page.browser.click(".close-modal");
    page.try_out("keys");
    page.send();

    let seen = seen.lock().unwrap();
    let digest = page.browser.run(&format!(
        "return crypto.subtle.digest('SHA-256', new TextEncoder().encode({:?}))
            .then((digest) => btoa(String.fromCharCode(...new Uint8Array(digest))))",
        seen["code_verifier"]
    ));
    let challenge = digest.as_str().unwrap().replace('+', "-").replace('/', "_").replace('=', "");
    assert_eq!(
        [&seen["code"], &seen["code_challenge_method"], &seen["code_challenge"]],
        ["granted", "S256", &challenge]
    );
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_basic_call_keeps_the_cookie_of_a_login_in_front() {
    let gate = async |request: Request, next: Next| match request.headers().contains_key("cookie") {
        true => next.run(request).await,
        false => (StatusCode::FORBIDDEN, [("set-cookie", "staff=1; Path=/; HttpOnly")], "Reload").into_response(),
    };
    let page = Page::start(|app| app.layer(from_fn(gate)));
    page.load();
    page.load();
    page.browser.wait_for_text(".info .title", "Workshop");
    page.browser.run("ui.preauthorizeBasic('password', 'ada', 'secret')");
    page.try_out("safe");
    page.send();
}
