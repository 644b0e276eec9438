//! The descriptor of an operation: the static data in which generated code says what its messages look like.
//!
//! The `const fn`s let generated code name only what differs from the usual, as in
//! `Parameter::new(Place::Query, "limit", ..).required()`.

use std::fmt;
use std::ops::RangeInclusive;

use super::path::Segment;
use crate::schema::{Json, Kinds, Schema};

/// One operation of a spec: `ops::<operation>::OPERATION`.
///
/// A layer added through `Routes` finds a `&'static Operation` in the request's extensions.
///
/// It needs the cargo feature `http`, which `server` and `client` turn on.
pub struct Operation {
    #[doc(hidden)]
    pub id: &'static str,
    #[doc(hidden)]
    pub method: &'static str,
    #[doc(hidden)]
    pub path: &'static str,
    /// The path of the operation's own server.
    #[doc(hidden)]
    pub base_path: Option<&'static str>,
    #[doc(hidden)]
    pub segments: &'static [Segment],
    /// The pairs that a path such as `/objects?uploads` demands of the query.
    #[doc(hidden)]
    pub fixed_query: &'static [(&'static str, &'static str)],
    #[doc(hidden)]
    pub tags: &'static [&'static str],
    #[doc(hidden)]
    pub parameters: &'static [Parameter],
    #[doc(hidden)]
    pub body: &'static [Media],
    #[doc(hidden)]
    pub body_required: bool,
    #[doc(hidden)]
    pub responses: &'static [Response],
    /// Alternatives, each of schemes that are needed together.
    #[doc(hidden)]
    pub security: &'static [&'static [Requirement]],
    /// The status for a request that is well-formed and breaks a rule.
    #[doc(hidden)]
    pub invalid_status: u16,
    /// Whether the request is refused if it accepts none of the responses' media types.
    #[doc(hidden)]
    pub negotiates: bool,
    /// The API's own server sends the request, so that has `readOnly` properties, and the response `writeOnly` ones.
    #[doc(hidden)]
    pub is_webhook: bool,
    /// `Builder::lenient`, for a webhook: its request is read leniently.
    #[doc(hidden)]
    pub lenient_request: bool,
    /// `Builder::lenient`: its responses are read leniently.
    #[doc(hidden)]
    pub lenient_responses: bool,
}

impl Operation {
    /// The usual value of each field, which generated code starts from.
    #[doc(hidden)]
    pub const PLAIN: Self = Self {
        id: "",
        method: "GET",
        path: "/",
        base_path: None,
        segments: &[],
        fixed_query: &[],
        tags: &[],
        parameters: &[],
        body: &[],
        body_required: true,
        responses: &[],
        security: &[],
        invalid_status: 400,
        negotiates: true,
        is_webhook: false,
        lenient_request: false,
        lenient_responses: false,
    };

    /// The `operationId` as written, or else the method and path, as in `GET /notes`.
    pub fn id(&self) -> &'static str {
        self.id
    }

    /// The method, as it is sent.
    pub fn method(&self) -> &'static str {
        self.method
    }

    /// The path template as written, without the base path.
    pub fn path(&self) -> &'static str {
        self.path
    }

    /// The tags, as written.
    pub fn tags(&self) -> &'static [&'static str] {
        self.tags
    }

    /// The position of the response that describes `status` most closely.
    #[doc(hidden)]
    pub fn response_for(&self, status: u16) -> Option<usize> {
        let covering = self.responses.iter().enumerate().filter(|(_, r)| (r.first..=r.last).contains(&status));
        covering.min_by_key(|(_, response)| response.last - response.first).map(|(index, _)| index)
    }
}

impl fmt::Debug for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Operation").field(&self.id).finish()
    }
}

/// `in`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Path,
    Query,
    QueryString,
    Header,
    Cookie,
}

impl Place {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Query => "query",
            Self::QueryString => "querystring",
            Self::Header => "header",
            Self::Cookie => "cookie",
        }
    }
}

/// `style`.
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

/// `style`, `explode` and `allowReserved`.
#[derive(Debug, Clone, Copy)]
pub struct Styling {
    pub style: Style,
    pub explode: bool,
    pub allow_reserved: bool,
    /// For Swagger's list of lists: how each inner one is joined.
    pub inner: Option<Style>,
}

impl Styling {
    /// Not exploded, and with reserved characters escaped.
    pub const fn new(style: Style) -> Self {
        Self { style, explode: false, allow_reserved: false, inner: None }
    }

    pub const fn exploded(self) -> Self {
        Self { explode: true, ..self }
    }

    pub const fn allow_reserved(self) -> Self {
        Self { allow_reserved: true, ..self }
    }

    pub const fn of_lists(self, inner: Style) -> Self {
        Self { inner: Some(inner), ..self }
    }

    /// The styling of each item, if the items are lists.
    pub(crate) fn inner(self) -> Option<Self> {
        self.inner.map(|style| Self { allow_reserved: self.allow_reserved, ..Self::new(style) })
    }

    /// What stands between the items of a list that is one piece of text.
    pub(crate) fn delimiter(self) -> u8 {
        match self.style {
            Style::Label if self.explode => b'.',
            Style::SpaceDelimited => b' ',
            Style::PipeDelimited => b'|',
            Style::TabDelimited => b'\t',
            _ => b',',
        }
    }
}

/// How a parameter's text becomes a value. The first two need no look at the schema, and so are faster.
#[derive(Debug, Clone, Copy)]
pub enum Shape {
    /// One scalar, of these JSON types.
    Scalar(Kinds),
    /// A list of such values.
    List(Kinds),
    /// Anything else. It is read with the `TypeHints` of its schema.
    Hinted,
    /// It is declared with `content`, and so is written as a body would be.
    Content(&'static Media),
}

/// A parameter, or a header of a response.
#[derive(Debug, Clone, Copy)]
pub struct Parameter {
    pub place: Place,
    pub name: &'static str,
    pub shape: Shape,
    pub styling: Styling,
    pub required: bool,
    /// An empty value counts as absent.
    pub allow_empty: bool,
    pub default: Option<&'static Json>,
}

impl Parameter {
    /// An optional parameter in the style that is usual for its place.
    pub const fn new(place: Place, name: &'static str, shape: Shape) -> Self {
        let styling = match place {
            Place::Path | Place::Header => Styling::new(Style::Simple),
            _ => Styling::new(Style::Form).exploded(),
        };
        Self { place, name, shape, styling, required: false, allow_empty: false, default: None }
    }

    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    pub const fn styled(self, styling: Styling) -> Self {
        Self { styling, ..self }
    }

    pub const fn allow_empty(self) -> Self {
        Self { allow_empty: true, ..self }
    }

    /// Sets the value that an absent parameter has.
    pub const fn or(self, default: &'static Json) -> Self {
        Self { default: Some(default), ..self }
    }
}

/// One entry of `content`.
#[derive(Debug, Clone, Copy)]
pub struct Media {
    /// The media type or range.
    pub name: &'static str,
    /// The `Content-Type` that is sent.
    pub sent_as: &'static str,
    pub codec: Codec,
    /// Which variant of the body's enum holds it.
    pub variant: usize,
}

impl Media {
    pub const JSON: Self = Self::new("application/json", Codec::Json);

    pub const fn new(name: &'static str, codec: Codec) -> Self {
        Self { name, sent_as: name, codec, variant: 0 }
    }

    pub const fn sent_as(self, sent_as: &'static str) -> Self {
        Self { sent_as, ..self }
    }

    pub const fn variant(self, variant: usize) -> Self {
        Self { variant, ..self }
    }
}

/// How a body becomes a value.
#[derive(Debug, Clone, Copy)]
pub enum Codec {
    Json,
    Text,
    /// With the name of the root element.
    Xml(&'static str),
    Form(&'static [Field]),
    /// The schema tells which parts are files while they arrive.
    Multipart(&'static Schema, &'static [Field]),
    Bytes {
        min_length: u64,
        max_length: u64,
    },
    Items(Framing),
}

impl Codec {
    pub const ANY_BYTES: Self = Self::Bytes { min_length: 0, max_length: u64::MAX };
}

/// How the items of a stream are set apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    Lines,
    /// RFC 7464.
    Records,
    /// Server-sent events, where an item is the event.
    Events,
    /// Server-sent events, where an item is the JSON in `data`.
    EventData,
}

/// The `encoding` of one property.
#[derive(Debug, Clone, Copy)]
pub struct Field {
    pub name: &'static str,
    pub content_types: &'static [&'static str],
    pub styling: Option<Styling>,
}

/// A response for the statuses from `first` to `last`.
#[derive(Debug, Clone, Copy)]
pub struct Response {
    pub first: u16,
    pub last: u16,
    /// The statuses in the range that it cannot be sent with, since they have a response of another form.
    pub except: &'static [RangeInclusive<u16>],
    pub content: &'static [Media],
    pub headers: &'static [Parameter],
    pub refusal_body: RefusalBody,
}

impl Response {
    pub const fn status(status: u16) -> Self {
        Self::range(status, status)
    }

    pub const fn range(first: u16, last: u16) -> Self {
        Self { first, last, except: &[], content: &[], headers: &[], refusal_body: RefusalBody::Empty }
    }

    pub const fn except(self, except: &'static [RangeInclusive<u16>]) -> Self {
        Self { except, ..self }
    }

    pub const fn content(self, content: &'static [Media]) -> Self {
        Self { content, refusal_body: RefusalBody::Problem, ..self }
    }

    pub const fn headers(self, headers: &'static [Parameter]) -> Self {
        Self { headers, ..self }
    }

    pub const fn refusals_as(self, refusal_body: RefusalBody) -> Self {
        Self { refusal_body, ..self }
    }
}

/// How a refusal is written, so that it fits the response that is declared for its status.
#[derive(Debug, Clone, Copy)]
pub enum RefusalBody {
    /// `application/problem+json`.
    Problem,
    /// The same document under this media type.
    Json(&'static str),
    /// `text/plain`.
    Text,
    /// No body, unless the refusal has faults or a detail of its own, which would be lost.
    Empty,
}

/// A scheme that an operation asks for.
#[derive(Debug, Clone, Copy)]
pub struct Requirement {
    pub scheme: &'static Scheme,
    pub scopes: &'static [&'static str],
    /// Which of the handler's arguments gets the principal.
    pub argument: usize,
}

/// A security scheme.
#[derive(Debug, Clone, Copy)]
pub struct Scheme {
    /// Its position among the spec's schemes.
    pub index: usize,
    pub carrier: Carrier,
    /// For `WWW-Authenticate`.
    pub challenge: &'static str,
}

/// Where a credential travels.
#[derive(Debug, Clone, Copy)]
pub enum Carrier {
    Key(Place, &'static str),
    Basic,
    /// `Authorization`, after this word.
    Authorization(&'static str),
    /// The scheme cannot be enforced, so nothing satisfies it.
    Nowhere,
}
