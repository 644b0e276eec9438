//! The binary, running on a free port.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use example_app::notes::models::NoteEvent;
use example_app::notes::ops::watch_notes;
use specbake::ItemStream;
use tests_database::Scratch;

use crate::user::User;

pub const BINARY: &str = env!("CARGO_BIN_EXE_example-app");
/// It only keeps a failing test from hanging.
pub const PATIENCE: Duration = Duration::from_secs(30);

pub struct Server {
    pub child: Child,
    pub url: String,
}

impl Server {
    pub fn spawn(command: &mut Command) -> Self {
        Self { child: command.env("PORT", "0").stdout(Stdio::piped()).spawn().unwrap(), url: String::new() }
    }

    pub fn on(scratch: &Scratch) -> Self {
        Self::spawn(Command::new(BINARY).env("DATABASE_URL", &scratch.url))
    }

    /// Waits until it prints its address.
    pub fn ready(mut self) -> Self {
        let line = BufReader::new(self.child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        self.url = line.strip_prefix("Docs at ").and_then(|url| url.strip_suffix("/swagger")).unwrap().to_owned();
        self
    }

    pub fn signal(&self, name: &str) {
        let command = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &command]).status().unwrap().success());
    }

    pub fn connect(&self) -> TcpStream {
        let socket = TcpStream::connect(self.url.strip_prefix("http://").unwrap()).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        socket
    }

    /// The entire response, as text.
    pub fn get(&self, path: &str) -> String {
        let mut socket = self.connect();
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

pub async fn follow(user: &User) -> ItemStream<NoteEvent> {
    let mut input = watch_notes::Input::new();
    input.query.follow = true;
    let watch_notes::Output::Ok(stream) = user.notes.watch_notes(input).await.unwrap() else { panic!() };
    stream
}
