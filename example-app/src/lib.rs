//! Notes and users: a service written with specbake.
//!
//! `api` implements the traits that the specs give, and `store` has the queries.

mod api;
mod password;
mod store;

use std::time::Duration;

use sea_orm::DbErr;
use specbake::Limits;
use tokio::sync::watch;

use store::Store;

/// Generated from `specs/notes.yaml`.
pub mod notes {
    specbake::include_spec!("notes");
}

/// Generated from `specs/users.yaml`.
pub mod users {
    specbake::include_spec!("users");
}

/// An attachment is held in memory on its way to the database. The rest is for the form around it.
const MAX_UPLOAD: u64 = (1 << 20) + 1024;

/// Without it, a client could hold a request open by sending its body a byte at a time.
const BODY_DEADLINE: Duration = Duration::from_secs(120);

/// What the handlers share. All data is in the database, so any number of replicas can run.
#[derive(Clone)]
pub struct App {
    store: Store,
    stop: watch::Sender<bool>,
}

impl App {
    /// Connects to SQLite or PostgreSQL, and migrates the tables to what the specs say.
    pub async fn open(database_url: &str) -> Result<Self, DbErr> {
        Ok(Self { store: Store::open(database_url).await?, stop: watch::Sender::new(false) })
    }

    /// The SQL that would bring the database's tables to what the specs say. It changes nothing.
    pub async fn migration_plan(database_url: &str) -> Result<String, DbErr> {
        Store::plan(database_url).await
    }

    /// Both APIs, and their docs at `/swagger`.
    pub fn router(&self) -> axum::Router {
        let upload = &notes::ops::upload_attachment::OPERATION;
        let limits = Limits::default().body_deadline(BODY_DEADLINE);
        notes::routes(self.clone())
            .on_refusal(api::on_refusal("You have another note with this title."))
            .merge(users::routes(self.clone()).on_refusal(api::on_refusal("The email is taken.")))
            .limits(limits)
            .operation_limits(upload, limits.streamed_body(MAX_UPLOAD))
            .into_router()
            .merge(specbake::include_docs!())
    }

    /// Ends the event streams, which would otherwise hold up a graceful shutdown for ever.
    pub fn stop(&self) {
        self.stop.send_replace(true);
    }

    /// Completes once [`stop`](Self::stop) is called.
    pub fn stopping(&self) -> impl Future<Output = ()> + use<> {
        let mut stop = self.stop.subscribe();
        async move { drop(stop.wait_for(|stopped| *stopped).await) }
    }

    /// Closes the connections to the database.
    pub async fn close(self) -> Result<(), DbErr> {
        self.store.close().await
    }
}
