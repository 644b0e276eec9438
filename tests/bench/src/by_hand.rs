//! The baseline: the same service in plain axum and serde, with nothing checked.

use axum::extract::{Path, Query};
use axum::{Json, Router};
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

async fn put_order(Path(id): Path<Uuid>, Query(options): Query<Options>, Json(order): Json<Order>) -> Json<Order> {
    std::hint::black_box((id, options.notify, options.priority));
    Json(order)
}

pub fn router() -> Router {
    Router::new().route("/orders/{id}", axum::routing::put(put_order))
}
