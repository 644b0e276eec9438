//! The event stream. It reads the database, and so sees the changes of every replica.

use std::time::Duration;

use futures_util::{StreamExt, stream};
use specbake::{Error, ItemStream, Result};

use crate::App;
use crate::notes::EventsApi;
use crate::notes::models::{Change, NoteEvent};
use crate::notes::ops::watch_notes;
use crate::store::{Store, is_transient};

const POLL: Duration = Duration::from_millis(500);

impl EventsApi for App {
    async fn watch_notes(&self, input: watch_notes::Input) -> Result<watch_notes::Output> {
        let (after, follow) = (*input.header.last_event_id, input.query.follow);
        // A stream that ends reads before the answer starts, so that a failure gets its status. A followed one is
        // always a 200: a browser's `EventSource` reconnects after a broken stream, but never after another status.
        let first = if follow { Vec::new() } else { self.store.changes_after(after).await? };
        let feed = Feed { store: self.store.clone(), after, follow, ready: first.into_iter() };
        let events = stream::try_unfold(feed, Feed::next).take_until(self.stopping());
        Ok(watch_notes::Output::Ok(ItemStream::fallible(events)))
    }
}

/// One client's place in the log.
struct Feed {
    store: Store,
    after: i64,
    follow: bool,
    ready: std::vec::IntoIter<Change>,
}

impl Feed {
    async fn next(mut self) -> Result<Option<(NoteEvent, Self)>> {
        loop {
            if let Some(Change { id, kind, note_id }) = self.ready.next() {
                let event = NoteEvent { id: id.to_string(), event: kind, data: note_id.to_string() };
                return Ok(Some((event, Self { after: id, ..self })));
            }
            let is_outage = |error: &Error| error.cause().and_then(|it| it.downcast_ref()).is_some_and(is_transient);
            let more = match self.store.changes_after(self.after).await {
                Err(error) if self.follow && is_outage(&error) => Vec::new(),
                read => read?,
            };
            match (more.is_empty(), self.follow) {
                (false, _) => self.ready = more.into_iter(),
                (true, true) => tokio::time::sleep(POLL).await,
                (true, false) => return Ok(None),
            }
        }
    }
}
