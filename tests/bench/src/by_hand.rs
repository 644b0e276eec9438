//! The baseline: the same service in axum and serde, tuned by hand, with nothing checked.
//!
//! It does without axum's `Json`, which tracks the path of every value in case of an error and writes into a buffer
//! that has to grow.

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{Path, Query};
use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderValue, StatusCode};
use axum::response::Response;
use chrono::{DateTime, FixedOffset};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Order {
    id: Uuid,
    placed_at: DateTime<FixedOffset>,
    email: String,
    status: Status,
    currency: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    lines: Vec<Line>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Placed,
    Paid,
    Shipped,
    Delivered,
}

#[derive(Serialize, Deserialize)]
struct Line {
    sku: String,
    name: String,
    quantity: i32,
    price: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "method", rename_all = "lowercase")]
pub enum Payment {
    Card { number: String, holder: String, amount: i64 },
    Transfer { iban: String, holder: String, amount: i64, reference: Uuid },
}

#[derive(Deserialize)]
struct Options {
    notify: Option<bool>,
    priority: Option<i32>,
}

async fn put_order(Path(id): Path<Uuid>, Query(options): Query<Options>, body: Bytes) -> Result<Response, StatusCode> {
    std::hint::black_box((id, options.notify, options.priority));
    let order: Order = serde_json::from_slice(&body).map_err(|_| StatusCode::BAD_REQUEST)?;
    let mut json = Vec::with_capacity(body.len());
    serde_json::to_writer(&mut json, &order).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    let mut response = Response::new(Body::from(json));
    response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static("application/json"));
    Ok(response)
}

pub fn router() -> Router {
    Router::new().route("/orders/{id}", axum::routing::put(put_order))
}
