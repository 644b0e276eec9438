//! A server's refusals fit the responses that the spec declares, and a client can read those that do not.

use axum::extract::Request;
use axum::response::IntoResponse;
use specbake::client::{ErrorKind, Problem};
use specbake::{Error, Routes};
use tests_client::refusals::ops::{bare, loose, own, text};
use tests_client::refusals::{Client, Mock, routes};

fn served() -> Routes {
    routes(Mock::default())
}

/// A client whose every request gains a parameter that breaks the spec.
fn spoiled(routes: Routes) -> Client {
    let spoil = axum::middleware::map_request(async |mut request: Request| {
        *request.uri_mut() = format!("{}?limit=x", request.uri().path()).parse().unwrap();
        request
    });
    Client::builder().service(routes.layer(spoil).into_router()).build().unwrap()
}

#[tokio::test]
async fn a_refusal_is_sent_as_the_declared_type() {
    let client = spoiled(served());
    let loose::Output::UnprocessableEntity(body) = client.loose(loose::Input::new()).await.unwrap() else { panic!() };
    assert_eq!(body.detail, "The request does not fit the operation.");
    let text::Output::Default(status, text::DefaultBody::Text(body)) = client.text(text::Input::new()).await.unwrap()
    else {
        panic!()
    };
    assert_eq!(
        (status.as_u16(), &*body),
        (400, "The request does not fit the operation.\nquery limit must be an integer")
    );
}

#[tokio::test]
async fn a_response_with_no_content_gets_a_body_only_to_say_more() {
    let problem = async |routes| {
        let response = spoiled(routes).bare(bare::Input::new()).response().await.unwrap();
        assert_eq!(response.headers().contains_key("content-type"), response.extensions().get::<Problem>().is_some());
        response.extensions().get::<Problem>().cloned()
    };
    assert_eq!(problem(served()).await.unwrap().faults[0].name.as_deref(), Some("limit"));
    assert_eq!(problem(served().on_refusal(|refusal| refusal.with_error(Error::not_found()))).await, None);
    let gone = problem(served().on_refusal(|refusal| refusal.with_error(Error::new(410, "It is gone.")))).await;
    assert_eq!(gone.unwrap().detail.as_deref(), Some("It is gone."));
}

#[tokio::test]
async fn a_problem_that_does_not_fit_is_read_from_the_error() {
    let error = spoiled(served()).own(own::Input::new()).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidResponse);
    let fault = error.problem().unwrap().faults.remove(0);
    let found = [fault.place, fault.name, fault.pointer, fault.keyword, fault.detail].map(Option::unwrap);
    assert_eq!(found, ["query", "limit", "", "type", "must be an integer"]);
}

#[tokio::test]
async fn the_note_shows_a_hook_that_works() {
    let hooked = served().on_refusal(|refusal| match refusal.status().as_u16() {
        422 => (refusal.status(), axum::Json(serde_json::json!({"errors":{"body":[]}}))).into_response(),
        _ => refusal.into_response(),
    });
    assert!(matches!(spoiled(hooked).own(own::Input::new()).await, Ok(own::Output::UnprocessableEntity(_))));

    let builder = specbake_build::Builder::new().spec("specs/refusals.yaml");
    let said = |builder| {
        tests_support::rendered(&specbake_build::__private::run(&builder, specbake_build::__private::Goal::Code))
    };
    let note = said(builder.clone());
    assert!(note.starts_with("note: the server's own 422") && note.matches("note:").count() == 1, "{note}");
    assert!(note.contains(r#"422 => (refusal.status(), axum::Json(serde_json::json!({"errors":{"body":["#), "{note}");
    assert_eq!(said(builder.server(false)), "");
}
