//! Each way in which a call fails.

use std::io::{Read, Write};
use std::time::Duration;

use axum::body::Body;
use axum::response::Response;
use specbake::client::{Error, ErrorKind};
use specbake::{ByteStream, Limits};
use tests_client::shop::credentials::site;
use tests_client::shop::ops::{get_account, get_item, list_items};

use crate::peer::{LAMP, Peer, answer, direct, json, over_tcp, shown};

async fn failure(limits: Limits, response: fn() -> Response) -> Error {
    let client = Peer::new(move |_| response()).builder().limits(limits).build().unwrap();
    client.get_item(get_item::Input::new("1".into())).await.unwrap_err()
}

fn faults(error: &Error) -> Vec<(&str, &str)> {
    error.faults().iter().map(|fault| (fault.name.unwrap_or(&fault.pointer), fault.keyword)).collect()
}

fn endless() -> Body {
    Body::new(ByteStream::from_reader(tokio::io::repeat(b' ')))
}

/// Writes `text` to its first caller, and then hangs up or waits for the caller to. It gives its address.
fn raw(text: &'static str, hangs_up: bool) -> std::net::SocketAddr {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        let (mut stream, mut buffer) = (listener.accept().unwrap().0, [0; 4096]);
        let _ = stream.read(&mut buffer).and_then(|_| stream.write_all(text.as_bytes()));
        while !hangs_up && stream.read(&mut buffer).is_ok_and(|count| count > 0) {}
    });
    address
}

#[tokio::test]
async fn an_undeclared_status_comes_with_its_body() {
    let error = failure(Limits::default(), || answer(503, "text/html", "<h1>Down</h1>")).await;
    assert_eq!((error.kind(), error.body()), (ErrorKind::UndeclaredStatus, &b"<h1>Down</h1>"[..]));
    assert_eq!((error.status().unwrap().as_u16(), error.operation().unwrap().id()), (503, "getItem"));
    assert_eq!(error.to_string(), "getItem answered 503: the spec declares no such response");
}

#[tokio::test]
async fn an_invalid_response_comes_with_every_violation() {
    let error = failure(Limits::default(), || json(200, r#"{"name":"","price":-1}"#)).await;
    assert_eq!((error.kind(), error.body()), (ErrorKind::InvalidResponse, &br#"{"name":"","price":-1}"#[..]));
    assert_eq!(faults(&error), [("/name", "minLength"), ("/price", "minimum")]);

    let error = Peer::new(|_| json(200, "[{}")).client().list_items(list_items::Input::new()).await.unwrap_err();
    assert_eq!(
        (error.kind(), faults(&error)),
        (ErrorKind::InvalidResponse, vec![("", "syntax"), ("X-Total", "required")])
    );

    let error = failure(Limits::default(), || answer(200, "text/html", "Log in")).await;
    assert_eq!((faults(&error), error.body()), (vec![("", "contentType")], &b"Log in"[..]));

    let error = failure(Limits::default(), || Response::new(Body::empty())).await;
    assert_eq!((error.kind(), faults(&error)), (ErrorKind::InvalidResponse, vec![("", "required")]));
}

#[tokio::test]
async fn no_more_than_the_limit_is_read() {
    let error = failure(Limits::default(), || answer(200, "application/json", endless())).await;
    assert_eq!((error.kind(), faults(&error)), (ErrorKind::TooLarge, vec![("", "limit")]));

    let small = Limits::default().buffered_body(10);
    let error = failure(small, || answer(500, "text/plain", endless())).await;
    assert_eq!((error.kind(), error.body().len()), (ErrorKind::UndeclaredStatus, 10));

    assert_eq!(failure(small, || json(200, LAMP)).await.kind(), ErrorKind::TooLarge);
    let builder = Peer::new(|_| json(200, LAMP)).builder().operation_limits(&get_item::OPERATION, Limits::default());
    builder.limits(small).build().unwrap().get_item(get_item::Input::new("1".into())).await.unwrap();
}

#[tokio::test]
async fn a_failed_connection_is_a_transport_error_without_the_url() {
    let client = over_tcp(&format!("http://{}", raw("", true))).credential(site("hush")).build().unwrap();
    let error = client.get_account(get_account::Input::new()).await.unwrap_err();
    assert_eq!((error.kind(), error.status(), error.is_timeout()), (ErrorKind::Transport, None, false));
    assert!(!shown(&error).contains("hush"), "{error:?}");
}

#[tokio::test]
async fn the_users_timeout_holds() {
    let hasty = direct().timeout(Duration::from_millis(50));
    let client = over_tcp(&format!("http://{}", raw("", false))).reqwest(hasty).credential(site("hush"));
    let error = client.build().unwrap().get_account(get_account::Input::new()).await.unwrap_err();
    assert!(error.kind() == ErrorKind::Transport && error.is_timeout() && !shown(&error).contains("hush"), "{error:?}");
}

#[tokio::test]
async fn a_body_that_breaks_off_or_stalls_is_a_transport_error() {
    for hangs_up in [true, false] {
        let address = raw("HTTP/1.1 200 OK\r\ncontent-type: application/json\r\ncontent-length: 99\r\n\r\n{", hangs_up);
        let limits = Limits::default().silence(Duration::from_millis(if hangs_up { 30_000 } else { 50 }));
        let client = over_tcp(&format!("http://{address}")).limits(limits).build().unwrap();
        let error = client.get_item(get_item::Input::new("1".into())).await.unwrap_err();
        assert_eq!((error.kind(), error.is_timeout(), error.faults()), (ErrorKind::Transport, !hangs_up, &[][..]));
    }
}

#[tokio::test]
async fn https_without_tls_says_what_to_add() {
    let client = over_tcp(&format!("https://{}", raw("", true))).build().unwrap();
    let error = client.get_account(get_account::Input::new()).await.unwrap_err();
    assert!(error.to_string().contains("add reqwest to Cargo.toml"), "{}", shown(&error));
}
