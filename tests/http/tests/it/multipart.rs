//! Multipart bodies, and their temporary files.

use specbake::__private::wire::{Decode, Reader};
use specbake::{File, Limits};
use tests_http::bodies::models::Upload;
use tests_http::bodies::ops::upload;

use crate::client::{Answer, chunked, in_pieces, post};
use crate::echo::echo;

pub const MULTIPART: &str = "multipart/form-data; boundary=\"edge\"";

pub fn part(name: &str, more: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    [
        format!("--edge\r\nContent-Disposition: form-data; name=\"{name}\"{more}\r\n\r\n").as_bytes(),
        content.as_ref(),
        b"\r\n",
    ]
    .concat()
}

pub fn body(parts: &[Vec<u8>]) -> Vec<u8> {
    [parts.concat(), b"--edge--\r\n".to_vec()].concat()
}

/// Reads a response as a client does.
async fn decoded(answer: Answer) -> Upload {
    let Answer { headers, body, .. } = answer.expect(200);
    let mut reader = Reader::response(&upload::OPERATION, 200, headers, Limits::default()).unwrap();
    reader.receive(axum::body::Body::from(body.unwrap())).await;
    let upload::Output::Ok(upload) =
        upload::Output::decode(&mut reader).unwrap_or_else(|| panic!("{:?}", reader.rejection()));
    upload
}

fn sample() -> Vec<u8> {
    let parts = [
        b"a preamble\r\n".to_vec(),
        part("title", "", "two\r\n--edgeless\r\n--edg lines"),
        part("count", "", "3"),
        part("order", "\r\nContent-Type: application/json", r#"{"count":1}"#),
        part("pet", "\r\nContent-Type: application/xml", r#"<pet name="Rex"/>"#),
        part("cover", "; filename=\"../a%22b.png\"\r\nContent-Type: image/png", b"\x89PNG\r\n"),
        part("files", "; filename=\"one\"", ""),
        part("files", "; filename=\"\"", ""),
        part("stray", "; filename=\"ignored\"", b"\xFF"),
        part("files", "; filename=\"two\"", b"\xFF"),
    ];
    body(&parts)
}

#[tokio::test]
async fn parts_are_typed_both_ways_however_the_body_is_cut() {
    for size in [1, 2, 3, 7, 50, 5000] {
        let upload = decoded(post("/upload", MULTIPART, in_pieces(sample(), size)).to(&echo()).await).await;
        assert_eq!(upload.title.as_deref(), Some("two\r\n--edgeless\r\n--edg lines"));
        assert_eq!((*upload.count.unwrap(), *upload.order.unwrap().count.unwrap()), (3, 1));
        assert_eq!(upload.pet.unwrap().name, "Rex");
        assert_eq!(
            upload.cover,
            Some(File::new(&b"\x89PNG\r\n"[..]).with_name("../a\"b.png").with_content_type("image/png"))
        );
        let files: Vec<_> = upload.files.iter().flatten().map(|file| (file.name().unwrap(), file.len())).collect();
        assert_eq!(files, [("one", 0), ("two", 1)]);
    }
}

#[tokio::test]
async fn a_body_cut_off_anywhere_is_refused() {
    let (whole, router) = (sample(), echo());
    for end in 0..whole.len() - 2 {
        post("/upload", MULTIPART, whole[..end].to_vec()).to(&router).await.expect(400);
    }
}

#[tokio::test]
async fn parts_are_checked() {
    let faults = async |parts: &[Vec<u8>], status| {
        post("/upload", MULTIPART, body(parts)).to(&echo()).await.expect(status).faults()
    };
    assert_eq!(faults(&[part("count", "", "1"), part("count", "", "99")], 400).await, ["body /count type"]);
    assert_eq!(faults(&[part("order", "", r#"{"count":10}"#)], 400).await, ["body /order/count maximum"]);
    assert_eq!(faults(&[part("title", "", b"\xFF")], 400).await, ["body /title syntax"]);
    let html = part("cover", "; filename=\"a\"\r\nContent-Type: text/html", "a");
    assert_eq!(faults(&[html], 415).await, ["body /cover contentType"]);
    post("/upload", "multipart/form-data", body(&[])).to(&echo()).await.expect(400);
}

#[tokio::test]
async fn wrong_parameters_are_refused_before_an_upload_is_read() {
    let untouched = chunked(std::iter::from_fn(|| panic!("the body was read")));
    assert_eq!(post("/upload?album=x", MULTIPART, untouched).to(&echo()).await.faults(), ["query album type"]);
}

/// The temporary files whose content starts with `mark`.
fn spooled(mark: &[u8]) -> usize {
    let entries = std::fs::read_dir(std::env::temp_dir()).unwrap().flatten();
    let ours = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with("specbake-"));
    ours.filter(|entry| {
        entry.metadata().is_ok_and(|about| about.len() < 4 << 20)
            && std::fs::read(entry.path()).is_ok_and(|bytes| bytes.starts_with(mark))
    })
    .count()
}

#[tokio::test]
async fn a_large_file_is_spooled_and_always_removed() {
    let mark = format!("spooled by {}", std::process::id()).into_bytes();
    let content = [mark.clone(), vec![0xFF; 3 << 20]].concat();
    let file = part("files", "; filename=\"big\"", &content);

    let (parts, sent) = post("/upload", MULTIPART, in_pieces(body(std::slice::from_ref(&file)), 60_000)).0.into_parts();
    let mut reader = Reader::request(&upload::OPERATION, parts.into(), Limits::default());
    reader.receive(sent).await;
    let received = upload::Input::decode(&mut reader).unwrap().body.files.unwrap().remove(0);
    assert_eq!(spooled(&mark), 1);
    let copy = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("persisted");
    received.persist(&copy).await.unwrap();
    assert!(received.bytes().await.unwrap() == content && std::fs::read(copy).unwrap() == content);
    let stream = received.stream();
    drop(received);
    assert!(stream.bytes().await.unwrap() == content);
    assert_eq!(spooled(&mark), 0);

    post("/upload", MULTIPART, body(&[file.clone(), part("count", "", "99")])).to(&echo()).await.expect(400);
    post("/upload", MULTIPART, in_pieces(&file, 60_000)).to(&echo()).await.expect(400);
    assert_eq!(spooled(&mark), 0);

    // A request that is dropped halfway, as when the client hangs up.
    let (sender, receiver) = tokio::sync::mpsc::channel(1);
    let stalled = axum::body::Body::from_stream(specbake::ItemStream::from(receiver));
    let request = tokio::spawn(async { post("/upload", MULTIPART, stalled).to(&echo()).await });
    for chunk in [file, vec![0; 1 << 19], vec![0], vec![0]] {
        sender.send(chunk).await.unwrap();
    }
    assert_eq!(spooled(&mark), 1);
    request.abort();
    assert!(request.await.unwrap_err().is_cancelled());
    assert_eq!(spooled(&mark), 0);
}
