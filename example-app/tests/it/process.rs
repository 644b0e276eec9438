//! The binary, as it is run: alone, beside a replica, killed, and without its database.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use example_app::notes::ops::{create_note, get_note};
use tests_database::{Scratch, on_both};
use tokio::sync::mpsc;
use tokio::time::timeout;

use crate::server::{BINARY, PATIENCE, Server, follow};
use crate::user::{User, new_note};

on_both!(two_processes_serve_the_same_data, an_acknowledged_write_survives_a_kill);

#[tokio::test]
async fn it_runs_alone_in_an_empty_folder_and_stops_cleanly() {
    let folder = tempfile::tempdir().unwrap();
    // A copy made in this process could be held open by another test's fork, and then not be run.
    assert!(Command::new("cp").args([Path::new(BINARY), folder.path()]).status().unwrap().success());
    for (round, signal) in ["INT", "TERM"].into_iter().enumerate() {
        let mut server =
            Server::spawn(Command::new(folder.path().join("example-app")).env_clear().current_dir(&folder)).ready();
        assert!(server.get("/swagger").contains("swagger-ui"));
        assert!(
            server.get("/swagger/api.json").contains("getNote") && server.get("/swagger/users.json").contains("signUp")
        );
        let served = server.get("/swagger/notes.json") + &server.get("/swagger/users.json");
        assert!(["x-table", "passwordHash", "\"Change\""].iter().all(|storage| !served.contains(storage)));

        let user = User::of_server(&server.url).join(&format!("{signal}@example.com")).await;
        assert_eq!(user.pages(100).await[0].len(), round);
        user.write("Engines").await;
        let mut events = follow(&user).await;
        server.signal(signal);
        while timeout(PATIENCE, events.item()).await.unwrap().unwrap().is_some() {}
        assert!(server.child.wait().unwrap().success());
    }
    assert!(folder.path().join("example.sqlite").exists());
}

async fn two_processes_serve_the_same_data(scratch: &Scratch) {
    let [one, other] = [Server::on(scratch), Server::on(scratch)].map(Server::ready);
    let here = User::of_server(&one.url).join("ada@example.com").await;
    let there = here.at(&other.url);
    let mut events = follow(&there).await;

    let note = here.write("Engines").await;
    assert_eq!(there.notes.get_note(get_note::Input::new(note.id)).await.unwrap(), get_note::Output::Ok(note));

    // Both race for each title: one wins, and the stream misses no winner.
    for title in (0..20).map(|number| number.to_string()) {
        let (left, right) =
            tokio::join!(here.notes.create_note(new_note(&title)), there.notes.create_note(new_note(&title)));
        assert_ne!(left.unwrap() == create_note::Output::Conflict, right.unwrap() == create_note::Output::Conflict);
    }
    let all = here.pages(100).await.concat();
    assert_eq!((all.len(), &all), (21, &there.pages(100).await.concat()));
    for note in all {
        assert_eq!(timeout(PATIENCE, events.item()).await.unwrap().unwrap().unwrap().data, note.id.to_string());
    }
}

async fn an_acknowledged_write_survives_a_kill(scratch: &Scratch) {
    let mut server = Server::on(scratch).ready();
    let ada = User::of_server(&server.url).join("ada@example.com").await;
    let mut acknowledged = Vec::new();
    for round in 0..3 {
        let (sender, mut receiver) = mpsc::unbounded_channel();
        for writer in 0..4 {
            let (client, sender) = (ada.at(&server.url).notes, sender.clone());
            tokio::spawn(async move {
                for title in (0..1000).map(|number| format!("{round} {writer} {number}")) {
                    let Ok(create_note::Output::Created(note)) = client.create_note(new_note(&title)).await else {
                        break;
                    };
                    sender.send(note).unwrap();
                }
            });
        }
        drop(sender);
        for _ in 0..25 {
            acknowledged.push(receiver.recv().await.unwrap());
        }
        drop(server);
        while let Some(note) = receiver.recv().await {
            acknowledged.push(note);
        }
        server = Server::on(scratch).ready();
        let stored = ada.at(&server.url).pages(100).await.concat();
        assert!(acknowledged.iter().all(|note| stored.contains(note)));
        assert_eq!(server.get("/events").matches("created").count(), stored.len(), "each write has its event");
    }
}

mod only_postgres {
    use super::*;

    fn cluster(action: &str) {
        let control = std::env::var("TEST_POSTGRES_CTL").unwrap();
        let mut words = control.split(' ').chain(action.split(' '));
        assert!(Command::new(words.next().unwrap()).args(words).status().unwrap().success());
    }

    // The test blocks its thread, and meanwhile the clients must notice that their idle connections are closed.
    #[tokio::test(flavor = "multi_thread")]
    #[ignore = "needs PostgreSQL: .ci/steps/postgres.sh"]
    async fn requests_fail_while_the_database_is_down_and_succeed_when_it_is_back() {
        let server = Server::on(&Scratch::postgres().await).ready();
        let ada = User::of_server(&server.url).join("ada@example.com").await;
        let before = ada.write("Before").await;

        let open_before = follow(&ada).await;

        cluster("stop -m immediate");
        let opened_during = follow(&ada).await;
        let (reads, write) =
            (["/notes", "/events"].map(|path| server.get(path)), ada.notes.create_note(new_note("During")).await);
        cluster("start");

        let body = r#"{"type":"about:blank","title":"Service Unavailable","status":503,"detail":"The database is busy or away.","errors":[]}"#;
        for response in reads {
            let (head, sent) = response.split_once("\r\n\r\n").unwrap();
            assert!(head.starts_with("HTTP/1.0 503") && head.contains("retry-after: 2"), "{head}");
            assert_eq!(
                serde_json::from_str::<specbake::Value>(sent).unwrap(),
                body.parse::<specbake::Value>().unwrap()
            );
        }
        assert_eq!(write.unwrap_err().status().unwrap(), 503, "a token that cannot be looked up is not a wrong one");
        let after = ada.write("After").await;
        for mut events in [open_before, opened_during] {
            for note in [&before, &after] {
                assert_eq!(timeout(PATIENCE, events.item()).await.unwrap().unwrap().unwrap().data, note.id.to_string());
            }
        }
        assert_eq!(ada.pages(100).await, [[before, after]]);
    }
}
