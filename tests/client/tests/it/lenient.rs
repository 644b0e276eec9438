//! `Builder::lenient`, against a server that departs from its spec in every way that is forgiven.

use std::sync::{Arc, Mutex};

use axum::body::Body;
use axum::http::Request;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};
use specbake::client::{Error, ErrorKind};
use specbake::{Departures, Fault};
use tests_client::tracker::models::*;
use tests_client::tracker::ops::{add_ticket, get_ticket, watch_tickets};
use tests_client::tracker::webhooks::ops::ticket_changed;
use tests_client::tracker::{self, Client, Mock, tables, webhooks};
use tower::Service;

use crate::peer::{Peer, answer};

/// A valid ticket, with `changes` made to it.
fn ticket(changes: Value) -> Value {
    let mut ticket = json!({"id": 7, "title": "Lamp", "state": "open", "level": 1});
    ticket.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    ticket
}

fn client(response: impl Fn() -> Response + Clone + Send + Sync + 'static) -> Client {
    Client::builder().service(Peer::new(move |_| response()).router).build().unwrap()
}

/// Each fault as "name or pointer, keyword", sorted.
fn listed(faults: &[Fault]) -> Vec<String> {
    let mut listed: Vec<_> =
        faults.iter().map(|it| format!("{} {}", it.name.unwrap_or(&it.pointer), it.keyword)).collect();
    listed.sort();
    listed
}

async fn call(body: String, headers: &'static [(&str, &str)]) -> Result<(get_ticket::Output, Vec<Fault>), Error> {
    let client = client(move || {
        let mut response = answer(200, "application/json", body.clone());
        response.headers_mut().extend(
            headers.iter().map(|(name, value)| (axum::http::HeaderName::from_static(name), value.parse().unwrap())),
        );
        response
    });
    let (head, output) = client.get_ticket(get_ticket::Input::new()).response().await?.into_parts();
    Ok((output, head.extensions.get::<Departures>().unwrap().to_vec()))
}

/// The ticket that the client makes of one with `changes`, and its departures.
async fn read(changes: Value) -> (Ticket, Vec<String>) {
    let (get_ticket::Output::Ok(body, _), departures) = call(ticket(changes).to_string(), &[]).await.unwrap();
    (body, listed(&departures))
}

/// As `read`, for changes that must all be written back as they came.
async fn kept(changes: Value) -> (Ticket, Vec<String>) {
    let (read, departures) = read(changes.clone()).await;
    assert_eq!(serde_json::to_value(&read).unwrap(), ticket(changes));
    (read, departures)
}

async fn refused(body: Value) -> Vec<String> {
    let error = call(body.to_string(), &[]).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidResponse);
    listed(error.faults())
}

async fn post(mut router: axum::Router, target: &str, attempt: &str, body: &Value) -> (u16, String) {
    let request = Request::post(target).header("content-type", "application/json").header("x-attempt", attempt);
    let response = router.call(request.body(Body::from(body.to_string())).unwrap()).await.unwrap();
    let (head, body) = response.into_parts();
    (head.status.as_u16(), String::from_utf8(axum::body::to_bytes(body, usize::MAX).await.unwrap().into()).unwrap())
}

#[tokio::test]
async fn a_valid_response_has_no_departure() {
    let (ticket, departures) = kept(json!({"reason": "done", "channel": "fax"})).await;
    assert_eq!((ticket.state, ticket.channel), (State::Open, Some(TicketChannel::Unrecognized("fax".into()))));
    assert_eq!(departures, [""; 0]);
}

#[tokio::test]
async fn an_unknown_value_or_tag_is_kept() {
    let (event, origin) = (json!({"kind": "Split", "into": [1, 2]}), json!({"via": "Pigeon"}));
    let (ticket, departures) = kept(json!({"state": "parked", "level": 9, "event": event, "origin": origin})).await;
    assert_eq!((ticket.state.as_str(), ticket.level.as_i64()), ("parked", 9));
    assert_eq!((ticket.state, ticket.level), (State::Unrecognized("parked".into()), TicketLevel::Unrecognized(9)));
    assert_eq!(ticket.event, Some(Event::Unrecognized(event)));
    assert_eq!(ticket.origin, Some(TicketOrigin::Unrecognized(origin)));
    let expected = ["/event/kind discriminator", "/level enum", "/origin oneOf", "/origin/via enum", "/state enum"];
    assert_eq!(departures, expected);
}

#[tokio::test]
async fn an_unknown_value_is_sent_back_as_it_came() {
    let changes = json!({"state": "parked", "reason": null, "owner": {"id": 1}, "event": {"kind": "Split"}});
    let (read, _) = read(changes.clone()).await;
    let peer = Peer::silent();
    let mut input = add_ticket::Input::new(read.clone());
    input.query.state = Some(read.state);
    Client::builder().service(peer.router.clone()).build().unwrap().add_ticket(input).await.unwrap();
    let seen = peer.only();
    assert_eq!(seen.uri().query(), Some("state=parked"));
    assert_eq!(serde_json::from_slice::<Value>(seen.body()).unwrap(), ticket(changes));
}

#[tokio::test]
async fn nullable_beside_an_enum_takes_null() {
    let (ticket, departures) = kept(json!({"reason": null})).await;
    assert_eq!((ticket.reason, departures), (Some(None), vec!["/reason enum".to_owned()]));
}

#[tokio::test]
async fn null_for_an_optional_property_is_absent() {
    let (ticket, departures) =
        read(json!({"votes": null, "level": null, "event": null, "counts": {"a": null, "b": 2}})).await;
    assert_eq!((ticket.votes, ticket.level, ticket.event), (None, TicketLevel::N1, None));
    assert_eq!(ticket.counts, Some([("b".to_owned(), 2)].into()));
    assert_eq!(departures, ["/counts/a type", "/event type", "/level enum", "/votes type"]);
}

#[tokio::test]
async fn lengths_ranges_and_patterns_do_not_refuse() {
    let changes = json!({
        "title": "x".repeat(21), "votes": -1, "code": "abc", "link": "", "labels": ["a", "a", "b"],
        "event": {"kind": "Moved", "to": "x"},
    });
    let expected = [
        "/code pattern",
        "/event/to minLength",
        "/labels maxItems",
        "/labels uniqueItems",
        "/link format",
        "/title maxLength",
        "/votes minimum",
    ];
    assert_eq!(kept(changes).await.1, expected);
    let many: Vec<String> = (0..5000).map(|n| n.to_string()).collect();
    assert_eq!(kept(json!({"labels": many})).await.1, ["/labels maxItems"]);
}

#[tokio::test]
async fn the_closest_of_several_branches_is_taken() {
    let (ticket, departures) = kept(json!({"owner": {"id": 1, "login": "ada"}})).await;
    assert!(matches!(ticket.owner, Some(Owner::User(_))));
    assert_eq!(departures, ["/owner oneOf"]);
    assert!(matches!(kept(json!({"owner": {"id": 1, "slug": "ops"}})).await.0.owner, Some(Owner::Team(_))));
    assert!(matches!(kept(json!({"owner": {"id": 1}})).await.0.owner, Some(Owner::Team(_))));
}

#[tokio::test]
async fn the_closest_branch_is_taken_when_none_matches() {
    let user = json!({"id": 0, "login": "ada", "bio": null});
    let (ticket, departures) = read(json!({"owner": user, "helper": user})).await;
    let (Some(Owner::User(owner)), Some(helper)) = (ticket.owner, ticket.helper) else { panic!() };
    assert_eq!((owner.login.as_deref(), &helper.team, &helper.user), (Some("ada"), &None, &Some(owner.clone())));
    let inside = ["/bio type", "/id minimum"];
    assert_eq!(departures[..3], [" anyOf", inside[0], inside[1]].map(|end| format!("/helper{end}")));
    assert_eq!(departures[3..], [" oneOf", inside[0], inside[1]].map(|end| format!("/owner{end}")));
}

#[tokio::test]
async fn nested_unions_that_cannot_be_read_are_given_up() {
    // Each level has two branches that decode all the levels below before they fail.
    let thread = (0..100).fold(json!({}), |next, _| json!({"next": next, "asked": 1, "told": 1}));
    let (ticket, departures) = read(json!({"thread": thread})).await;
    assert_eq!((ticket.thread, departures), (None, vec!["/thread oneOf".to_owned()]));
}

#[tokio::test]
async fn additional_properties_false_sees_its_siblings() {
    let (read, departures) = kept(json!({"site": {"city": "Ulm", "floor": 3}})).await;
    assert_eq!((read.site.unwrap().floor, departures.len()), (Some(3), 0));
    assert_eq!(self::read(json!({"site": {"floor": 3, "room": 1}})).await.1, ["/site/room additionalProperties"]);

    let server = tracker::router(Mock::default());
    assert_eq!(
        post(server.clone(), "/ticket", "1", &ticket(json!({"site": {"city": "Ulm", "floor": 3}}))).await.0,
        204
    );
    let (status, problem) = post(server, "/ticket", "1", &ticket(json!({"site": {"floor": 3, "room": 1}}))).await;
    assert!(status == 400 && problem.contains("/site/room") && !problem.contains("/site/floor"), "{problem}");
}

#[tokio::test]
async fn a_date_time_may_have_other_notations() {
    for (sent, meant) in [
        ("2024-05-06 07:08:09Z", "2024-05-06T07:08:09+00:00"),
        ("2024-05-06T07:08:09.5+0000", "2024-05-06T07:08:09.500+00:00"),
        ("2024-05-06 07:08:09 -0330", "2024-05-06T07:08:09-03:30"),
        ("2024-05-06 07:08:09+02", "2024-05-06T07:08:09+02:00"),
        ("2024-05-06 07:08:09 UTC", "2024-05-06T07:08:09+00:00"),
        ("Mon, 06 May 2024 07:08:09 GMT", "2024-05-06T07:08:09+00:00"),
        ("Monday, 06-May-24 07:08:09 GMT", "2024-05-06T07:08:09+00:00"),
        ("Mon May  6 07:08:09 2024", "2024-05-06T07:08:09+00:00"),
    ] {
        let (ticket, departures) = read(json!({"due": sent})).await;
        assert_eq!(ticket.due.map(|due| due.to_rfc3339()).as_deref(), Some(meant), "{sent}");
        assert_eq!(departures, ["/due format"]);
    }
    for sent in ["2024-05-06 07:08:09", "2024-05-06", "2024-05-06 07:08:09 é00", "2024-13-06 07:08:09Z", ""] {
        assert_eq!(read(json!({"due": sent})).await.0.due, None, "{sent}");
    }
}

#[tokio::test]
async fn an_optional_value_that_cannot_be_read_is_absent() {
    let body = ticket(json!({"votes": "many", "counts": {"a": u64::MAX}, "watchers": [{"id": 1}, {}], "code": "OK"}));
    let (get_ticket::Output::Ok(body, _), departures) = call(body.to_string(), &[]).await.unwrap();
    assert_eq!((body.votes, body.watchers, body.counts), (None, None, Some([].into())));
    assert!(body.code.is_some_and(|code| code == "OK"));
    let mut shown: Vec<_> = departures.iter().map(ToString::to_string).collect();
    shown.sort();
    let expected = [
        "body /counts/a cannot be read, and is taken as absent",
        "body /votes must be an integer, and is taken as absent",
        "body /watchers cannot be read, and is taken as absent",
        "body /watchers/1/id is required",
    ];
    assert_eq!(shown, expected);
}

#[tokio::test]
async fn headers_are_read_as_bodies_are() {
    let sent = &[("x-rest", "lots"), ("x-seen", "Mon, 06 May 2024 07:08:09 GMT"), ("x-zone", "ap")];
    let (get_ticket::Output::Ok(_, headers), departures) = call(ticket(json!({})).to_string(), sent).await.unwrap();
    assert_eq!((headers.x_rest, headers.x_seen.map(|seen| seen.timestamp())), (None, Some(1_714_979_289)));
    assert_eq!(headers.x_zone.unwrap().as_str(), "ap");
    assert_eq!(listed(&departures), ["X-Rest type", "X-Seen format", "X-Zone enum"]);
    assert!(departures.iter().all(|departure| departure.place == "header"));
}

#[tokio::test]
async fn a_required_value_is_never_made_up() {
    assert_eq!(refused(json!({"title": "x".repeat(21), "state": "parked"})).await, ["/id required"]);
    assert_eq!(refused(ticket(json!({"id": "seven", "votes": -1}))).await, ["/id type"]);
    assert_eq!(refused(ticket(json!({"state": null}))).await, ["/state enum"]);
    assert_eq!(refused(ticket(json!({"state": 3}))).await, ["/state enum"]);
    let twice = r#"{"id": 7, "title": "Lamp", "state": "open", "votes": 1, "votes": 2}"#;
    assert_eq!(call(twice.to_owned(), &[]).await.unwrap_err().kind(), ErrorKind::InvalidResponse);

    let client = client(|| ([("content-type", "application/x-ndjson"), ("x-total", "some")], "").into_response());
    let error = client.watch_tickets(watch_tickets::Input::new()).await.unwrap_err();
    assert_eq!(listed(error.faults()), ["X-Total type"]);
}

#[tokio::test]
async fn the_list_of_departures_has_an_end() {
    let watchers = vec![json!({"id": 1, "bio": null}); 1500];
    let (ticket, departures) = read(json!({"watchers": watchers})).await;
    assert_eq!((ticket.watchers.unwrap().len(), departures.len(), &*departures[0]), (1500, 1001, " limit"));
}

#[tokio::test]
async fn each_item_of_a_stream_has_its_departures() {
    let lines = format!("{}\n{}\n", ticket(json!({})), ticket(json!({"state": "parked"})));
    let client =
        client(move || ([("content-type", "application/x-ndjson"), ("x-total", "2")], lines.clone()).into_response());
    let response = client.watch_tickets(watch_tickets::Input::new()).response().await.unwrap();
    let departures = response.extensions().get::<Departures>().unwrap().clone();
    let watch_tickets::Output::Ok(mut body, _) = response.into_body();
    for expected in [&[][..], &["/1/state enum"]] {
        body.item().await.unwrap().unwrap();
        assert_eq!(listed(&departures.take()), expected);
    }
}

#[tokio::test]
async fn a_webhook_payload_is_read_leniently() {
    #[derive(Clone, Default)]
    struct Receiver(Arc<Mutex<Vec<String>>>);

    impl webhooks::DefaultApi for Receiver {
        async fn ticket_changed(&self, input: ticket_changed::Input) -> specbake::Result<ticket_changed::Output> {
            assert_eq!((input.body.state.as_str(), input.header.x_attempt), ("parked", None));
            *self.0.lock().unwrap() = listed(&input.head.extensions().get::<Departures>().unwrap().take());
            Ok(ticket_changed::Output::NoContent)
        }
    }

    let receiver = Receiver::default();
    let router = webhooks::router(receiver.clone());
    let payload = ticket(json!({"state": "parked", "votes": null}));
    assert_eq!(post(router.clone(), "/ticketChanged", "first", &payload).await.0, 204);
    assert_eq!(*receiver.0.lock().unwrap(), ["/state enum", "/votes type", "X-Attempt type"]);
    assert_eq!(post(router, "/ticketChanged", "1", &json!({"id": 7})).await.0, 400);
}

#[tokio::test]
async fn requests_to_our_own_server_stay_strict() {
    let server = tracker::router(Mock::default());
    assert_eq!(post(server.clone(), "/ticket", "1", &ticket(json!({"channel": "fax"}))).await.0, 204);
    assert_eq!(post(server.clone(), "/ticket?state=parked", "1", &ticket(json!({}))).await.0, 400);
    for (property, value) in [
        ("state", json!("parked")),
        ("level", json!(9)),
        ("event", json!({"kind": "Split"})),
        ("reason", json!(null)),
        ("votes", json!(null)),
        ("votes", json!(-1)),
        ("votes", json!("many")),
        ("counts", json!({"a": null})),
        ("owner", json!({"id": 1, "login": "ada"})),
        ("due", json!("2024-05-06T07:08:09+0000")),
    ] {
        let body = ticket(json!({property: value}));
        let (status, problem) = post(server.clone(), "/ticket", "1", &body).await;
        assert!(status == 400 && problem.contains(&format!("\"/{property}")), "{body}: {problem}");
        assert!(serde_json::from_value::<Ticket>(body).is_err());
    }
    // The mock answers with a value of the lenient types.
    Client::builder().service(server).build().unwrap().get_ticket(get_ticket::Input::new()).await.unwrap();
}

#[tokio::test]
async fn a_table_refuses_what_it_could_not_read_back() {
    let stored = |ticket: Ticket| tables::ticket::ActiveModel::try_from(ticket).map(drop).map_err(|it| it.to_string());
    assert_eq!(stored(read(json!({"channel": "fax", "reason": null})).await.0), Ok(()));
    assert!(stored(read(json!({"state": "parked"})).await.0).unwrap_err().starts_with("/state must be one of"));
    assert!(stored(read(json!({"code": "abc"})).await.0).unwrap_err().starts_with("/code must match"));
}

/// Keeps the level and the fields of each event about a departure.
#[derive(Clone, Default)]
struct Events(Arc<Mutex<Vec<String>>>);

impl tracing::Subscriber for Events {
    fn enabled(&self, metadata: &tracing::Metadata<'_>) -> bool {
        metadata.target() == "specbake::lenient"
    }

    fn event(&self, event: &tracing::Event<'_>) {
        let mut line = event.metadata().level().to_string();
        event.record(&mut |field: &tracing::field::Field, value: &dyn std::fmt::Debug| {
            line += &format!(" {field}={value:?}")
        });
        self.0.lock().unwrap().push(line);
    }

    fn new_span(&self, _: &tracing::span::Attributes<'_>) -> tracing::Id {
        tracing::Id::from_u64(1)
    }

    fn record(&self, _: &tracing::Id, _: &tracing::span::Record<'_>) {}
    fn record_follows_from(&self, _: &tracing::Id, _: &tracing::Id) {}
    fn enter(&self, _: &tracing::Id) {}
    fn exit(&self, _: &tracing::Id) {}
}

#[tokio::test]
async fn each_departure_is_traced_without_its_value() {
    // A subscriber of one thread can miss events whose call site another thread meets first.
    let events = Events::default();
    tracing::subscriber::set_global_default(events.clone()).unwrap();
    read(json!({"counts": {"traced": "secret"}})).await;
    let lines = events.0.lock().unwrap().clone();
    let own: Vec<_> = lines.iter().filter(|line| line.contains("traced")).collect();
    let expected = "WARN message=body /counts/traced must be an integer, and is taken as absent \
                    operation=\"getTicket\" place=\"body\" pointer=\"/counts/traced\" keyword=\"type\"";
    assert_eq!(own, [expected]);
}
