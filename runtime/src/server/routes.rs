//! The builder of a router.

use std::convert::Infallible;
use std::fmt;
use std::sync::Arc;

use axum::Router;
use axum::extract::Request;
use axum::response::IntoResponse;
use axum::routing::{MethodRouter, Route, any_service};
use tower_layer::Layer;
use tower_service::Service;

use super::dispatch::Target;
use super::endpoint::{self, Bound, Endpoint, Innermost, Settings};
use super::exchange::Handler;
use super::refusal::Refusal;
use super::router::router;
use super::security::Guard;
use super::template::Template;
use crate::wire::descriptor::Operation;
use crate::wire::limits::Limits;

/// A tag of a spec: `tags::<TAG>`.
///
/// It needs the cargo feature `server`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tag(#[doc(hidden)] pub &'static str);

impl Tag {
    /// The tag as written, as in [`Operation::tags`].
    pub const fn as_str(self) -> &'static str {
        self.0
    }
}

/// A tower layer that axum can put around a route: any that `axum::Router::layer` takes.
///
/// It is implemented for all of them. Name it in a function of your own that passes a layer on to [`Routes::layer`].
///
/// It needs the cargo feature `server`.
pub trait RouteLayer: Send + Sync + 'static {
    #[doc(hidden)]
    fn wrap(&self, inner: MethodRouter) -> MethodRouter;
}

impl<L> RouteLayer for L
where
    L: Layer<Route> + Clone + Send + Sync + 'static,
    L::Service:
        Service<Request, Response: IntoResponse, Error: Into<Infallible>, Future: Send> + Clone + Send + Sync + 'static,
{
    fn wrap(&self, inner: MethodRouter) -> MethodRouter {
        inner.layer(self.clone())
    }
}

/// One operation, with all that has been set for it.
struct Entry {
    operation: &'static Operation,
    base_path: Arc<str>,
    service: Box<dyn endpoint::Service>,
    settings: Settings,
    /// Set by `operation_limits`, and used in place of those in `settings`.
    own_limits: Option<Limits>,
    layers: Vec<Arc<dyn RouteLayer>>,
}

/// Operations with their handlers, on the way to an `axum::Router`.
///
/// A spec's `routes(api)` gives all of its operations, and `routes::<tag>(api)` those of one trait.
/// Each method here applies to the operations that are present when it is called.
///
/// It needs the cargo feature `server`.
#[derive(Default)]
#[must_use]
pub struct Routes(Vec<Entry>);

/// Gathers the handlers of one trait.
pub struct Binder<A> {
    api: Arc<A>,
    base_path: Arc<str>,
    guard: Guard<A>,
    routes: Routes,
}

impl<A: Send + Sync + 'static> Binder<A> {
    pub fn new(api: Arc<A>, base_path: &str, guard: Guard<A>) -> Self {
        Self { api, base_path: base_path.into(), guard, routes: Routes::default() }
    }

    pub fn add(&mut self, operation: &'static Operation, handler: Handler<A>) {
        let service = Box::new(Bound { api: self.api.clone(), handler, guard: self.guard });
        let base_path = self.base_path.clone();
        self.routes.0.push(Entry {
            operation,
            base_path,
            service,
            settings: Settings::default(),
            own_limits: None,
            layers: Vec::new(),
        });
    }

    pub fn finish(self) -> Routes {
        self.routes
    }
}

impl Routes {
    fn change(mut self, chosen: impl Fn(&'static Operation) -> bool, change: impl FnMut(&mut Entry)) -> Self {
        self.0.iter_mut().filter(|entry| chosen(entry.operation)).for_each(change);
        self
    }

    fn wrap(self, chosen: impl Fn(&'static Operation) -> bool, layer: Arc<dyn RouteLayer>) -> Self {
        self.change(chosen, |entry| entry.layers.push(layer.clone()))
    }

    /// Serves under `path` in place of the spec's base path. An operation with `servers` of its own keeps theirs.
    pub fn base_path(self, path: &str) -> Self {
        let path: Arc<str> = path.into();
        self.change(|_| true, |entry| entry.base_path = path.clone())
    }

    /// Sets the limits of every operation that has none from [`Routes::operation_limits`], before or after.
    pub fn limits(self, limits: Limits) -> Self {
        self.change(|_| true, |entry| entry.settings.limits = limits)
    }

    /// Sets the limits of one operation.
    pub fn operation_limits(self, operation: &'static Operation, limits: Limits) -> Self {
        self.change(|known| std::ptr::eq(known, operation), |entry| entry.own_limits = Some(limits))
    }

    /// Puts a tower layer around each operation, and so around its security and its checks.
    ///
    /// It takes any layer that `axum::Router::layer` does. As there, a later layer is further out.
    /// A CORS preflight passes the layers of the operation that it asks about. The request's extensions hold the
    /// `&'static Operation` and its [`PathParameters`](crate::PathParameters).
    pub fn layer(self, layer: impl RouteLayer) -> Self {
        self.wrap(|_| true, Arc::new(layer))
    }

    /// As [`Routes::layer`], for the operations that have `tag`, whether first or not.
    pub fn tag_layer(self, tag: Tag, layer: impl RouteLayer) -> Self {
        self.wrap(|operation| operation.tags.contains(&tag.0), Arc::new(layer))
    }

    /// As [`Routes::layer`], for one operation.
    pub fn operation_layer(self, operation: &'static Operation, layer: impl RouteLayer) -> Self {
        self.wrap(|known| std::ptr::eq(known, operation), Arc::new(layer))
    }

    /// Gives refusals and failures another shape. `Allow` and `WWW-Authenticate` are added afterwards.
    pub fn on_refusal<R: IntoResponse>(self, reshape: impl Fn(Refusal) -> R + Send + Sync + 'static) -> Self {
        let reshape: Arc<dyn Fn(_) -> _ + Send + Sync> = Arc::new(move |refusal| reshape(refusal).into_response());
        self.change(|_| true, |entry| entry.settings.on_refusal = Some(reshape.clone()))
    }

    /// Adds the operations of `other`, which keep their settings. Of two with one method and path, the first is served.
    pub fn merge(mut self, mut other: Self) -> Self {
        self.0.append(&mut other.0);
        self
    }

    /// The router. It has no fallback. For a `Router<S>` with a state, use `into()`.
    pub fn into_router(self) -> Router {
        let targets =
            self.0.into_iter().map(|Entry { operation, base_path, service, mut settings, own_limits, layers }| {
                settings.limits = own_limits.unwrap_or(settings.limits);
                let base: Vec<_> =
                    operation.base_path.unwrap_or(&base_path).split('/').filter(|part| !part.is_empty()).collect();
                let joint = if operation.path.starts_with('/') { "" } else { "/" };
                let route = base.iter().flat_map(|part| ["/", part]).chain([joint, operation.path]).collect();
                let endpoint = Arc::new(Endpoint { operation, route, base_segments: base.len(), service, settings });
                let bare = || any_service(Innermost(endpoint.clone()));
                let layered =
                    (!layers.is_empty()).then(|| layers.iter().fold(bare(), |inner, layer| layer.wrap(inner)));
                Target { template: Template::new(&base, operation), endpoint, layered }
            });
        router(targets.collect())
    }
}

/// Lets `Router::merge` take routes, also in an app that has yet to be given its state.
impl<S: Clone + Send + Sync + 'static> From<Routes> for Router<S> {
    fn from(routes: Routes) -> Self {
        routes.into_router().with_state(())
    }
}

impl fmt::Debug for Routes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|entry| entry.operation)).finish()
    }
}
