//! Redirects, between two servers on loopback.

use axum::http::StatusCode;
use axum::response::IntoResponse;
use specbake::client::{ErrorKind, reqwest};
use tests_client::shop::credentials::{bearer, door, login, session, site};
use tests_client::shop::ops::{add_item, add_picture, get_account, get_link};

use crate::peer::{LAMP, Peer, direct, header, json, lamp, listen, over_tcp, shown};

fn redirect(status: u16, location: String) -> impl IntoResponse {
    (StatusCode::from_u16(status).unwrap(), [("location", location)])
}

/// Redirects all but `/new` there.
fn moved(status: u16) -> Peer {
    Peer::new(move |request| match request.uri().path() {
        "/new" if request.headers().contains_key("accept") => json(201, LAMP),
        "/new" => StatusCode::NO_CONTENT.into_response(),
        _ => redirect(status, "../new#part".to_owned()).into_response(),
    })
}

#[tokio::test]
async fn nothing_goes_to_another_origin() {
    let other = Peer::silent();
    let elsewhere = listen(other.router.clone()).await;
    for status in [301, 302, 303, 307, 308] {
        for start in [elsewhere.clone(), elsewhere.replace("http:", "")] {
            // It keeps the query, key and all, as such redirects often do.
            let first = Peer::new(move |request| redirect(status, format!("{start}{}", request.uri())));
            let url = listen(first.router.clone()).await;
            for credential in [bearer("hush"), login("a", "hush"), door("hush"), site("hush"), session("hush")] {
                let own = direct().redirect(reqwest::redirect::Policy::limited(5));
                let client = over_tcp(&url).reqwest(own).credential(credential).build().unwrap();
                let error = client.get_account(get_account::Input::new()).await.unwrap_err();
                assert_eq!((error.kind(), error.status().unwrap().as_u16()), (ErrorKind::UndeclaredStatus, status));
                assert!(error.to_string().contains("another origin") && !shown(&error).contains("hush"), "{error:?}");
                assert!(error.headers().unwrap().contains_key("location"));
                first.only();
            }
        }
    }
    assert!(other.seen().is_empty());
}

#[tokio::test]
async fn another_scheme_is_another_origin() {
    for location in ["http://shop.example/v1/account", "blob:https://shop.example/1"] {
        let peer = Peer::new(|_| redirect(307, location.to_owned()));
        let error = peer.client().get_account(get_account::Input::new()).await.unwrap_err();
        assert!(error.to_string().contains("another origin"));
        peer.only();
    }
}

#[tokio::test]
async fn the_same_origin_gets_the_credentials_again() {
    let peer = moved(302);
    let client = over_tcp(&listen(peer.router.clone()).await).credential(door("k")).credential(site("s"));
    // The answer at the end does not matter here.
    drop(client.build().unwrap().get_account(get_account::Input::new()).await);
    let last = peer.seen().pop().unwrap();
    assert_eq!((last.uri().to_string().as_str(), header(&last, "x-door")), ("/new?site=s", Some("k")));
}

#[tokio::test]
async fn a_write_is_repeated_only_where_the_status_says_so() {
    for (status, expected) in
        [(307, Some(("POST", LAMP))), (308, Some(("POST", LAMP))), (303, Some(("GET", ""))), (302, None)]
    {
        let peer = moved(status);
        let output = peer.client().add_item(add_item::Input::new(lamp())).await;
        assert_eq!(output.ok(), expected.map(|_| add_item::Output::Created(lamp())));
        let seen = peer.seen();
        let second = seen.get(1).map(|request| (request.method().as_str(), str::from_utf8(request.body()).unwrap()));
        assert_eq!(second, expected);
    }
    let error = moved(307).client().add_picture(add_picture::Input::new("png".into())).await.unwrap_err();
    assert!(error.to_string().contains("streamed body"), "{error}");
}

#[tokio::test]
async fn a_declared_redirect_is_an_output() {
    let peer = moved(302);
    let get_link::Output::Found(headers) = peer.client().get_link(get_link::Input::new("1".into())).await.unwrap();
    assert_eq!(headers.location, "../new#part");
    peer.only();
}

#[tokio::test]
async fn a_loop_ends() {
    let peer = Peer::new(|_| redirect(307, "/again".to_owned()));
    let error = peer.client().get_account(get_account::Input::new()).await.unwrap_err();
    assert_eq!(error.to_string(), "getAccount answered 307: the redirect is not followed: there are too many");
    assert_eq!(peer.seen().len(), 11);
}
