//! What a generated `Mock` does.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use futures_util::future::BoxFuture;
use serde_json::Value;

use crate::grammar::media_type::preferred;
use crate::wire::body::Incoming;
use crate::wire::descriptor::Operation;
use crate::wire::error::{Error, Result};
use crate::wire::limits::Limits;
use crate::wire::message::{Decode, Encode, Reader, Recording, Writer};

/// A call that a `Mock` received.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MockCall {
    /// The `operationId` as written, or else the method and path, as in `GET /notes`.
    pub operation: &'static str,
    /// The `Input` as `{path, query, header, cookie, body}`, by the spec's own names and without absent values.
    pub input: Value,
}

/// The response that the mock gives. Each text is JSON, or empty where there is no value.
#[derive(Debug, Clone, Copy)]
pub struct Example {
    pub status: u16,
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

    /// Records `input`, and answers with the example. With none, the operation is not implemented.
    pub fn answer<O: Decode + 'static>(
        &self,
        operation: &'static Operation,
        input: impl Encode,
        example: Option<Example>,
    ) -> BoxFuture<'static, Result<O>> {
        let reading = self.clone().prepare(operation, Writer::record(operation, input), example);
        Box::pin(async move {
            let mut reader = reading.await?;
            O::decode(&mut reader).ok_or_else(|| reader.rejection().map_or_else(Error::not_implemented, Error::from))
        })
    }

    async fn prepare(
        self,
        operation: &'static Operation,
        recording: Recording,
        example: Option<Example>,
    ) -> Result<Reader> {
        let Recording { mut sections, body, accept } = recording;
        if let Some(body) = body {
            sections.insert("body".to_owned(), body.await?);
        }
        self.lock().push(MockCall { operation: operation.id, input: sections.into() });
        let example = example.ok_or_else(Error::not_implemented)?;
        let reader = Reader::response(operation, example.status, http::HeaderMap::new(), Limits::default());
        let mut reader = reader.ok_or_else(Error::not_implemented)?;
        let bodies = reader.content().iter().filter_map(|media| Some((media, *example.bodies.get(media.variant)?)));
        let mut bodies = bodies.filter(|(_, json)| !json.is_empty());
        if let Some((media, json)) =
            preferred(&accept, bodies.clone(), |(media, _)| media.name).or_else(|| bodies.next())
        {
            (reader.media, reader.body) = (media, Incoming::Example(json));
        }
        reader.examples = Some(example.headers);
        Ok(reader)
    }
}
