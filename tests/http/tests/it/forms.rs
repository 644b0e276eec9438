//! Forms and multipart bodies as browsers and other clients write them.

use serde_json::{Value, json};
use specbake::__private::wire::{Decode, Reader};
use specbake::{Limits, Operation};
use tests_http::forms::{Mock, ops, router};

use crate::client::{Answer, Send, post, send, written};
use crate::multipart::{MULTIPART, body, part};

const FILE: &str = "; filename=\"a\"\r\nContent-Type: image/png";

fn parts(target: &str, parts: &[Vec<u8>]) -> Send {
    post(target, MULTIPART, body(parts))
}

/// The same fields as a form and as a multipart body.
fn both_ways(form: &str) -> [Send; 2] {
    let fields = form.split('&').filter_map(|pair| pair.split_once('=')).map(|(name, text)| part(name, "", text));
    [
        post("/prints", "application/x-www-form-urlencoded", form.to_owned()),
        parts("/prints", &fields.collect::<Vec<_>>()),
    ]
}

async fn received(request: Send) -> Value {
    let mock = Mock::default();
    request.to(&router(mock.clone())).await.expect(204);
    mock.calls().remove(0).input["body"].take()
}

async fn answer(request: Send) -> Answer {
    request.to(&router(Mock::default())).await
}

async fn decoded<I: Decode>(operation: &'static Operation, request: Send) -> I {
    let (head, sent) = request.0.into_parts();
    let mut reader = Reader::request(operation, head.into(), Limits::default());
    reader.receive(sent).await;
    I::decode(&mut reader).unwrap_or_else(|| panic!("{:?}", reader.rejection()))
}

#[tokio::test]
async fn a_blank_field_is_absent_unless_it_can_be_a_value() {
    for request in both_ways("paper=4&title=&code=&copies=&margin=&due=&glossy=&pages=&address[zip]=&cover=&photos[]=")
    {
        assert_eq!(received(request).await, json!({ "paper": 4, "title": "", "copies": 1, "margin": null }));
    }
    for request in both_ways("paper=4&address[zip]=&address[floor]=2") {
        assert_eq!(received(request).await["address"], json!({ "floor": 2 }));
    }
    for request in both_ways("paper=&copies=x") {
        let mut faults = answer(request).await.expect(400).faults();
        faults.sort();
        assert_eq!(faults, ["body /copies type", "body /paper required"]);
    }
    let blank = [
        part("paper", "", "4"),
        part("address", "\r\nContent-Type: application/json", ""),
        part("cover", "\r\nContent-Type: application/octet-stream", ""),
    ];
    assert_eq!(received(parts("/prints", &blank)).await, json!({ "paper": 4, "copies": 1 }));
}

#[tokio::test]
async fn a_checkbox_is_a_boolean() {
    for (text, expected) in [("on", true), ("TRUE", true), ("0", false)] {
        for request in both_ways(&format!("paper=1&glossy={text}&title={text}")) {
            let body = received(request).await;
            assert_eq!((&body["glossy"], &body["title"]), (&json!(expected), &json!(text)));
        }
    }
}

#[tokio::test]
async fn a_list_may_have_brackets() {
    for request in both_ways("paper=1&pages[1]=2&pages[0]=1&pages[]=3") {
        assert_eq!(received(request).await["pages"], json!([1, 2, 3]));
    }
    for request in both_ways("paper=1&pages[]=10") {
        assert_eq!(answer(request).await.faults(), ["body /pages/0 maximum"]);
    }
    let [joined, _] = both_ways("paper=1&sizes=a,b&sizes[]=c,d");
    assert_eq!(received(joined).await["sizes"], json!(["a", "b", "c,d"]));
}

#[tokio::test]
async fn a_files_media_type_is_checked_under_any_name() {
    for name in ["photos", "photos[]", "photos[0]", "photos[+1]"] {
        let sent = |more| parts("/prints", &[part("paper", "", "1"), part(name, more, "x")]);
        answer(sent("; filename=\"a\"\r\nContent-Type: text/html")).await.expect(415);
        assert_eq!(received(sent(FILE)).await["photos"], json!(["x"]), "{name}");
    }
}

#[tokio::test]
async fn an_encoded_part_does_not_pass_as_its_content() {
    let sent = |name, header: &str| parts("/prints", &[part("paper", "", "1"), part(name, header, "YWJj\r\nZGVm")]);
    for header in
        ["Content-Transfer-Encoding: base64", "Content-Transfer-Encoding: quoted-printable", "Content-Encoding: gzip"]
    {
        for name in ["title", "cover"] {
            let refused = answer(sent(name, &format!("\r\n{header}"))).await.expect(415);
            assert_eq!(refused.faults(), [format!("body /{name} contentEncoding")]);
        }
    }
    assert_eq!(received(sent("seal", "\r\nContent-Transfer-Encoding: BASE64")).await["seal"], "YWJjZGVm");
    assert_eq!(received(sent("title", "\r\nContent-Transfer-Encoding: 8bit")).await["title"], "YWJj\r\nZGVm");
}

#[tokio::test]
async fn a_union_of_a_file_and_text_takes_each_as_what_it_is() {
    let url = "https://example.com/a";
    for name in ["one", "any", "fileFirst"] {
        for (more, is_file) in [(FILE, true), ("", false), ("\r\nContent-Type: text/plain; charset=utf-8", false)] {
            let input: ops::source::Input =
                decoded(&ops::source::OPERATION, parts("/sources", &[part(name, more, url)])).await;
            assert_eq!(format!("{:?}", input.body).contains("File {"), is_file, "{name} {more:?}");
            written(&ops::source::OPERATION, input).unwrap();
        }
    }
    let input: ops::source::Input =
        decoded(&ops::source::OPERATION, parts("/sources", &[part("one", "", b"\xFF")])).await;
    assert!(format!("{:?}", input.body).contains("File {"));
}

#[tokio::test]
async fn text_in_a_union_stays_within_the_limit() {
    let large = "a".repeat(3 << 20);
    let sent = |kind, more, data: &str| parts("/documents", &[part("data", more, data), part("kind", "", kind)]);
    answer(sent("typed", "", &large)).await.expect(413);
    assert!(answer(sent("typed", FILE, &large)).await.expect(400).text().contains("too large"));
    answer(sent("scan", FILE, &large)).await.expect(204);
    assert_eq!(received(sent("blank", FILE, &large)).await, json!({ "kind": "blank" }));
    for (kind, more) in [("typed", ""), ("typed", FILE), ("scan", ""), ("scan", FILE)] {
        assert_eq!(received(sent(kind, more, "a")).await, json!({ "kind": kind, "data": "a" }));
    }
}

#[tokio::test]
async fn compressed_bytes_pass_where_the_spec_declares_the_header() {
    let request = send("PUT", "/objects").body("application/octet-stream", "x").header("content-encoding", "gzip");
    assert_eq!(received(request).await, "x");
}
