//! Cuts a stream of bytes into items, and joins items into bytes.
//!
//! A *frame* is the bytes of one item: a line of JSON Lines, a record of a JSON text sequence (RFC 7464), or the lines
//! of a server-sent event up to a blank one. Only one frame is buffered at a time.

use std::pin::Pin;
use std::task::Poll;
use std::time::Duration;

use bytes::{Buf, Bytes, BytesMut};
use futures_util::{StreamExt, stream};

use super::{ByteStream, ItemStream};
use crate::model::{AsModel, Model};
use crate::pattern::Budget;
use crate::schema::{Kinds, Schema, TypeHints};
use crate::tape::{Node, Scalar, Tape};
use crate::wire::departures::Departures;
use crate::wire::descriptor::Framing;
use crate::wire::fields::write;
use crate::wire::limits::ReadOptions;
use crate::wire::rejection::{BodyError, Rejection};

const RECORD_SEPARATOR: u8 = 0x1E;
const EVENT_FIELDS: [&str; 4] = ["event", "id", "retry", "data"];
/// A comment is sent after this long without an event, so that proxies keep the connection.
const KEEP_ALIVE: Duration = Duration::from_secs(15);

/// One item, not yet decoded.
enum Frame {
    Json(Bytes),
    Event(EventFields),
}

/// The lines of one server-sent event.
#[derive(Default)]
struct EventFields {
    event: Option<String>,
    id: Option<String>,
    retry: Option<String>,
    data: Option<String>,
}

impl EventFields {
    fn present(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let values = [&self.event, &self.id, &self.retry, &self.data];
        EVENT_FIELDS.into_iter().zip(values).filter_map(|(name, value)| Some((name, value.as_deref()?)))
    }

    /// The fields that hold for later events too, as far as `schema` has a place for them.
    fn lasting(self, schema: &'static Schema) -> Self {
        let declared = TypeHints::new(schema).property_names();
        let (id, retry) =
            (self.id.filter(|_| declared.contains(&"id")), self.retry.filter(|_| declared.contains(&"retry")));
        Self { id, retry, ..Self::default() }
    }
}

struct Frames {
    chunks: ByteStream,
    framing: Framing,
    options: ReadOptions,
    buffer: BytesMut,
    /// How much of the buffer is known to hold no separator.
    searched: usize,
    /// The last line ended with a carriage return, which a line feed may yet follow.
    after_return: bool,
    /// The record at hand was tried early and found unfinished.
    tried_early: bool,
    /// No line has been read, so a byte order mark may come.
    at_start: bool,
    /// What the next event takes over from an earlier block that could not be an item.
    carried: EventFields,
    /// How many items have been given out.
    count: usize,
    /// It is there if the items are read leniently.
    departures: Option<Departures>,
}

impl Frames {
    /// The error for the item at hand.
    fn blame(&self, rejection: Rejection) -> BodyError {
        BodyError { rejection: rejection.under(&self.count.to_string()), of_request: !self.options.response }
    }

    fn check_size(&self, size: usize) -> Result<(), BodyError> {
        let limit = self.options.limits.buffered_body;
        if size > limit { Err(self.blame(Rejection::too_large(limit, "bytes"))) } else { Ok(()) }
    }

    /// Whether the buffer is a finished record.
    ///
    /// A record has a mark only at its start, and waiting for the next mark would hold a live stream back by one item.
    /// So the record is parsed once when it ends with a line feed. Trying at every line would take quadratic time.
    fn holds_entire_record(&mut self) -> bool {
        if self.framing != Framing::Records || self.tried_early || !self.buffer.ends_with(b"\n") {
            return false;
        }
        self.tried_early = true;
        serde_json::from_slice::<serde::de::IgnoredAny>(&self.buffer).is_ok()
    }

    /// The bytes up to the next separator. What is left at the end counts too, except in an event stream.
    async fn piece(&mut self) -> Result<Option<Bytes>, BodyError> {
        let separators = match self.framing {
            Framing::Lines => [b'\n'; 2],
            Framing::Records => [RECORD_SEPARATOR; 2],
            Framing::Events | Framing::EventData => *b"\n\r",
        };
        loop {
            if !self.buffer.is_empty() && std::mem::take(&mut self.after_return) && self.buffer[0] == b'\n' {
                self.buffer.advance(1);
            }
            let found = memchr::memchr2(separators[0], separators[1], &self.buffer[self.searched..]);
            let end = found.map_or(self.buffer.len(), |at| self.searched + at);
            self.check_size(end)?;
            if found.is_some() || self.holds_entire_record() {
                let piece = self.buffer.split_to(end).freeze();
                self.after_return = found.is_some() && self.buffer.get_u8() == b'\r';
                (self.searched, self.tried_early) = (0, false);
                return Ok(Some(piece));
            }
            self.searched = end;
            let Some(chunk) = self.chunks.chunk().await? else {
                self.searched = 0;
                let rest = self.buffer.split().freeze();
                return Ok((!rest.is_empty() && separators[0] == separators[1]).then_some(rest));
            };
            self.buffer.extend_from_slice(&chunk);
        }
    }

    /// The next block of lines that has a field, with or without `data`.
    ///
    /// As in the HTML standard, unknown fields, comments and an unfinished block are dropped.
    async fn event(&mut self) -> Result<Option<EventFields>, BodyError> {
        let (mut fields, mut has_field) = (std::mem::take(&mut self.carried), false);
        while let Some(line) = self.piece().await? {
            let mut line = str::from_utf8(&line).map_err(|_| self.blame(Rejection::malformed("is not UTF-8")))?;
            if std::mem::take(&mut self.at_start) {
                line = line.strip_prefix('\u{FEFF}').unwrap_or(line);
            }
            let (name, value) = line.split_once(':').unwrap_or((line, ""));
            let value = value.strip_prefix(' ').unwrap_or(value);
            let EventFields { event, id, retry, data } = &mut fields;
            match (name, data) {
                _ if line.is_empty() && has_field => return Ok(Some(fields)),
                ("data", Some(data)) => {
                    data.extend(["\n", value]);
                    self.check_size(data.len())?;
                }
                ("data", data) => *data = Some(value.to_owned()),
                ("event", _) => *event = Some(value.to_owned()),
                ("id", _) if !value.contains('\0') => *id = Some(value.to_owned()),
                ("retry", _) if value.parse::<u64>().is_ok() => *retry = Some(value.to_owned()),
                _ => continue,
            }
            has_field = true;
        }
        Ok(None)
    }

    async fn next(&mut self) -> Result<Option<Frame>, BodyError> {
        match self.framing {
            Framing::Events => return Ok(self.event().await?.map(Frame::Event)),
            Framing::EventData => loop {
                let Some(fields) = self.event().await? else { return Ok(None) };
                if let Some(data) = fields.data {
                    return Ok(Some(Frame::Json(data.into())));
                }
            },
            Framing::Lines | Framing::Records => {}
        }
        while let Some(piece) = self.piece().await? {
            // RFC 7464: `12` may be the start of `123`, so a number or word must have white space after it.
            let may_be_cut = piece.last().is_some_and(u8::is_ascii_alphanumeric);
            if self.framing == Framing::Records && may_be_cut {
                return Err(
                    self.blame(Rejection::malformed("must end with a line feed, or it may have been cut short"))
                );
            }
            if !piece.trim_ascii().is_empty() {
                return Ok(Some(Frame::Json(piece)));
            }
        }
        Ok(None)
    }
}

/// `data` is JSON where the schema wants anything but text there.
fn holds_json(event: &TypeHints) -> bool {
    !event.property("data").kinds().overlaps(Kinds::STRING)
}

fn event_tape(fields: &EventFields, schema: &'static Schema, options: &ReadOptions) -> Result<Tape, Rejection> {
    let (hints, mut tape) = (TypeHints::new(schema), Tape::new());
    let object = tape.open_object();
    for (name, value) in fields.present() {
        tape.push_text(name);
        match name {
            "data" if holds_json(&hints) => {
                let pushed = options.reading().push_json(value.as_bytes(), &mut tape);
                pushed.map_err(|why| Rejection::malformed(why).under(name))?;
            }
            "retry" => tape.push(Scalar::read(value, Kinds::INTEGER)),
            _ => tape.push(Scalar::read(value, hints.property(name).kinds())),
        }
    }
    tape.close(object);
    Ok(tape)
}

pub(crate) fn decode<T: Model + Send + 'static>(
    chunks: ByteStream,
    framing: Framing,
    options: ReadOptions,
    departures: Option<Departures>,
) -> ItemStream<T> {
    let buffer = BytesMut::new();
    let frames = Frames {
        chunks,
        framing,
        options,
        buffer,
        searched: 0,
        after_return: false,
        tried_early: false,
        at_start: true,
        carried: EventFields::default(),
        count: 0,
        departures,
    };
    // The items share what the message's parameters have left of its budget for patterns.
    ItemStream::fallible(stream::try_unfold((frames, Budget::current()), move |(mut frames, mut budget)| async move {
        let item = loop {
            match frames.next().await? {
                None => return Ok::<_, BodyError>(None),
                Some(Frame::Json(json)) => {
                    break options.during(&mut budget, || options.reading().json(&json)).map_err(Rejection::from);
                }
                Some(Frame::Event(fields)) => {
                    let item = options.during(&mut budget, || {
                        event_tape(&fields, T::SCHEMA, &options).and_then(|tape| Ok(options.reading().tape(tape)?))
                    });
                    if item.is_ok() || fields.data.is_some() {
                        break item;
                    }
                    // Servers send `retry` alone whatever their spec says of an event, so that is no fault.
                    frames.carried = fields.lasting(T::SCHEMA);
                }
            }
        };
        let item = item.map_err(|rejection| frames.blame(rejection))?;
        if let Some(departures) = &frames.departures {
            departures.collect(&|found| found.under(&frames.count.to_string()));
        }
        frames.count += 1;
        Ok(Some((item, (frames, budget))))
    }))
}

fn event_text(event: Node<'_>, schema: &'static Schema) -> Result<Vec<u8>, String> {
    let mut text = String::new();
    for (name, value) in event.members().filter(|(_, value)| value.kind() != Kinds::NULL) {
        let is_json = name == "data" && holds_json(&TypeHints::new(schema));
        let value = if is_json { write::json(value) } else { write::atom(value) }?;
        if !EVENT_FIELDS.contains(&name) {
            return Err(format!("an event cannot have the field {name:?}"));
        } else if name != "data" && value.contains(['\r', '\n', '\0']) {
            return Err(format!("the {name} of an event must be one line"));
        }
        value.replace("\r\n", "\n").split(['\r', '\n']).for_each(|line| text.extend([name, ": ", line, "\n"]));
    }
    Ok((text + "\n").into_bytes())
}

pub(crate) fn encode<T: Model + 'static>(
    items: ItemStream<T>,
    framing: Framing,
    json: write::JsonFormat,
) -> ByteStream {
    let (before, after): (&[u8], &[u8]) = match framing {
        Framing::Records => (&[RECORD_SEPARATOR], b"\n"),
        Framing::EventData => (b"data: ", b"\n\n"),
        Framing::Lines | Framing::Events => (b"", b"\n"),
    };
    let chunks = ByteStream::new(items.map(move |item| {
        let item = item?;
        if framing == Framing::Events {
            return event_text(Tape::encode(&item).map_err(BodyError::local)?.root(), T::SCHEMA)
                .map_err(BodyError::local);
        }
        let mut bytes = before.to_vec();
        json.write(&mut bytes, &AsModel(&item)).map_err(BodyError::local)?;
        bytes.extend_from_slice(after);
        Ok(bytes)
    }));
    if matches!(framing, Framing::Events | Framing::EventData) { keep_alive(chunks) } else { chunks }
}

fn keep_alive(mut events: ByteStream) -> ByteStream {
    let mut timer: Option<Pin<Box<tokio::time::Sleep>>> = None;
    ByteStream::new(stream::poll_fn(move |cx| {
        let polled = match events.poll_next_unpin(cx) {
            Poll::Pending if tokio::runtime::Handle::try_current().is_ok() => {
                let timer = timer.get_or_insert_with(|| Box::pin(tokio::time::sleep(KEEP_ALIVE)));
                timer.as_mut().poll(cx).map(|()| Some(Ok(Bytes::from_static(b":\n\n"))))
            }
            polled => polled,
        };
        if polled.is_ready() {
            timer = None;
        }
        polled
    }))
}
