//! Operations, in the terms of OpenAPI 3.2 whatever the spec's version.

use super::{Example, Schema, SchemaId};
use crate::diagnostic::Location;

/// A whole spec, with every `$ref` resolved.
#[derive(Debug, Clone)]
pub struct Spec {
    pub location: Location,
    pub title: String,
    /// `info.version`.
    pub version: String,
    /// The first server's URL with its variables at their defaults, if it names a host.
    pub server_url: Option<String>,
    /// `basePath` or the first server's path: empty, or with a slash at the start and none at the end.
    pub base_path: String,
    pub schemas: Vec<Schema>,
    /// `components.schemas` or `definitions`, in the order written.
    pub components: Vec<(String, SchemaId)>,
    pub operations: Vec<Operation>,
    /// The operations under `paths` that the builder's filter leaves out.
    pub filtered_out: Vec<FilteredOut>,
    /// `webhooks`, and the `callbacks` of every operation.
    pub webhooks: Vec<Operation>,
    pub security_schemes: Vec<SecurityScheme>,
    /// The descriptions of tags, by name.
    pub tags: Vec<(String, String)>,
}

/// An operation of which only the route is known.
#[derive(Debug, Clone)]
pub struct FilteredOut {
    pub method: String,
    pub path: String,
}

impl std::ops::Index<SchemaId> for Spec {
    type Output = Schema;

    fn index(&self, id: SchemaId) -> &Schema {
        &self.schemas[id.0]
    }
}

#[derive(Debug, Clone)]
pub struct Operation {
    pub location: Location,
    /// `operationId` as written, which another operation may repeat.
    pub id: Option<String>,
    /// `x-rust-name`, known to be an identifier.
    pub rust_name: Option<String>,
    /// As it is sent, and known to be an HTTP token.
    pub method: String,
    /// The key under `paths` as written, or the name of a webhook or callback.
    pub path: String,
    /// `path` with a plain `{name}` for each parameter, where it had a notation such as `{name+}`.
    pub template: String,
    /// The path of a server that the operation or its path item declares, in place of the spec's.
    pub base_path: Option<String>,
    /// That server's URL, if it names a host.
    pub server_url: Option<String>,
    /// `http` or `https`, if the operation has Swagger's `schemes` and they allow only that one.
    pub only_scheme: Option<&'static str>,
    pub tags: Vec<String>,
    pub summary: Option<String>,
    pub description: Option<String>,
    pub deprecated: bool,
    /// With the path item's own. Path parameters are exactly those of the template, and the
    /// headers that OpenAPI says to ignore are left out.
    pub parameters: Vec<Parameter>,
    /// Swagger's `body` and `formData` parameters are a body too.
    pub body: Option<RequestBody>,
    pub responses: Vec<Response>,
    /// The alternatives in force, each a list of schemes needed together. An empty alternative
    /// makes security optional.
    pub security: Vec<Vec<Requirement>>,
}

/// A parameter, or a header of a response.
#[derive(Debug, Clone)]
pub struct Parameter {
    pub location: Location,
    pub name: String,
    pub rust_name: Option<String>,
    pub place: Place,
    pub description: Option<String>,
    pub required: bool,
    pub deprecated: bool,
    pub allow_empty_value: bool,
    /// For a path parameter that may span segments, what they must be: `**`, or a pattern such as `kilns/*`.
    pub span_pattern: Option<String>,
    pub examples: Vec<Example>,
    pub form: ParameterForm,
}

/// `in`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Path,
    Query,
    QueryString,
    Header,
    Cookie,
}

#[derive(Debug, Clone)]
pub enum ParameterForm {
    Styled { schema: SchemaId, serialization: Serialization },
    Content(Box<Media>),
}

/// `style` and its companions, with their defaults filled in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Serialization {
    pub style: Style,
    pub explode: bool,
    pub allow_reserved: bool,
    /// For Swagger's list of lists: how each inner one is joined.
    pub inner: Option<Style>,
}

/// `style`. Swagger's `collectionFormat` can put a delimited one in any place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Simple,
    Label,
    Matrix,
    Form,
    SpaceDelimited,
    PipeDelimited,
    TabDelimited,
    DeepObject,
    Cookie,
}

#[derive(Debug, Clone)]
pub struct RequestBody {
    pub location: Location,
    pub description: Option<String>,
    pub required: bool,
    /// Never empty.
    pub content: Vec<Media>,
}

/// One entry of `content`.
#[derive(Debug, Clone)]
pub struct Media {
    pub location: Location,
    /// A media type or range as written, parameters and all, and not yet checked.
    pub media_type: String,
    pub schema: Option<SchemaId>,
    pub item_schema: Option<SchemaId>,
    pub examples: Vec<Example>,
    pub encodings: Vec<Encoding>,
}

/// How one property of a form or multipart body is written.
#[derive(Debug, Clone)]
pub struct Encoding {
    pub property: String,
    /// A comma-separated list of media types or ranges.
    pub content_type: Option<String>,
    /// Present if any of `style`, `explode` and `allowReserved` is written, and for Swagger's arrays.
    pub serialization: Option<Serialization>,
    pub headers: Vec<Parameter>,
}

#[derive(Debug, Clone)]
pub struct Response {
    pub location: Location,
    pub status: Status,
    pub description: Option<String>,
    pub headers: Vec<Parameter>,
    pub content: Vec<Media>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// From 100 to 599.
    Code(u16),
    /// The first digit of a range such as `4XX`.
    Range(u8),
    Default,
}

/// A scheme that an operation asks for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Requirement {
    /// An index into [`Spec::security_schemes`].
    pub scheme: usize,
    pub scopes: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct SecurityScheme {
    pub location: Location,
    pub name: String,
    pub description: Option<String>,
    pub kind: SchemeKind,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SchemeKind {
    /// In a header, the query or a cookie.
    ApiKey { place: Place, name: String },
    /// An `Authorization` scheme in lower case: `basic`, `bearer`, `digest`.
    Http(String),
    /// OAuth2 or OpenID Connect: a bearer token with scopes.
    OAuth,
    /// Mutual TLS, or a scheme that is undeclared or malformed. It has been warned about.
    Unenforceable,
}

/// The keys of a path item that hold an operation.
pub(crate) const METHODS: [&str; 9] = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
