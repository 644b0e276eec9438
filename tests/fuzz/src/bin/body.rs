//! Multipart, forms, XML, JSON Lines and events.
#![no_main]

const HEADS: [(&str, &str); 8] = [
    ("upload", "multipart/form-data; boundary=b"),
    ("form", "application/x-www-form-urlencoded"),
    ("pet", "application/xml"),
    ("pet", "application/json"),
    ("lines", "application/jsonl"),
    ("lines", "application/json-seq"),
    ("events", "text/event-stream"),
    ("changes", "text/event-stream"),
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((choice, body)) = input.split_first() else { return };
    let (path, media_type) = HEADS[usize::from(*choice) % HEADS.len()];
    fuzz::send(&[format!("POST /bodies/{path}\ncontent-type:{media_type}\n\n").as_bytes(), body].concat());
});
