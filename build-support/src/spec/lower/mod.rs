//! From documents to a [`Spec`].
//!
//! This is the only code that knows how the OpenAPI versions differ. For example, Swagger's `in: body` parameter and
//! OpenAPI's `requestBody` both become a `RequestBody`. `api` lowers operations, and `schema` lowers schemas. They read
//! a mapping through `object`, which follows `$ref`s, and its values through `read`, which mends the usual slips with a
//! warning. `keys` lists the keys that each kind of object may have.

mod api;
mod keys;
mod object;
mod raw_parts;
mod read;
mod schema;
mod vendor;

use std::collections::HashSet;

use super::{SecurityScheme, Spec};
use crate::diagnostic::{Report, suggest};
use crate::load::{At, Documents};
use crate::options::{Filter, Options};

/// The versions that differ in meaning. 3.2 only adds to 3.1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Version {
    Swagger,
    OpenApi30,
    OpenApi31,
}

struct Lowerer<'a> {
    documents: &'a Documents,
    options: &'a Options,
    report: &'a mut Report,
    version: Version,
    schemas: schema::Schemas<'a>,
    security_schemes: Vec<SecurityScheme>,
    /// The identities of the callbacks that have been lowered. Each is lowered once, though it may be shared or recursive.
    callbacks: HashSet<usize>,
    offered: Filter,
    filtered_out: Vec<super::FilteredOut>,
    unread: vendor::Unread,
}

/// A spec, and what only the driver needs to know of it.
pub(crate) struct Lowered {
    pub spec: Spec,
    pub version: Version,
    /// Every name that a filter could choose, if there is a filter.
    pub offered: Filter,
}

/// The spec in `documents`, which is sound only if no error was reported.
pub(crate) fn lower(documents: &Documents, options: &Options, report: &mut Report) -> Option<Lowered> {
    let version = version(documents, report)?;
    let (schemas, security_schemes, callbacks, offered, filtered_out, unread) = Default::default();
    let mut lowerer = Lowerer {
        documents,
        options,
        report,
        version,
        schemas,
        security_schemes,
        callbacks,
        offered,
        filtered_out,
        unread,
    };
    let mut spec = lowerer.spec();
    if version == Version::OpenApi31 && options.assert_formats {
        raw_parts::mark(&mut spec);
    }
    Some(Lowered { spec, version, offered: lowerer.offered })
}

fn version(documents: &Documents, report: &mut Report) -> Option<Version> {
    let root = documents.root();
    let Some(At { node, location }) = root.get("openapi").or_else(|| root.get("swagger")) else {
        let mut keys = root.node.entries().iter().map(|(key, _)| key);
        let misspelt = keys.find(|key| crate::diagnostic::nearest(key, ["openapi", "swagger"]).is_some());
        let help = "start it with `openapi: 3.1.0`";
        let message = match root.node.as_map() {
            Some(_) => "this is not a spec: it has no `openapi` or `swagger` version".to_owned(),
            None => format!("this is not a spec: the document is {}", root.node.kind()),
        };
        match misspelt.filter(|key| !matches!(key.as_str(), "openapi" | "swagger")) {
            Some(key) => report.error(&root.location.child(key), message, suggest(key, ["openapi", "swagger"], help)),
            None => report.error(&root.location, message, help),
        }
        return None;
    };
    let text = documents.scalar_text(node).unwrap_or_else(|| node.kind().to_owned());
    let mut numbers = text.trim().trim_start_matches('v').split('.');
    match (numbers.next(), numbers.next().unwrap_or("0")) {
        (Some("2"), "0") => Some(Version::Swagger),
        (Some("3"), "0") => Some(Version::OpenApi30),
        (Some("3"), "1" | "2") => Some(Version::OpenApi31),
        (Some("3"), _) => {
            let message = format!("OpenAPI {text} is not known, so the spec is read as 3.2");
            report.warn(&location, message, "write 3.2.0 if the spec uses nothing newer");
            Some(Version::OpenApi31)
        }
        _ => {
            let help = "write `swagger: \"2.0\"`, or `openapi:` with 3.0.x, 3.1.x or 3.2.x";
            report.error(&location, format!("the version is {text}, which is not supported"), help);
            None
        }
    }
}

impl<'a> Lowerer<'a> {
    fn spec(&mut self) -> Spec {
        let root = object::Object::from(self.documents.root());
        let is_swagger = self.version == Version::Swagger;
        self.check_keys(&root, &keys::SPEC);
        let components = if is_swagger { Some(root.clone()) } else { self.section(&root, "components") };
        if let Some(components) = components.as_ref().filter(|_| !is_swagger) {
            self.check_keys(components, &keys::COMPONENTS);
        }
        if let Some(components) = &components {
            self.declare_components(components, if is_swagger { "definitions" } else { "schemas" });
            self.declare_schemes(components, if is_swagger { "securityDefinitions" } else { "securitySchemes" });
        }

        let info = self.section(&root, "info");
        if let Some(info) = &info {
            self.check_keys(info, &keys::INFO);
        }
        let title = info.as_ref().and_then(|info| self.text(info, "title")).unwrap_or_default();
        let version = info.and_then(|info| self.documents.scalar_text(info.get("version")?.node)).unwrap_or_default();
        let server = if is_swagger { self.swagger_server(&root) } else { self.server(&root).unwrap_or_default() };
        let tags = self.list(&root, "tags").into_iter().filter_map(|tag| self.tag(tag)).collect();
        let (operations, webhooks) = self.operations(&root);
        let (schemas, components) = self.finish_schemas();
        self.note_vendor_keys(&root);
        Spec {
            location: root.location,
            title,
            version,
            server_url: server.url,
            base_path: server.base_path,
            schemas,
            components,
            operations,
            filtered_out: std::mem::take(&mut self.filtered_out),
            webhooks,
            security_schemes: std::mem::take(&mut self.security_schemes),
            tags,
        }
    }

    fn tag(&mut self, at: At<'a>) -> Option<(String, String)> {
        let tag = self.object(at, &keys::TAG)?;
        Some((self.text(&tag, "name")?, self.text(&tag, "description")?))
    }
}
