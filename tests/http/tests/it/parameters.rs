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

#[tokio::test]
async fn a_list_may_have_brackets() {
    for (query, expected) in [
        ("ids[]=1&ids[]=2", json!({ "ids": [1, 2] })),
        ("ids%5b%5d=1", json!({ "ids": [1] })),
        ("ids[7]=2&ids[0]=1&ids=3", json!({ "ids": [1, 2, 3] })),
        ("ids[not]=1&ids=2", json!({ "ids": [2], "ids[not]": 1 })),
        ("names=a,b&names[]=c,d", json!({ "names": ["a", "b", "c,d"] })),
        ("tags[]=a&tags[]=b", json!({ "where": { "tags": ["a", "b"] } })),
    ] {
        assert_eq!(input(get(&format!("/kilns?{query}"))).await["query"], expected, "{query}");
    }
    assert_eq!(input(get("/kilns").header("cookie", "seen[]=1; seen[]=2")).await["cookie"], json!({ "seen": [1, 2] }));
    for (query, fault) in [
        ("ids[]=x", "query ids /0 type"),
        ("ids[]=1&ids[]=2&ids[]=3&ids[]=4", "query ids maxItems"),
        ("ids[0]=1&ids[0]=2", "query ids /0 type"),
        ("ids[-1]=1", "query ids type"),
    ] {
        assert_eq!(faults(get(&format!("/kilns?{query}"))).await, [fault], "{query}");
    }
    let mock = legacy::Mock::default();
    get("/old/grids?rows[1]=3&rows[0]=1%7C2").to(&legacy::router(mock.clone())).await.expect(204);
    assert_eq!(mock.calls()[0].input["query"], json!({ "rows": [[1, 2], [3]] }));
}

#[tokio::test]
async fn a_boolean_has_several_notations() {
    let found = input(get("/kilns?hot=True&flags=1&flags=0&flags=FALSE&count=1&word=True").header("x-hot", "0")).await;
    assert_eq!(found["query"], json!({ "hot": true, "flags": [true, false, false], "count": 1, "word": "True" }));
    assert_eq!(found["header"], json!({ "X-Hot": false }));
    for text in ["on", "2", "yes", ""] {
        assert_eq!(faults(get(&format!("/kilns?hot={text}"))).await, ["query hot type"]);
    }
}
