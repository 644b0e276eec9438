//! The three sorts of body: a model, raw bytes, and a stream of models.

use futures_util::FutureExt;
use http::HeaderValue;
use http::header::CACHE_CONTROL;
use serde_json::Value;

use super::writer::Encoder;
use super::{Reader, Writer};
use crate::grammar::media_type::MediaType;
use crate::model::destination::{Destination, filled};
use crate::model::entry::fill_trusted;
use crate::model::internal::{Reading, record};
use crate::model::{AsModel, Model};
use crate::schema::Schema;
use crate::tape::Tape;
use crate::wire::BoxError;
use crate::wire::body::{self, Incoming, Outgoing, buffered, multipart};
use crate::wire::descriptor::{Codec, Framing, Media};
use crate::wire::fields::ambiguity;
use crate::wire::fields::write::JsonFormat;
use crate::wire::limits::Limits;
use crate::wire::rejection::Rejection;
use crate::wire::stream::{ByteStream, ItemStream, frames};

/// The room that a JSON body starts with. Most fit, and so are never copied to a larger buffer.
const USUAL_JSON_BYTES: usize = 1000;

/// What a body can be. The enum of a body with several forms implements it too.
pub trait Payload: Sized {
    fn read(reader: &mut Reader) -> Option<Self>;
    fn write(self, writer: &mut Writer);
}

/// A value that the generator has checked as far as it can: it cannot run a format of the user's own.
#[cold]
pub(super) fn fill_example(json: &str, destination: &mut dyn Destination) -> Result<(), Rejection> {
    if Reading::default().fill(example_tape(json)?, destination).is_err() {
        fill_trusted(example_tape(json)?, destination)?;
    }
    Ok(())
}

fn example<T: Model>(json: &str) -> Result<T, Rejection> {
    filled(|destination| fill_example(json, destination))
}

fn example_tape(json: &str) -> Result<Tape, Rejection> {
    let mut tape = Tape::new();
    Reading::default().push_json(json.as_bytes(), &mut tape).map_err(Rejection::local)?;
    Ok(tape)
}

impl Reader {
    /// How the body at hand is written, and in which charset.
    #[inline]
    pub(crate) fn codec(&self) -> (Codec, Option<&str>) {
        let (codec, is_range) = (self.media.codec, self.media.name.contains('*'));
        if matches!(codec, Codec::Json) && !is_range {
            return (codec, None);
        }
        let actual = body::content_type(self.head.headers()).and_then(MediaType::parse);
        let within = actual.filter(|_| matches!(codec, Codec::Json)).map(buffered::codec_within_range);
        (within.unwrap_or(codec), actual.and_then(|actual| actual.parameter("charset")))
    }
}

impl<T: Model> Payload for T {
    #[inline]
    fn read(reader: &mut Reader) -> Option<Self> {
        let reading = reader.options.reading();
        let decode = |tape| Ok(reading.tape(tape)?);
        let value = match (std::mem::take(&mut reader.body), reader.codec()) {
            (Incoming::Buffered(bytes), (Codec::Json, _)) if bytes.is_empty() => Err(Rejection::missing()),
            (Incoming::Buffered(bytes), (Codec::Json, _)) => reading.json(&bytes).map_err(Rejection::from),
            (Incoming::Buffered(bytes), (codec, charset)) => {
                buffered::read(&bytes, charset, codec, T::SCHEMA, &reader.options).and_then(decode)
            }
            (Incoming::Parts(tape), _) => decode(*tape),
            (Incoming::Example(json), _) => example(json),
            _ => Err(Rejection::missing()),
        };
        reader.keep(value)
    }

    #[inline]
    fn write(self, writer: &mut Writer) {
        if let Some(recording) = &mut writer.recording {
            recording.sections.insert("body".to_owned(), record(&self));
            return;
        }
        let media = writer.media();
        let written = match media.codec {
            Codec::Json => {
                let mut json = Vec::with_capacity(USUAL_JSON_BYTES);
                let written = writer.json_format().write(&mut json, &AsModel(&self));
                written.map(|()| writer.set_buffered(media, json)).map_err(BoxError::from)
            }
            _ => writer.set_tape(media, T::SCHEMA, &|| Tape::encode(&self)),
        };
        writer.keep(written);
    }
}

impl Writer {
    #[inline]
    fn json_format(&self) -> JsonFormat {
        JsonFormat { trims_floats: self.is_request() }
    }

    #[inline]
    fn set_buffered(&mut self, media: &Media, bytes: Vec<u8>) {
        self.set_body(HeaderValue::from_static(media.sent_as), Outgoing::Buffered(bytes.into()));
    }

    fn set_tape(&mut self, media: &Media, schema: &'static Schema, encode: Encoder<'_>) -> Result<(), BoxError> {
        let tape = self.tape_that_arrives(encode, &|value| ambiguity::check_content(value, media.codec, schema))?;
        match media.codec {
            Codec::Multipart(_, fields) => {
                let parts = multipart::write(tape.root(), media.sent_as, schema, fields)?;
                self.set_body(parts.content_type().unwrap_or_default().try_into()?, Outgoing::Stream(parts));
            }
            codec => self.set_buffered(media, buffered::write(tape.root(), codec, schema)?),
        }
        Ok(())
    }

    fn set_bytes(&mut self, stream: ByteStream) -> Result<(), BoxError> {
        let Some(own) = stream.content_type() else {
            self.set_body(HeaderValue::from_static(self.media().sent_as), Outgoing::Stream(stream));
            return Ok(());
        };
        let declares = |media: &Media| {
            let Some((declared, own)) = MediaType::parse(media.name).zip(MediaType::parse(own)) else { return false };
            // It is what specs write for a file of any type.
            declared.covers(own).is_some() || declared.is("application", "octet-stream")
        };
        if !self.offers().any(declares) {
            return Err(format!("the spec does not declare the media type {own:?} for this body").into());
        }
        self.set_body(own.try_into()?, Outgoing::Stream(stream));
        Ok(())
    }
}

impl Payload for ByteStream {
    fn read(reader: &mut Reader) -> Option<Self> {
        match std::mem::take(&mut reader.body) {
            Incoming::Stream(stream) => Some(stream),
            Incoming::Example(json) => reader.keep(example::<String>(json)).map(Self::from),
            _ => reader.keep(Err(Rejection::missing())),
        }
    }

    fn write(mut self, writer: &mut Writer) {
        let Some(recording) = &mut writer.recording else {
            let written = writer.set_bytes(self);
            return writer.keep(written);
        };
        let record = async move {
            let (mut start, limit) = (Vec::new(), Limits::default().buffered_body);
            while let Some(chunk) = self.chunk().await? {
                start.extend_from_slice(&chunk[..chunk.len().min(limit - start.len())]);
            }
            Ok(String::from_utf8_lossy(&start).into())
        };
        recording.body = Some(record.boxed());
    }
}

impl<T: Model + Send + 'static> Payload for ItemStream<T> {
    fn read(reader: &mut Reader) -> Option<Self> {
        match (std::mem::take(&mut reader.body), reader.media.codec) {
            (Incoming::Stream(chunks), Codec::Items(framing)) => {
                Some(frames::decode(chunks, framing, reader.options, reader.departures.clone()))
            }
            (Incoming::Example(json), _) => reader.keep(example::<Vec<T>>(json)).map(Self::from_iter),
            _ => reader.keep(Err(Rejection::missing())),
        }
    }

    fn write(mut self, writer: &mut Writer) {
        if let Some(recording) = &mut writer.recording {
            let record = async move {
                let mut items = Vec::new();
                while let Some(item) = self.item().await? {
                    items.push(record(&item));
                }
                Ok(Value::Array(items))
            };
            recording.body = Some(record.boxed());
            return;
        }
        let media = writer.media();
        let framing = if let Codec::Items(framing) = media.codec { framing } else { Framing::Lines };
        if matches!(framing, Framing::Events | Framing::EventData) {
            writer.headers.entry(CACHE_CONTROL).or_insert(HeaderValue::from_static("no-cache"));
        }
        let frames = frames::encode(self, framing, writer.json_format());
        writer.set_body(HeaderValue::from_static(media.sent_as), Outgoing::Stream(frames));
    }
}
