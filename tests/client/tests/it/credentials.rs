//! Where each credential goes, and where it does not.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::http::StatusCode;
use specbake::client::{Credential, ErrorKind};
use tests_client::legacy;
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

#[tokio::test]
async fn a_token_is_fetched_for_each_call_that_needs_it() {
    let peer =
        Peer::new(
            |request| {
                if request.uri().path() == "/v1/account" { StatusCode::NO_CONTENT } else { StatusCode::NOT_FOUND }
            },
        );
    let fetched = Arc::new(AtomicUsize::new(0));
    let count = fetched.clone();
    let token = move || {
        let number = count.fetch_add(1, Ordering::Relaxed);
        async move { if number < 2 { Ok(format!("t{number}")) } else { Err("the issuer is down") } }
    };
    let client = peer.builder().credential(bearer("old")).credential_with(bearer, token).build().unwrap();
    for expected in ["Bearer t0", "Bearer t1"] {
        client.get_account(get_account::Input::new()).await.unwrap();
        assert_eq!(peer.only().headers()["authorization"], expected);
    }
    let error = client.get_account(get_account::Input::new()).await.unwrap_err();
    assert!(error.kind() == ErrorKind::Credential && shown(&error).contains("the issuer is down"), "{error:?}");
    assert!(peer.seen().is_empty());

    // Neither an open operation nor one that is sent with other schemes asks for it.
    client.get_item(get_item::Input::new("1".into())).await.unwrap();
    let keyed = client.to_builder().credential(door("k")).credential(site("s")).build().unwrap();
    keyed.get_account(get_account::Input::new()).await.unwrap();
    assert_eq!(fetched.load(Ordering::Relaxed), 3);
}

#[tokio::test]
async fn an_operation_has_its_own_swagger_scheme() {
    use legacy::ops::{account, news};
    for (url, expected) in [
        (None, ["http://legacy.example/v1/news", "https://legacy.example/v1/account"]),
        (Some("http://legacy.example/v2"), ["http://legacy.example/v2/news", "https://legacy.example/v2/account"]),
        (Some("https://legacy.example"), ["https://legacy.example/v1/news", "https://legacy.example/v1/account"]),
        (Some("http://test.example"), ["http://test.example/v1/news", "http://test.example/v1/account"]),
    ] {
        let peer = Peer::silent();
        let builder = legacy::Client::builder().service(peer.router.clone());
        let client = url.into_iter().fold(builder, |builder, url| builder.url(url)).build().unwrap();
        client.news(news::Input::new()).await.unwrap();
        client.account(account::Input::new()).await.unwrap();
        assert_eq!(peer.seen().iter().map(|request| request.uri().to_string()).collect::<Vec<_>>(), expected);
    }
}

#[tokio::test]
async fn debug_leaves_out_the_parameters_and_headers_that_carry_credentials() {
    let hush = || Some("hush".to_owned());
    let mut input = legacy::ops::news::Input::new();
    input.header = legacy::ops::news::Header {
        authorization: hush(),
        proxy_authorization: hush(),
        cookie: hush(),
        x_session: hush(),
        x_trace: Some("shown".into()),
    };
    input.query.access_token = hush();
    let peer =
        Peer::new(|_| (StatusCode::NO_CONTENT, [("set-cookie", "a=hush"), ("x-session", "hush"), ("etag", "shown")]));
    let client = legacy::Client::builder().service(peer.router).build().unwrap();
    for text in [format!("{input:?}"), format!("{:?}", client.news(input).await.unwrap())] {
        assert!(text.contains("shown") && !text.contains("hush"), "{text}");
    }
}
