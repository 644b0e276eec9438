//! Lowers paths, webhooks and their operations, so that later stages need not know the spec's version.
//!
//! What an operation inherits from its path item or from the spec is copied into it here. What is malformed is warned
//! about and left out, or replaced by the nearest thing that is sound.

mod content;
mod parameter;
mod response;
mod security;
mod server;
mod swagger;
mod template;

use std::collections::VecDeque;

use super::object::Object;
use super::{Lowerer, Version, keys};
use crate::load::At;
use crate::spec::{FilteredOut, METHODS, Operation, Requirement};

/// What the spec as a whole gives each operation.
struct Inherited {
    security: Vec<Vec<Requirement>>,
    consumes: Vec<String>,
    produces: Vec<String>,
}

/// A path item that is yet to be lowered.
struct Route<'a> {
    /// The path, or the name of a webhook or callback.
    name: &'a str,
    item: At<'a>,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Path,
    Webhook,
    /// It goes wherever its operation goes, whatever the filter says.
    Callback,
}

impl<'a> Lowerer<'a> {
    /// The operations, and the webhooks and callbacks.
    pub(super) fn operations(&mut self, root: &Object<'a>) -> (Vec<Operation>, Vec<Operation>) {
        let inherited = Inherited {
            security: self.security(root).unwrap_or_default(),
            consumes: self.media_types(root, "consumes").unwrap_or_default(),
            produces: self.media_types(root, "produces").unwrap_or_default(),
        };
        let mut routes = VecDeque::new();
        let mut paths = self.entries(root, "paths");
        if self.options.vendor_extensions {
            // Azure's specs keep there the paths that differ only in their query, which `paths` does not allow.
            paths.extend(self.entries(root, "x-ms-paths"));
        }
        for (name, item) in paths.into_iter().filter(|(name, _)| !name.starts_with("x-")) {
            routes.push_back(Route { name, item, role: Role::Path });
        }
        if self.version != Version::Swagger {
            let webhooks = self.entries(root, "webhooks").into_iter();
            routes.extend(webhooks.map(|(name, item)| Route { name, item, role: Role::Webhook }));
        }

        let (mut operations, mut webhooks) = (Vec::new(), Vec::new());
        while let Some(route) = routes.pop_front() {
            let Some(item) = self.merged(route.item.clone(), keys::PATH_ITEM.name) else { continue };
            self.check_keys(&item, &keys::PATH_ITEM);
            for (method, at) in self.methods(&item) {
                let Some(object) = self.merged(at, keys::OPERATION.name) else { continue };
                let Some(operation) = self.operation(&route, &item, method, &object, &inherited) else { continue };
                if route.role == Role::Path { &mut operations } else { &mut webhooks }.push(operation);
                routes.extend(self.callback_routes(&object));
            }
        }
        (operations, webhooks)
    }

    fn methods(&mut self, item: &Object<'a>) -> Vec<(String, At<'a>)> {
        let fixed = item.entries().into_iter().filter(|(key, _)| METHODS.contains(key));
        let mut methods: Vec<_> = fixed.map(|(key, at)| (key.to_uppercase(), at)).collect();
        for (method, at) in self.entries(item, "additionalOperations") {
            if !is_token(method) {
                let message = format!("`{method}` cannot be an HTTP method, so this operation is left out");
                self.report.warn(&at.location, message, "write the method as it is sent, such as `COPY`");
            } else if methods.iter().any(|(known, _)| known == method) {
                let message = format!("the path already has a {method} operation, so this one is left out");
                self.report.warn(&at.location, message, "remove one of the two");
            } else {
                methods.push((method.to_owned(), at));
            }
        }
        methods
    }

    /// `None` if the filter leaves it out.
    fn operation(
        &mut self,
        route: &Route<'a>,
        item: &Object<'a>,
        method: String,
        object: &Object<'a>,
        inherited: &Inherited,
    ) -> Option<Operation> {
        let id = self.text(object, "operationId").filter(|id| !id.is_empty());
        let tags = self.names_under(object, "tags");
        if route.role != Role::Callback && !self.options.filter.keeps_all() {
            self.offered.tags.extend(tags.iter().cloned());
            self.offered.operations.extend(id.iter().cloned().chain([format!("{method} {}", route.name)]));
            if !self.options.filter.keeps(id.as_deref(), &method, route.name, &tags) {
                let left_out = FilteredOut { method, path: route.name.to_owned() };
                self.filtered_out.extend((route.role == Role::Path).then_some(left_out));
                return None;
            }
        }
        self.check_keys(object, &keys::OPERATION);
        let (mut parameters, body_parameters) = self.parameters(item, object);
        // A webhook has a name in place of a path, and so no path parameters.
        let path = if route.role == Role::Path { route.name } else { "" };
        let template = self.match_template(&mut parameters, path, &route.item.location);
        let consumes = self.media_types(object, "consumes");
        let produces = self.media_types(object, "produces");
        let body = self.request_body(object);
        let body =
            body.or_else(|| self.swagger_body(&body_parameters, consumes.as_ref().unwrap_or(&inherited.consumes)));
        let server = self.server(object).or_else(|| self.server(item));
        let (base_path, server_url) = server.map(|server| (server.base_path, server.url)).unzip();
        Some(Operation {
            location: object.location.clone(),
            id,
            rust_name: self.rust_name(object),
            method,
            path: route.name.to_owned(),
            template,
            base_path,
            server_url: server_url.flatten(),
            only_scheme: self.only_scheme(object),
            tags,
            summary: self.text(object, "summary").or_else(|| self.text(item, "summary")),
            description: self.text(object, "description").or_else(|| self.text(item, "description")),
            deprecated: self.is_set(object, "deprecated"),
            parameters,
            body,
            responses: self.responses(object, produces.as_ref().unwrap_or(&inherited.produces)),
            security: self.security(object).unwrap_or_else(|| inherited.security.clone()),
        })
    }

    fn callback_routes(&mut self, operation: &Object<'a>) -> Vec<Route<'a>> {
        let mut routes = Vec::new();
        let callbacks =
            if self.version == Version::Swagger { Vec::new() } else { self.entries(operation, "callbacks") };
        for (name, at) in callbacks {
            let Some(callback) = self.merged(at, "a callback") else { continue };
            if self.callbacks.insert(callback.target().node.identity()) {
                let items = callback.entries().into_iter().filter(|(key, _)| !key.starts_with("x-"));
                routes.extend(items.map(|(_, item)| Route { name, item, role: Role::Callback }));
            }
        }
        routes
    }
}

/// Whether `text` can be the name of a method or a header.
fn is_token(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
}
