//! The binary, as it is run: alone, beside a replica, killed, and without its database.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use example_app::notes::models::NoteEvent;
use example_app::notes::ops::{create_note, get_note, watch_notes};
use specbake::ItemStream;
use tests_database::{Scratch, on_both};
use tokio::sync::mpsc;
use tokio::time::timeout;

use crate::user::{User, new_note};

const BINARY: &str = env!("CARGO_BIN_EXE_example-app");
/// It only keeps a failing test from hanging.
const PATIENCE: Duration = Duration::from_secs(20);

on_both!(two_processes_serve_the_same_data, an_acknowledged_write_survives_a_kill);

struct Server {
    child: Child,
    url: String,
}

impl Server {
    fn spawn(command: &mut Command) -> Self {
        Self { child: command.env("PORT", "0").stdout(Stdio::piped()).spawn().unwrap(), url: String::new() }
    }

    fn on(scratch: &Scratch) -> Self {
        Self::spawn(Command::new(BINARY).env("DATABASE_URL", &scratch.url))
    }

    /// Waits until it prints its address.
    fn ready(mut self) -> Self {
        let line = BufReader::new(self.child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        self.url = line.strip_prefix("Docs at ").and_then(|url| url.strip_suffix("/swagger")).unwrap().to_owned();
        self
    }

    /// The whole response, as text.
    fn get(&self, path: &str) -> String {
        let mut socket = TcpStream::connect(self.url.strip_prefix("http://").unwrap()).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        write!(socket, "GET {path} HTTP/1.0\r\n\r\n").unwrap();
        let mut response = String::new();
        socket.read_to_string(&mut response).unwrap();
        response
    }
}

impl Drop for Server {
    /// With SIGKILL.
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

async fn follow(user: &User) -> ItemStream<NoteEvent> {
    let mut input = watch_notes::Input::new();
    input.query.follow = true;
    let watch_notes::Output::Ok(stream) = user.notes.watch_notes(input).await.unwrap() else { panic!() };
    stream
}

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

        let user = User::of_server(&server.url).join(&format!("{signal}@example.com")).await;
        assert_eq!(user.pages(100).await[0].len(), round);
        user.write("Engines").await;
        let mut events = follow(&user).await;
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{signal} {}", server.child.id())])
                .status()
                .unwrap()
                .success()
        );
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

    #[tokio::test]
    #[ignore = "needs PostgreSQL: .ci/steps/postgres.sh"]
    async fn requests_fail_while_the_database_is_down_and_succeed_when_it_is_back() {
        let server = Server::on(&Scratch::postgres().await).ready();
        let ada = User::of_server(&server.url).join("ada@example.com").await;
        let before = ada.write("Before").await;

        cluster("stop -m immediate");
        let (reads, write) =
            (["/notes", "/events"].map(|path| server.get(path)), ada.notes.create_note(new_note("During")).await);
        cluster("start");

        let body = r#"{"type":"about:blank","title":"Internal Server Error","status":500,"detail":"The server failed.","errors":[]}"#;
        for response in reads {
            let (head, sent) = response.split_once("\r\n\r\n").unwrap();
            assert!(head.starts_with("HTTP/1.0 500"), "{head}");
            assert_eq!(
                serde_json::from_str::<specbake::Value>(sent).unwrap(),
                body.parse::<specbake::Value>().unwrap()
            );
        }
        assert_eq!(write.unwrap_err().status().unwrap(), 500, "a token that cannot be looked up is not a wrong one");
        let after = ada.write("After").await;
        assert_eq!(ada.pages(100).await, [[before, after]]);
    }
}
