//! Writing the parts of a request or response.

use futures_util::future::BoxFuture;
use http::header::{CONTENT_TYPE, COOKIE};
use http::{HeaderMap, HeaderName, HeaderValue};
use serde_json::{Map, Value};

use super::Payload;
use crate::grammar::media_type::preferred;
use crate::model::Model;
use crate::model::internal::record;
use crate::schema::{Kinds, Schema};
use crate::tape::{Node, Tape};
use crate::wire::body::{Outgoing, whole};
use crate::wire::descriptor::{Codec, Media, Operation, Parameter, Place, Shape, Style, Styling};
use crate::wire::fields::ambiguity;
use crate::wire::fields::write::{self, Escape};
use crate::wire::head::Head;
use crate::wire::rejection::BodyError;
use crate::wire::{BoxError, path};

/// An `Input` as JSON, for the mock.
#[derive(Default)]
pub struct Recording {
    pub sections: Map<String, Value>,
    pub accept: String,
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
    target: Option<Box<Target>>,
    pub(crate) body: Outgoing,
    pub(crate) recording: Option<Box<Recording>>,
    failure: Option<BoxError>,
}

/// What only a request has, all of it escaped.
#[derive(Default)]
struct Target {
    path: Vec<(&'static str, String)>,
    query: Vec<String>,
    cookies: Vec<(String, String)>,
    head: Head,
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
            target: None,
            body: Outgoing::Empty,
            recording: None,
            failure: None,
        }
    }

    /// What `input` holds, in place of a message.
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

    /// As [`Writer::response`], for a range.
    pub fn response_as(&mut self, position: usize, status: u16) -> &mut Self {
        self.response(position);
        self.status = status;
        let responses = self.operation.responses;
        if self.operation.response_for(status).is_some_and(|owner| responses[owner].looks != responses[position].looks)
        {
            self.keep(Err(format!("the status {status} has a response of its own in the spec, with another form")));
        }
        self
    }

    pub fn parameter<T: Model>(&mut self, index: usize, value: &T) {
        let parameter = &self.parameters[index];
        if let Some(recording) = &mut self.recording {
            if let Some(Value::Object(section)) = recording.sections.get_mut(section(parameter.place)) {
                section.insert(parameter.name.to_owned(), record(value));
            }
            return;
        }
        let tape = Tape::encode(value).map_err(|error| error.to_string());
        let written = tape.and_then(|tape| self.place(parameter, tape.root(), T::SCHEMA));
        self.keep(written.map_err(|why| format!("{} {}: {why}", parameter.place.name(), parameter.name)));
    }

    #[inline]
    pub fn optional<T: Model>(&mut self, index: usize, value: &Option<T>) {
        if let Some(value) = value {
            self.parameter(index, value);
        }
    }

    fn place(&mut self, parameter: &Parameter, value: Node<'_>, schema: &'static Schema) -> Result<(), String> {
        let Parameter { place, name, styling, shape, .. } = *parameter;
        if let Shape::Content(media) = shape {
            let text =
                String::from_utf8(whole::write(value, media.codec, schema)?).map_err(|error| error.to_string())?;
            if place == Place::QueryString {
                let query =
                    if matches!(media.codec, Codec::Form(_)) { text } else { Escape::query(false).apply(&text) };
                self.target().query.extend(Some(query).filter(|query| !query.is_empty()));
                return Ok(());
            }
            let plain = Parameter::new(place, name, Shape::Hinted);
            return self.place(&plain, Tape::of(crate::tape::Scalar::Text(&text)).root(), schema);
        }
        // Only a request has a target. A response is better sent as it is than turned into a 500.
        if self.target.is_some() {
            ambiguity::check(parameter, value)?;
        }
        match place {
            Place::Path => {
                let escape =
                    Escape::path(styling.allow_reserved).and(path::signs_before(self.operation.segments, name));
                let text = write::in_path(name, value, styling, &escape)?;
                self.target().path.push((name, text));
            }
            Place::Query | Place::QueryString => {
                let pairs = write::pairs(name, value, styling, &Escape::query(styling.allow_reserved))?;
                self.target().query.extend(pairs.iter().map(|(key, value)| format!("{key}={value}")));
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
                self.target().cookies.extend(pairs);
            }
            Place::Header if parameter.is_set_cookie() && matches!(value.kind(), Kinds::ARRAY | Kinds::OBJECT) => {
                for (key, text) in write::pairs(name, value, Styling::new(Style::Cookie, true, false), &Escape::NONE)? {
                    self.append(name, if value.kind() == Kinds::ARRAY { text } else { format!("{key}={text}") })?;
                }
            }
            Place::Header => self.append(name, write::joined(value, styling, &Escape::NONE)?)?,
        }
        Ok(())
    }

    fn target(&mut self) -> &mut Target {
        self.target.get_or_insert_default()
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

    /// The media types that the body at hand may be sent as.
    #[inline]
    pub(crate) fn offers(&self) -> impl Iterator<Item = &'static Media> + use<> {
        let variant = self.variant;
        self.content.iter().filter(move |media| media.variant == variant)
    }

    /// The one that is wanted most. The handler has chosen the body, so it is sent even if none is wanted.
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

    /// Keeps a request's own headers and extensions. A declared parameter wins over a header of its name.
    pub fn head(&mut self, head: Head) {
        match &mut self.recording {
            Some(recording) => recording.accept = head.accept().into_owned(),
            None => self.target().head = head,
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
    pub fn into_request(mut self, base: &str) -> Result<http::Request<Outgoing>, BoxError> {
        let Target { path, query, cookies, mut head } = *self.target.take().unwrap_or_default();
        if !cookies.is_empty() {
            let own = head.cookies().map(|(name, value)| (name.to_owned(), value.to_owned()));
            self.append(COOKIE.as_str(), write::join(&cookies.into_iter().chain(own).collect::<Vec<_>>(), "; "))?;
        }
        self.failure.map_or(Ok(()), Err)?;
        let escape = Escape::query(false);
        let fixed = self.operation.fixed_query.iter().map(|(key, value)| match value.is_empty() {
            true => escape.apply(key),
            false => format!("{}={}", escape.apply(key), escape.apply(value)),
        });
        let query = fixed.chain(query).collect::<Vec<_>>().join("&");
        let mark = if query.is_empty() { "" } else { "?" };
        head.0.uri = format!("{base}{}{mark}{query}", path::fill(self.operation.segments, &path)?).try_into()?;
        head.0.method = self.operation.method.try_into()?;
        head.0.headers.extend(self.headers);
        Ok(http::Request::from_parts(head.0, self.body))
    }
}

/// The field of `Input` that holds the parameters of a place.
fn section(place: Place) -> &'static str {
    if place == Place::QueryString { "query" } else { place.name() }
}
