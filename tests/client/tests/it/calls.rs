//! Calls that succeed.

use axum::body::Body;
use axum::http::StatusCode;
use specbake::{ByteStream, ItemStream};
use tests_client::names;
use tests_client::shop::ops::{add_item, get_item, list_items, watch};
use tests_client::shop::{Client, Mock, router, webhooks};

use crate::peer::{LAMP, Peer, answer, direct, header, json, lamp, listen, over_tcp};

#[tokio::test]
async fn a_router_is_called_in_process_and_over_tcp() {
    let app = router(Mock::default());
    for builder in [Client::builder().service(app.clone()), over_tcp(&listen(app).await)] {
        // Spawning needs a future that is `Send` and outlives the client.
        let call = tokio::spawn(builder.build().unwrap().list_items(list_items::Input::new()));
        let list_items::Output::Ok(items, headers) = call.await.unwrap().unwrap();
        assert_eq!((items, *headers.x_total), (vec![lamp()], 41));
    }
}

#[test]
fn a_client_is_one_pointer_and_can_be_shared() {
    fn size<T: Clone + Send + Sync + 'static>() -> usize {
        size_of::<T>()
    }
    assert_eq!(size::<Client>(), size_of::<usize>());
}

#[tokio::test]
async fn a_declared_failure_is_an_output() {
    let client = Peer::new(|_| (StatusCode::NOT_FOUND, "a body that the spec does not have")).client();
    assert_eq!(client.get_item(get_item::Input::new("1".into())).await.unwrap(), get_item::Output::NotFound);

    let client = Peer::new(|_| answer(409, "application/problem+json", r#"{"title":"Taken"}"#)).client();
    let add_item::Output::Default(status, problem) = client.add_item(add_item::Input::new(lamp())).await.unwrap()
    else {
        panic!("409 falls under `default`");
    };
    assert_eq!((status.as_u16(), problem.title.as_deref()), (409, Some("Taken")));
}

#[tokio::test]
async fn undeclared_properties_and_headers_are_tolerated() {
    let peer = Peer::new(|_| ([("x-left", "9")], json(200, r#"{"name":"Lamp","price":25,"new":[1]}"#)));
    let response = peer.client().get_item(get_item::Input::new("1".into())).response().await.unwrap();
    assert_eq!(response.headers()["x-left"], "9");
    assert_eq!(response.into_body(), get_item::Output::Ok(lamp()));
}

#[tokio::test]
async fn a_request_says_what_it_sends_and_accepts() {
    let peer = Peer::new(|_| json(201, LAMP));
    let client = peer.builder().header("x-team", "a").header("x-trace", "default").build().unwrap();
    let mut input = add_item::Input::new(lamp());
    // As an input has them that a handler passes on.
    for (name, value) in [("x-trace", "own"), ("host", "front.example"), ("content-length", "3")] {
        input.head.headers_mut().insert(name, value.parse().unwrap());
    }
    client.add_item(input).await.unwrap();
    let request = peer.only();
    let headers =
        ["accept", "content-type", "content-length", "host", "x-team", "x-trace"].map(|name| header(&request, name));
    let accept = "application/json, application/problem+json;q=0.9";
    assert_eq!(headers, [Some(accept), Some("application/json"), Some("26"), None, Some("a"), Some("own")]);
    assert_eq!(request.body(), LAMP);
}

#[tokio::test]
async fn an_item_is_read_before_its_stream_ends() {
    let (sender, receiver) = tokio::sync::mpsc::channel::<String>(1);
    let lines = std::sync::Arc::new(std::sync::Mutex::new(Some(ItemStream::from(receiver))));
    let peer = Peer::new(move |_| {
        answer(200, "application/jsonl", Body::new(ByteStream::new(lines.lock().unwrap().take().unwrap())))
    });
    let client = over_tcp(&listen(peer.router).await).build().unwrap();
    let watch::Output::Ok(mut items) = client.watch(watch::Input::new()).await.unwrap();
    sender.send(format!("{LAMP}\n")).await.unwrap();
    assert_eq!(items.item().await.unwrap(), Some(lamp()));
    sender.send("{\"name\":\"Lamp\",\"price\":-1}\n".to_owned()).await.unwrap();
    assert_eq!(items.item().await.unwrap_err().faults()[0].pointer, "/1/price");
}

#[tokio::test]
async fn a_webhook_goes_to_the_url_of_its_receiver() {
    let input = || {
        let mut input = webhooks::ops::item_sold::Input::new(lamp());
        input.query.attempt = Some(2);
        input
    };
    let builder = || webhooks::Client::builder().credential(webhooks::credentials::door("knock"));
    let peer = Peer::silent();
    let url = listen(peer.router.clone()).await + "/hooks/7?key=a%20b";
    let sender = builder().reqwest(direct()).build().unwrap();
    sender.item_sold(&url, input()).await.unwrap();
    let request = peer.only();
    assert_eq!(request.uri(), "/hooks/7?key=a%20b&attempt=2");
    assert_eq!((header(&request, "x-door"), &request.body()[..]), (Some("knock"), LAMP.as_bytes()));
    for url in ["/itemSold", "file:///hooks", ""] {
        assert_eq!(sender.item_sold(url, input()).await.unwrap_err().kind(), specbake::client::ErrorKind::Request);
    }

    let mock = webhooks::Mock::default();
    let sender = builder().service(webhooks::router(mock.clone())).build().unwrap();
    sender.item_sold("/itemSold", input()).await.unwrap();
    assert_eq!(mock.calls()[0].input["body"]["name"], "Lamp");
}

#[tokio::test]
async fn no_operation_takes_a_name_of_the_client() {
    use names::ops::*;
    let peer = Peer::silent();
    let builder = names::Client::builder().service(peer.router.clone()).credential(names::credentials::new("t"));
    let client = builder.build().unwrap().clone().to_builder().build().unwrap();
    client.new_(new::Input::new()).await.unwrap();
    client.builder_(builder::Input::new()).await.unwrap();
    client.to_builder_(to_builder::Input::new()).await.unwrap();
    client.clone_(clone::Input::new()).await.unwrap();
    client.into_(into::Input::new()).await.unwrap();
    client.try_into_(try_into::Input::new()).await.unwrap();
    client.limits(limits::Input::new()).await.unwrap();
    client.credential(credential::Input::new()).await.unwrap();
    client.type_(type_::Input::new()).await.unwrap();
    client.drop(drop::Input::new()).await.unwrap();
    let paths: String = peer.seen().iter().map(|request| request.uri().path()).collect();
    assert_eq!(paths, "/1/2/3/4/5/6/7/8/9/10");
}
