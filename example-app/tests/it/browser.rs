//! The example in headless Chromium: its docs page, and its event stream.

use sea_orm::ConnectionTrait;
use tests_database::Scratch;
use tests_docs::Browser;

use crate::server::Server;
use crate::user::User;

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
