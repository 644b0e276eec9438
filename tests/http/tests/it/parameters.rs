//! Parameters beyond the table of styles.

use serde_json::{Value, json};
use tests_http::legacy;
use tests_http::parameters::{Mock, ops, router};

use crate::client::{Send, get, post, written};
use crate::multipart::{MULTIPART, body, part};

async fn input(request: Send) -> Value {
    let mock = Mock::default();
    request.to(&router(mock.clone())).await.expect(200);
    mock.calls().remove(0).input
}

async fn faults(request: Send) -> Vec<String> {
    request.to(&router(Mock::default())).await.expect(400).faults()
}

#[tokio::test]
async fn every_violation_is_reported_and_no_value_is_repeated() {
    let request =
        get("/search/77?limit=secret&years=1999&years=1234&filter[size][min]=secret").header("x-count", "secret");
    let answer = request.to(&router(Mock::default())).await.expect(400);
    let expected = [
        "path shelf maximum",
        "query limit type",
        "query years /1 minimum",
        "query filter /size/min type",
        "header X-Count type",
    ];
    assert_eq!(answer.faults(), expected);
    assert!(!["secret", "77", "1234"].iter().any(|value| answer.text().contains(value)), "{}", answer.text());
    assert_eq!((&answer.json()["status"], &answer.json()["title"]), (&json!(400), &json!("Bad Request")));
}

#[tokio::test]
async fn a_scalar_cannot_be_given_twice() {
    assert_eq!(faults(get("/search/1?limit=1&%6Cimit=99")).await, ["query limit type"]);
    assert_eq!(faults(get("/search/1?filter[size][min]=1&filter[size][min]=2")).await, ["query filter /size/min type"]);
    assert_eq!(faults(get("/search/1").header("x-count", "1").header("x-count", "2")).await, ["header X-Count type"]);
}

#[tokio::test]
async fn unions_take_the_reading_that_fits() {
    for (query, name, expected) in [
        ("who=5", "who", json!(5)),
        ("who=me", "who", json!("me")),
        ("ids=all", "ids", json!("all")),
        ("ids=5", "ids", json!([5])),
        ("ids=5,6", "ids", json!([5, 6])),
    ] {
        assert_eq!(input(get(&format!("/search/1?{query}"))).await["query"][name], expected, "{query}");
    }
    assert_eq!(faults(get("/search/1?who=you")).await, ["query who oneOf"]);
}

#[tokio::test]
async fn a_free_object_takes_only_the_names_that_are_left() {
    let found =
        input(get("/search/1?limit=2&page=&a=true&filter[tags][]=x&filter[tags][]=y&filter[size][min]=3")).await;
    let filter = json!({ "tags": ["x", "y"], "size": { "min": 3 } });
    assert_eq!(found["query"], json!({ "limit": 2, "page": 1, "rest": { "a": true }, "filter": filter }));
}

#[tokio::test]
async fn headers_and_cookies_are_read_as_they_are_sent() {
    let request = get("/search/1").header("x-ranks", "1, 2").header("x-ranks", "3");
    let found =
        input(request.header("cookie", b"bad=\xFF").header("cookie", "greeting=\"a%2C+b\"; greeting=far")).await;
    assert_eq!(
        (&found["header"], &found["cookie"]),
        (&json!({ "X-Ranks": [1, 2, 3] }), &json!({ "greeting": "a,+b" }))
    );
}

#[tokio::test]
async fn the_whole_query_can_be_one_parameter() {
    assert_eq!(
        input(get("/whole-form?foo=a+%2B+b&bar=true")).await,
        json!({ "query": { "form": { "foo": "a + b", "bar": true } } })
    );
    assert_eq!(input(get("/whole-form")).await, json!({ "query": { "form": {} } }));
    assert_eq!(input(get("/whole-json?%5B1%2C2%5D")).await, json!({ "query": { "json": [1, 2] } }));
    assert_eq!(faults(get("/whole-json?%5Btrue%5D")).await, ["querystring json /0 type"]);

    let mut sent = ops::whole_json::Input::new();
    sent.query.json = Some(vec![1, 2]);
    assert_eq!(written(&ops::whole_json::OPERATION, sent).unwrap().uri(), "/whole-json?%5B1%2C2%5D");
}

#[test]
fn an_input_made_by_hand_has_its_defaults() {
    let mut input = ops::search::Input::new(3.try_into().unwrap());
    input.query.next = Some("/a?b=c&d#e f".to_owned());
    assert_eq!(written(&ops::search::OPERATION, input).unwrap().uri(), "/search/3?page=1&next=/a?b=c%26d%23e%20f");
}

#[tokio::test]
async fn swagger_collection_formats_hold_in_every_place() {
    let mock = legacy::Mock::default();
    let target = "/old/lists/1%7C2?commas=1,2&tabs=1%092&many=1&many=2";
    let parts = body(&[part("sizes", "", "1,2"), part("file", "; filename=\"a\"", "text")]);
    for request in
        [post(target, MULTIPART, parts), post(target, "application/x-www-form-urlencoded", "sizes=1,2&file=text")]
    {
        request.header("x-spaced", "1 2").to(&legacy::router(mock.clone())).await.expect(204);
        let expected = json!({
            "path": { "piped": [1, 2] },
            "query": { "commas": [1, 2], "tabs": [1, 2], "many": [1, 2] },
            "header": { "X-Spaced": [1, 2] },
            "body": { "sizes": [1, 2], "file": "text" },
        });
        assert_eq!(mock.calls().pop().unwrap().input, expected);
    }
}

#[tokio::test]
async fn swagger_lists_of_lists_have_a_delimiter_for_each_level() {
    use specbake::__private::wire::{Encode, Writer};

    let (mock, target) = (legacy::Mock::default(), "/old/grids?rows=1%7C2,3&sets=a,b%2Cc&sets=d");
    get(target).to(&legacy::router(mock.clone())).await.expect(204);
    assert_eq!(mock.calls()[0].input, json!({ "query": { "rows": [[1, 2], [3]], "sets": [["a", "b,c"], ["d"]] } }));

    let mut input = legacy::ops::grids::Input::new();
    input.query.rows = Some(vec![vec![1, 2], vec![3]]);
    input.query.sets = Some(vec![vec!["a".into(), "b,c".into()], vec!["d".into()]]);
    let mut writer = Writer::new(&legacy::ops::grids::OPERATION, String::new());
    input.encode(&mut writer);
    assert_eq!(writer.into_request("/old").unwrap().uri(), target);
}
