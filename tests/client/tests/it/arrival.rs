//! A value arrives as it was given, at the operation that was called, or the call is refused.

use serde_json::{Value, json};
use specbake::client::{Error, ErrorKind};
use specbake::{Model, instantiate};
use tests_client::lossy::ops::*;
use tests_client::lossy::{Client, Mock, credentials, router};

use crate::peer::{Peer, header};

fn of<T: Model>(json: Value) -> T {
    instantiate(json).unwrap()
}

fn served() -> (Client, Mock) {
    let mock = Mock::default();
    let builder = Client::builder().service(router(mock.clone())).credential(credentials::key("hush"));
    (builder.build().unwrap(), mock)
}

fn watched() -> (Client, Peer) {
    let peer = Peer::silent();
    (Client::builder().service(peer.router.clone()).build().unwrap(), peer)
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == ErrorKind::Request && error.to_string().contains(cause), "{error}");
}

#[tokio::test]
async fn a_path_value_cannot_pick_another_operation() {
    let (client, peer) = watched();
    let delete = |name: &str| client.delete_file(delete_file::Input::new(name.into()));
    assert_refused(delete("secret").await, "/files/secret");
    assert_refused(delete("a.lock").await, "/files/{name}.lock");
    assert!(peer.seen().is_empty());
    // `/files/index` has no DELETE, so no other operation could run.
    for name in ["secrets", "Secret", "lock", "index"] {
        delete(name).await.unwrap();
        assert_eq!(peer.only().uri().path(), format!("/files/{name}"));
    }
    client.unlock(unlock::Input::new("secret".into())).await.unwrap();
}

#[tokio::test]
async fn an_operation_that_is_filtered_out_is_not_reached_either() {
    use tests_client::filtered::{Client, ops::delete_file};
    let client = Client::builder().service(Peer::silent().router).build().unwrap();
    assert_refused(client.delete_file(delete_file::Input::new("secret".into())).await, "/files/secret");
}

#[tokio::test]
async fn a_free_form_map_cannot_set_another_parameter() {
    let (client, mock) = served();
    let search = |name: &str| {
        let mut input = search::Input::new();
        input.query.extra = Some(of(json!({ name: "1" })));
        client.search(input)
    };
    for name in ["admin", "admin[]", "key", "size", "extra"] {
        assert_refused(search(name).await, "query extra");
    }
    search("color").await.unwrap();
    assert_eq!(mock.calls().pop().unwrap().input["query"], json!({"extra": {"color": "1"}}));
}

#[tokio::test]
async fn a_parameter_that_would_arrive_as_another_value_is_refused() {
    let (client, peer) = watched();
    let list = |change: fn(&mut list::Query)| {
        let mut input = list::Input::new();
        change(&mut input.query);
        client.list(input)
    };
    assert_refused(list(|query| query.states.clear()).await, "query states: an empty list");
    assert_refused(list(|query| query.ids = Some(Vec::new())).await, "query ids: an empty list");
    assert_refused(list(|query| query.owner = Some(None)).await, "query owner: null");
    assert_refused(list(|query| query.word = Some(String::new())).await, "allowEmptyValue");
    assert_refused(list(|query| query.where_ = Some(of(json!({"size": 1, "tags": []})))).await, "an empty list");
    assert_refused(list(|query| query.where_ = Some(of(json!({"tags": ["a", null]})))).await, "null");
    assert!(peer.seen().is_empty());

    // A default that has no text is left for the server to fill in.
    list(|query| query.where_ = Some(of(json!({"size": 1})))).await.unwrap();
    assert_eq!(peer.only().uri().query(), Some("states=open&where%5Bsize%5D=1"));
    list(|query| query.owner = Some(Some(String::new()))).await.unwrap();
    assert_eq!(peer.only().uri().query(), Some("states=open&owner="));
}

#[tokio::test]
async fn a_form_field_that_would_arrive_as_another_value_is_refused() {
    let (client, mock) = served();
    for entry in [json!({"tags": []}), json!({"note": null}), json!({"tags": ["a", null]})] {
        assert_refused(client.form(form::Input::new(of(entry.clone()))).await, "the field");
        assert_refused(client.parts(parts::Input::new(of(entry))).await, "the field");
    }
    assert_refused(client.joined_parts(joined_parts::Input::new(of(json!({"flags": ["a,b"]})))).await, "delimiter");
    let entry = json!({"note": "", "hint": null, "tags": ["a"], "flags": []});
    client.form(form::Input::new(of(entry.clone()))).await.unwrap();
    client.parts(parts::Input::new(of(entry.clone()))).await.unwrap();
    assert_eq!(mock.calls().iter().map(|call| &call.input["body"]).collect::<Vec<_>>(), [&entry, &entry]);
}

#[tokio::test]
async fn the_fields_of_a_forwarded_input_win_over_its_head() {
    let (client, peer) = watched();
    let mut input = list::Input::new();
    for (name, value) in [("x-role", "admin"), ("x-trace", "7"), ("cookie", "theme=old; other=1")] {
        input.head.headers_mut().insert(name, value.parse().unwrap());
    }
    client.list(input.clone()).await.unwrap();
    let request = peer.only();
    assert_eq!(["x-role", "x-trace", "cookie"].map(|name| header(&request, name)), [None, Some("7"), Some("other=1")]);

    (input.header.x_role, input.cookie.theme) = (Some("guest".into()), Some("new".into()));
    client.list(input).await.unwrap();
    let request = peer.only();
    assert_eq!(["x-role", "cookie"].map(|name| header(&request, name)), [Some("guest"), Some("theme=new; other=1")]);
}

#[tokio::test]
async fn an_api_key_stays_out_of_a_querystring() {
    let (client, mock) = served();
    for value in [None, Some(json!({"a": "b&key=c"}))] {
        let (mut as_json, mut as_form) = (raw_json::Input::new(), raw_form::Input::new());
        (as_json.query.all, as_form.query.all) = (value.clone().map(of), value.clone().map(of));
        client.raw_json(as_json).await.unwrap();
        client.raw_form(as_form).await.unwrap();
        for call in mock.calls() {
            assert_eq!(call.input["query"].get("all"), value.as_ref());
        }
        mock.clear_calls();
    }
    let mut input = raw_form::Input::new();
    input.query.all = Some(of(json!({"key": "mine"})));
    assert_refused(client.raw_form(input).await, "API key");
}

#[tokio::test]
async fn a_number_without_a_fraction_is_written_as_an_integer() {
    let (client, peer) = watched();
    for (size, text) in [(7.0, "7"), (-3e17, "-300000000000000000"), (7.5, "7.5")] {
        let mut input = search::Input::new();
        input.query.page = Some(of(json!({ "size": size })));
        client.search(input).await.unwrap();
        assert_eq!(peer.only().uri().query().unwrap(), format!("size={text}"));

        let entry = json!({ "size": size, "ratio": 2.0 });
        client.form(form::Input::new(of(entry.clone()))).await.unwrap();
        assert_eq!(peer.only().body(), &format!("size={text}&ratio=2"));
        client.json(json::Input::new(of(entry))).await.unwrap();
        assert_eq!(peer.only().body(), &format!(r#"{{"size":{text},"ratio":2,"hint":null,"flags":[]}}"#));
    }
}
