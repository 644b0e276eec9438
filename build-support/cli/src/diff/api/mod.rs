//! Compares the operations of the two specs, and in each everything other than a schema.
//!
//! Each message has a *sender* and a *receiver*. Old clients send requests to the new service, and the new service
//! sends responses and webhooks to old clients. Most rules are written once, for the sender and the receiver, and so
//! serve both directions.

mod content;
mod parameters;
mod responses;
mod routes;
mod security;
mod styles;

use specbake_build::__private::inspect::{Location, Operation};

use super::Comparison;
use super::change::{Change, Flow, Level, Scope};
use super::versions::{Age, Both, Presence, Site};

impl<'a> Comparison<'a> {
    pub(super) fn operations(&mut self) {
        let specs = self.versions.as_ref().map(|version| &version.inspection.spec);
        let mut added = Vec::new();
        let routes = routes::pair_operations(specs).into_iter().map(|pair| (Flow::Request, pair));
        for (flow, pair) in routes.chain(routes::pair_webhooks(specs).into_iter().map(|pair| (Flow::Webhook, pair))) {
            match pair.presence() {
                Presence::Both(operations) => self.operation(flow, operations),
                Presence::Only(age, operation) => {
                    let (scope, noun) =
                        (scope(operation, flow), if flow == Flow::Request { "operation" } else { "webhook" });
                    let what = format!("the {noun} `{}` {}", scope.operation, age.fate());
                    self.report(
                        &scope,
                        Level::breaking_if(age == Age::Old),
                        what,
                        Site::new(age, &operation.location),
                        "",
                    );
                    added.extend((age == Age::New && flow == Flow::Request).then_some(operation));
                }
                Presence::Neither => {}
            }
        }
        added.into_iter().for_each(|operation| self.captured_requests(operation));
    }

    fn operation(&mut self, flow: Flow, operations: Both<&'a Operation>) {
        let scope = scope(operations.new, flow);
        if flow == Flow::Request {
            self.base_path(&scope, operations);
        }
        let location = &operations.new.location;
        self.deprecation(&scope, "the operation", operations.map(|operation| operation.deprecated), location);
        self.security(&scope, operations);
        self.parameters(&scope, operations);
        self.request_body(&scope, operations);
        self.responses(&Scope { flow: flow.answer(), ..scope }, operations);
    }

    fn deprecation(&mut self, scope: &Scope, name: &str, is_deprecated: Both<bool>, new: &Location) {
        if is_deprecated.differ() {
            let what = format!("{name} is {} deprecated", now(is_deprecated.new));
            self.report(scope, Level::Compatible, what, Site::new(Age::New, &new.child("deprecated")), "");
        }
    }

    /// The receiver may not require what the sender may leave out.
    fn requirement(&mut self, scope: &Scope, name: &str, is_required: Both<bool>, new: &Location, within: &str) {
        if is_required.differ() {
            let level = Level::breaking_if(*is_required.receiver(scope.flow.side()));
            let what = format!("{name} is {} required", now(is_required.new));
            self.report(scope, level, what, Site::new(Age::New, &new.child("required")), within);
        }
    }

    /// Adds a change that has no example. `within` names the part of the message that it is in, or is empty.
    fn report(&mut self, scope: &Scope, level: Level, what: String, site: Site, within: &str) {
        let within = if within.is_empty() { String::new() } else { format!("in {within}") };
        self.changes.add(Change { within, ..Change::new(scope, level, what, site) });
    }
}

fn scope(operation: &Operation, flow: Flow) -> Scope {
    Scope { operation: format!("{} {}", operation.method, operation.path), flow }
}

fn now(is_so: bool) -> &'static str {
    if is_so { "now" } else { "no longer" }
}
