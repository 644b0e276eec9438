//! Which old operation is which new one: the one that the same requests reach.

use specbake::__private::Side;
use specbake_build::__private::inspect::{Location, Operation, ParameterForm, Place, Spec};

use super::scope;
use crate::diff::Comparison;
use crate::diff::change::{Flow, Level, Scope};
use crate::diff::versions::{Age, Both, Site, pair_by};

type Pairing<'a> = Vec<Both<Option<&'a Operation>>>;

/// `path` without the names of its parameters: `/notes/{}`.
fn anonymous(path: &str) -> String {
    let mut parts = path.split('{');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |path, part| path + "{}" + part.split_once('}').map_or(part, |(_, rest)| rest))
}

/// The names of the parameters in `path`, in order.
pub(super) fn template_names(path: &str) -> impl Iterator<Item = &str> {
    path.split('{').skip(1).filter_map(|part| Some(part.split_once('}')?.0))
}

fn base_path<'a>(spec: &'a Spec, operation: &'a Operation) -> &'a str {
    operation.base_path.as_deref().unwrap_or(&spec.base_path)
}

fn full_path(spec: &Spec, operation: &Operation) -> String {
    format!("{}{}", base_path(spec, operation), operation.template)
}

/// The patterns of the parameters that span segments. `/{name=kilns/*}` and `/{name=pots/*}` have one template.
fn spans(operation: &Operation) -> Vec<&str> {
    operation.parameters.iter().filter_map(|parameter| parameter.span_pattern.as_deref()).collect()
}

/// Pairs by `key` the operations that `pairs` has left alone.
fn pair_again<'a, K: Eq + std::hash::Hash>(pairs: Pairing<'a>, key: impl Fn(Age, &'a Operation) -> K) -> Pairing<'a> {
    let (mut paired, alone): (Pairing<'a>, Pairing<'a>) =
        pairs.into_iter().partition(|it| it.old.is_some() && it.new.is_some());
    paired.extend(pair_by(Both::from_fn(|age| alone.iter().filter_map(|pair| pair[age]).collect()), key));
    paired
}

pub(super) fn pair_operations(specs: Both<&Spec>) -> Pairing<'_> {
    let operations = specs.map(|spec| spec.operations.iter().collect());
    // Two paths of one spec may differ only in their parameters' names, so equal names go first.
    let pairs = pair_by(operations, |age, it: &Operation| (&it.method, full_path(specs[age], it), spans(it)));
    let pairs = pair_again(pairs, |age, it| (&it.method, anonymous(&full_path(specs[age], it)), spans(it)));
    // A new base path is one change, and not the removal of every operation.
    pair_again(pairs, |_, it| (&it.method, anonymous(&it.template)))
}

pub(super) fn pair_webhooks(specs: Both<&Spec>) -> Pairing<'_> {
    // The callbacks of different operations may have one name, so those in the same place go first.
    let webhooks = specs.map(|spec| spec.webhooks.iter().collect());
    let pairs = pair_by(webhooks, |_, it: &Operation| (&it.method, &it.path, anonymous(&it.location.pointer)));
    pair_again(pairs, |_, it| (&it.method, &it.path))
}

impl<'a> Comparison<'a> {
    pub(super) fn base_path(&mut self, scope: &Scope, operations: Both<&Operation>) {
        let specs = self.versions.as_ref().map(|version| &version.inspection.spec);
        if !Both::from_fn(|age| anonymous(&full_path(specs[age], operations[age]))).differ() {
            return;
        }
        let Both { old, new } = Both::from_fn(|age| match base_path(specs[age], operations[age]) {
            "" => "/",
            path => path,
        });
        let root = Location::root(specs.new.location.file);
        let holder = if operations.new.base_path.is_some() { &operations.new.location } else { &root };
        let key = if self.versions.new.inspection.has(&root.child("swagger")) { "basePath" } else { "servers" };
        let what = format!("the base path changed from `{old}` to `{new}`");
        self.report(scope, Level::Breaking, what, Site::new(Age::New, &holder.child(key)), "");
    }

    /// A new `/users/me` gets requests that went to `/users/{name}`, unless `name` could not be `me`.
    pub(super) fn captured_requests(&mut self, added: &Operation) {
        let (old, new) = (&self.versions.old, &self.versions.new.inspection.spec);
        let path = full_path(new, added);
        let segments: Vec<&str> = path.split('/').collect();
        let loses_requests = |operation: &&Operation| {
            let template = full_path(&old.inspection.spec, operation);
            let takes = |(own, text): (&str, &&str)| match own.strip_prefix('{').and_then(|it| it.strip_suffix('}')) {
                _ if anonymous(own) == anonymous(text) => true,
                Some(name) if !text.contains('{') => {
                    let parameter = operation.parameters.iter().find(|it| it.place == Place::Path && it.name == name);
                    let schema = parameter.and_then(|parameter| match &parameter.form {
                        ParameterForm::Styled { schema, .. } => Some(*schema),
                        ParameterForm::Content(media) => media.schema,
                    });
                    let mut readings = [(*text).into()].into_iter().chain(text.parse().ok());
                    readings.any(|value| old.accepts(schema, &value, Side::Request) == Some(true))
                }
                _ => false,
            };
            template.split('/').count() == segments.len() && template.split('/').zip(&segments).all(takes)
        };
        let mut rivals = old.inspection.spec.operations.iter().filter(|operation| operation.method == added.method);
        if let Some(rival) = rivals.find(loses_requests) {
            let scope = scope(rival, Flow::Request);
            let what = format!("some requests for `{}` now go to `{}`", scope.operation, added.path);
            self.report(&scope, Level::Undecided, what, Site::new(Age::New, &added.location), "");
        }
    }
}
