//! Habits of real clients, servers and spec writers that users of other OpenAPI tools have reported.

use axum::body::Body;
use axum::http::{Request, StatusCode};
use axum::response::AppendHeaders;
use serde_json::{Value, json};
use specbake::client::ErrorKind;
use specbake::instantiate;
use tests_client::reported::ops::*;
use tests_client::reported::{Client, Mock, router};
use tower::ServiceExt;

use crate::peer::{Peer, answer, header};

fn client(peer: &Peer) -> Client {
    Client::builder().service(peer.router.clone()).build().unwrap()
}

/// What the handler gets of a request with one header.
async fn received(line: &str, (name, value): (&str, &str), body: &str) -> Result<Value, StatusCode> {
    let (mock, (method, target)) = (Mock::default(), line.split_once(' ').unwrap());
    let request = Request::builder().method(method).uri(target).header(name, value).body(Body::from(body.to_owned()));
    let status = router(mock.clone()).oneshot(request.unwrap()).await.unwrap().status();
    mock.calls().pop().map(|call| call.input).ok_or(status)
}

#[tokio::test]
async fn a_204_that_the_spec_gives_content_has_none() {
    let client = client(&Peer::new(|_| answer(204, "application/json", "")));
    assert_eq!(client.remove_kiln(remove_kiln::Input::new("1".into())).await.unwrap(), remove_kiln::Output::NoContent);
}

#[tokio::test]
async fn the_default_accept_of_older_java_is_understood() {
    let accept = ("accept", "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2");
    assert!(received("GET /kilns/1", accept, "").await.is_ok());
}

#[tokio::test]
async fn the_plus_of_an_offset_is_escaped_by_the_client() {
    let (peer, mut input) = (Peer::new(|_| answer(200, "image/png", "")), list_firings::Input::new());
    input.query.since = Some(instantiate(json!("2024-05-01T08:00:00+02:00")).unwrap());
    client(&peer).list_firings(input).await.unwrap();
    assert_eq!(peer.only().uri().query(), Some("since=2024-05-01T08%3A00%3A00%2B02%3A00"));
    // One that is not escaped is a space, and the time is refused and not misread.
    let unescaped = received("GET /firings?since=2024-05-01T08:00:00+02:00", ("accept", "*/*"), "").await;
    assert_eq!(unescaped, Err(StatusCode::BAD_REQUEST));
}

#[tokio::test]
async fn dotnet_quotes_the_boundary_and_not_the_names() {
    let body = "--a-b\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Disposition: form-data; name=title\r\n\r\nAsh\r\n\
        --a-b\r\nContent-Disposition: form-data; name=photo; filename=a.png; filename*=utf-8''a.png\r\n\r\npng\r\n--a-b--\r\n";
    let input = received("POST /photos", ("content-type", "multipart/form-data; boundary=\"a-b\""), body).await;
    assert_eq!(input.unwrap()["body"], json!({"title": "Ash", "photo": "png"}));
}

#[tokio::test]
async fn a_browser_sends_a_json_part_as_a_file_called_blob() {
    let body = "--b\r\nContent-Disposition: form-data; name=\"kiln\"; filename=\"blob\"\r\n\
        Content-Type: application/json\r\n\r\n{\"serial\":\"7\"}\r\n--b--\r\n";
    let input = received("POST /photos", ("content-type", "multipart/form-data; boundary=b"), body).await;
    assert_eq!(input.unwrap()["body"], json!({"kiln": {"serial": "7"}}));
}

#[tokio::test]
async fn a_download_is_preferred_to_the_json_of_its_errors() {
    let peer = Peer::new(|_| answer(200, "image/png", ""));
    client(&peer).list_firings(list_firings::Input::new()).await.unwrap();
    assert_eq!(header(&peer.only(), "accept"), Some("image/png, application/json;q=0.9"));
}

#[tokio::test]
async fn the_lines_of_a_repeated_response_header_are_one_value() {
    let peer = Peer::new(|_| {
        (AppendHeaders([("link", "</2>; rel=next"), ("link", "</9>; rel=last")]), answer(200, "image/png", ""))
    });
    let list_firings::Output::Ok(_, headers) = client(&peer).list_firings(list_firings::Input::new()).await.unwrap()
    else {
        panic!("it was a 200");
    };
    assert_eq!(headers.link.as_deref(), Some("</2>; rel=next, </9>; rel=last"));

    let peer = Peer::new(|_| (AppendHeaders([("x-count", "1"), ("x-count", "2")]), answer(200, "image/png", "")));
    let error = client(&peer).list_firings(list_firings::Input::new()).await.unwrap_err();
    assert_eq!(error.faults()[0].name, Some("X-Count"));
}

#[tokio::test]
async fn spring_answers_a_string_under_any_media_type_as_plain_text() {
    let peer = Peer::new(|_| answer(200, "text/plain;charset=UTF-8", "Stay warm"));
    let output = client(&peer).get_motto(get_motto::Input::new()).await.unwrap();
    assert_eq!(format!("{output:?}"), r#"Ok("Stay warm")"#);
}

#[tokio::test]
async fn protobuf_writes_64_bit_integers_as_strings() {
    for kiln in
        [json!({"serial": "9007199254740993", "fired": "9007199254740993"}), json!({"fired": 9007199254740993_i64})]
    {
        let input =
            received("PUT /kilns/9007199254740993", ("content-type", "application/json"), &kiln.to_string()).await;
        assert_eq!(input.unwrap(), json!({"path": {"id": "9007199254740993"}, "body": kiln}));
    }
}

#[tokio::test]
async fn a_range_is_never_sent_as_a_content_type() {
    let (peer, kiln) = (Peer::silent(), || instantiate(json!({"serial": "7"})).unwrap());
    client(&peer).put_kiln(put_kiln::Input::new("1".into(), kiln())).await.unwrap();
    assert_eq!(header(&peer.only(), "content-type"), Some("application/json"));
    // ASP.NET lists this range and three other media types for any JSON body.
    client(&peer).patch_kiln(patch_kiln::Input::new("1".into(), kiln())).await.unwrap();
    assert_eq!(header(&peer.only(), "content-type"), Some("application/json"));
}

#[tokio::test]
async fn a_charset_on_either_side_changes_neither_the_match_nor_the_checks() {
    let json = ["application/json", "application/json; charset=utf-8", "application/json;charset=UTF-8"];
    for media_type in json {
        let sent = async |body| received("POST /glazes", ("content-type", media_type), body).await;
        assert_eq!(sent(r#"{"name": "Ash"}"#).await.unwrap()["body"], json!({"name": "Ash"}));
        assert_eq!(sent(r#"{"name": "Much too long"}"#).await, Err(StatusCode::BAD_REQUEST));

        let peer = Peer::new(move |_| answer(200, media_type, r#"{"id": 1, "name": "Ash"}"#));
        let output = client(&peer).add_glaze(add_glaze::Input::new()).await.unwrap();
        assert_eq!(output, add_glaze::Output::Ok(instantiate(json!({"id": 1, "name": "Ash"})).unwrap()));
    }
    let form = received("POST /glazes", ("content-type", "application/x-www-form-urlencoded"), "name=Ash").await;
    assert_eq!(form.unwrap()["body"], json!({"name": "Ash"}));
}

#[tokio::test]
async fn an_optional_body_may_be_left_out_but_not_sent_as_another_type() {
    for header in [("accept", "*/*"), ("content-type", "application/json"), ("content-type", "text/plain")] {
        assert!(received("POST /glazes", header, "").await.unwrap()["body"].is_null());
    }
    let undeclared = received("POST /glazes", ("content-type", "text/plain"), r#"{"name": "Much too long"}"#).await;
    assert_eq!(undeclared, Err(StatusCode::UNSUPPORTED_MEDIA_TYPE));
    assert_eq!(received("PUT /kilns/1", ("accept", "*/*"), "").await, Err(StatusCode::BAD_REQUEST));
}

#[tokio::test]
async fn a_response_that_cannot_be_read_keeps_its_status_and_bytes() {
    // The first is a proxy's answer, where the spec has the service's.
    for (status, body) in [(403, ""), (200, r#"{"name": 7}"#)] {
        let peer = Peer::new(move |_| answer(status, "application/json", body));
        let error = client(&peer).add_glaze(add_glaze::Input::new()).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidResponse);
        assert_eq!((error.status().unwrap().as_u16(), error.body()), (status, body.as_bytes()));
    }
}

#[tokio::test]
async fn two_cookies_share_one_header() {
    let (peer, mut input) = (Peer::silent(), add_glaze::Input::new());
    (input.cookie.studio, input.cookie.shelf) = (Some("north".to_owned()), Some(3));
    client(&peer).add_glaze(input).await.unwrap_err();
    assert_eq!(header(&peer.only(), "cookie"), Some("studio=north; shelf=3"));
}

#[tokio::test]
async fn a_multipart_body_without_a_file_is_still_multipart() {
    let mock = Mock::default();
    let client = Client::builder().service(router(mock.clone())).build().unwrap();
    client.add_photo(add_photo::Input::new(instantiate(json!({"title": "Ash, tin"})).unwrap())).await.unwrap();
    assert_eq!(mock.calls()[0].input["body"], json!({"title": "Ash, tin"}));
}
