//! Databases that the released example filled. `tests/released` says how they were made.

use axum::body::{Body, to_bytes};
use axum::http::Request;
use example_app::notes::models::request;
use example_app::notes::ops::{create_note, delete_note, update_note, upload_attachment};
use example_app::users::ops::get_me;
use example_app::users::tables::session;
use example_app::{App, notes, users};
use sea_orm::{ConnectOptions, ConnectionTrait, Database, EntityTrait, Set};
use serde_json::{Value, json};
use specbake::File;
use specbake::chrono::{TimeDelta, Utc};
use tests_database::{Scratch, on_both};
use tower::ServiceExt;

use crate::server::BINARY;
use crate::user::{User, new_note};

on_both!(
    a_released_database_opens_with_all_its_data,
    a_released_database_takes_more_writes,
    the_plan_is_printed_and_not_applied
);

/// Loads the dump for `scratch`'s backend, and gives what the released example answered.
pub async fn load(scratch: &Scratch) -> Value {
    let (dump, answers) = if scratch.url.starts_with("sqlite") {
        (include_str!("../released/sqlite.sql"), include_str!("../released/sqlite.json"))
    } else {
        (include_str!("../released/postgres.sql"), include_str!("../released/postgres.json"))
    };
    let mut options = ConnectOptions::new(&scratch.url);
    // SQLite's dump has the tables by name, so children come before their parents.
    options.map_sqlx_sqlite_opts(|options| options.foreign_keys(false));
    let db = Database::connect(options).await.unwrap();
    db.execute_unprepared(dump).await.unwrap();
    db.close().await.unwrap();
    answers.parse().unwrap()
}

async fn get(app: &App, path: &str) -> Vec<u8> {
    let response = app.router().oneshot(Request::get(path).body(Body::empty()).unwrap()).await.unwrap();
    assert_eq!(response.status(), 200, "{path}");
    to_bytes(response.into_body(), usize::MAX).await.unwrap().into()
}

fn log_in(app: &App, login: &Value) -> User {
    let (email, password) = (login["email"].as_str().unwrap(), login["password"].as_str().unwrap());
    let User { users, notes } = User::of_router(app.router());
    User {
        users: users.to_builder().credential(users::credentials::password(email, password)).build().unwrap(),
        notes: notes.to_builder().credential(notes::credentials::password(email, password)).build().unwrap(),
    }
}

async fn a_released_database_opens_with_all_its_data(scratch: &Scratch) {
    let answers = load(scratch).await;
    // A second start must find nothing amiss in what the first left.
    App::open(&scratch.url).await.unwrap().close().await.unwrap();
    let app = App::open(&scratch.url).await.unwrap();

    for login in answers["logins"].as_array().unwrap() {
        let me = log_in(&app, login).users.get_me(get_me::Input::new()).await.unwrap();
        let get_me::Output::Ok(me) = me else { panic!("{me:?}") };
        assert_eq!(json!(me), login["user"]);
    }
    let page: Value = serde_json::from_slice(&get(&app, "/notes").await).unwrap();
    let mut notes = answers["notes"].clone();
    notes.as_array_mut().unwrap().iter_mut().for_each(|note| note["tags"] = json!([]));
    assert_eq!(page["items"], notes);
    for (id, hex) in (1..).zip(answers["attachments"].as_array().unwrap()) {
        let bytes = get(&app, &format!("/attachments/{id}")).await;
        assert_eq!(bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>(), *hex);
    }
    assert_eq!(String::from_utf8(get(&app, "/events").await).unwrap(), answers["events"]);

    // The session has expired since the dump was made, so it gets another day before its token is tried.
    let db = scratch.connect().await;
    let mut row: session::ActiveModel = session::Entity::find().one(&db).await.unwrap().unwrap().into();
    assert_eq!(row.expires_at.as_ref().date_naive().to_string(), "2026-12-27");
    row.expires_at = Set((Utc::now() + TimeDelta::days(1)).into());
    session::Entity::update(row).exec(&db).await.unwrap();
    let mut owner = User::of_router(app.router());
    let token = notes::credentials::token(answers["token"].as_str().unwrap());
    owner.notes = owner.notes.to_builder().credential(token).build().unwrap();
    assert_eq!(owner.write("By token").await.author_id, 2);
}

async fn a_released_database_takes_more_writes(scratch: &Scratch) {
    let answers = load(scratch).await;
    let app = App::open(&scratch.url).await.unwrap();
    let ada = log_in(&app, &answers["logins"][0]);

    // Note 6 and attachment 4 were deleted, and their ids must not come back.
    let note = ada.write("New").await;
    let upload = upload_attachment::Input::new(note.id, request::Upload { file: File::new(vec![1]) });
    let upload_attachment::Output::Created(attachment) = ada.notes.upload_attachment(upload).await.unwrap() else {
        panic!()
    };
    assert_eq!((note.id, attachment.id), (7, 5));
    assert!(get(&app, "/events").await.ends_with(b"id: 10\nevent: created\ndata: 7\n\n"));
    assert_eq!(User::of_router(app.router()).join("new@example.com").await.write("New").await.author_id, 3);

    // An old note takes tags, and keeps them through a change by a client that knows of none.
    for change in [json!({"tags": ["history", "looms"]}), json!({"pinned": true})] {
        let input = update_note::Input::new(1, specbake::instantiate(change).unwrap());
        let update_note::Output::Ok(note) = ada.notes.update_note(input).await.unwrap() else { panic!() };
        assert_eq!(json!(note.tags), json!(["history", "looms"]));
    }

    // The unique index and the foreign key still act.
    assert_eq!(ada.notes.create_note(new_note("Engines")).await.unwrap(), create_note::Output::Conflict);
    assert_eq!(ada.notes.delete_note(delete_note::Input::new(3)).await.unwrap(), delete_note::Output::NoContent);
    let left = notes::tables::attachment::Entity::find().all(&scratch.connect().await).await.unwrap();
    assert_eq!(left.iter().map(|row| row.id).collect::<Vec<_>>(), [5]);
}

async fn the_plan_is_printed_and_not_applied(scratch: &Scratch) {
    load(scratch).await;
    let run = |flag| std::process::Command::new(BINARY).arg(flag).env("DATABASE_URL", &scratch.url).output().unwrap();
    let statements = || {
        let output = run("--plan");
        assert!(output.status.success(), "{output:?}");
        let text = String::from_utf8(output.stdout).unwrap();
        text.lines()
            .filter(|line| line.starts_with("ALTER") || line.starts_with("DROP"))
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let due = statements();
    assert!(matches!(&due[..], [only] if only.contains(r#""notes" ADD COLUMN "tags""#)), "{due:?}");
    assert!(!run("--plna").status.success());
    assert_eq!(statements(), due);

    App::open(&scratch.url).await.unwrap().close().await.unwrap();
    assert_eq!(statements(), [""; 0]);
}
