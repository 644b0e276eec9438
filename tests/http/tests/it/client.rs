//! Making requests and looking at their answers.

use std::convert::Infallible;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::http::{HeaderMap, HeaderName, HeaderValue};
use serde_json::Value;
use specbake::__private::wire::{Encode, Outgoing, Writer};
use specbake::{Bytes, Operation};
use tower::ServiceExt;

pub struct Send(pub Request);

pub fn send(method: &str, target: &str) -> Send {
    Send(Request::builder().method(method).uri(target).body(Body::empty()).unwrap())
}

pub fn get(target: &str) -> Send {
    send("GET", target)
}

pub fn post(target: &str, content_type: &str, body: impl Into<Body>) -> Send {
    send("POST", target).body(content_type, body)
}

/// A body of unknown length that arrives in these chunks.
pub fn chunked(chunks: impl Iterator<Item = Vec<u8>> + std::marker::Send + 'static) -> Body {
    Body::from_stream(futures_util::stream::iter(chunks.map(Ok::<_, Infallible>)))
}

/// A body that arrives `size` bytes at a time.
pub fn in_pieces(bytes: impl AsRef<[u8]>, size: usize) -> Body {
    chunked(bytes.as_ref().chunks(size).map(<[u8]>::to_vec).collect::<Vec<_>>().into_iter())
}

/// The request that a client makes of `input`.
pub fn written(operation: &'static Operation, input: impl Encode) -> Result<Request<Outgoing>, String> {
    let mut writer = Writer::new(operation, String::new());
    input.encode(&mut writer);
    writer.into_request("").map_err(|error| error.to_string())
}

impl Send {
    pub fn header(mut self, name: &str, value: impl AsRef<[u8]>) -> Self {
        let value = HeaderValue::from_bytes(value.as_ref()).unwrap();
        self.0.headers_mut().append(HeaderName::try_from(name).unwrap(), value);
        self
    }

    pub fn body(mut self, content_type: &str, body: impl Into<Body>) -> Self {
        *self.0.body_mut() = body.into();
        self.header("content-type", content_type)
    }

    pub async fn to(self, router: &Router) -> Answer {
        let target = self.0.uri().to_string();
        let (parts, body) = router.clone().oneshot(self.0).await.unwrap().into_parts();
        Answer {
            target,
            status: parts.status.as_u16(),
            headers: parts.headers,
            body: to_bytes(body, usize::MAX).await.ok(),
        }
    }
}

#[derive(Debug)]
pub struct Answer {
    pub target: String,
    pub status: u16,
    pub headers: HeaderMap,
    /// It is `None` if it broke off.
    pub body: Option<Bytes>,
}

impl Answer {
    #[track_caller]
    pub fn expect(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}: {:?}", self.target, self.body);
        self
    }

    pub fn text(&self) -> &str {
        str::from_utf8(self.body.as_ref().unwrap()).unwrap()
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(self.text()).unwrap()
    }

    /// Every line of a header, joined with ` | `.
    pub fn header(&self, name: &str) -> String {
        self.headers.get_all(name).iter().map(|line| line.to_str().unwrap()).collect::<Vec<_>>().join(" | ")
    }

    /// Each entry of a problem's `errors`, as its place, name, pointer and keyword.
    pub fn faults(&self) -> Vec<String> {
        assert_eq!(self.header("content-type"), "application/problem+json");
        let line = |fault: &Value| {
            let words = ["in", "name", "pointer", "keyword"].map(|key| fault[key].as_str().unwrap_or_default());
            words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
        };
        self.json()["errors"].as_array().unwrap().iter().map(line).collect()
    }
}
