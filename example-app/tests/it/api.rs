//! The operations, through the router and with no socket.

use example_app::notes::models::{ChangeKind, Note, request};
use example_app::notes::ops::*;
use example_app::users::ops::{get_me, sign_up, update_me};
use example_app::users::tables::{session, user};
use example_app::{App, notes, users};
use sea_orm::{EntityTrait, Set};
use serde_json::json;
use specbake::{File, instantiate};
use tests_database::{Scratch, on_both};

use crate::user::{PASSWORD, User, new_note, sign_up};

on_both!(accounts, a_login_can_be_changed, credentials, a_note_is_its_authors, paging, attachments, events);

async fn start(scratch: &Scratch) -> User {
    User::of_router(App::open(&scratch.url).await.unwrap().router())
}

async fn accounts(scratch: &Scratch) {
    let nobody = start(scratch).await;
    let ada = nobody.join("Ada@example.com").await;
    assert!(matches!(nobody.users.sign_up(sign_up("ada@EXAMPLE.com")).await.unwrap(), sign_up::Output::Conflict(_)));

    let friends = json!([{"name": "Charles", "email": "charles@example.com"}]);
    for change in [json!({"friends": friends}), json!({"name": "Lovelace"})] {
        ada.users.update_me(update_me::Input::new(instantiate(change).unwrap())).await.unwrap();
    }
    let get_me::Output::Ok(me) = ada.users.get_me(get_me::Input::new()).await.unwrap() else { panic!() };
    assert_eq!(json!(me), json!({"id": 1, "email": "ada@example.com", "name": "Lovelace", "friends": friends}));

    let row = user::Entity::find().one(&scratch.connect().await).await.unwrap().unwrap();
    assert!(row.password_hash.starts_with("$argon2id$") && !format!("{row:?}").contains(PASSWORD));
}

async fn a_login_can_be_changed(scratch: &Scratch) {
    let nobody = start(scratch).await;
    let (ada, bob) = (nobody.join("ada@example.com").await, nobody.join("bob@example.com").await);
    let change = async |json| ada.users.update_me(update_me::Input::new(instantiate(json).unwrap())).await.unwrap();
    let logs_in = async |email: &str, password: &str| {
        let users = nobody.users.to_builder().credential(users::credentials::password(email, password));
        matches!(users.build().unwrap().get_me(get_me::Input::new()).await.unwrap(), get_me::Output::Ok(_))
    };

    let taken = change(json!({"email": "BOB@example.com", "password": "never-applied"})).await;
    assert!(matches!(taken, update_me::Output::Conflict(_)));
    // A client may send back all that it read.
    assert!(matches!(change(json!({"id": 1, "email": "ada@example.com"})).await, update_me::Output::Ok(_)));
    ada.write("The session is still good").await;

    let changed = change(json!({"email": "Lovelace@example.com", "password": "battery-staple"})).await;
    assert!(matches!(changed, update_me::Output::Ok(user) if &*user.email == "lovelace@example.com"));
    assert!(logs_in("lovelace@example.com", "battery-staple").await);
    assert!(!logs_in("lovelace@example.com", PASSWORD).await && !logs_in("ada@example.com", "battery-staple").await);
    assert!(matches!(ada.notes.create_note(new_note("Late")).await.unwrap(), create_note::Output::Unauthorized(_)));
    bob.write("Another user's session is still good").await;
}

#[tokio::test]
async fn a_database_in_memory_is_one_database() {
    let app = App::open("sqlite::memory:").await.unwrap();
    let ada = User::of_router(app.router()).join("ada@example.com").await;
    let note = ada.write("Engines").await;
    assert_eq!(ada.pages(10).await, [[note]]);
    app.close().await.unwrap();
}

async fn credentials(scratch: &Scratch) {
    use notes::credentials::{password, token};
    let nobody = start(scratch).await;
    let ada = nobody.join("ada@example.com").await;
    let is_refused = async |client: &notes::Client| {
        matches!(client.create_note(new_note("Engines")).await.unwrap(), create_note::Output::Unauthorized(_))
    };
    let with = |credential| nobody.notes.to_builder().credential(credential).build().unwrap();
    assert!(is_refused(&nobody.notes).await);
    for wrong in [token("guess"), password("ada@example.com", "guess"), password("bob@example.com", PASSWORD)] {
        assert!(is_refused(&with(wrong)).await);
    }
    assert!(!is_refused(&with(password("ada@example.com", PASSWORD))).await);

    let wrong = nobody.users.to_builder().credential(users::credentials::password("ada", PASSWORD)).build().unwrap();
    assert!(matches!(wrong.get_me(get_me::Input::new()).await.unwrap(), get_me::Output::Unauthorized(_)));

    let expired = session::ActiveModel { expires_at: Set(specbake::DateTime::default()), ..Default::default() };
    session::Entity::update_many().set(expired).exec(&scratch.connect().await).await.unwrap();
    assert!(is_refused(&ada.notes).await);
}

async fn a_note_is_its_authors(scratch: &Scratch) {
    let nobody = start(scratch).await;
    let (ada, bob) = (nobody.join("ada@example.com").await, nobody.join("bob@example.com").await);
    let (note, _, _) = (ada.write("Engines").await, ada.write("Looms").await, bob.write("Engines").await);
    assert_eq!(ada.notes.create_note(new_note("Engines")).await.unwrap(), create_note::Output::Conflict);

    let change = |json| update_note::Input::new(note.id, instantiate(json).unwrap());
    assert_eq!(ada.notes.update_note(change(json!({"title": "Looms"}))).await.unwrap(), update_note::Output::Conflict);
    assert!(matches!(bob.notes.update_note(change(json!({}))).await.unwrap(), update_note::Output::Forbidden(_)));
    for json in [json!({"text": "Cards", "pinned": true}), json!({"text": null}), json!({})] {
        assert!(matches!(ada.notes.update_note(change(json)).await.unwrap(), update_note::Output::Ok(_)));
    }
    let read = || nobody.notes.get_note(get_note::Input::new(note.id));
    assert_eq!(read().await.unwrap(), get_note::Output::Ok(Note { pinned: true, ..note.clone() }));

    let delete = |user: &User| user.notes.delete_note(delete_note::Input::new(note.id));
    assert!(matches!(delete(&bob).await.unwrap(), delete_note::Output::Forbidden(_)));
    assert_eq!(delete(&ada).await.unwrap(), delete_note::Output::NoContent);
    assert_eq!(delete(&ada).await.unwrap(), delete_note::Output::NotFound);
    assert_eq!(read().await.unwrap(), get_note::Output::NotFound);
}

async fn paging(scratch: &Scratch) {
    let ada = start(scratch).await.join("ada@example.com").await;
    let mut written = Vec::new();
    for title in ["a", "b", "c", "d"] {
        written.push(ada.write(title).await);
    }
    for limit in [2, 3, 100] {
        assert_eq!(ada.pages(limit).await, written.chunks(limit as usize).collect::<Vec<_>>());
    }
}

async fn attachments(scratch: &Scratch) {
    let ada = start(scratch).await.join("ada@example.com").await;
    let id = ada.write("Engines").await.id;
    let upload = |bytes: Vec<u8>| {
        let file = File::new(bytes).with_name("plan.bin");
        ada.notes.upload_attachment(upload_attachment::Input::new(id, request::Upload { file }))
    };
    assert!(matches!(upload(vec![0; 2 << 20]).await.unwrap(), upload_attachment::Output::PayloadTooLarge(_)));

    let bytes: Vec<u8> = (0..=255).cycle().take(1 << 20).collect();
    let upload_attachment::Output::Created(stored) = upload(bytes.clone()).await.unwrap() else { panic!() };
    let download = || ada.notes.download_attachment(download_attachment::Input::new(stored.id));
    let download_attachment::Output::Ok(mut body) = download().await.unwrap() else { panic!() };
    let mut received = Vec::new();
    while let Some(chunk) = body.chunk().await.unwrap() {
        received.extend(chunk);
    }
    assert!(received == bytes && stored.size == 1 << 20);

    ada.notes.delete_note(delete_note::Input::new(id)).await.unwrap();
    assert!(matches!(download().await.unwrap(), download_attachment::Output::NotFound));
}

async fn events(scratch: &Scratch) {
    let ada = start(scratch).await.join("ada@example.com").await;
    let id = ada.write("Engines").await.id;
    ada.notes.update_note(update_note::Input::new(id, Default::default())).await.unwrap();
    ada.notes.delete_note(delete_note::Input::new(id)).await.unwrap();

    let mut input = watch_notes::Input::new();
    input.header.last_event_id = 1.try_into().unwrap();
    let watch_notes::Output::Ok(mut stream) = ada.notes.watch_notes(input).await.unwrap() else { panic!() };
    let mut seen = Vec::new();
    while let Some(event) = stream.item().await.unwrap() {
        seen.push((event.id, event.event, event.data));
    }
    assert_eq!(
        seen,
        [("2".into(), ChangeKind::Updated, id.to_string()), ("3".into(), ChangeKind::Deleted, id.to_string())]
    );
}
