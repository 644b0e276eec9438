//! Servers that answer as a test tells them to, and remember what they were sent.

use std::sync::{Arc, Mutex};

use axum::Router;
use axum::body::{Bytes, to_bytes};
use axum::extract::Request;
use axum::http::{self, StatusCode};
use axum::response::{IntoResponse, Response};
use tests_client::shop::Client;
use tests_client::shop::models::Item;

pub const LAMP: &str = r#"{"name":"Lamp","price":25}"#;

pub type Seen = http::Request<Bytes>;

#[derive(Clone)]
pub struct Peer {
    pub router: Router,
    seen: Arc<Mutex<Vec<Seen>>>,
}

impl Peer {
    pub fn new<R: IntoResponse>(answer: impl Fn(&Seen) -> R + Clone + Send + Sync + 'static) -> Self {
        let seen = Arc::<Mutex<Vec<Seen>>>::default();
        let record = seen.clone();
        let router = Router::new().fallback(async move |request: Request| {
            let (head, body) = request.into_parts();
            let request = Seen::from_parts(head, to_bytes(body, usize::MAX).await.unwrap());
            let response = answer(&request).into_response();
            record.lock().unwrap().push(request);
            response
        });
        Self { router, seen }
    }

    pub fn silent() -> Self {
        Self::new(|_| StatusCode::NO_CONTENT)
    }

    /// The requests since this was last asked.
    pub fn seen(&self) -> Vec<Seen> {
        std::mem::take(&mut self.seen.lock().unwrap())
    }

    pub fn only(&self) -> Seen {
        let [request] = self.seen().try_into().unwrap();
        request
    }

    pub fn builder(&self) -> specbake::client::Builder<Client> {
        Client::builder().service(self.router.clone())
    }

    pub fn client(&self) -> Client {
        self.builder().build().unwrap()
    }
}

/// Serves on loopback until the test ends, and gives the URL.
pub async fn listen(router: Router) -> String {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let listener = axum::serve::ListenerExt::tap_io(listener, |stream| stream.set_nodelay(true).unwrap());
    tokio::spawn(async { axum::serve(listener, router).await });
    url
}

/// A proxy that the environment names must not get the tests' requests.
pub fn direct() -> specbake::client::reqwest::ClientBuilder {
    specbake::client::reqwest::Client::builder().no_proxy()
}

pub fn over_tcp(url: &str) -> specbake::client::Builder<Client> {
    Client::builder().url(url).reqwest(direct())
}

pub fn answer(status: u16, media_type: &str, body: impl Into<axum::body::Body>) -> Response {
    Response::builder().status(status).header("content-type", media_type).body(body.into()).unwrap()
}

pub fn json(status: u16, body: &str) -> Response {
    answer(status, "application/json", body.to_owned())
}

pub fn header<'a>(request: &'a Seen, name: &str) -> Option<&'a str> {
    request.headers().get(name).map(|value| value.to_str().unwrap())
}

pub fn lamp() -> Item {
    serde_json::from_str(LAMP).unwrap()
}

/// All that an error shows, with its sources.
pub fn shown(error: &(dyn std::error::Error + 'static)) -> String {
    let chain = std::iter::successors(Some(error), |error| error.source());
    chain.map(|error| format!("{error}\n{error:?}\n")).collect()
}
