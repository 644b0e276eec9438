//! Rust types that the build script gives to specs.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// An amount in one currency.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Money {
    #[schemars(range(min = 1))]
    pub cents: usize,
    pub currency: Currency,
    /// What it was changed from.
    pub before: Option<Box<Money>>,
    #[schemars(length(max = 3))]
    pub note: Option<String>,
    #[serde(default)]
    #[schemars(extend("exclusiveMaximum" = 1))]
    pub rate: f64,
    pub paid: Option<Payment>,
    pub span: Option<(u8, bool)>,
    #[serde(default)]
    pub extra: BTreeMap<String, serde_json::Value>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "UPPERCASE")]
pub enum Currency {
    Eur,
    Nok,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(tag = "by")]
pub enum Payment {
    Cash,
    Card { last_four: String },
}
