//! Parameters, and the headers of responses and of parts.

use specbake::__private::Kinds;
use specbake_build::__private::inspect::{Operation, Parameter, ParameterForm, Place};

use super::routes::template_names;
use super::{now, styles};
use crate::diff::Comparison;
use crate::diff::change::{Level, Scope};
use crate::diff::schema::{Notation, Subject};
use crate::diff::versions::{Age, Both, Presence, Site, pair_by};

/// What makes a parameter the same one in both versions.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// A path parameter's name is not sent.
    Position(Option<usize>),
    Name(Place, String),
}

fn identity(parameter: &Parameter, path: &str) -> Identity {
    match parameter.place {
        Place::Path => Identity::Position(template_names(path).position(|name| name == parameter.name)),
        Place::Header => Identity::Name(Place::Header, parameter.name.to_lowercase()),
        Place::QueryString => Identity::Name(Place::QueryString, String::new()),
        place => Identity::Name(place, parameter.name.clone()),
    }
}

fn noun(parameter: &Parameter) -> String {
    let kind = match parameter.place {
        Place::Path => "path parameter",
        Place::Query => "query parameter",
        Place::QueryString => "query string",
        Place::Header => "header",
        Place::Cookie => "cookie",
    };
    format!("{kind} `{}`", parameter.name)
}

impl<'a> Comparison<'a> {
    pub(super) fn parameters(&mut self, scope: &Scope, operations: Both<&'a Operation>) {
        let parameters = operations.map(|operation| operation.parameters.iter().collect());
        let pairs = pair_by(parameters, |age, parameter| identity(parameter, &operations[age].template));
        self.parameter_pairs(scope, &pairs, "");
    }

    /// `within` is the response or the part that has the headers.
    pub(super) fn headers(&mut self, scope: &Scope, headers: Both<&'a [Parameter]>, within: &str) {
        let pairs = pair_by(headers.map(|headers| headers.iter().collect()), |_, header| identity(header, ""));
        self.parameter_pairs(scope, &pairs, within);
    }

    fn parameter_pairs(&mut self, scope: &Scope, pairs: &[Both<Option<&'a Parameter>>], within: &str) {
        let sender = Age::of_sender(scope.flow.side());
        let unpaired = pairs.iter().filter(|pair| pair[sender.other()].is_none()).filter_map(|pair| pair[sender]);
        let only_sent: Vec<&Parameter> = unpaired.collect();
        for pair in pairs {
            match pair.presence() {
                Presence::Both(parameters) => self.parameter(scope, parameters, within),
                Presence::Only(age, parameter) => {
                    // A receiver ignores a parameter that it does not declare.
                    let level = match age == sender {
                        true => Level::Compatible,
                        false if parameter.required => Level::Breaking,
                        false if only_sent.iter().any(|sent| self.may_share_names(scope, sent, parameter)) => {
                            Level::Undecided
                        }
                        false => Level::Compatible,
                    };
                    let kind = if parameter.required { "required" } else { "optional" };
                    let what = format!("the {kind} {} {}", noun(parameter), age.fate());
                    self.report(scope, level, what, Site::new(age, &parameter.location), within);
                }
                Presence::Neither => {}
            }
        }
    }

    /// Whether the receiver may read, as `received`, what the sender wrote as `sent`. An exploded object and a query
    /// string are written under the names of their properties, and not under their own.
    fn may_share_names(&mut self, scope: &Scope, sent: &Parameter, received: &Parameter) -> bool {
        let (side, sender) = (scope.flow.side(), Age::of_sender(scope.flow.side()));
        let mut spreads = |age: Age, parameter: &Parameter| match &parameter.form {
            ParameterForm::Styled { schema, serialization } => {
                let kinds = self.solver.formulas.kinds(self.versions[age].formula(*schema, side));
                kinds.without(Kinds::NULL) == Kinds::OBJECT && styles::repeats_names(*serialization)
            }
            ParameterForm::Content(_) => parameter.place == Place::QueryString,
        };
        let place =
            |parameter: &Parameter| if parameter.place == Place::QueryString { Place::Query } else { parameter.place };
        place(sent) == place(received) && (spreads(sender, sent) || spreads(sender.other(), received))
    }

    fn parameter(&mut self, scope: &Scope, parameters: Both<&'a Parameter>, within: &str) {
        let (side, new) = (scope.flow.side(), parameters.new);
        let name = format!("the {}", noun(new));
        let subject = if within.is_empty() { name.clone() } else { format!("{name} of {within}") };
        let site = |key: &str| Site::new(Age::New, &new.location.child(key));
        self.requirement(scope, &name, parameters.map(|parameter| parameter.required), &new.location, within);
        self.deprecation(scope, &name, parameters.map(|parameter| parameter.deprecated), &new.location);
        let allows_empty = parameters.map(|parameter| parameter.allow_empty_value && parameter.place == Place::Query);
        if allows_empty.differ() {
            let what = format!("{name} {} has `allowEmptyValue`", now(allows_empty.new));
            self.report(scope, Level::breaking_if(*allows_empty.sender(side)), what, site("allowEmptyValue"), within);
        }

        let spans = parameters.map(|parameter| parameter.span_pattern.as_deref().unwrap_or("*"));
        if spans.differ() {
            let what = format!("the segments that {name} takes changed from `{}` to `{}`", spans.old, spans.new);
            self.report(scope, Level::breaking_if(spans.new != "**"), what, Site::new(Age::New, &new.location), within);
        }

        match (&parameters.old.form, &new.form) {
            (
                ParameterForm::Styled { schema: old_schema, serialization: old_style },
                ParameterForm::Styled { schema: new_schema, serialization: new_style },
            ) => {
                let (schemas, styles) =
                    (Both { old: *old_schema, new: *new_schema }, Both { old: *old_style, new: *new_style });
                let kinds =
                    Both::from_fn(|age| self.solver.formulas.kinds(self.versions[age].formula(schemas[age], side)));
                for (level, how) in styles::changes(styles.map(Some), *kinds.sender(side), side) {
                    self.report(scope, level, format!("{name} {how}"), site("style"), within);
                }
                let is_path = new.place == Place::Path;
                let notation =
                    Notation::Styled { is_path, repeats_name: styles::repeats_names(*styles.receiver(side)) };
                let locations = parameters.map(|parameter| &parameter.location);
                self.schemas(scope, &Subject { name: &subject, notation, schemas: schemas.map(Some), locations });
            }
            (ParameterForm::Content(old), ParameterForm::Content(new)) => {
                self.content(scope, Both { old, new }.map(|media| std::slice::from_ref(&**media)), &subject);
            }
            (_, form) => {
                let how = if matches!(form, ParameterForm::Content(_)) { "a media type" } else { "a style" };
                self.report(
                    scope,
                    Level::Undecided,
                    format!("{name} is now written in {how}"),
                    site("content"),
                    within,
                );
            }
        }
    }
}
