//! An operation bound to its handler, its path and its settings.

use std::convert::Infallible;
use std::sync::Arc;
use std::task::{Context, Poll};

use axum::extract::Request;
use axum::response::Response;
use futures_util::future::BoxFuture;
use http::Method;

use super::exchange::{Answer, Call, Handler};
use super::refusal::Refusal;
use super::security::{Guard, Question, Verdict};
use crate::wire::descriptor::Operation;
use crate::wire::limits::Limits;

pub(super) type Responding = BoxFuture<'static, Result<Response, Infallible>>;

/// The user's value with its type erased, so that the rest of the server is compiled only once.
pub(super) trait Service: Send + Sync {
    fn start<'a>(&'a self, call: &mut Call) -> Option<Answer<'a>>;
    fn ask<'a>(&'a self, question: &'a Question) -> Verdict<'a>;
}

pub(super) struct Bound<A> {
    pub api: Arc<A>,
    pub handler: Handler<A>,
    pub guard: Guard<A>,
}

impl<A: Send + Sync> Service for Bound<A> {
    fn start<'a>(&'a self, call: &mut Call) -> Option<Answer<'a>> {
        (self.handler)(&self.api, call)
    }

    fn ask<'a>(&'a self, question: &'a Question) -> Verdict<'a> {
        (self.guard)(&self.api, question)
    }
}

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub limits: Limits,
    pub on_refusal: Option<Arc<dyn Fn(Refusal) -> Response + Send + Sync>>,
}

pub(super) struct Endpoint {
    pub operation: &'static Operation,
    /// The base path and the path template.
    pub route: String,
    /// How many segments the base path has.
    pub base_segments: usize,
    pub service: Box<dyn Service>,
    pub settings: Settings,
}

/// An endpoint as the innermost service of its layers.
#[derive(Clone)]
pub(super) struct Innermost(pub Arc<Endpoint>);

impl tower_service::Service<Request> for Innermost {
    type Response = Response;
    type Error = Infallible;
    type Future = Responding;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request) -> Responding {
        // A preflight that no layer has answered.
        if request.method() == Method::OPTIONS && self.0.operation.method != "OPTIONS" {
            return Box::pin(std::future::ready(Ok(self.0.refuse_method())));
        }
        self.0.clone().serve(request)
    }
}
