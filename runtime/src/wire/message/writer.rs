//! Writing the parts of a request or response.
//!
//! The generated `encode` of an `Input` or `Output` calls a [`Writer`] once for each parameter, header and body,
//! by its position in the operation's descriptor. Then the client or the server takes the finished message.

use futures_util::future::BoxFuture;
use http::header::CONTENT_TYPE;
use http::{HeaderMap, HeaderName, HeaderValue};
use serde_json::{Map, Value};

use super::Payload;
use super::request::RequestParts;
use crate::grammar::media_type::preferred;
use crate::model::internal::record;
use crate::model::{Mode, Model};
use crate::schema::{Kinds, Schema, TypeHints};
use crate::tape::{Node, Scalar, Tape, ValueError};
use crate::wire::body::{Outgoing, buffered};
use crate::wire::descriptor::{Codec, Media, Operation, Parameter, Place, Shape, Style, Styling};
use crate::wire::fields::ambiguity;
use crate::wire::fields::write::{self, Escape};
use crate::wire::head::Head;
use crate::wire::rejection::BodyError;
use crate::wire::{BoxError, path};

/// Encodes one value. Behind `dyn`, the code that writes it is compiled once and not for each type.
pub(super) type Encoder<'a> = &'a dyn Fn() -> Result<Tape, ValueError>;

/// An `Input` as JSON, for the mock.
#[derive(Default)]
pub struct Recording {
    pub sections: Map<String, Value>,
    /// Its `Accept` and `Prefer` steer the mock.
    pub head: Head,
    /// A stream's record is ready only once the stream has been read.
    pub body: Option<BoxFuture<'static, Result<Value, BodyError>>>,
}

/// One message that is being written. The first failure is kept until the end.
pub struct Writer {
    operation: &'static Operation,
    parameters: &'static [Parameter],
    content: &'static [Media],
    variant: usize,
    accept: String,
    status: u16,
    pub(crate) headers: HeaderMap,
    request: Option<Box<RequestParts>>,
    pub(crate) body: Outgoing,
    pub(crate) recording: Option<Box<Recording>>,
    failure: Option<BoxError>,
}

impl Writer {
    /// `accept` is the request's header, and matters only to a response that has several media types.
    #[inline]
    pub fn new(operation: &'static Operation, accept: String) -> Self {
        Self {
            operation,
            parameters: operation.parameters,
            content: operation.body,
            variant: 0,
            accept,
            status: 200,
            headers: HeaderMap::new(),
            request: None,
            body: Outgoing::Empty,
            recording: None,
            failure: None,
        }
    }

    /// Writes `input` as JSON for the mock, and not as a message.
    pub fn record(operation: &'static Operation, input: impl super::Encode) -> Recording {
        let sections = operation.parameters.iter().map(|p| (section(p.place).to_owned(), Value::Object(Map::new())));
        let mut writer = Self::new(operation, String::new());
        writer.recording = Some(Box::new(Recording { sections: sections.collect(), ..Recording::default() }));
        input.encode(&mut writer);
        *writer.recording.unwrap_or_default()
    }

    #[inline]
    pub(crate) fn keep<E: Into<BoxError>>(&mut self, result: Result<(), E>) {
        if let Err(error) = result {
            self.failure.get_or_insert(error.into());
        }
    }

    /// Starts the response at `position` among the operation's.
    #[inline]
    pub fn response(&mut self, position: usize) -> &mut Self {
        let response = &self.operation.responses[position];
        (self.parameters, self.content, self.status) = (response.headers, response.content, response.first);
        self
    }

    /// As [`Writer::response`], for a range such as `4XX`. `status` must not be one that the spec describes differently.
    pub fn response_as(&mut self, position: usize, status: u16) -> &mut Self {
        self.response(position);
        self.status = status;
        if self.operation.responses[position].except.iter().any(|others| others.contains(&status)) {
            self.keep(Err(format!("the status {status} has a response of its own in the spec, with another form")));
        }
        self
    }

    /// Writes the parameter or response header at `index` among those of the descriptor.
    pub fn parameter<T: Model>(&mut self, index: usize, value: &T) {
        let parameter = &self.parameters[index];
        match &mut self.recording {
            Some(recording) => {
                if let Some(Value::Object(section)) = recording.sections.get_mut(section(parameter.place)) {
                    section.insert(parameter.name.to_owned(), record(value));
                }
            }
            None => self.write_parameter(parameter, T::SCHEMA, &|| Tape::encode(value)),
        }
    }

    #[inline]
    pub fn optional<T: Model>(&mut self, index: usize, value: &Option<T>) {
        match (value, &mut self.request) {
            (Some(value), _) => self.parameter(index, value),
            (None, Some(request)) => request.declare(&self.parameters[index], T::SCHEMA),
            (None, None) => {}
        }
    }

    /// Whether the message is a request. An `Input` gives its head first, which tells.
    #[inline]
    pub(crate) fn is_request(&self) -> bool {
        self.request.is_some()
    }

    fn write_parameter(&mut self, parameter: &'static Parameter, schema: &'static Schema, encode: Encoder<'_>) {
        let is_default = |value: Node<'_>| parameter.default.is_some_and(|default| value.is(default));
        let arrives = |value: Node<'_>| match parameter.shape {
            Shape::Content(media) => ambiguity::check_content(value, media.codec, schema),
            _ => ambiguity::check(parameter, value, schema),
        };
        if let Some(request) = &mut self.request {
            request.declare(parameter, schema);
        }
        let tape = self.tape_that_arrives(encode, &|value| if is_default(value) { Ok(()) } else { arrives(value) });
        let written = tape.and_then(|tape| match tape.root() {
            // The server fills the default in. Most servers would not read `name=` as null.
            value if is_default(value) && (value.kind() == Kinds::NULL || arrives(value).is_err()) => Ok(()),
            value => self.place(parameter, value, schema),
        });
        self.keep(written.map_err(|why| format!("{} {}: {why}", parameter.place.name(), parameter.name)));
    }

    /// Encodes a value. In a request, it must also pass `check`, which says whether it would arrive unchanged.
    ///
    /// A response is not checked: it is better sent as it is than turned into a 500.
    pub(super) fn tape_that_arrives(
        &self,
        encode: Encoder<'_>,
        check: &dyn Fn(Node<'_>) -> Result<(), String>,
    ) -> Result<Tape, String> {
        let mut tape = encode().map_err(|error| error.to_string())?;
        if self.is_request() && check(tape.root()).is_err() {
            // The fault may be in a property that holds its default, such as `[]`. That one need not be sent.
            let without_defaults = Mode { deferred: true, omit_defaults: true, ..Mode::current() };
            tape = without_defaults.during(encode).map_err(|error| error.to_string())?;
            check(tape.root())?;
        }
        Ok(tape)
    }

    /// Puts `value` where the parameter's `in` says, in its style or media type.
    fn place(&mut self, parameter: &'static Parameter, value: Node<'_>, schema: &'static Schema) -> Result<(), String> {
        if self.is_request() && value.kind() == Kinds::OBJECT && writes_property_names(parameter) {
            let declared = TypeHints::new(schema).property_names();
            for (name, _) in value.members().filter(|(name, _)| !declared.contains(name)) {
                self.request().add_free_name(parameter, name);
            }
        }
        let Shape::Content(media) = parameter.shape else { return self.place_styled(parameter, value) };
        let text =
            String::from_utf8(buffered::write(value, media.codec, schema)?).map_err(|error| error.to_string())?;
        if parameter.place == Place::QueryString {
            let query = if matches!(media.codec, Codec::Form(_)) { text } else { Escape::query(false).apply(&text) };
            self.request().query.extend(Some(query).filter(|query| !query.is_empty()));
            return Ok(());
        }
        // The text of the media type travels as a plain string would.
        let (plain, text) =
            (Parameter::new(parameter.place, parameter.name, Shape::Hinted), Tape::of(Scalar::Text(&text)));
        if self.is_request() {
            ambiguity::check(&plain, text.root(), String::SCHEMA)?;
        }
        self.place_styled(&plain, text.root())
    }

    fn place_styled(&mut self, parameter: &Parameter, value: Node<'_>) -> Result<(), String> {
        let Parameter { place, name, styling, .. } = *parameter;
        match place {
            Place::Path => {
                let escape =
                    Escape::path(styling.allow_reserved).and(path::signs_before(self.operation.segments, name));
                let text = write::in_path(name, value, styling, &escape)?;
                self.request().path.push((name, text));
            }
            Place::Query | Place::QueryString => {
                let pairs = write::pairs(name, value, styling, &Escape::query(styling.allow_reserved))?;
                self.request().query.extend(pairs.iter().map(|(key, value)| format!("{key}={value}")));
            }
            Place::Cookie => {
                let escape = if styling.style == Style::Cookie {
                    Escape::NONE
                } else {
                    Escape::query(styling.allow_reserved).and(";")
                };
                let pairs = write::pairs(name, value, styling, &escape)?;
                if pairs.iter().any(|(key, value)| key.contains([';', '=']) || value.contains(';')) {
                    return Err("a cookie cannot hold `;`".to_owned());
                }
                self.request().cookies.extend(pairs);
            }
            // `Set-Cookie` has a line for each cookie, and cannot be joined with commas.
            Place::Header if parameter.is_set_cookie() && matches!(value.kind(), Kinds::ARRAY | Kinds::OBJECT) => {
                for (key, text) in write::pairs(name, value, Styling::new(Style::Cookie).exploded(), &Escape::NONE)? {
                    self.append(name, if value.kind() == Kinds::ARRAY { text } else { format!("{key}={text}") })?;
                }
            }
            Place::Header => self.append(name, write::joined(value, styling, &Escape::NONE)?)?,
        }
        Ok(())
    }

    fn request(&mut self) -> &mut RequestParts {
        self.request.get_or_insert_default()
    }

    fn append(&mut self, name: &str, text: String) -> Result<(), String> {
        let name = HeaderName::try_from(name).map_err(|error| error.to_string())?;
        let value = HeaderValue::from_bytes(text.as_bytes()).map_err(|_| "a header cannot hold a control character")?;
        self.headers.try_append(name, value).map(drop).map_err(|error| error.to_string())
    }

    #[inline]
    pub fn body<T: Payload>(&mut self, body: T) {
        body.write(self);
    }

    pub fn optional_body<T: Payload>(&mut self, body: Option<T>) {
        if let Some(body) = body {
            body.write(self);
        }
    }

    /// Writes one variant of the body's enum.
    pub fn variant<T: Payload>(&mut self, variant: usize, body: T) {
        self.variant = variant;
        body.write(self);
    }

    /// The media types that the body, or the chosen variant of it, may be sent as.
    #[inline]
    pub(crate) fn offers(&self) -> impl Iterator<Item = &'static Media> + use<> {
        let variant = self.variant;
        self.content.iter().filter(move |media| media.variant == variant)
    }

    /// The offer that `Accept` prefers. If it takes none, the first: the handler has run, so its answer is sent anyway.
    #[inline]
    pub(crate) fn media(&self) -> &'static Media {
        let wanted = || preferred(&self.accept, self.offers(), |media| media.sent_as);
        (!self.accept.is_empty()).then(wanted).flatten().or_else(|| self.offers().next()).unwrap_or(&Media::JSON)
    }

    #[inline]
    pub(crate) fn set_body(&mut self, content_type: HeaderValue, body: Outgoing) {
        self.headers.insert(CONTENT_TYPE, content_type);
        self.body = body;
    }

    /// Starts a request, with the headers and extensions of `head`. Its fields alone decide the declared parameters.
    pub fn head(&mut self, head: Head) {
        match &mut self.recording {
            Some(recording) => recording.head = head,
            None => self.request().head = head,
        }
    }

    #[inline]
    pub fn into_response(self) -> Result<http::Response<Outgoing>, BoxError> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        let mut response = http::Response::new(self.body);
        (*response.status_mut(), *response.headers_mut()) = (self.status.try_into()?, self.headers);
        if matches!(self.status, ..200 | 204 | 205 | 304) {
            response.headers_mut().remove(CONTENT_TYPE);
            *response.body_mut() = Outgoing::Empty;
        }
        Ok(response)
    }

    /// `base` is what comes before the operation's path: a base path, or a URL, with no slash at its end.
    pub fn into_request(self, base: &str) -> Result<http::Request<Outgoing>, BoxError> {
        self.failure.map_or(Ok(()), Err)?;
        let head = self.request.unwrap_or_default().assemble(self.operation, base, self.headers)?;
        Ok(http::Request::from_parts(head, self.body))
    }
}

/// Whether the properties of an object become names of the query or of cookies, beside those of other parameters.
fn writes_property_names(parameter: &Parameter) -> bool {
    match (parameter.place, parameter.shape) {
        (Place::QueryString, Shape::Content(media)) => matches!(media.codec, Codec::Form(_)),
        (_, Shape::Content(_)) | (Place::Path | Place::Header, _) => false,
        _ => parameter.styling.explode || parameter.styling.style == Style::DeepObject,
    }
}

/// The field of `Input` that holds the parameters of a place.
fn section(place: Place) -> &'static str {
    if place == Place::QueryString { "query" } else { place.name() }
}
