//! From axum's routes to operations.
//!
//! axum matches literal segments and whole ones. Where a path needs more, as `{name}.{ext}` does,
//! axum is given the whole segment and the rest is decided here.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::convert::Infallible;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::task::{Context, Poll};

use axum::Router;
use axum::extract::Request;
use axum::response::Response;
use axum::routing::{MethodFilter, MethodRouter, Route};
use http::header::ALLOW;
use http::{Method, StatusCode, Uri};
use tower_service::Service;

use super::endpoint::{Endpoint, Responding};
use super::refusal::Refusal;
use crate::grammar::percent::{Escaping, path_literal};
use crate::wire::fields::text::query_values;
use crate::wire::path::{Piece, Segment, same_literal};

/// axum panics on a route with more parameters, and `nest` may add some.
const MAX_CAPTURES: usize = 25;

pub(super) struct Target {
    /// The segments of the base path, escaped.
    base: Vec<String>,
    endpoint: Arc<Endpoint>,
    layered: Option<MethodRouter>,
    /// For each segment, how late it is tried and its text without the names of parameters.
    shape: Vec<(u8, Reverse<usize>, String)>,
}

/// Whether axum takes `literal` as it is: it panics on what used to be its syntax for parameters.
fn is_plain(literal: &str) -> bool {
    !literal.starts_with([':', '*'])
}

impl Target {
    pub fn new(base: &[&str], endpoint: Arc<Endpoint>, layered: Option<MethodRouter>) -> Self {
        let base: Vec<_> = base.iter().map(|part| path_literal(part)).collect();
        let own = endpoint.operation.segments.iter().map(|segment| match *segment {
            Segment::Literal(literal) => (0, Reverse(0), literal.to_owned()),
            Segment::Mixed(pieces) => {
                let texts = pieces.iter().map(|piece| if let Piece::Literal(literal) = piece { literal } else { "{}" });
                let text: String = texts.collect();
                (1, Reverse(text.replace("{}", "").len()), text)
            }
            Segment::Whole(_) => (2, Reverse(0), String::new()),
        });
        let shape = base.iter().map(|part| (0, Reverse(0), part.clone())).chain(own).collect();
        Self { base, endpoint, layered, shape }
    }

    /// The path that axum is given, with or without the names of parameters.
    fn axum_path(&self, named: bool) -> String {
        let segments = self.endpoint.operation.segments.iter().copied().map(Some);
        let segments = self.base.iter().map(|_| None).chain(segments).zip(&self.shape);
        let written = segments.map(|(segment, (rank, _, text))| match segment {
            _ if *rank == 0 && is_plain(text) => format!("/{text}"),
            _ if !named => "/{}".to_owned(),
            Some(Segment::Whole(name)) if !name.is_empty() => {
                format!("/{{{}}}", name.replace(['{', '}', '*', '/', '%'], "_"))
            }
            _ => "/{segment}".to_owned(),
        });
        written.collect()
    }

    /// Whether axum's own match is all that it needs.
    fn is_simple(&self) -> bool {
        self.endpoint.operation.fixed_query.is_empty()
            && self.shape.iter().all(|(rank, _, text)| *rank == 2 || *rank == 0 && is_plain(text))
    }

    fn matches(&self, uri: &Uri) -> bool {
        let operation = self.endpoint.operation;
        let mut texts = uri.path().split('/').skip(1);
        let has_pair = |&(key, value): &(&str, &str)| {
            let mut values = query_values(uri.query().unwrap_or_default(), key);
            values.any(|found| value.is_empty() || Escaping::Form.decode(found).is_ok_and(|found| found == value))
        };
        self.base.iter().all(|literal| texts.next().is_some_and(|text| same_literal(text, literal)))
            && operation.segments.iter().all(|segment| texts.next().is_some_and(|text| segment.matches(text)))
            && texts.next().is_none()
            && operation.fixed_query.iter().all(has_pair)
    }
}

/// The operations behind one of axum's routes.
struct Group {
    members: Vec<Arc<Target>>,
    /// Every operation of the router, the most specific first. It is empty if the members are simple.
    all: Arc<[Arc<Target>]>,
    /// axum knows every method, also those of routes that were merged in, and so writes `Allow`.
    axum_allows: bool,
}

fn pick<'a>(mut targets: impl Iterator<Item = &'a Arc<Target>> + Clone, method: &Method) -> Option<&'a Arc<Target>> {
    let exact = targets.clone().find(|target| target.endpoint.operation.method == method.as_str());
    exact.or_else(|| targets.find(|target| method == Method::HEAD && target.endpoint.operation.method == "GET"))
}

impl Group {
    /// The operations of the most specific path that matches.
    fn candidates(&self, uri: &Uri) -> Vec<&Arc<Target>> {
        fn best<'a>(targets: &'a [Arc<Target>], uri: &Uri) -> Option<Vec<&'a Arc<Target>>> {
            let mut matching = targets.iter().filter(|target| target.matches(uri)).peekable();
            let shape = &matching.peek().copied()?.shape;
            Some(matching.take_while(|target| target.shape == *shape).collect())
        }
        best(&self.members, uri).or_else(|| best(&self.all, uri)).unwrap_or_default()
    }

    fn select(&self, method: &Method, uri: &Uri) -> Result<&Arc<Target>, Box<Response>> {
        // axum lets a parameter match an empty segment.
        let is_settled = self.all.is_empty() && !uri.path().contains("//");
        if let Some(target) = pick(self.members.iter(), method).filter(|_| is_settled) {
            return Ok(target);
        }
        let candidates = self.candidates(uri);
        pick(candidates.iter().copied(), method).ok_or_else(|| Box::new(self.refuse(&candidates)))
    }

    #[cold]
    fn refuse(&self, candidates: &[&Arc<Target>]) -> Response {
        let Some(nearest) = candidates.first() else {
            return self.members[0].endpoint.refuse(Refusal::new(StatusCode::NOT_FOUND, None));
        };
        let mut response = nearest.endpoint.refuse(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, None));
        let mut methods: Vec<_> = candidates.iter().map(|target| target.endpoint.operation.method).collect();
        methods.extend(methods.contains(&"GET").then_some("HEAD"));
        methods.sort_unstable();
        methods.dedup();
        if let Some(allow) = methods.join(",").try_into().ok().filter(|_| !self.axum_allows) {
            response.headers_mut().entry(ALLOW).or_insert(allow);
        }
        response
    }
}

#[derive(Clone)]
struct Dispatch(Arc<Group>);

impl Service<Request> for Dispatch {
    type Response = Response;
    type Error = Infallible;
    type Future = Responding;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, mut request: Request) -> Responding {
        match self.0.select(request.method(), request.uri()).map(|target| (&target.endpoint, &target.layered)) {
            Ok((endpoint, None)) => endpoint.clone().serve(request),
            Ok((endpoint, Some(layered))) => {
                request.extensions_mut().insert(endpoint.operation);
                Box::pin(layered.clone().call(request))
            }
            Err(refusal) => Box::pin(std::future::ready(Ok(*refusal))),
        }
    }
}

fn method_router(members: Vec<Arc<Target>>, all: &Arc<[Arc<Target>]>) -> MethodRouter {
    let filter =
        |target: &Arc<Target>| MethodFilter::try_from(Method::try_from(target.endpoint.operation.method).ok()?).ok();
    let (simple, standard) =
        (members.iter().all(|target| target.is_simple()), members.iter().all(|t| filter(t).is_some()));
    let filters = members.iter().filter_map(filter).reduce(MethodFilter::or);
    let all = if simple { Arc::default() } else { all.clone() };
    let dispatch = Dispatch(Arc::new(Group { members, all, axum_allows: simple && standard }));
    let other_methods = dispatch.clone();
    let router = match standard {
        // Two routes that each have a fallback cannot be merged, but a layer around the default one is no fallback.
        true => MethodRouter::new().layer(tower_layer::layer_fn(move |_: Route| other_methods.clone())),
        false => MethodRouter::new().fallback_service(other_methods),
    };
    filters.into_iter().fold(router, |router, filters| router.on_service(filters, dispatch.clone()))
}

/// axum panics when it merges routes that differ only in the names of their parameters. So every
/// router of the process calls them what the first one did.
fn agreed_path(unnamed: String, target: &Target) -> String {
    static AGREED: LazyLock<Mutex<HashMap<String, String>>> = LazyLock::new(Mutex::default);
    if !unnamed.contains('{') {
        return unnamed;
    }
    let mut agreed = AGREED.lock().unwrap_or_else(PoisonError::into_inner);
    agreed.entry(unnamed).or_insert_with(|| target.axum_path(true)).clone()
}

/// `path` with the digits of its escapes in lower case, as some clients write them.
fn lower_escapes(path: &str) -> String {
    let mut parts = path.split('%');
    let first = parts.next().unwrap_or_default().to_owned();
    parts
        .map(|part| part.split_at_checked(2).unwrap_or((part, "")))
        .fold(first, |path, (digits, rest)| format!("{path}%{}{rest}", digits.to_ascii_lowercase()))
}

pub(super) fn router(mut targets: Vec<Target>) -> Router {
    let demands = |target: &Target| Reverse(target.endpoint.operation.fixed_query.len());
    targets.sort_by(|left, right| (&left.shape, demands(left)).cmp(&(&right.shape, demands(right))));
    let all: Arc<[_]> = targets.into_iter().map(Arc::new).collect();
    let mut groups: BTreeMap<String, Vec<Arc<Target>>> = BTreeMap::new();
    for target in all.iter() {
        groups.entry(lower_escapes(&target.axum_path(false))).or_default().push(target.clone());
    }
    let mut router = Router::new();
    for members in groups.into_values() {
        let path = agreed_path(members[0].axum_path(false), &members[0]);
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
