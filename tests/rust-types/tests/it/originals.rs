//! The types that `specs/imported.yaml` is imported from.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::IpAddr;
use std::num::NonZeroU16;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

const CORNERS: usize = 2;

/// A parcel.
///
/// It may hold others.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Parcel {
    pub parcel_id: Id,
    /// In grams.
    pub net_weight: Option<u32>,
    #[serde(rename = "kind")]
    pub r#type: Size,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inner_parcels: Vec<Self>,
    pub returned_as: Option<Box<Parcel>>,
    #[serde(default = "three")]
    pub attempts: i8,
    #[serde(default)]
    pub speed: Speed,
    #[serde(skip)]
    pub cache: scratch::Cache,
    #[serde(flatten)]
    pub audit: Option<post::Audit>,
    #[serde(flatten)]
    pub labels: HashMap<String, String>,
}

fn three() -> i8 {
    3
}

pub mod scratch {
    #[derive(Default)]
    pub struct Cache;
}

#[derive(Serialize, Deserialize)]
pub struct Id(pub u64);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "SCREAMING-KEBAB-CASE")]
pub enum Size {
    /// Fits a letter box.
    XSmall,
    #[serde(rename = "big")]
    VeryLarge,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Speed {
    #[default]
    NextWeek,
    ASAP,
}

pub type Route = Vec<post::Stop>;

pub mod post {
    use super::*;

    #[derive(Serialize, Deserialize)]
    #[cfg_attr(all(), serde(rename_all = "kebab-case"))]
    pub struct Audit {
        pub changed_by: String,
        pub revision: u16,
    }

    #[derive(Serialize, Deserialize)]
    pub struct Stop(pub f32, pub char);

    #[derive(Serialize, Deserialize)]
    #[serde(transparent)]
    pub struct Id {
        pub code: String,
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Known<'a> {
    pub id: uuid::Uuid,
    pub office: post::Id,
    pub at: DateTime<Utc>,
    pub day: NaiveDate,
    pub from: IpAddr,
    pub port: NonZeroU16,
    pub wait: Duration,
    pub text: Cow<'a, str>,
    pub shared: Rc<Arc<isize>>,
    pub set: BTreeSet<u8>,
    pub corners: [f64; CORNERS],
    pub pair: (bool, Option<String>),
    pub by_number: BTreeMap<i32, Route>,
    pub outcome: Result<(), String>,
    pub any: Json,
}

#[derive(Serialize, Deserialize)]
#[serde(default, rename_all = "PascalCase")]
pub struct Settings {
    pub host_name: String,
    pub offset: f64,
    pub speed: Speed,
    pub tags: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { host_name: "localhost".to_owned(), offset: -0.5, speed: Speed::ASAP, tags: Vec::new() }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase", rename_all_fields = "UPPERCASE")]
pub enum External {
    Nothing,
    One(i32),
    Two(i32, String),
    Named { some_field: bool },
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum Internal {
    NotYet,
    Audited(post::Audit),
    #[serde(rename_all = "camelCase")]
    Nested {
        next_one: Box<Internal>,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "t", content = "c")]
pub enum Adjacent {
    Nothing,
    Text(String),
    Point { x: i16 },
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Untagged {
    Nothing,
    Number(i64),
    Many(Vec<Untagged>),
    Named { name: String },
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "is")]
pub struct Envelope {
    #[serde(flatten)]
    pub state: Adjacent,
    #[serde(flatten)]
    pub body: External,
}
