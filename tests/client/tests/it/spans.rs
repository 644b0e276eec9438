//! Path parameters that span segments, and `x-ms-paths`, in the server and the client.

use serde_json::{Value, json};
use specbake::client::ErrorKind;
use tests_client::spans::{Client, Mock, ops, router};

use crate::peer::{Peer, direct, listen};

#[tokio::test]
async fn a_server_gives_each_parameter_its_segments() {
    let mock = Mock::default();
    let url = listen(axum::Router::new().nest("/{tenant}", router(mock.clone()))).await;
    let http = direct().build().unwrap();
    let status = async |target: &str| http.get(format!("{url}/t/api{target}")).send().await.unwrap().status();
    for (target, operation, path) in [
        ("/shelf/a", "shelf", json!({ "name": "a" })),
        ("/shelf/a/", "shelf", json!({ "name": "a/" })),
        ("/shelf/a/b%20c.png", "shelf", json!({ "name": "a/b c.png" })),
        ("/shelf/a//b/c/d/e", "shelf", json!({ "name": "a//b/c/d/e" })),
        ("/shelf/a/size", "shelf", json!({ "name": "a/size" })),
        ("/shelf/a/size/b", "size", json!({ "id": "a", "name": "b" })),
        ("/shelf/a/size/b/c", "shelf", json!({ "name": "a/size/b/c" })),
        ("/shelf/log", "shelf", json!({ "name": "log" })),
        ("/shelf/a/log/b/l%6Fg", "log", json!({ "name": "a/log/b" })),
        ("/shelf/index", "index", Value::Null),
        ("/shelf/index/a", "shelf", json!({ "name": "index/a" })),
        ("/v1/kilns/7", "kiln", json!({ "name": "kilns/7" })),
        ("/v1/wheels/7", "wheel", json!({ "name": "wheels/7" })),
        ("/v1/kilns/7/pots/a/b:fire", "fire", json!({ "name": "kilns/7/pots/a/b" })),
        ("/static/css/a.css", "asset", json!({ "rest": "css/a.css" })),
        ("/refs/heads%2Fmain", "ref", json!({ "name": "heads/main" })),
        ("/scopes/a/roles/b/roles/c/d", "role", json!({ "id": "a/roles/b", "name": "c/d" })),
        ("/bins", "bins", Value::Null),
        ("/bins?comp=stats", "binStats", Value::Null),
    ] {
        assert_eq!(status(target).await, 200, "{target}");
        let call = mock.calls().pop().unwrap();
        assert_eq!((call.operation, &call.input["path"]), (operation, &path), "{target}");
    }
    for target in
        ["/shelf/", "/v1/kilns", "/v1/kilns/7/8", "/v1/kilns/7/pots/a", "/v1/kilns/7/pots/:fire", "/scopes/a/roles"]
    {
        assert_eq!(status(target).await, 404, "{target}");
    }
    for target in ["/shelf/a%2F..%2Fb", "/shelf/a/.%2Fb", "/shelf/..%5Cb", "/shelf//etc", "/v1/kilns/..%2Fa"] {
        assert_eq!(status(target).await, 400, "{target}");
    }
}

#[tokio::test]
async fn a_client_keeps_the_slashes() {
    let peer = Peer::silent();
    let client = Client::builder().service(peer.router.clone()).build().unwrap();
    client.shelf(ops::shelf::Input::new("a b/c?%2F".into())).await.unwrap();
    client.fire(ops::fire::Input::new("kilns/7/pots/a/b".into())).await.unwrap();
    client.bin_stats(ops::bin_stats::Input::new("stats".parse().unwrap())).await.unwrap();
    let targets: Vec<_> =
        peer.seen().iter().map(|request| request.uri().path_and_query().unwrap().to_string()).collect();
    assert_eq!(targets, ["/api/shelf/a%20b/c%3F%252F", "/api/v1/kilns/7/pots/a/b:fire", "/api/bins?comp=stats"]);

    for name in ["", "a/../b", "./a", "/a", "index", "a/log", "a/size/b"] {
        assert_eq!(
            client.shelf(ops::shelf::Input::new(name.into())).await.unwrap_err().kind(),
            ErrorKind::Request,
            "{name}"
        );
    }
    for name in ["7", "wheels/7", "kilns/7/8", "kilns/"] {
        assert_eq!(
            client.kiln(ops::kiln::Input::new(name.into())).await.unwrap_err().kind(),
            ErrorKind::Request,
            "{name}"
        );
    }
    assert!(peer.seen().is_empty());
}
