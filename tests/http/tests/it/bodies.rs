//! JSON, XML, forms, text and bytes, and the choice between them.

use serde_json::json;

use crate::client::{chunked, in_pieces, post, send};
use crate::echo::echo;

const FORM: &str = "application/x-www-form-urlencoded";
const JSON: &str = "application/json";

#[tokio::test]
async fn one_type_is_read_from_and_written_in_each_media_type() {
    let forms = [
        (JSON, r#"{"name":"R&x","legs":4,"toys":["a b","c"]}"#),
        ("application/vnd.pet+json", r#"{"name":"R&x","legs":4,"toys":["a b","c"]}"#),
        (FORM, "name=R%26x&legs=4&toys=a+b&toys=c"),
        (
            "application/xml",
            r#"<?xml version="1.0" encoding="UTF-8"?><pet name="R&amp;x"><legs>4</legs><toys>a b</toys><toys>c</toys></pet>"#,
        ),
    ];
    for (sent_as, sent) in forms {
        for (wanted, expected) in forms {
            let answer =
                post("/pet", sent_as, in_pieces(sent, 7)).header("accept", wanted).to(&echo()).await.expect(200);
            assert_eq!((answer.header("content-type").as_str(), answer.text()), (wanted, expected));
        }
    }
}

#[tokio::test]
async fn accept_is_weighed() {
    for (accept, expected) in [
        ("*/*", JSON),
        ("text/html, application/*;q=0.2", JSON),
        ("application/json;q=0.5, application/xml", "application/xml"),
        ("application/json;q=0, */*", "application/xml"),
    ] {
        let answer = post("/pet", JSON, r#"{"name":"a"}"#).header("accept", accept).to(&echo()).await;
        assert_eq!(answer.header("content-type"), expected, "{accept}");
    }
    post("/pet", JSON, r#"{"name":"a"}"#).header("accept", "text/html").to(&echo()).await.expect(406);
}

#[tokio::test]
async fn rules_hold_in_every_media_type() {
    for (media_type, body) in
        [(JSON, r#"{"legs":9}"#), (FORM, "legs=9"), ("application/xml", "<pet><legs>9</legs></pet>")]
    {
        let mut faults = post("/pet", media_type, body).to(&echo()).await.expect(400).faults();
        faults.sort();
        assert_eq!(faults, ["body /legs maximum", "body /name required"], "{media_type}");
    }
}

#[tokio::test]
async fn a_repeated_key_gets_no_value_past_its_rule() {
    for (media_type, body) in [
        (JSON, r#"{"name":"a","legs":1,"legs":99}"#),
        (JSON, r#"{"name":"a","legs":99,"legs":1}"#),
        (FORM, "name=a&legs=1&legs=99"),
        (FORM, "name=a&legs=99&leg%73=1"),
    ] {
        post("/pet", media_type, body).to(&echo()).await.expect(400);
    }
}

#[tokio::test]
async fn an_external_entity_is_not_read() {
    let document = r#"<!DOCTYPE pet [<!ENTITY e SYSTEM "Cargo.toml">]><pet name="a"><toys>&e;</toys></pet>"#;
    post("/pet", "application/xml", document).to(&echo()).await.expect(400);
}

#[tokio::test]
async fn what_is_not_declared_is_refused() {
    assert_eq!(post("/pet", "text/plain", "a").to(&echo()).await.expect(415).faults(), ["body contentType"]);
    post("/pet", "nonsense", "a").to(&echo()).await.expect(415);
    post("/pet", JSON, "a").header("content-encoding", "gzip").to(&echo()).await.expect(415);
    assert_eq!(send("POST", "/pet").to(&echo()).await.expect(400).faults(), ["body required"]);
}

#[tokio::test]
async fn an_optional_body_is_absent_when_it_has_no_bytes() {
    for request in
        [send("POST", "/report"), post("/report", JSON, ""), post("/report", JSON, chunked([vec![]].into_iter()))]
    {
        assert_eq!(request.to(&echo()).await.expect(200).json(), json!([]));
    }
    assert_eq!(post("/report", "text/csv", in_pieces("abc", 1)).to(&echo()).await.text(), "abc");
}

#[tokio::test]
async fn text_is_read_in_its_charset_and_sent_in_utf8() {
    let texts: [(_, &[u8]); 4] =
        [("utf-8", b"\xC3\xA9"), ("\"ISO-8859-1\"", b"\xE9"), ("utf-16", b"\xFF\xFE\xE9\0"), ("utf-16be", b"\0\xE9")];
    for (charset, bytes) in texts {
        let answer = post("/report", &format!("text/csv; charset={charset}"), bytes).to(&echo()).await.expect(200);
        assert_eq!((answer.header("content-type").as_str(), answer.text()), ("text/csv; charset=utf-8", "é"));
    }
    post("/report", "text/csv; charset=koi8-r", "a").to(&echo()).await.expect(415);
    post("/report", "text/csv", &b"\xE9"[..]).to(&echo()).await.expect(400);
}

#[tokio::test]
async fn a_range_carries_the_actual_media_type() {
    let answer = post("/report", "image/png", &b"\x89PNG"[..]).to(&echo()).await.expect(200);
    assert_eq!((answer.header("content-type"), answer.header("content-length")), ("image/png".into(), "4".into()));
    post("/report", "image/undeclared", "a").to(&echo()).await.expect(500);
    for body in ["123456789".into(), in_pieces("123456789", 2)] {
        assert_eq!(post("/report", "image/png", body).to(&echo()).await.expect(400).faults(), ["body maxLength"]);
    }
}

#[tokio::test]
async fn a_form_follows_its_encodings() {
    let canonical =
        "count=2&sizes=1,2&address%5Bcity%5D=A%26B&address%5Bzip%5D=7&note=%22hi%22&pets=%7B%22name%22%3A%22a%22%7D";
    let bracketed = "count=2&sizes=1,2&address[zip]=7&address[city]=A%26B&note=\"hi\"&pets[0][name]=a&other[x]=1";
    for form in [canonical, bracketed] {
        assert_eq!(post("/form", FORM, form).to(&echo()).await.expect(200).text(), canonical);
    }
    assert_eq!(post("/form", FORM, "address[zip]=x").to(&echo()).await.faults(), ["body /address/zip type"]);
    assert_eq!(post("/form", FORM, "note=hi").to(&echo()).await.faults(), ["body /note syntax"]);
}

#[tokio::test]
async fn compressed_bytes_do_not_pass_as_the_content() {
    use specbake::__private::wire::Reader;

    let blob = || send("PUT", "/blob").body("application/octet-stream", "x").header("content-encoding", "identity");
    blob().to(&echo()).await.expect(200);
    let compressed = || blob().header("content-encoding", "gzip");
    assert_eq!(compressed().to(&echo()).await.expect(415).faults(), ["body contentEncoding"]);

    let (head, body) = compressed().0.into_parts();
    let operation = &tests_http::bodies::ops::blob::OPERATION;
    let mut response = Reader::response(operation, 200, head.headers, specbake::Limits::default()).unwrap();
    response.receive(body).await;
    assert_eq!(response.rejection().unwrap().to_string(), "body must not be compressed");
}

#[tokio::test]
async fn a_negotiated_answer_varies_by_accept() {
    assert_eq!(post("/pet", JSON, r#"{"name":"a"}"#).to(&echo()).await.expect(200).header("vary"), "Accept");
    let blob = || send("PUT", "/blob").body("application/octet-stream", "x");
    assert_eq!(blob().to(&echo()).await.expect(200).header("vary"), "");
    assert_eq!(blob().header("accept", "text/html").to(&echo()).await.expect(406).header("vary"), "Accept");
}
