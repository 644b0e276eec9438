//! What was found, with each change held once however many operations it reaches.

use std::collections::HashMap;

use serde_json::Value;
use specbake::__private::Side;

use super::versions::Site;

/// From the worst to the mildest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Breaking,
    Undecided,
    Compatible,
}

impl Level {
    pub fn breaking_if(breaks: bool) -> Self {
        if breaks { Self::Breaking } else { Self::Compatible }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Breaking => "breaking",
            Self::Undecided => "undecided",
            Self::Compatible => "compatible",
        }
    }
}

/// A message of an operation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Request,
    Response,
    /// The request of a webhook or a callback, which the service sends.
    Webhook,
    WebhookResponse,
}

impl Flow {
    /// `Request` for what clients send, and `Response` for what the service sends.
    pub fn side(self) -> Side {
        match self {
            Self::Request | Self::WebhookResponse => Side::Request,
            Self::Response | Self::Webhook => Side::Response,
        }
    }

    /// The answer to this request.
    pub fn answer(self) -> Self {
        if self == Self::Request { Self::Response } else { Self::WebhookResponse }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Request => "request",
            Self::Response => "response",
            Self::Webhook => "webhook",
            Self::WebhookResponse => "webhook-response",
        }
    }
}

/// One message of one operation.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Scope {
    /// Such as `GET /notes`.
    pub operation: String,
    pub flow: Flow,
}

#[derive(Debug, Clone)]
pub struct Change {
    pub level: Level,
    /// What was edited, in words that are the same for every operation.
    pub what: String,
    /// Where that is in the message, such as "in the request body". It may be empty.
    pub within: String,
    /// With `what`, it tells this change from every other.
    pub anchor: Site,
    /// The place to show. For a keyword that was removed, it is in the new spec while `anchor` is in the old.
    pub shown: Site,
    /// Valid for the sender and invalid for the receiver, in the first of `scopes`.
    pub example: Option<Value>,
    /// Where the change has this level. Never empty.
    pub scopes: Vec<Scope>,
}

impl Change {
    pub fn new(scope: &Scope, level: Level, what: String, site: Site) -> Self {
        let (within, scopes) = (String::new(), vec![scope.clone()]);
        Self { level, what, within, anchor: site.clone(), shown: site, example: None, scopes }
    }

    pub fn message(&self) -> String {
        if self.within.is_empty() { self.what.clone() } else { format!("{}, {}", self.what, self.within) }
    }
}

#[derive(Default)]
pub struct Changes {
    pub list: Vec<Change>,
    positions: HashMap<(String, Site), usize>,
}

impl Changes {
    /// A change that is already there keeps the worse of its levels.
    pub fn add(&mut self, change: Change) {
        let position = *self.positions.entry((change.what.clone(), change.anchor.clone())).or_insert(self.list.len());
        match self.list.get_mut(position) {
            None => self.list.push(change),
            Some(known) if change.level < known.level => *known = change,
            Some(known) if change.level == known.level && !known.scopes.contains(&change.scopes[0]) => {
                known.scopes.extend(change.scopes);
            }
            Some(_) => {}
        }
    }
}
