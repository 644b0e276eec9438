//! What a generated `Mock` does.
//!
//! Each of its methods hands [`Journal::answer`] the input and the operation's examples, as JSON text. That records the
//! input, picks an example, and decodes it into the operation's `Output` with the reader that a client would use.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use futures_util::future::BoxFuture;
use serde_json::Value;

use super::prefer::Prefer;
use crate::grammar::media_type::preferred;
use crate::wire::body::Incoming;
use crate::wire::descriptor::{Operation, Response};
use crate::wire::error::{Error, Result};
use crate::wire::limits::Limits;
use crate::wire::message::{Decode, Encode, Reader, Recording, Writer};

/// A call that a `Mock` received.
///
/// It needs the cargo feature `server`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MockCall {
    /// The `operationId` as written, or else the method and path, as in `GET /notes`.
    pub operation: &'static str,
    /// The `Input` as `{path, query, header, cookie, body}`, by the spec's own names and without absent values.
    pub input: Value,
}

/// An answer that the mock can give. Each text is JSON, or empty where there is no value.
#[derive(Debug, Clone, Copy)]
pub struct Example {
    /// For a response to a range of statuses, the one that is sent unless the request names another.
    pub status: u16,
    /// Its key in `examples`. Each response has an answer with no name, before those with one.
    pub name: Option<&'static str>,
    /// One for each header of the response.
    pub headers: &'static [&'static str],
    /// One for each variant of the body.
    pub bodies: &'static [&'static str],
}

/// The mock's answer to any credential.
pub fn admit<C>(_: &C, _: &[&str]) -> std::future::Ready<Result<()>> {
    std::future::ready(Ok(()))
}

/// The calls that a mock and its clones have received.
#[derive(Debug, Clone, Default)]
pub struct Journal(Arc<Mutex<Vec<MockCall>>>);

impl Journal {
    fn lock(&self) -> MutexGuard<'_, Vec<MockCall>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn calls(&self) -> Vec<MockCall> {
        self.lock().clone()
    }

    pub fn clear(&self) {
        self.lock().clear();
    }

    /// Records `input`, and answers with the first of `examples`, or with the one that the request prefers.
    pub fn answer<O: Decode + 'static>(
        &self,
        operation: &'static Operation,
        input: impl Encode,
        examples: &'static [Example],
    ) -> BoxFuture<'static, Result<O>> {
        let reading = self.clone().prepare(operation, Writer::record(operation, input), examples);
        Box::pin(async move {
            let mut reader = reading.await?;
            O::decode(&mut reader).ok_or_else(|| reader.rejection().map_or_else(Error::not_implemented, Error::from))
        })
    }

    async fn prepare(
        self,
        operation: &'static Operation,
        recording: Recording,
        examples: &'static [Example],
    ) -> Result<Reader> {
        let Recording { mut sections, body, head } = recording;
        if let Some(body) = body {
            sections.insert("body".to_owned(), body.await?);
        }
        self.lock().push(MockCall { operation: operation.id, input: sections.into() });
        let (status, example) = choose(operation, examples, &Prefer::of(head.headers()))?;
        let reader = Reader::response(operation, status, http::HeaderMap::new(), Limits::default());
        let mut reader = reader.ok_or_else(Error::not_implemented)?;
        let bodies = reader.content().iter().filter_map(|media| Some((media, *example.bodies.get(media.variant)?)));
        let mut bodies = bodies.filter(|(_, json)| !json.is_empty());
        if let Some((media, json)) =
            preferred(&head.accept(), bodies.clone(), |(media, _)| media.name).or_else(|| bodies.next())
        {
            (reader.media, reader.body) = (media, Incoming::Example(json));
        }
        reader.examples = Some(example.headers);
        Ok(reader)
    }
}

/// The status and the example to answer with. A choice that does not exist gets a 400, which lists those that do.
fn choose(operation: &Operation, examples: &'static [Example], prefer: &Prefer) -> Result<(u16, &'static Example)> {
    let response_of = |example: &Example| operation.response_for(example.status);
    let mut candidates: Vec<&Example> = examples.iter().collect();
    let status = prefer.code.as_ref().and_then(|code| code.parse().ok()).filter(|status| *status >= 200);
    if prefer.code.is_some() {
        let response = status.and_then(|status| operation.response_for(status));
        candidates.retain(|example| response_of(example) == response);
        if candidates.is_empty() {
            let declared = examples.iter().filter(|example| example.name.is_none()).filter_map(response_of);
            let statuses = declared.map(|position| match operation.responses[position] {
                Response { first, last, .. } if first == last => first.to_string(),
                Response { first, last, .. } => format!("{first} to {last}"),
            });
            return Err(no_such("The operation has no response with the preferred code", statuses));
        }
    }
    let chosen = match prefer.example.as_deref() {
        None => candidates.first().ok_or_else(Error::not_implemented)?,
        wanted => candidates.iter().find(|example| example.name == wanted).ok_or_else(|| {
            let names = examples.iter().filter_map(|it| Some(format!("`{}` (code {})", it.name?, it.status)));
            no_such("The operation has no example with the preferred name and code", names)
        })?,
    };
    Ok((status.unwrap_or(chosen.status), chosen))
}

fn no_such(lack: &str, choices: impl Iterator<Item = String>) -> Error {
    let choices = choices.collect::<Vec<_>>().join(", ");
    Error::new(400, format!("{lack}. It has {}.", if choices.is_empty() { "none" } else { &choices }))
}
