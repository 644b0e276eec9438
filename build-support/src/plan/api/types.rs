//! The HTTP side of a spec, as plain data. It mirrors the runtime's descriptors.

use serde_json::Value as Json;
use specbake::__private::Kinds;

use crate::plan::models::TypeUse;
// The plan holds these as the spec has them.
pub(crate) use crate::spec::{Place, Serialization, Style};

/// The HTTP side of a spec.
#[derive(Debug)]
pub(crate) struct Api {
    pub own: Surface,
    /// Webhooks and callbacks, as their receiver sees them.
    pub webhooks: Option<Surface>,
    /// Traits and routers, and so reading an `Input` and writing an `Output`.
    pub server: bool,
    pub mock: bool,
    /// Writing an `Input` and reading an `Output`, as a client and the mock do.
    pub calls: bool,
}

/// The operations that one party serves.
#[derive(Debug)]
pub(crate) struct Surface {
    pub base_path: String,
    pub operations: Vec<Operation>,
    pub traits: Vec<Trait>,
    /// The name of each tag's constant, and the tag.
    pub tags: Vec<(String, String)>,
    /// Those that some operation asks for.
    pub schemes: Vec<Scheme>,
    pub client: Option<super::Client>,
}

#[derive(Debug)]
pub(crate) struct Trait {
    pub name: String,
    /// Its function in `routes`.
    pub function: String,
    pub doc: String,
    /// It has `Security` as a supertrait.
    pub secured: bool,
    pub operations: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Operation {
    /// Of its module and its method.
    pub name: String,
    /// `operationId`, or the method and path.
    pub id: String,
    pub doc: String,
    pub method: String,
    pub path: String,
    pub base_path: Option<String>,
    pub route: Route,
    pub tags: Vec<String>,
    /// In the order of `sections`.
    pub parameters: Vec<Parameter>,
    pub sections: Vec<Section>,
    pub body: Option<RequestBody>,
    pub responses: Vec<Response>,
    pub security: Vec<Vec<Requirement>>,
    /// The handler's arguments before `input`.
    pub principals: Vec<Principal>,
    pub invalid_status: u16,
    pub negotiates: bool,
    pub is_webhook: bool,
    /// What a vendor sends is read leniently: the request of a webhook, and every response.
    pub lenient_request: bool,
    pub lenient_responses: bool,
    /// What the mock can answer. The first is for a request with no `Prefer` header.
    pub examples: Vec<Example>,
}

/// The requests that an operation takes, whatever their method.
#[derive(Debug, Clone, Default)]
pub(crate) struct Route {
    pub segments: Vec<Segment>,
    /// The pairs that a path such as `/objects?uploads` demands of the query.
    pub fixed_query: Vec<(String, String)>,
    /// No request can reach it, which has been warned about.
    pub unreachable: bool,
}

/// Literal text is percent-encoded.
#[derive(Debug, Clone)]
pub(crate) enum Segment {
    Literal(String),
    Parameter(String),
    Mixed(Vec<Piece>),
    Span { name: String, glob: Glob, suffix: String },
}

#[derive(Debug, Clone)]
pub(crate) enum Glob {
    Literal(String),
    One,
    Many,
}

#[derive(Debug, Clone)]
pub(crate) enum Piece {
    Literal(String),
    Parameter(String),
    Prefixed { name: String, prefix: String, repeats: bool },
}

/// A field of `Input` that holds parameters.
#[derive(Debug)]
pub(crate) struct Section {
    pub field: &'static str,
    pub type_name: &'static str,
    pub parameters: std::ops::Range<usize>,
}

/// A parameter, or a header of a response.
#[derive(Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub field: String,
    /// Its name in `Input::new`, if it must be given there.
    pub argument: Option<String>,
    pub doc: String,
    pub place: Place,
    pub value: Value,
    pub shape: Shape,
    /// Unless it is the usual one for the place.
    pub serialization: Option<Serialization>,
    pub required: bool,
    pub allow_empty: bool,
    pub default: Option<Json>,
    /// It is a credential too, so `Debug` leaves it out.
    pub secret: bool,
}

impl Parameter {
    /// Whether its field is an `Option`.
    pub fn is_optional(&self) -> bool {
        !self.required && self.default.is_none()
    }
}

#[derive(Debug)]
pub(crate) enum Shape {
    Scalar(Kinds),
    List(Kinds),
    Hinted,
    Content(Box<Media>),
}

/// A type that implements `Model`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Value {
    Model(TypeUse),
    Json,
    Text,
    Event,
}

/// The type of a body.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Payload {
    Buffered(Value),
    Bytes,
    Items(Value),
}

#[derive(Debug)]
pub(crate) struct RequestBody {
    pub doc: String,
    pub required: bool,
    pub content: Content,
}

/// A body in all of its media types.
#[derive(Debug)]
pub(crate) struct Content {
    /// The name of the enum, which there is only for several variants.
    pub type_name: String,
    /// Never empty.
    pub variants: Vec<Variant>,
    pub media: Vec<Media>,
}

/// The media types that share one Rust type.
#[derive(Debug)]
pub(crate) struct Variant {
    pub name: String,
    pub payload: Payload,
    /// What the mock sends unless it is asked for an example by name.
    pub example: Option<Json>,
    pub named_examples: Vec<(String, Json)>,
}

#[derive(Debug)]
pub(crate) struct Media {
    pub name: String,
    pub sent_as: String,
    pub codec: Codec,
    pub variant: usize,
}

#[derive(Debug)]
pub(crate) enum Codec {
    Json,
    Text,
    Xml(String),
    Form(Vec<Field>),
    Multipart(Value, Vec<Field>),
    Bytes(u64, u64),
    Items(Framing),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Framing {
    Lines,
    Records,
    Events,
    EventData,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub name: String,
    pub content_types: Vec<String>,
    pub serialization: Option<Serialization>,
}

/// A variant of `Output`. It holds a status if it is for a range, then the body, then the headers.
#[derive(Debug)]
pub(crate) struct Response {
    pub name: String,
    pub doc: String,
    pub first: u16,
    pub last: u16,
    pub content: Option<Content>,
    pub headers: Vec<Parameter>,
    pub headers_name: String,
    /// The statuses in its range that have a response of another form, and so cannot be sent with this one.
    pub except: Vec<std::ops::RangeInclusive<u16>>,
    /// How the server's own refusals are written for it, unless that is as usual: a problem document if the response
    /// has content, and no body if it has none.
    pub refusal_body: Option<RefusalBody>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum RefusalBody {
    Problem,
    /// The problem document under this media type.
    Json(String),
    Text,
}

/// An answer of the mock. Each header and body is JSON text, which is empty where there is no value.
#[derive(Debug)]
pub(crate) struct Example {
    pub status: u16,
    /// Its key in `examples`. Each response also has an answer with no name.
    pub name: Option<String>,
    pub headers: Vec<String>,
    pub bodies: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Scheme {
    /// Its position among the spec's.
    pub declared: usize,
    /// Its method of `Security`.
    pub method: String,
    pub doc: String,
    pub carrier: Carrier,
    pub challenge: String,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Carrier {
    Key(Place, String),
    Basic,
    Authorization(String),
    /// It cannot be enforced, and so has no method.
    Nowhere,
}

#[derive(Debug)]
pub(crate) struct Requirement {
    /// An index into [`Surface::schemes`].
    pub scheme: usize,
    pub scopes: Vec<String>,
    /// An index into [`Operation::principals`].
    pub argument: usize,
}

#[derive(Debug)]
pub(crate) struct Principal {
    pub name: String,
    pub optional: bool,
}
