//! Limits and bad input. An endless body shows that a limit is applied while the body arrives.

mod costs;

use std::iter::{once, repeat};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::body::Body;
use serde_json::json;
use specbake::Limits;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

use crate::client::{Send, chunked, get, post, send};
use crate::echo::{echo, echo_within};
use crate::multipart::{MULTIPART, body, part};

const JSON: &str = "application/json";
const FORM: &str = "application/x-www-form-urlencoded";
const BYTES: &str = "application/octet-stream";

fn blob(body: impl Into<Body>) -> Send {
    send("PUT", "/blob").header("x-count", "1").body(BYTES, body)
}

#[tokio::test]
async fn an_endless_body_is_read_no_further_than_its_limit() {
    let file = "--edge\r\nContent-Disposition: form-data; name=\"files\"; filename=\"a\"\r\n\r\n";
    let field = "--edge\r\nContent-Disposition: form-data; name=\"title\"\r\n\r\n";
    let one_part = String::from_utf8(part("a", "", "")).unwrap();
    let (buffered, streamed) = (2 << 20, 8 << 20);
    for (target, media_type, start, filler, limit) in [
        ("/pet", JSON, "", " ", buffered),
        ("/pet", FORM, "", "a", buffered),
        ("/lines", "application/jsonl", "", "1", buffered),
        (
            "/lines",
            "text/event-stream",
            "",
            "data: 123456789012345678901234567890123456789012345678901234567890\n",
            buffered + (1 << 19),
        ),
        ("/upload", MULTIPART, field, "a", buffered),
        ("/upload", MULTIPART, "--edge\r\n", "a", 0),
        ("/upload", MULTIPART, "", &one_part, 0),
        ("/upload", MULTIPART, file, "a", streamed),
        ("/upload", MULTIPART, "", "a", streamed),
        ("/blob", BYTES, "", "a", streamed),
    ] {
        let (chunk, taken) = (filler.repeat(65_536 / filler.len()).into_bytes(), Arc::new(AtomicUsize::new(0)));
        let counter = taken.clone();
        let chunks = once(start.into())
            .chain(repeat(chunk))
            .inspect(move |chunk| _ = counter.fetch_add(chunk.len(), Ordering::Relaxed));
        let request = if target == "/blob" { blob(chunked(chunks)) } else { post(target, media_type, chunked(chunks)) };
        request.to(&echo_within(Limits::default().streamed_body(streamed as u64))).await.expect(413);
        let taken = taken.load(Ordering::Relaxed);
        assert!(
            (limit.min(buffered)..=limit + (1 << 17) + start.len()).contains(&taken),
            "{target} {media_type} {start:?}: {taken}"
        );
    }
}

#[tokio::test]
async fn an_announced_length_is_refused_unread() {
    let untouched = || chunked(std::iter::from_fn(|| panic!("the body was read")));
    post("/pet", JSON, untouched()).header("content-length", "2097153").to(&echo()).await.expect(413);
    blob(untouched()).header("content-length", "268435457").to(&echo()).await.expect(413);
}

#[tokio::test]
async fn a_limit_is_inclusive_and_can_be_set_for_one_operation() {
    use tests_http::bodies::{ops, routes};
    let router = routes(crate::echo::Echo)
        .operation_limits(&ops::pet::OPERATION, Limits::default().buffered_body(12))
        .limits(Limits::default().buffered_body(13))
        .into_router();
    post("/pet", JSON, r#"{"name":"a"}"#).to(&router).await.expect(200);
    post("/pet", JSON, r#"{"name":"ab"}"#).to(&router).await.expect(413);
    post("/report", "text/csv", "a".repeat(13)).to(&router).await.expect(200);
    post("/report", "text/csv", "a".repeat(14)).to(&router).await.expect(413);
}

#[tokio::test(start_paused = true)]
async fn silence_is_refused_and_a_slow_sender_only_past_a_deadline() {
    let dripping = |pause| {
        Body::from_stream(futures_util::stream::unfold(0, move |sent| async move {
            tokio::time::sleep(std::time::Duration::from_secs(pause)).await;
            (sent < 5).then_some((std::io::Result::Ok("a"), sent + 1))
        }))
    };
    assert_eq!(blob(dripping(29)).to(&echo()).await.expect(200).text(), "5");
    blob(dripping(31)).to(&echo()).await.expect(408);
    post("/pet", JSON, dripping(31)).to(&echo()).await.expect(408);
    post("/upload", MULTIPART, dripping(31)).to(&echo()).await.expect(408);

    let hurried = echo_within(Limits::default().body_deadline(std::time::Duration::from_secs(100)));
    blob(dripping(16)).to(&hurried).await.expect(200);
    for request in [blob(dripping(29)), post("/pet", JSON, dripping(29)), post("/upload", MULTIPART, dripping(29))] {
        assert!(request.to(&hurried).await.expect(408).text().contains("must arrive within 100s"));
    }
}

#[tokio::test]
async fn deep_nesting_is_refused() {
    let arrays = format!(r#"{{"name":"a","x":{}{}}}"#, "[".repeat(100_000), "]".repeat(100_000));
    for request in [
        post("/pet", JSON, arrays.clone()),
        post("/lines", "application/jsonl", arrays.clone()),
        post("/upload", MULTIPART, body(&[part("order", "", &arrays)])),
        post("/pet", "application/xml", "<a>".repeat(100_000)),
        post("/form", FORM, format!("address{}=1", "[a]".repeat(100_000))),
    ] {
        assert!(request.to(&echo()).await.expect(400).text().contains("deep"));
    }
}

#[tokio::test]
async fn counts_are_capped() {
    let pairs = |count| vec!["a=1"; count].join("&");
    post("/form", FORM, pairs(1000)).to(&echo()).await.expect(200);
    post("/form", FORM, pairs(1001)).to(&echo()).await.expect(413);
    post("/upload", MULTIPART, body(&vec![part("a", "", ""); 1000])).to(&echo()).await.expect(200);
    post("/upload", MULTIPART, body(&vec![part("a", "", ""); 1001])).to(&echo()).await.expect(413);
    assert_eq!(
        send("POST", &format!("/report?{}", pairs(1001))).to(&echo()).await.expect(400).faults(),
        ["query limit"]
    );

    let million = format!(r#"{{"name":"a","toys":[{}]}}"#, vec!["0"; 1_000_000].join(","));
    assert_eq!(post("/pet", JSON, million).to(&echo()).await.expect(400).faults().len(), 32);
    let few = echo_within(Limits::default().violations(2));
    assert_eq!(post("/report", JSON, json!([10, 10, 10]).to_string()).to(&few).await.faults().len(), 2);
}

#[tokio::test]
async fn bad_text_is_refused() {
    for (media_type, body) in [
        (JSON, &b"{\"name\":\"\xFF\"}"[..]),
        (FORM, b"name=\xFF"),
        (FORM, b"name=%FF"),
        (FORM, b"name=%"),
        (FORM, b"%zz=1"),
    ] {
        post("/pet", media_type, body).to(&echo()).await.expect(400);
    }
    let router = tests_http::parameters::router(tests_http::parameters::Mock::default());
    for request in [
        get("/search/%FF"),
        get("/search/1?next=%E"),
        get("/search/1?years=%"),
        get("/search/1").header("x-count", b"\xFF"),
    ] {
        assert!(request.to(&router).await.expect(400).faults()[0].ends_with("syntax"));
    }
}

#[tokio::test]
async fn the_server_goes_on_after_a_client_hangs_up() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    let server = tokio::spawn(async { axum::serve(listener, echo()).await });
    let exchange = async |request: String, hangs_up: bool| {
        let (mut socket, mut answer) = (TcpStream::connect(address).await.unwrap(), String::new());
        socket.write_all(request.as_bytes()).await.unwrap();
        if hangs_up {
            socket.shutdown().await.unwrap();
        }
        let _ = socket.read_to_string(&mut answer).await;
        answer
    };
    let head = |line: &str, media_type: &str| {
        format!(
            "{line} HTTP/1.1\r\nHost: a\r\nConnection: close\r\nX-Count: 1\r\nContent-Type: {media_type}\r\nContent-Length: 12\r\n\r\n"
        )
    };
    for (line, media_type) in
        [("POST /pet", JSON), ("POST /upload", MULTIPART), ("PUT /blob", BYTES), ("POST /lines", "application/jsonl")]
    {
        let cut = exchange(head(line, media_type) + "--edge", true).await;
        assert!(cut.is_empty() || cut.starts_with("HTTP/1.1 400"), "{cut}");
        let next = exchange(head("POST /pet", JSON) + r#"{"name":"a"}"#, false).await;
        assert!(next.starts_with("HTTP/1.1 200") && next.ends_with(r#"{"name":"a"}"#), "{next}");
    }
    server.abort();
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "moves 2 GiB each way, and reads the peak of resident memory from Linux's /proc: run it alone"]
async fn a_gibibyte_passes_in_little_memory() {
    const SIZE: usize = 1 << 30;
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    let server =
        tokio::spawn(async { axum::serve(listener, echo_within(Limits::default().streamed_body(2 << 30))).await });
    let file = "--edge\r\nContent-Disposition: form-data; name=\"files\"; filename=\"a\"\r\n\r\n";
    for (line, media_type, before, after) in
        [("PUT /blob", BYTES, "", ""), ("POST /upload", MULTIPART, file, "\r\n--edge--")]
    {
        let (mut reading, mut writing) = TcpStream::connect(address).await.unwrap().into_split();
        let length = before.len() + SIZE + after.len();
        let head = format!(
            "{line} HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: {media_type}\r\nContent-Length: {length}\r\n\r\n{before}"
        );
        let upload = async {
            writing.write_all(head.as_bytes()).await?;
            let chunk = vec![7; 1 << 16];
            for _ in 0..SIZE / chunk.len() {
                writing.write_all(&chunk).await?;
            }
            writing.write_all(after.as_bytes()).await
        };
        let mut sink = tokio::io::sink();
        let ((), downloaded) = tokio::try_join!(upload, tokio::io::copy(&mut reading, &mut sink)).unwrap();
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let peak: usize = status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
        println!("{line}: {downloaded} bytes came back, and the peak so far is {peak} KiB");
        assert!(downloaded as usize > SIZE && peak < 64 << 10);
    }
    server.abort();
}
