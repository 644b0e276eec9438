//! Where each credential goes, and where it does not.

use axum::http::StatusCode;
use specbake::client::{Credential, ErrorKind};
use tests_client::shop::credentials::{bearer, door, login, session, site};
use tests_client::shop::ops::{get_account, get_item};
use tests_client::shop::{Client, Mock, router};

use crate::peer::{Peer, shown};

/// The query, and then each header.
async fn carried(credentials: Vec<Credential<Client>>, input: get_account::Input) -> Vec<String> {
    let peer = Peer::silent();
    let client = credentials.into_iter().fold(peer.builder(), |builder, one| builder.credential(one)).build().unwrap();
    client.get_account(input).await.unwrap();
    let request = peer.only();
    let headers = request.headers().iter().map(|(name, value)| {
        assert!(value.is_sensitive(), "{name}");
        format!("{name}: {}", value.to_str().unwrap())
    });
    request.uri().query().map(str::to_owned).into_iter().chain(headers).collect()
}

#[tokio::test]
async fn each_scheme_has_its_place() {
    for (credential, expected) in [
        (bearer("t"), "authorization: Bearer t"),
        (login("ada", "é:1"), "authorization: Basic YWRhOsOpOjE="),
        (door("k"), "x-door: k"),
        (site("a&b c"), "site=a%26b%20c"),
        (session("s=="), "cookie: session=s=="),
    ] {
        assert_eq!(carried(vec![credential.clone()], get_account::Input::new()).await, [expected]);
        let client = Client::builder().service(router(Mock::default())).credential(credential).build().unwrap();
        client.get_account(get_account::Input::new()).await.unwrap();
    }
}

#[tokio::test]
async fn one_alternative_is_sent() {
    let plain = get_account::Input::new;
    assert_eq!(carried(vec![session("s"), bearer("old"), bearer("t")], plain()).await, ["authorization: Bearer t"]);
    assert_eq!(carried(vec![door("k"), site("s")], plain()).await, ["site=s", "x-door: k"]);
    assert!(carried(Vec::new(), plain()).await.is_empty());
}

#[tokio::test]
async fn a_credential_replaces_its_namesake_and_keeps_the_rest() {
    let mut input = get_account::Input::new();
    input.query.site = Some("typed".into());
    assert_eq!(carried(vec![site("s")], input).await, ["site=s"]);

    let mut input = get_account::Input::new();
    input.cookie.theme = Some("dark".into());
    input.head.headers_mut().insert("cookie", "session=old; sessions=2".parse().unwrap());
    assert_eq!(carried(vec![session("s")], input).await, ["cookie: theme=dark; sessions=2; session=s"]);
}

#[tokio::test]
async fn an_open_operation_gets_none() {
    let peer = Peer::new(|_| StatusCode::NOT_FOUND);
    let client = peer.builder().credential(bearer("hush")).credential(site("hush")).build().unwrap();
    client.get_item(get_item::Input::new("1".into())).await.unwrap();
    let request = peer.only();
    assert_eq!((request.uri().query(), request.headers().get("authorization")), (None, None));
}

#[tokio::test]
async fn a_derived_client_leaves_the_first_as_it_was() {
    let peer = Peer::silent();
    let first = peer.builder().credential(bearer("1")).build().unwrap();
    let second = first.to_builder().credential(bearer("2")).build().unwrap();
    for (client, expected) in [(second, "Bearer 2"), (first, "Bearer 1")] {
        client.get_account(get_account::Input::new()).await.unwrap();
        assert_eq!(peer.only().headers()["authorization"], expected);
    }
}

#[tokio::test]
async fn what_a_scheme_cannot_carry_is_not_sent() {
    let peer = Peer::silent();
    for credential in [bearer("hush\n"), bearer(""), login("hush:a", "b"), door("hush\r\nx: y"), session("hush; a=b")] {
        let client = peer.builder().credential(credential).build().unwrap();
        let error = client.get_account(get_account::Input::new()).await.unwrap_err();
        assert!(error.kind() == ErrorKind::Request && !shown(&error).contains("hush"), "{error:?}");
    }
    assert!(peer.seen().is_empty());
}

#[tokio::test]
async fn nothing_shows_a_credential() {
    let peer = Peer::new(|request| {
        let echo = request.uri().to_string();
        (StatusCode::UNAUTHORIZED, [("x-echo", echo.clone())], echo)
    });
    let builder = peer.builder().base_path("/hush").credential(site("hush")).header("x-key", "hush");
    let mut text = format!("{builder:?} {:?}", login("hush", "hush"));
    let client = builder.build().unwrap();
    let call = client.get_account(get_account::Input::new());
    text += &format!("{client:?} {call:?}");
    let error = call.await.unwrap_err();
    assert!(error.body().ends_with(b"site=hush"));
    text += &shown(&error);
    assert!(!text.contains("hush"), "{text}");
}
