//! A small, blocking WebDriver client. Any failure panics.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, io, thread};

use base64::Engine;
use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(90);

/// Headless Chromium, which can reach 127.0.0.1 alone. It is driven by `$CHROMEDRIVER`, or `chromedriver` on the path.
pub struct Browser {
    driver: Child,
    port: u16,
    /// The path of the session, or of the place to make one.
    session: String,
}

impl Browser {
    /// Starts a browser with an empty profile.
    pub fn start() -> Self {
        let program = env::var_os("CHROMEDRIVER").unwrap_or("chromedriver".into());
        let mut driver =
            Command::new(program).arg("--port=0").stdout(Stdio::piped()).spawn().expect("chromedriver starts");
        let mut lines = BufReader::new(driver.stdout.take().unwrap()).lines().map_while(Result::ok);
        let port =
            lines.find_map(|line| line.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok());
        thread::spawn(move || lines.for_each(drop));
        let mut browser = Self { driver, port: port.expect("chromedriver names its port"), session: "/session".into() };

        let mut args = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--disable-dev-shm-usage",
            "--no-first-run",
            "--no-proxy-server",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--window-size=1200,1300",
        ];
        // Chromium does not start as root with its sandbox on.
        if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
            args.push("--no-sandbox");
        }
        let wanted = json!({
            "goog:chromeOptions": { "args": args },
            "goog:loggingPrefs": { "browser": "ALL", "performance": "ALL" },
            "timeouts": { "implicit": PATIENCE.as_secs() * 1000 },
        });
        let session = browser.post("", json!({ "capabilities": { "alwaysMatch": wanted } }));
        browser.session = format!("/session/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    /// Loads a page.
    pub fn open(&self, url: &str) {
        self.post("/url", json!({ "url": url }));
    }

    /// Runs the body of a function in the page, and gives what it returns.
    pub fn run(&self, script: &str) -> Value {
        self.post("/execute/sync", json!({ "script": script, "args": [] }))
    }

    /// Waits for an element, and clicks it.
    pub fn click(&self, selector: &str) {
        self.act(selector, "click", json!({}));
    }

    /// Waits for an input, and types `text` over what it holds.
    pub fn fill(&self, selector: &str, text: &str) {
        // WebDriver's keys for Control-A, for letting go of Control, and for Backspace. Tab then ends the edit.
        self.act(selector, "value", json!({ "text": format!("\u{e009}a\u{e000}\u{e003}{text}\t") }));
    }

    /// Waits for a file picker, and chooses `path` in it.
    pub fn choose_file(&self, selector: &str, path: &Path) {
        self.act(&format!("{selector} input[type=file]"), "value", json!({ "text": path }));
    }

    fn act(&self, selector: &str, command: &str, body: Value) {
        self.retry(selector, || {
            let found = self.call("POST", "/element", &json!({ "using": "css selector", "value": selector }))?;
            let id = found.as_object().and_then(|found| found.values().next()?.as_str()).unwrap_or_default();
            self.call("POST", &format!("/element/{id}/{command}"), &body).map(drop)
        });
    }

    /// Waits until an element's text holds `wanted`.
    pub fn wait_for_text(&self, selector: &str, wanted: &str) {
        let script =
            json!({ "script": "return document.querySelector(arguments[0])?.textContent", "args": [selector] });
        self.retry(&format!("{wanted:?} in {selector}"), || match self.call("POST", "/execute/sync", &script)? {
            Value::String(text) if text.contains(wanted) => Ok(()),
            other => Err(io::Error::other(format!("found {other}"))),
        });
    }

    /// The errors in the console since the last call.
    pub fn console_errors(&self) -> Vec<String> {
        self.log("browser", |entry| (entry["level"] == "SEVERE").then(|| entry["message"].to_string()))
    }

    /// The HTTP addresses that pages asked for since the last call, whether or not they were reached.
    pub fn requests(&self) -> Vec<String> {
        self.log("performance", |entry| {
            let event: Value = serde_json::from_str(entry["message"].as_str()?).ok()?;
            let url = event.pointer("/message/params/request/url")?.as_str()?;
            url.starts_with("http").then(|| url.to_owned())
        })
    }

    /// Sets the size of the page's viewport, which may be narrower than any window.
    pub fn resize(&self, width: u32, height: u32) {
        let params = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.post("/goog/cdp/execute", json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": params }));
    }

    /// Saves what the window shows as a PNG file.
    pub fn screenshot(&self, path: &Path) {
        let encoded = self.call("GET", "/screenshot", &Value::Null).unwrap();
        fs::write(path, base64::engine::general_purpose::STANDARD.decode(encoded.as_str().unwrap()).unwrap()).unwrap();
    }

    fn log(&self, kind: &str, pick: fn(&Value) -> Option<String>) -> Vec<String> {
        self.post("/se/log", json!({ "type": kind })).as_array().unwrap().iter().filter_map(pick).collect()
    }

    fn retry(&self, what: &str, attempt: impl Fn() -> io::Result<()>) {
        let start = Instant::now();
        while let Err(error) = attempt() {
            assert!(start.elapsed() < PATIENCE, "gave up on {what}: {error}\nconsole: {:#?}", self.console_errors());
            thread::sleep(Duration::from_millis(100));
        }
    }

    fn post(&self, command: &str, body: Value) -> Value {
        self.call("POST", command, &body).unwrap_or_else(|error| panic!("WebDriver refused {command}: {error}"))
    }

    fn call(&self, method: &str, command: &str, body: &Value) -> io::Result<Value> {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port))?;
        stream.set_read_timeout(Some(PATIENCE * 2))?;
        let body = if body.is_null() { String::new() } else { body.to_string() };
        let head = format!("{method} {}{command} HTTP/1.1\r\nHost: 127.0.0.1:{}", self.session, self.port);
        stream.write_all(format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;

        let mut reader = BufReader::new(stream);
        let head: Vec<_> = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
        let length =
            head.iter().find_map(|line| line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok());
        let value = serde_json::from_reader::<_, Value>(reader.take(length.unwrap_or(0)))?["value"].take();
        if head[0].contains(" 200 ") { Ok(value) } else { Err(io::Error::other(value["message"].to_string())) }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Ending the session is what closes Chromium.
        let _ = self.call("DELETE", "", &Value::Null);
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
