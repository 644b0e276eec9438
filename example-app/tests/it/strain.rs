//! The binary under strain: many logins, a slow client, a bad setting, a locked database, a frozen replica.
#![cfg(unix)]

use std::io::{Read, Write};
use std::process::Command;

use example_app::notes::ops::create_note;
use example_app::users::ops::get_me;
use futures_util::future::join_all;
use sea_orm::{ConnectionTrait, DbBackend, Statement, TransactionTrait};
use tests_database::Scratch;

use crate::server::{BINARY, Server};
use crate::user::{User, new_note};

#[tokio::test]
#[cfg(target_os = "linux")]
async fn logins_reuse_their_memory() {
    let scratch = Scratch::sqlite().await;
    let server = Server::on(&scratch).ready();
    let ada = User::of_server(&server.url).join("ada@example.com").await;
    for _ in 0..25 {
        let answers = join_all((0..8).map(|_| ada.users.get_me(get_me::Input::new()))).await;
        assert!(answers.iter().all(|answer| matches!(answer, Ok(get_me::Output::Ok(_)))), "{answers:?}");
    }
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.child.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    let mebibytes = peak.trim_end_matches("kB").trim().parse::<u32>().unwrap() / 1024;
    println!("peak: {mebibytes} MiB");
    assert!(mebibytes < 140, "four hashes at once take 76 MiB");
}

#[tokio::test]
async fn a_client_that_never_finishes_its_headers_is_dropped() {
    let scratch = Scratch::sqlite().await;
    let server = Server::on(&scratch).ready();
    let (silent, mut slow) = (server.connect(), server.connect());
    slow.write_all(b"GET /notes HTTP/1.1\r\nHost: ").unwrap();
    for mut socket in [silent, slow] {
        socket.read_to_end(&mut Vec::new()).expect("the server closes it before the test's patience ends");
    }
}

#[test]
fn a_bad_database_url_is_not_printed() {
    for url in [
        "postgres://ada:hunter2@127.0.0.1:port/notes",
        "postgres://ada:hunter2#x@127.0.0.1/notes",
        "postgress://ada:hunter2@127.0.0.1:port/notes",
        "mysql://ada:hunter2@127.0.0.1/notes",
        "host=127.0.0.1 password=hunter2",
        "postgres://ada@127.0.0.1/notes?pasword=hunter2&sslmode=unknown",
    ] {
        let output = Command::new(BINARY).env("DATABASE_URL", url).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(!output.status.success() && printed.contains("DATABASE_URL"), "{printed}");
        assert!(!printed.contains("hunter2"), "{printed}");
    }
}

#[tokio::test]
async fn sqlite_is_read_while_another_process_holds_its_lock() {
    let scratch = Scratch::sqlite().await;
    let server = Server::on(&scratch).ready();
    let ada = User::of_server(&server.url).join("ada@example.com").await;
    let note = ada.write("Before").await;

    let db = scratch.connect().await;
    let mode = db.query_one_raw(Statement::from_string(DbBackend::Sqlite, "PRAGMA journal_mode")).await.unwrap();
    assert_eq!(mode.unwrap().try_get_by_index::<String>(0).unwrap(), "wal");
    let lock = db.begin().await.unwrap();
    lock.execute_unprepared("DELETE FROM notes").await.unwrap();

    let writes = join_all((0..20).map(|number| ada.notes.create_note(new_note(&number.to_string()))));
    let (writes, pages) = tokio::join!(writes, ada.pages(10));
    assert_eq!(pages, [[note]]);
    for write in writes {
        assert_eq!(write.unwrap_err().status().unwrap(), 503);
    }
    lock.rollback().await.unwrap();
    ada.write("After").await;
}

mod only_postgres {
    use std::time::Duration;

    use example_app::notes::ops::update_note;

    use super::*;
    use crate::server::PATIENCE;

    #[tokio::test]
    #[ignore = "needs PostgreSQL: .ci/steps/postgres.sh"]
    async fn a_frozen_replica_blocks_no_other_writer() {
        let scratch = Scratch::postgres().await;
        let [frozen, other] = [Server::on(&scratch), Server::on(&scratch)].map(Server::ready);
        let there = User::of_server(&frozen.url).join("ada@example.com").await;
        let here = there.at(&other.url);
        let id = there.write("Shared").await.id;
        let pin =
            move || update_note::Input::new(id, specbake::instantiate(serde_json::json!({"pinned": true})).unwrap());

        // The worst moment to freeze is when the log's lock is granted. So hold it until the replica waits for it.
        let db = scratch.connect().await;
        let lock = db.begin().await.unwrap();
        lock.execute_unprepared("LOCK TABLE changes").await.unwrap();
        tokio::spawn(there.notes.update_note(pin()));
        let waiting = "SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'changes'::regclass";
        let waiting = Statement::from_string(DbBackend::Postgres, waiting);
        let wait = async {
            while db.query_one_raw(waiting.clone()).await.unwrap().is_none() {
                tokio::time::sleep(Duration::from_millis(10)).await;
            }
        };
        tokio::time::timeout(PATIENCE, wait).await.unwrap();
        frozen.signal("STOP");
        lock.rollback().await.unwrap();

        assert!(matches!(here.notes.create_note(new_note("Other")).await, Ok(create_note::Output::Created(_))));
        assert!(matches!(here.notes.update_note(pin()).await, Ok(update_note::Output::Ok(_))));
    }
}
