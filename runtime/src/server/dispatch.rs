//! Picks the operation for a request that axum has routed.
//!
//! axum compares literal segments byte for byte, and takes any text for a parameter. A spec's paths need more:
//! `{name}.{ext}`, a fixed query, and escapes that change nothing. So axum is given coarser routes, and each has a
//! [`Group`] of operations behind it. Take these paths:
//!
//! | The spec's path | axum's route |
//! |---|---|
//! | `/files/secret` | `/files/secret` |
//! | `/files/{name}.pdf` | `/files/{name}` |
//! | `/files/{name}` | `/files/{name}` |
//!
//! - `/files/secret` reaches a group that axum alone can match. Only the method is looked up. This is the usual case.
//! - `/files/a.txt` reaches the second group. Its members are tried, the most specific first, and the last one fits.
//! - `/files/%73ecret` reaches the second group too, since axum does not know that `%73` is `s`. A path with an escape
//!   is therefore tried against every operation of the router, and `/files/secret` is taken.
//! - `/%66iles/secret` matches no route. [`Unmatched`] redirects it to `/files/secret`.
//!
//! The path is chosen before the method, so a wrong method gets a 405 and never a less specific operation.

use std::convert::Infallible;
use std::sync::Arc;
use std::task::{Context, Poll};

use axum::extract::Request;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, Route};
use futures_util::TryFutureExt;
use http::header::{ACCESS_CONTROL_REQUEST_METHOD, ALLOW, LOCATION};
use http::{HeaderValue, Method, StatusCode, Uri};
use tower_service::Service;

use super::endpoint::{Endpoint, Responding};
use super::exchange::empty_of_unknown_length;
use super::path_parameters::PathParameters;
use super::refusal::Refusal;
use super::shared_routes;
use super::template::Template;
use crate::grammar::percent::{is_unescaped, path_literal};

/// An operation as the router holds it.
pub(super) struct Target {
    pub template: Template,
    pub endpoint: Arc<Endpoint>,
    /// The endpoint inside its layers, if it has any.
    pub layered: Option<MethodRouter>,
}

impl Target {
    fn serve(&self, mut request: Request) -> Responding {
        let Some(layered) = &self.layered else { return self.endpoint.clone().serve(request) };
        let parameters = PathParameters::new(&self.endpoint, request.uri().clone());
        request.extensions_mut().insert(self.endpoint.operation);
        request.extensions_mut().insert(parameters);
        let is_head = request.method() == Method::HEAD;
        // For `HEAD`, the inner router leaves an empty body, whose length the outer one would send as `Content-Length`.
        let responding = layered.clone().call(request);
        Box::pin(
            responding
                .map_ok(move |response| response.map(|body| if is_head { empty_of_unknown_length() } else { body })),
        )
    }
}

/// The operations behind one of axum's routes.
pub(super) struct Group {
    /// The most specific first.
    pub members: Vec<Arc<Target>>,
    /// Every operation of the router, in the same order.
    pub all: Arc<[Arc<Target>]>,
    /// The members have nothing but literals and parameters that fill a segment.
    pub is_left_to_axum: bool,
    /// No member has a method such as `QUERY`.
    pub axum_knows_methods: bool,
}

/// The target with `method`. A `GET` answers `HEAD` too.
fn with_method<'a>(targets: impl Iterator<Item = &'a Arc<Target>> + Clone, method: &str) -> Option<&'a Arc<Target>> {
    let find = |method: &str| targets.clone().find(|target| target.endpoint.operation.method == method);
    find(method).or_else(|| find("GET").filter(|_| method == "HEAD"))
}

/// The operations of the most specific path that `uri` fits.
fn most_specific<'a>(targets: &'a [Arc<Target>], uri: &Uri) -> Option<Vec<&'a Arc<Target>>> {
    let mut matching = targets.iter().filter(|target| target.template.matches(uri)).peekable();
    let best = &matching.peek().copied()?.template.specificity;
    Some(matching.take_while(|target| target.template.specificity == *best).collect())
}

/// The normal form of `path`, unless it is in that form already.
fn normalized(path: &str) -> Option<String> {
    Some(path.split('/').map(path_literal).collect::<Vec<_>>().join("/")).filter(|normal| normal != path)
}

/// Sends the client to the same URL with the path `normal`.
fn redirect(uri: &Uri, normal: &str) -> Responding {
    // A relative reference is right under any prefix that `nest` or a proxy has taken off, and cannot name a host.
    let up = "../".repeat(normal.matches('/').count().saturating_sub(1));
    let query = uri.query().map(|query| format!("?{query}")).unwrap_or_default();
    let location = format!("./{up}{}{query}", normal.strip_prefix('/').unwrap_or(normal));
    ready((StatusCode::PERMANENT_REDIRECT, [(LOCATION, location)]).into_response())
}

fn ready(response: Response) -> Responding {
    Box::pin(std::future::ready(Ok(response)))
}

impl Group {
    #[inline]
    fn serve(&self, request: Request) -> Responding {
        let path = request.uri().path();
        // axum lets a parameter match an empty segment.
        let axum_is_right = self.is_left_to_axum && is_unescaped(path) && !path.contains("//");
        match with_method(self.members.iter(), request.method().as_str()) {
            Some(target) if axum_is_right => target.serve(request),
            _ => self.search(request),
        }
    }

    fn search(&self, request: Request) -> Responding {
        let uri = request.uri();
        let is_escaped = !is_unescaped(uri.path());
        let among_members = if is_escaped { None } else { most_specific(&self.members, uri) };
        let Some(candidates) = among_members.or_else(|| most_specific(&self.all, uri)) else {
            return ready(self.members[0].endpoint.refuse(Refusal::new(StatusCode::NOT_FOUND, None)));
        };
        let steps = &candidates[0].template.specificity.steps;
        // A more specific path may belong to another router that this one was merged with.
        if is_escaped
            && let Some(normal) = normalized(uri.path())
            && shared_routes::was_missed(steps, uri.path(), &normal)
        {
            return redirect(uri, &normal);
        }
        if let Some(target) = with_method(candidates.iter().copied(), request.method().as_str()) {
            return target.serve(request);
        }
        // Where it can, axum writes `Allow`, since it also knows the methods of routes that were merged in.
        let is_own_route = Arc::ptr_eq(candidates[0], &self.members[0]);
        let axum_writes_allow = is_own_route && self.is_left_to_axum && self.axum_knows_methods;
        refuse_method(request, &candidates, allowed(&candidates).filter(|_| !axum_writes_allow))
    }
}

/// The value of `Allow`.
fn allowed(candidates: &[&Arc<Target>]) -> Option<HeaderValue> {
    let mut methods: Vec<_> = candidates.iter().map(|target| target.endpoint.operation.method).collect();
    methods.extend(methods.contains(&"GET").then_some("HEAD"));
    methods.sort_unstable();
    methods.dedup();
    methods.join(",").try_into().ok()
}

/// A 405. A CORS preflight first passes the layers of the operation that it asks about, one of which may answer it.
#[cold]
fn refuse_method(request: Request, candidates: &[&Arc<Target>], allow: Option<HeaderValue>) -> Responding {
    let asked = request.headers().get(ACCESS_CONTROL_REQUEST_METHOD).filter(|_| request.method() == Method::OPTIONS);
    let preflighted = asked.and_then(|method| {
        // The method may be that of a router which was merged in, and whose layers are out of reach.
        with_method(candidates.iter().copied(), method.to_str().ok()?).or(candidates.first().copied())
    });
    let responding = match preflighted.filter(|target| target.layered.is_some()) {
        Some(target) => target.serve(request),
        None => ready(candidates[0].endpoint.refuse_method()),
    };
    Box::pin(responding.map_ok(|mut response| {
        if let Some(allow) = allow {
            response.headers_mut().entry(ALLOW).or_insert(allow);
        }
        response
    }))
}

/// A group as the service of its route.
#[derive(Clone)]
pub(super) struct Dispatch(pub Arc<Group>);

impl Service<Request> for Dispatch {
    type Response = Response;
    type Error = Infallible;
    type Future = Responding;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request) -> Responding {
        self.0.serve(request)
    }
}

/// Stands before axum's default 404, and redirects a path that fits an operation but for its needless escapes.
///
/// It must not call the operation itself: an app's `route_layer`, which often checks credentials, does not
/// wrap a fallback.
#[derive(Clone)]
pub(super) struct Unmatched {
    pub all: Arc<[Arc<Target>]>,
    pub not_found: Route,
}

impl Service<Request> for Unmatched {
    type Response = Response;
    type Error = Infallible;
    type Future = Responding;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request) -> Responding {
        match normalized(request.uri().path()).filter(|_| most_specific(&self.all, request.uri()).is_some()) {
            Some(normal) => redirect(request.uri(), &normal),
            None => Box::pin(self.not_found.call(request)),
        }
    }
}
