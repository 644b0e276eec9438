//! A server-sent event, for a stream whose spec gives it no schema.

use serde::de::{Deserializer, Error};
use serde::ser::{SerializeMap, Serializer};

use crate::model::{Model, Own};
use crate::schema::{Keyword, Kinds, Schema};
use crate::tape::{Buffer, Content, Node};

/// A server-sent event. Where the spec has an `itemSchema`, a generated type takes its place.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Event {
    /// The text, which may have several lines.
    ///
    /// If it is empty in an event with no type, and `id` or `retry` is set, it is not sent. A browser then takes
    /// those two fields in and fires no event.
    pub data: String,
    /// The event's type.
    pub event: Option<String>,
    /// What a client sends back as `Last-Event-ID` when it reconnects.
    pub id: Option<String>,
    /// The milliseconds that a client waits before it reconnects.
    pub retry: Option<u64>,
}

impl Event {
    /// An event with only `data`.
    pub fn new(data: impl Into<String>) -> Self {
        Self { data: data.into(), ..Self::default() }
    }
}

impl Model for Event {
    type Codec = Own;
    const SCHEMA: &'static Schema = &Schema(&[
        Keyword::Type(Kinds::OBJECT),
        Keyword::Properties(&[("retry", u64::SCHEMA)], &[], Some(String::SCHEMA)),
    ]);

    fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let buffer = Buffer::read(deserializer)?;
        let text = |name| buffer.node().get(name).and_then(Node::as_text).map(str::to_owned);
        let retry = match buffer.node().get("retry").map(Node::content) {
            Some(Content::Scalar(retry)) => Some(u64::decode(retry).map_err(D::Error::custom)?),
            _ => None,
        };
        Ok(Self { data: text("data").unwrap_or_default(), event: text("event"), id: text("id"), retry })
    }

    fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut members = serializer.serialize_map(None)?;
        self.event.iter().try_for_each(|event| members.serialize_entry("event", event))?;
        self.id.iter().try_for_each(|id| members.serialize_entry("id", id))?;
        self.retry.iter().try_for_each(|retry| members.serialize_entry("retry", retry))?;
        let is_only_settings = self.event.is_none() && (self.id.is_some() || self.retry.is_some());
        if !(self.data.is_empty() && is_only_settings) {
            members.serialize_entry("data", &self.data)?;
        }
        members.end()
    }
}
