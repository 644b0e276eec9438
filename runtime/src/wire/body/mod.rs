//! Bodies: choosing a media type, receiving the bytes, and turning them into values and back.

pub(crate) mod buffered;
pub(crate) mod multipart;
pub(crate) mod source;

use bytes::Bytes;
use http::HeaderMap;
use http::header::{CONTENT_ENCODING, CONTENT_TYPE};

use self::source::{RawBody, Source};
use super::descriptor::{Codec, Media, Parameter, Place};
use super::limits::ReadOptions;
use super::rejection::{Cause, Rejection};
use super::stream::ByteStream;
use crate::grammar::media_type::MediaType;
use crate::tape::Tape;

/// A body on its way in.
#[derive(Debug, Default)]
pub enum Incoming {
    /// There is none, and none is needed.
    #[default]
    Absent,
    /// It is not yet read, because the parameters are to be checked first.
    Deferred,
    Buffered(Bytes),
    Parts(Box<Tape>),
    Stream(ByteStream),
    /// JSON from the spec, for the mock.
    Example(&'static str),
}

/// A body on its way out.
#[derive(Debug, Default)]
pub enum Outgoing {
    #[default]
    Empty,
    Buffered(Bytes),
    Stream(ByteStream),
}

/// The entry of `content` that describes `content_type` most closely.
#[inline]
pub(crate) fn select(content: &'static [Media], content_type: &str) -> Option<&'static Media> {
    content.iter().find(|media| media.name == content_type).or_else(|| {
        let actual = MediaType::parse(content_type)?;
        let covering =
            content.iter().rev().filter_map(|media| Some((MediaType::parse(media.name)?.covers(actual)?, media)));
        covering.max_by_key(|(closeness, _)| *closeness).map(|(_, media)| media)
    })
}

#[inline]
pub(crate) fn content_type(headers: &HeaderMap) -> Option<&str> {
    headers.get(CONTENT_TYPE).map(|value| value.to_str().unwrap_or_default())
}

/// Refuses a `Content-Encoding` that names any coding, since the bytes would not be the content.
fn check_uncompressed(header: &[u8]) -> Result<(), Rejection> {
    let mut codings = header.split(|byte| *byte == b',').map(<[u8]>::trim_ascii);
    match codings.all(|coding| coding.is_empty() || coding.eq_ignore_ascii_case(b"identity")) {
        true => Ok(()),
        false => Err(Rejection::new(Cause::MediaType, "contentEncoding", "must not be compressed")),
    }
}

/// A body whose media type is known, and of which no more than the first chunk is read.
pub struct Opened<B> {
    pub media: &'static Media,
    /// Every future on the way to the handler holds this, and is copied. The box keeps them small.
    source: Box<Source<B>>,
}

impl<B: RawBody> Opened<B> {
    /// It is `None` if there is no body and none is required.
    ///
    /// `parameters` are those of a request, or the declared headers of a response.
    pub async fn open(
        body: B,
        headers: &HeaderMap,
        parameters: &[Parameter],
        content: &'static [Media],
        required: bool,
        options: &ReadOptions,
    ) -> Result<Option<Self>, Rejection> {
        let mut source = Box::new(Source::new(body, headers, &options.limits));
        let declared = content_type(headers);
        // RFC 9110 lets a body with no media type count as plain bytes.
        let media = select(content, declared.unwrap_or("application/octet-stream"));
        if (!required || declared.is_none()) && source.is_empty().await? {
            return if required { Err(Rejection::missing()) } else { Ok(None) };
        }
        let media = media.ok_or_else(|| Rejection::media_type(content.iter().map(|media| media.name)))?;
        // A store of objects declares the header, and keeps the bytes as they came.
        let names_coding = |declared: &Parameter| declared.place == Place::Header && CONTENT_ENCODING == declared.name;
        if !(matches!(media.codec, Codec::Bytes { .. }) && parameters.iter().any(names_coding)) {
            headers.get_all(CONTENT_ENCODING).iter().try_for_each(|line| check_uncompressed(line.as_bytes()))?;
        }
        let limits = &options.limits;
        match media.codec {
            Codec::Bytes { min_length, max_length } => source.bound(limits.streamed_body, min_length..=max_length),
            Codec::Multipart(..) | Codec::Items(_) => source.bound(limits.streamed_body, 0..=u64::MAX),
            _ => source.bound(limits.buffered_body as u64, 0..=u64::MAX),
        }?;
        Ok(Some(Self { media, source }))
    }

    /// Reads as much as must be read before the value can be made.
    pub async fn receive(self, headers: &HeaderMap, options: &ReadOptions) -> Result<Incoming, Rejection> {
        let Self { media, mut source } = self;
        Ok(match media.codec {
            Codec::Bytes { .. } | Codec::Items(_) => {
                Incoming::Stream(source.into_stream(content_type(headers), !options.response))
            }
            Codec::Multipart(schema, fields) => {
                let content_type = content_type(headers).unwrap_or_default();
                Incoming::Parts(Box::new(
                    Box::pin(multipart::read(*source, content_type, schema, fields, options)).await?,
                ))
            }
            _ => Incoming::Buffered(source.collect().await?),
        })
    }
}
