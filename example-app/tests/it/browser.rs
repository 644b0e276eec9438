//! The example in headless Chromium: its docs page, and its event stream.

use sea_orm::ConnectionTrait;
use tests_database::Scratch;
use tests_docs::Browser;

use crate::server::Server;
use crate::user::{PASSWORD, User};

#[tokio::test]
#[ignore = "needs Chromium and chromedriver"]
async fn an_event_source_outlives_a_failing_database() {
    let scratch = Scratch::sqlite().await;
    let (server, browser, db) = (Server::on(&scratch).ready(), Browser::start(), scratch.connect().await);
    let ada = User::of_server(&server.url).join("ada@example.com").await;
    ada.write("Before").await;
    browser.open(&format!("{}/swagger", server.url));
    browser.run(
        "const log = document.body.appendChild(document.createElement('output'));
         const source = new EventSource('/events?follow=true');
         source.addEventListener('created', (event) => log.append(`note ${event.data};`));
         source.onerror = () => log.append('broken;');",
    );
    browser.wait_for_text("body > output", "note 1;");

    // The second break is that of a reconnection during the failure.
    db.execute_unprepared("ALTER TABLE changes RENAME TO away").await.unwrap();
    browser.wait_for_text("body > output", "note 1;broken;broken;");
    db.execute_unprepared("ALTER TABLE away RENAME TO changes").await.unwrap();
    ada.write("After").await;
    browser.wait_for_text("body > output", "broken;note 2;");
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver"]
async fn try_it_out_shows_a_401_and_uploads_after_authorize() {
    let scratch = Scratch::sqlite().await;
    let (server, browser) = (Server::on(&scratch).ready(), Browser::start());
    User::of_server(&server.url).join("ada@example.com").await.write("Engines").await;
    let execute = |status| {
        browser.click(".execute");
        browser.wait_for_text(".live-responses-table tbody .response-col_status", status);
    };
    let try_out = |spec, operation| {
        browser.open(&format!("{}/swagger?spec={spec}", server.url));
        browser.click(&format!("#operations-{operation} .opblock-summary-control"));
        browser.click(".try-out__btn");
    };
    let authorize = |password| {
        browser.click(".btn.authorize");
        browser.fill("input[name=username]", "ada@example.com");
        browser.fill("input[name=password]", password);
        browser.click("form:has(input[name=username]) .authorize");
        browser.click(".close-modal");
    };

    // With the browser's own login prompt open, these calls would never end.
    try_out("users", "users-getMe");
    execute("401");
    try_out("users", "users-getMe");
    authorize("wrong-horse");
    execute("401");

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "plans").unwrap();
    try_out("notes", "attachments-uploadAttachment");
    browser.fill("tr[data-param-name=noteId] input", "1");
    browser.choose_file("tr[data-property-name=file]", file.path());
    execute("401");
    authorize(PASSWORD);
    execute("201");
    assert!(server.get("/attachments/1").ends_with("\r\n\r\nplans"));
}
