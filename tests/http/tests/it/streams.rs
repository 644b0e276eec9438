//! Bytes and items that are not held whole.

use axum::body::Body;
use futures_util::StreamExt;
use specbake::{Event, ItemStream};
use tests_http::bodies::ops::events;
use tower::ServiceExt;

use crate::client::{in_pieces, post, send, written};
use crate::echo::echo;

const EVENTS: &str = "text/event-stream";

#[tokio::test]
async fn items_pass_between_framings_however_the_body_is_cut() {
    let sent = [
        ("application/jsonl", "{\"name\":\"a\"}\r\n\n{\"name\":\"é\"}"),
        ("application/json-seq", "\x1e{\"name\":\n\"a\"}\n\x1e{\"name\":\"é\"}\n"),
        (
            EVENTS,
            "\u{FEFF}data: {\"name\":\r\ndata:\"a\"}\r\n\r\n: comment\r\rdata: {\"name\":\"é\"}\n\ndata: unfinished\n",
        ),
    ];
    let expected = [
        ("application/jsonl", "{\"name\":\"a\"}\n{\"name\":\"é\"}\n"),
        ("application/json-seq", "\x1e{\"name\":\"a\"}\n\x1e{\"name\":\"é\"}\n"),
        (EVENTS, "data: {\"name\":\"a\"}\n\ndata: {\"name\":\"é\"}\n\n"),
    ];
    for ((sent_as, body), size) in sent.into_iter().flat_map(|sent| [1, 3, 1000].map(|size| (sent, size))) {
        for (accept, expected) in expected {
            let answer = post("/lines", sent_as, in_pieces(body, size)).header("accept", accept).to(&echo()).await;
            assert_eq!(answer.expect(200).text(), expected, "{sent_as} by {size}");
        }
    }
}

#[tokio::test]
async fn a_bad_item_is_pointed_at() {
    let answer =
        post("/lines", "application/jsonl", "{\"name\":\"a\"}\n{\"name\":\"a\",\"legs\":9}\n").to(&echo()).await;
    assert_eq!(answer.expect(400).faults(), ["body /1/legs maximum"]);
    assert_eq!(post("/lines", "application/jsonl", "{\n").to(&echo()).await.faults(), ["body /0 syntax"]);
}

#[tokio::test]
async fn events_keep_their_fields() {
    let answer = post("/events", EVENTS, "id: 1\nretry: soon\nretry: 50\nother: x\nevent: up\ndata:  a\ndata\n\n")
        .to(&echo())
        .await;
    assert_eq!(answer.text(), "event: up\nid: 1\nretry: 50\ndata:  a\ndata: \n\n");
    assert_eq!((answer.header("content-type"), answer.header("cache-control")), (EVENTS.into(), "no-cache".into()));

    let typed = "event: added\ndata: {\"name\":\"a\"}\n\n";
    assert_eq!(post("/changes", EVENTS, typed).to(&echo()).await.text(), typed);
    assert_eq!(
        post("/changes", EVENTS, typed.replace("added", "lost")).to(&echo()).await.faults(),
        ["body /0/event enum"]
    );
}

#[tokio::test]
async fn an_event_cannot_start_another() {
    let sent = async |event: Event| {
        let request = written(&events::OPERATION, events::Input::new([event].into_iter().collect())).unwrap();
        let specbake::__private::wire::Outgoing::Stream(body) = request.into_body() else { panic!("not a stream") };
        body.bytes().await
    };
    assert_eq!(sent(Event::new("a\r\revent: b")).await.unwrap(), "data: a\ndata: \ndata: event: b\n\n");
    let mut event = Event::new("a");
    event.id = Some("1\n\ndata: b".to_owned());
    assert!(sent(event).await.is_err());
}

#[tokio::test]
async fn a_handlers_own_error_can_end_a_stream() {
    let results: [specbake::Result<u8>; 2] = [Ok(1), Err("the feed closed".into())];
    let mut items = ItemStream::fallible(futures_util::stream::iter(results));
    assert_eq!(items.item().await.unwrap(), Some(1));
    assert_eq!(items.item().await.unwrap_err().to_string(), "the feed closed");
}

#[tokio::test(start_paused = true)]
async fn a_stream_is_answered_while_it_arrives_and_kept_alive() {
    for (method, target, media_type) in [("PUT", "/blob", "application/octet-stream"), ("POST", "/events", EVENTS)] {
        let (sender, receiver) = tokio::sync::mpsc::channel(1);
        let request = send(method, target).body(media_type, Body::from_stream(ItemStream::from(receiver)));
        let mut chunks = echo().oneshot(request.0).await.unwrap().into_body().into_data_stream();
        for text in ["data: 1\n\n", "data: 2\n\n"] {
            sender.send(text).await.unwrap();
            assert_eq!(chunks.next().await.unwrap().unwrap(), text);
        }
        if media_type == EVENTS {
            assert_eq!(chunks.next().await.unwrap().unwrap(), ":\n\n");
        }
        drop(sender);
        assert!(chunks.next().await.is_none());
    }
}

#[tokio::test]
async fn an_event_with_no_data_is_not_lost() {
    let settings = "retry: 50\n\nid: 7\n\ndata: a\n\n";
    assert_eq!(post("/events", EVENTS, settings).to(&echo()).await.text(), settings);
    // These events must have data, so a block without any is no item.
    let typed = "event: added\ndata: {\"name\":\"a\"}\n\n";
    assert_eq!(post("/changes", EVENTS, format!("retry: 50\n\n{typed}")).to(&echo()).await.text(), typed);
    let ticks = post("/ticks", EVENTS, "id: 7\n\nretry: 50\n\ndata: a\n\ndata: b\n\n");
    let mock = tests_http::forms::Mock::default();
    ticks.to(&tests_http::forms::router(mock.clone())).await.expect(204);
    assert_eq!(
        mock.calls()[0].input["body"],
        serde_json::json!([{ "id": "7", "retry": 50, "data": "a" }, { "data": "b" }])
    );
}

#[tokio::test]
async fn a_record_that_may_be_cut_is_refused() {
    let router = tests_http::forms::router(tests_http::forms::Mock::default());
    post("/numbers", "application/json-seq", "\x1e12\n\x1e34\n").to(&router).await.expect(204);
    for (records, fault) in [("\x1e12\n\x1e3", "body /1 syntax"), ("\x1e1\x1e34\n", "body /0 syntax")] {
        assert_eq!(post("/numbers", "application/json-seq", records).to(&router).await.expect(400).faults(), [fault]);
    }
}
