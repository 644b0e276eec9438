//! Which URL is called. Hosts other than loopback are only shown to a service in this process.

use axum::http::StatusCode;
use specbake::client::{Builder, ErrorKind};
use tests_client::names;
use tests_client::shop::Client;
use tests_client::shop::ops::{add_picture, get_account, get_item};

use crate::peer::{Peer, listen, over_tcp, shown};

/// The URLs of an ordinary operation, and of one with a server of its own.
async fn urls(set: impl FnOnce(Builder<Client>) -> Builder<Client>) -> Vec<String> {
    let peer = Peer::silent();
    let client = set(peer.builder()).build().unwrap();
    client.get_account(get_account::Input::new()).await.unwrap();
    client.add_picture(add_picture::Input::new("png".into())).await.unwrap();
    peer.seen().iter().map(|request| request.uri().to_string()).collect()
}

#[tokio::test]
async fn the_specs_servers_are_the_default() {
    let declared = ["https://shop.example/v1/account", "https://upload.shop.example/files/pictures"];
    assert_eq!(urls(|builder| builder).await, declared);
    assert_eq!(urls(|builder| builder.url("https://SHOP.example:443/v1/")).await, declared);
}

#[tokio::test]
async fn another_url_takes_every_operation() {
    let moved = urls(|builder| builder.url("http://test.example:81/")).await;
    assert_eq!(moved, ["http://test.example:81/v1/account", "http://test.example:81/files/pictures"]);
    assert_eq!(urls(|builder| builder.url("http://test.example/a b/")).await[0], "http://test.example/a%20b/account");
    assert_eq!(urls(|builder| builder.base_path("/")).await[0], "https://shop.example/account");
    assert_eq!(urls(|builder| builder.base_path("a?b")).await[0], "https://shop.example/a%3Fb/account");
    let own = urls(|builder| builder.operation_url(&add_picture::OPERATION, "http://files.example/up/")).await;
    assert_eq!(own, ["https://shop.example/v1/account", "http://files.example/up/pictures"]);
}

#[test]
fn an_unusable_setting_is_named_and_not_repeated() {
    for (builder, cause) in [
        (Client::builder().url("localhost:3000/hush"), "http://"),
        (Client::builder().url("/hush"), "such as"),
        (Client::builder().url("http://ada:hush@localhost"), "password"),
        (Client::builder().url("http://localhost/?key=hush"), "query"),
        (Client::builder().header("x-key", "hush\n"), "x-key"),
        (Client::builder().header("x-key: hush", ""), "name"),
    ] {
        let error = builder.build().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Setup);
        assert!(error.to_string().contains(cause) && !shown(&error).contains("hush"), "{error}");
    }
    assert!(names::Client::builder().build().unwrap_err().to_string().contains("needs a URL"));
}

#[tokio::test]
async fn a_path_value_cannot_name_another_resource() {
    let peer = Peer::new(|_| StatusCode::NOT_FOUND);
    let client = over_tcp(&listen(peer.router.clone()).await).build().unwrap();
    for (id, sent) in [
        ("a/b?c#d", "a%2Fb%3Fc%23d"),
        ("../account", "..%2Faccount"),
        ("..\\account", "..%5Caccount"),
        ("%2e%2e", "%252e%252e"),
        (".\t.", ".%09."),
        ("..;", "..%3B"),
        ("//x", "%2F%2Fx"),
        ("...", "..."),
    ] {
        client.get_item(get_item::Input::new(id.into())).await.unwrap();
        assert_eq!(peer.only().uri().to_string(), format!("/v1/items/{sent}"));
    }
    for id in ["", ".", ".."] {
        assert_eq!(client.get_item(get_item::Input::new(id.into())).await.unwrap_err().kind(), ErrorKind::Request);
    }
    assert!(peer.seen().is_empty());
}
