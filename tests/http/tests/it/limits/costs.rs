//! Requests within the size limit that could take much memory or time.

use std::process::Command;

use axum::Router;
use serde_json::{Value, json};
use specbake::{Result, instantiate};
use tests_http::costs::models::{Code, Guarded, Order};
use tests_http::costs::ops::{codes, order};
use tests_http::costs::{DefaultApi, router};

use crate::client::post;

const JSON: &str = "application/json";
const XML: &str = "application/xml";

struct Sink;

impl DefaultApi for Sink {
    async fn order(&self, _: order::Input) -> Result<order::Output> {
        Ok(order::Output::NoContent)
    }

    async fn codes(&self, mut input: codes::Input) -> Result<codes::Output> {
        while input.body.item().await?.is_some() {}
        Ok(codes::Output::NoContent)
    }
}

fn sink() -> Router {
    router(Sink)
}

/// A valid `Code`, whose search takes about `letters` squared steps.
fn costly(letters: usize) -> String {
    "a".repeat(letters) + "\nabcdefg1"
}

/// As many of `part` as fit into the default limit of a body.
fn filled(start: &str, part: impl Fn(usize) -> String, end: &str) -> String {
    let mut body = start.to_owned();
    for part in (0..).map(part) {
        if body.len() + part.len() + end.len() > 2 << 20 {
            break;
        }
        body += &part;
    }
    body + end
}

/// The processor time of this thread in milliseconds, and the peak of the process's resident memory in MiB.
fn used() -> (f64, usize) {
    let first_number = |file, after| -> usize {
        let text = std::fs::read_to_string(file).unwrap();
        text.split_once(after).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    };
    // The kernel brings a thread's time up to date when it stops running.
    std::thread::sleep(std::time::Duration::from_millis(1));
    (first_number("/proc/thread-self/schedstat", "") as f64 / 1e6, first_number("/proc/self/status", "VmHWM:") >> 10)
}

/// Sends each body, in a process that does nothing else. With `--nocapture` it shows what each took.
async fn stays_small(media_type: &str, bodies: &[(&dyn Fn() -> String, &[&str])]) {
    if !cfg!(target_os = "linux") {
        return;
    }
    if std::env::var_os("MEASURING").is_none() {
        let test = std::thread::current().name().unwrap().to_owned();
        let mut alone = Command::new(std::env::current_exe().unwrap());
        let output = alone.args([&test, "--exact", "--nocapture"]).env("MEASURING", "1").output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
        println!("{printed}");
        return assert!(output.status.success() && printed.contains("1 passed"));
    }
    for (body, faults) in bodies {
        let (body, router) = (body(), sink());
        let (start, size, (before, _)) = (body[..32].to_owned(), body.len(), used());
        let answer = post("/order", media_type, body).to(&router).await;
        let (after, peak) = used();
        println!("{start}... ({size} bytes): {:.1} ms, peak {peak} MiB", after - before);
        match faults {
            [] => drop(answer.expect(204)),
            _ => assert_eq!(answer.expect(400).faults(), *faults),
        }
        assert!(peak < 64);
    }
}

#[tokio::test]
async fn counts_stop_the_reading() {
    let list = |start: &'static str| move || filled(start, |_| "{},".into(), "{}]}");
    let map = || filled(r#"{"byName":{"#, |n| format!(r#""{n}":{{}},"#), r#""":{}}}"#);
    stays_small(
        JSON,
        &[
            (&|| filled(r#"{"title":""#, |_| "a".repeat(100), r#""}"#), &[]),
            (&list(r#"{"lines":["#), &["body /lines maxItems"]),
            (&list(r#"{"distinct":["#), &["body /distinct maxItems"]),
            (&list(r#"{"either":["#), &["body /either maxItems"]),
            (&list(r#"{"title":1,"lines":["#), &["body /lines maxItems"]),
            (&map, &["body /byName maxProperties"]),
        ],
    )
    .await;
}

#[tokio::test]
async fn a_short_list_with_too_many_items_has_all_its_violations() {
    let lines: Vec<Value> = (0..11).map(|n| if n == 10 { json!({"p0": 1}) } else { json!({}) }).collect();
    let answer = post("/order", JSON, json!({"lines": lines, "title": 1}).to_string()).to(&sink()).await;
    let mut faults = answer.expect(400).faults();
    faults.sort();
    assert_eq!(faults, ["body /lines maxItems", "body /lines/10/p0 type", "body /title type"]);
    let long = json!({"lines": vec![json!({}); 2000], "distinct": vec![json!({}); 2000]});
    assert_eq!(specbake::instantiate_trusted::<Order>(long).unwrap().lines.unwrap().len(), 2000);
}

#[tokio::test]
async fn xml_takes_little_memory() {
    let order = |part: &dyn Fn(usize) -> String| filled("<Order>", part, "</Order>");
    stays_small(
        XML,
        &[
            (&|| order(&|n| format!("<note><id>{n}</id><text>An ordinary line of text</text></note>")), &[]),
            (&|| order(&|_| "<a>".repeat(100) + &"</a>".repeat(100)), &[]),
            (&|| order(&|_| "<a/>".into()), &[]),
            (&|| order(&|n| format!("<a{n:x}/>")), &[]),
            (&|| order(&|_| "<lines/>".into()), &["body /lines maxItems"]),
        ],
    )
    .await;
}

#[tokio::test]
async fn patterns_share_one_budget() {
    let codes = |code: String, count: usize| json!({"codes": vec![code; count]}).to_string();
    stays_small(
        JSON,
        &[
            (&|| codes("a".repeat(1008) + "1", 60), &[]),
            (&|| codes("abcdefg1".into(), 5500), &[]),
            (&|| codes(costly(1000), 60), &["body /codes/0 pattern"]),
            // Together these take more steps than the reserve has.
            (&|| codes("1".to_owned() + &"a".repeat(99), 20_000), &[]),
        ],
    )
    .await;
}

#[tokio::test]
async fn parameters_bodies_and_streams_draw_on_the_same_budget() {
    let (code, router) = (costly(1200), sink());
    let query = format!("/order?codes={}", code.replace('\n', "%0A"));
    let body = json!({"codes": [code]}).to_string();
    post(&query, JSON, "{}").to(&router).await.expect(204);
    post("/order", JSON, body.clone()).to(&router).await.expect(204);
    assert!(post(&query, JSON, body).to(&router).await.expect(400).text().contains("too many steps"));

    let line = json!(code).to_string() + "\n";
    post("/codes", "application/jsonl", line.clone()).to(&router).await.expect(204);
    post("/codes", "application/jsonl", line.repeat(2)).to(&router).await.expect(400);
}

#[test]
fn one_value_outside_a_request_has_one_budget() {
    let code = costly(1200);
    assert!(Code::new(code.clone()).is_ok());
    assert!(serde_json::from_value::<Order>(json!({"codes": [code]})).is_ok());
    assert!(serde_json::from_value::<Order>(json!({"codes": [code, code]})).is_err());
    assert!(instantiate::<Vec<Code>>(json!([code, code])).is_err());
}

#[test]
fn running_out_of_steps_is_never_a_mismatch() {
    let values = |text: &str| {
        [
            json!({"not": text}),
            json!({"if": text}),
            json!({"oneOf": text}),
            json!({"contains": [text]}),
            json!({"names": {text: 1}}),
            json!({"first": text}),
            json!({"branches": {"code": text}}),
        ]
    };
    for value in values("short") {
        instantiate::<Guarded>(value).unwrap();
    }
    for value in values(&costly(3000)) {
        assert!(serde_json::from_str::<Guarded>(&value.to_string()).is_err());
        let invalid = instantiate::<Guarded>(value).unwrap_err();
        assert!(invalid.to_string().contains("takes too many steps"), "{invalid}");
    }
}

#[test]
fn the_private_keys_of_serde_json_are_plain_data() {
    for key in ["$serde_json::private::RawValue", "$serde_json::private::Number"] {
        let sent = json!({"inner": {key: "1"}});
        let read: Value = specbake::__private::Reading::default().json(sent.to_string().as_bytes()).unwrap();
        assert_eq!(read, sent);
        assert_eq!(instantiate::<Value>(sent.clone()).unwrap(), sent);
        assert_eq!(specbake::__private::record(&sent), sent);
    }
}
