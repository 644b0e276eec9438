//! Responses, by the status codes that they stand for: a new `404` is compared with the old `4XX` or `default`.

use specbake_build::__private::inspect::{Operation, Response, Status};

use crate::diff::Comparison;
use crate::diff::change::{Level, Scope};
use crate::diff::versions::{Age, Both, Presence, Site};

fn name(status: Status) -> String {
    match status {
        Status::Code(code) => format!("the {code} response"),
        Status::Range(digit) => format!("the {digit}XX response"),
        Status::Default => "the default response".to_owned(),
    }
}

/// The response of `operation` that describes `code`.
fn response_for(operation: &Operation, code: u16) -> Option<&Response> {
    let describes = |response: &&Response| match response.status {
        Status::Code(own) => own == code,
        Status::Range(digit) => u16::from(digit) == code / 100,
        Status::Default => true,
    };
    operation.responses.iter().filter(describes).min_by_key(|response| response.status)
}

impl<'a> Comparison<'a> {
    pub(super) fn responses(&mut self, scope: &Scope, operations: Both<&'a Operation>) {
        let sender = Age::of_sender(scope.flow.side());
        let statuses = |pair: &Both<Option<&Response>>| pair.map(|response| response.map(|it| it.status));
        let mut pairs: Vec<Both<Option<&Response>>> = Vec::new();
        for pair in (100..600).map(|code| operations.map(|operation| response_for(operation, code))) {
            if !pairs.iter().any(|known| statuses(known) == statuses(&pair)) {
                pairs.push(pair);
            }
        }

        for age in [Age::Old, Age::New] {
            let others = &operations[age.other()].responses;
            for response in
                operations[age].responses.iter().filter(|it| others.iter().all(|other| other.status != it.status))
            {
                let is_unknown = |pair: &Both<Option<&Response>>| {
                    statuses(pair)[age] == Some(response.status) && pair[age.other()].is_none()
                };
                // An operation that describes no response allows any.
                let level = Level::breaking_if(age == sender && !others.is_empty() && pairs.iter().any(is_unknown));
                let what = format!("{} {}", name(response.status), age.fate());
                self.report(scope, level, what, Site::new(age, &response.location), "");
            }
        }
        for pair in pairs {
            let Presence::Both(responses) = pair.presence() else { continue };
            let name = name(responses.old.status.min(responses.new.status));
            self.headers(scope, responses.map(|response| &response.headers[..]), &name);
            self.content(scope, responses.map(|response| &response.content[..]), &name);
        }
    }
}
