//! `preview`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use tests_docs::Browser;
use tests_support::Folder;

use crate::{NOTES, command};

struct Preview {
    process: Child,
    /// The host and port.
    address: String,
}

impl Preview {
    fn start(folder: &Folder, path: &str) -> Self {
        let mut command = command(folder, &format!("preview {path} --port 0"));
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let url = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, address: url.trim_start_matches("http://").trim_end_matches('/').to_owned() }
    }

    fn get(&self, host: &str, path: &str) -> String {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        write!(stream, "GET {path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        answer
    }

    fn wait_for(&self, path: &str, wanted: &str) {
        let start = Instant::now();
        while !self.get(&self.address, path).contains(wanted) {
            assert!(start.elapsed() < Duration::from_secs(90), "no {wanted} in {}", self.get(&self.address, path));
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}

#[test]
fn it_follows_parts_and_new_specs_and_answers_only_to_loopback_names() {
    let folder = Folder::with(&[("specs/notes.yaml", &format!("{NOTES}    Tag: {{$ref: ../tag.yaml}}\n"))]);
    let preview = Preview::start(&folder, "specs");
    assert!(preview.address.starts_with("127.0.0.1:"));
    preview.wait_for("/preview/state", "the file `../tag.yaml` does not exist");
    folder.write("tag.yaml", "{type: string, title: First}");
    preview.wait_for("/notes.json", "First");
    folder.write("tag.yaml", "{type: string, title: Second}");
    preview.wait_for("/notes.json", "Second");
    folder.write("specs/more.yaml", NOTES);
    preview.wait_for("/more.json", "listNotes");
    assert!(preview.get("other.invalid", "/notes.json").starts_with("HTTP/1.1 403"));
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_shows_an_error_and_then_the_mended_spec() {
    let folder = Folder::with(&[("notes.yaml", "openapi: 3.1.0\npaths: [")]);
    let preview = Preview::start(&folder, "notes.yaml");
    let browser = Browser::start();
    browser.open(&format!("http://{}/", preview.address));
    browser.wait_for_text("#diagnostics", "this is not valid YAML");

    folder.write("notes.yaml", NOTES);
    browser.wait_for_text("#swagger-ui", "List the notes");
    browser.run("window.sameDocument = true");

    folder.write("notes.yaml", NOTES.replace("schemas/Note", "schemas/<b>Ntoe"));
    browser.wait_for_text("#diagnostics", "the reference `#/components/schemas/<b>Ntoe` leads nowhere");
    browser.wait_for_text("#diagnostics", "notes.yaml:10:");
    browser.wait_for_text("#swagger-ui", "List the notes");
    browser.screenshot(&std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("preview.png"));

    folder.write("notes.yaml", NOTES.replace("List the notes", "List every note"));
    browser.wait_for_text("#swagger-ui", "List every note");
    let page = browser.run("return [document.getElementById('diagnostics').hidden, window.sameDocument]");
    assert_eq!(page, serde_json::json!([true, true]));
    assert_eq!(browser.console_errors(), [""; 0]);
    assert!(browser.requests().iter().all(|url| url.contains(&preview.address)));
}
