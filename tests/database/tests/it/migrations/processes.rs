//! Migrations that meet other processes, or do not get to finish.

use std::process::Command;
use std::time::Duration;

use specbake::__private::database::migrate;
use specbake::database::sea_orm::{ConnectionTrait, Database, TransactionTrait};
use tests_database::notation::spec;
use tests_database::{Scratch, on_both};

use super::{Db, assert_fails};

on_both!(
    four_replicas_apply_it_once,
    a_killed_one_leaves_the_old_schema,
    a_cancelled_one_leaves_its_connection_as_it_was,
    the_wait_is_bounded
);

const OLD: &str = "users: id bigint numbered; age integer\nposts: id bigint numbered; author bigint to=users cascade";
const NEW: &str = r#"people was=users: id bigint numbered; age bigint index; name text backfill="?"
    posts: id bigint numbered; author bigint to=people cascade; views bigint default=0"#;
const ROWS: &str = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000) INSERT INTO users (age) SELECT i FROM n;
    INSERT INTO posts (author) SELECT id FROM users";
const TOTALS: &str = "count(*), sum(age)";

/// A replica, which the tests below start as a process of its own.
#[tokio::test]
#[ignore = "only for other tests to run"]
async fn replica() {
    let Ok(url) = std::env::var("REPLICA_OF") else { return };
    tracing::subscriber::set_global_default(Watcher { stop_at: std::env::var("STOP_AT").ok() }).unwrap();
    migrate(spec(NEW), &Database::connect(url).await.unwrap()).await.unwrap();
}

/// Prints specbake's log, and sends its own process SIGKILL once sqlx logs a statement with `stop_at` in it.
struct Watcher {
    stop_at: Option<String>,
}

impl tracing::Subscriber for Watcher {
    fn event(&self, event: &tracing::Event<'_>) {
        let mut text = String::new();
        event.record(&mut |_: &tracing::field::Field, value: &dyn std::fmt::Debug| text += &format!("{value:?} "));
        if event.metadata().target() == "specbake" {
            println!("{text}");
        } else if self.stop_at.as_ref().is_some_and(|stop_at| text.contains(stop_at)) {
            Command::new("sh").args(["-c", &format!("kill -9 {}", std::process::id())]).status().unwrap();
        }
    }

    fn enabled(&self, metadata: &tracing::Metadata<'_>) -> bool {
        !metadata.is_span()
    }

    fn new_span(&self, _: &tracing::span::Attributes<'_>) -> tracing::span::Id {
        tracing::span::Id::from_u64(1)
    }

    fn record(&self, _: &tracing::span::Id, _: &tracing::span::Record<'_>) {}

    fn record_follows_from(&self, _: &tracing::span::Id, _: &tracing::span::Id) {}

    fn enter(&self, _: &tracing::span::Id) {}

    fn exit(&self, _: &tracing::span::Id) {}
}

fn replica_of(scratch: &Scratch) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command
        .args(["--exact", "migrations::processes::replica", "--ignored", "--nocapture"])
        .env("REPLICA_OF", &scratch.url);
    command.stdout(std::process::Stdio::piped());
    command
}

async fn four_replicas_apply_it_once(scratch: &Scratch) {
    let db = Db::with(scratch, OLD, ROWS).await;
    let replicas: Vec<_> = (0..4).map(|_| replica_of(scratch).spawn().unwrap()).collect();
    let outputs: Vec<_> = replicas.into_iter().map(|replica| replica.wait_with_output().unwrap()).collect();
    assert!(outputs.iter().all(|output| output.status.success()), "{outputs:?}");
    let migrating = outputs.iter().filter(|output| String::from_utf8_lossy(&output.stdout).contains("migration: "));
    assert_eq!(migrating.count(), 1, "{outputs:?}");
    db.assert_is_like_new(spec(NEW), "").await;
}

async fn a_killed_one_leaves_the_old_schema(scratch: &Scratch) {
    let db = Db::with(scratch, OLD, ROWS).await;
    let early = if db.is_sqlite() {
        ["RENAME TO specbake_rebuilt", "DROP TABLE specbake_rebuilt"]
    } else {
        ["TYPE bigint", "DROP DEFAULT"]
    };
    for statement in early.into_iter().chain(["CREATE INDEX", "INSERT INTO specbake_tables"]) {
        let output = replica_of(scratch).env("STOP_AT", statement).output().unwrap();
        assert_eq!(output.status.code(), None, "killed at {statement}");
        db.assert_is_like_new(spec(OLD), statement).await;
        assert_eq!(db.rows("users JOIN posts ON author = users.id", TOTALS).await, ["2000 2001000"]);
    }
    assert!(replica_of(scratch).output().unwrap().status.success());
    db.assert_is_like_new(spec(NEW), "").await;
    assert_eq!(db.rows("people JOIN posts ON author = people.id", TOTALS).await, ["2000 2001000"]);
}

async fn a_cancelled_one_leaves_its_connection_as_it_was(scratch: &Scratch) {
    let db = Db::with(scratch, OLD, ROWS).await;
    // Each attempt gets further than the last.
    let mut patience = Duration::from_millis(2);
    while tokio::time::timeout(patience, db.migrate(NEW)).await.is_err() {
        assert!(db.refuses("INSERT INTO posts (author) VALUES (0)").await, "foreign keys are on after {patience:?}");
        patience = patience * 3 / 2;
    }
    db.assert_is_like_new(spec(NEW), "").await;
    assert_eq!(db.rows("people JOIN posts ON author = people.id", TOTALS).await, ["2000 2001000"]);
}

async fn the_wait_is_bounded(scratch: &Scratch) {
    let db = Db::with(scratch, OLD, "SELECT 1").await;
    let stuck = scratch.connect().await.begin().await.unwrap();
    stuck.execute_unprepared("INSERT INTO users (age) VALUES (1)").await.unwrap();
    if db.is_sqlite() {
        db.run("PRAGMA busy_timeout = 50").await;
    }
    assert_fails(db.migrate(NEW).await, if db.is_sqlite() { "could not get the lock" } else { "lock timeout" });
    stuck.rollback().await.unwrap();
    db.assert_is_like_new(spec(OLD), "").await;
}
