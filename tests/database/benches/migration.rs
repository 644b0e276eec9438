//! Migrates a table of a million rows: `cargo bench -p tests-database`. It fails if a promise of the manual is broken.
//!
//! It runs on SQLite, and on PostgreSQL too if `TEST_POSTGRES_URL` is set. It needs Linux, for `/proc`.

use std::time::Instant;

use specbake::__private::database::migrate;
use specbake::database::sea_orm::{ConnectionTrait, DatabaseConnection, DbBackend, Statement};
use tests_database::Scratch;
use tests_database::notation::spec;

const FIRST: &str = "posts: id bigint numbered; title varchar(200) unique; size integer";
const ROWS: &str = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000)
    INSERT INTO posts (title, size) SELECT i || ' is the number of this post, whose title is long enough for the table
    and for its index each to be larger than the memory allowed', i FROM n";

#[tokio::main(flavor = "current_thread")]
async fn main() {
    run(&Scratch::sqlite().await).await;
    if std::env::var("TEST_POSTGRES_URL").is_ok() {
        run(&Scratch::postgres().await).await;
    }
}

async fn run(scratch: &Scratch) {
    let db = scratch.connect().await;
    let backend = db.get_database_backend();
    migrate(spec(FIRST), &db).await.unwrap();
    db.execute_unprepared(ROWS).await.unwrap();

    let added = format!("{FIRST}; views bigint default=0");
    let (written, start) = (bytes_written(&db).await, Instant::now());
    migrate(spec(&added), &db).await.unwrap();
    let (time, kib) = (start.elapsed(), (bytes_written(&db).await - written) / 1024);
    println!("{backend:?}: a column with a default: {time:.2?}, {kib} KiB written");
    assert!(kib < 1024, "rows were rewritten");

    let start = Instant::now();
    migrate(spec(&added.replace("size integer", "size bigint")), &db).await.unwrap();
    let (time, mib) = (start.elapsed(), figure("/proc/self/status", "VmHWM:") / 1024);
    println!("{backend:?}: a rebuild: {time:.2?}, {mib} MiB at the peak of this process");
    assert!(mib < 100);
    assert_eq!(number(&db, "SELECT count(*) FROM posts WHERE size = id AND views = 0").await, 1_000_000);
}

/// A running total: of PostgreSQL's write-ahead log, or of all that this process writes.
async fn bytes_written(db: &DatabaseConnection) -> i64 {
    match db.get_database_backend() {
        DbBackend::Postgres => number(db, "SELECT (pg_current_wal_insert_lsn() - '0/0')::bigint").await,
        _ => figure("/proc/self/io", "wchar:"),
    }
}

async fn number(db: &DatabaseConnection, sql: &str) -> i64 {
    let row = db.query_one_raw(Statement::from_string(db.get_database_backend(), sql)).await.unwrap();
    row.unwrap().try_get_by_index(0).unwrap()
}

fn figure(file: &str, label: &str) -> i64 {
    let text = std::fs::read_to_string(file).unwrap();
    text.split_once(label).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
}
