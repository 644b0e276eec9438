//! Builds the `axum::Router`, with one route for each group of operations whose paths look the same to axum.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use axum::Router;
use axum::routing::{MethodFilter, MethodRouter, Route};
use http::Method;
use tower_layer::layer_fn;

use super::dispatch::{Dispatch, Group, Target, Unmatched};
use super::shared_routes;
use crate::grammar::route::{MAX_CAPTURES, Step};

pub(super) fn router(mut targets: Vec<Target>) -> Router {
    let fixed_pairs = |target: &Target| Reverse(target.endpoint.operation.fixed_query.len());
    targets.sort_by(|left, right| {
        left.template.specificity.cmp(&right.template.specificity).then(fixed_pairs(left).cmp(&fixed_pairs(right)))
    });
    let all: Arc<[_]> = targets.into_iter().map(Arc::new).collect();
    let mut groups: BTreeMap<Vec<Step>, Vec<Arc<Target>>> = BTreeMap::new();
    for target in all.iter() {
        for steps in axum_routes(&target.template.specificity.steps, &all) {
            groups.entry(steps).or_default().push(target.clone());
        }
    }
    // With no routes yet, the layer goes around the default fallback alone, which an app's own still replaces.
    let everything = all.clone();
    let mut router = Router::new().layer(layer_fn(move |not_found| Unmatched { all: everything.clone(), not_found }));
    for (steps, members) in groups {
        let path = shared_routes::register(&steps, || members[0].template.axum_path(&steps));
        if path.matches('{').count() > MAX_CAPTURES {
            tracing::error!(target: "specbake", path, "the path has too many parameters for axum, and is not served");
            continue;
        }
        let (methods, lower) = (method_router(members, &all), lower_escapes(&path));
        if lower != path {
            router = router.route(&lower, methods.clone());
        }
        router = router.route(&path, methods);
    }
    router
}

/// The routes that together match what `steps` does.
///
/// axum refuses a catch-all where another route has a capture. So beside `/a/{x}`, the route `/a/{*rest}` is
/// written as `/a/{x}`, `/a/{x}/` and `/a/{x}/{*rest}`.
fn axum_routes(steps: &[Step], all: &[Arc<Target>]) -> Vec<Vec<Step>> {
    let [prefix @ .., Step::CatchAll] = steps else { return vec![steps.to_vec()] };
    let (mut prefix, mut routes) = (prefix.to_vec(), Vec::new());
    loop {
        let captured = [&prefix[..], &[Step::Capture]].concat();
        if !all.iter().any(|other| other.template.specificity.steps.starts_with(&captured)) {
            prefix.push(Step::CatchAll);
            routes.push(prefix);
            return routes;
        }
        routes.extend([captured.clone(), [&captured[..], &[Step::Literal(String::new())]].concat()]);
        prefix = captured;
    }
}

/// Sends every method of one route to its [`Group`].
fn method_router(members: Vec<Arc<Target>>, all: &Arc<[Arc<Target>]>) -> MethodRouter {
    let filter =
        |target: &Arc<Target>| MethodFilter::try_from(Method::try_from(target.endpoint.operation.method).ok()?).ok();
    let is_left_to_axum = members.iter().all(|target| target.template.is_left_to_axum());
    let axum_knows_methods = members.iter().all(|target| filter(target).is_some());
    let filters = members.iter().filter_map(filter).reduce(MethodFilter::or);
    let dispatch = Dispatch(Arc::new(Group { members, all: all.clone(), is_left_to_axum, axum_knows_methods }));
    let other_methods = dispatch.clone();
    let router = match axum_knows_methods {
        // Two routes that each have a fallback cannot be merged, but a layer around the default one is no fallback.
        true => MethodRouter::new().layer(layer_fn(move |_: Route| other_methods.clone())),
        false => MethodRouter::new().fallback_service(other_methods),
    };
    filters.into_iter().fold(router, |router, filters| router.on_service(filters, dispatch.clone()))
}

/// `path` with the digits of its escapes in lower case, as some clients write them.
fn lower_escapes(path: &str) -> String {
    let mut parts = path.split('%');
    let first = parts.next().unwrap_or_default().to_owned();
    parts
        .map(|part| part.split_at_checked(2).unwrap_or((part, "")))
        .fold(first, |path, (digits, rest)| format!("{path}%{}{rest}", digits.to_ascii_lowercase()))
}
