//! The examples of the manual's first pages, as doctests, and the service that the recipes use.

use axum::Router;
use axum::body::{Body, Bytes};
use axum::http::{Request, Response};
use notes::ops::get_note;
use tower::ServiceExt;

pub mod notes {
    specbake::include_spec!("notes");
}

/// A service that has no notes.
pub struct App;

impl notes::NotesApi for App {
    async fn get_note(&self, _: get_note::Input) -> specbake::Result<get_note::Output> {
        Ok(get_note::Output::NotFound)
    }
}

/// The answer of `app` to a request such as `GET /notes/1`.
pub async fn send(app: Router, line: &str, headers: &[(&str, &str)]) -> Response<Bytes> {
    let (method, uri) = line.split_once(' ').unwrap();
    let request = Request::builder().method(method).uri(uri);
    let request = headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
    let (head, body) = app.oneshot(request.body(Body::empty()).unwrap()).await.unwrap().into_parts();
    Response::from_parts(head, axum::body::to_bytes(body, usize::MAX).await.unwrap())
}

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/recipes.md")]
struct Recipes;
