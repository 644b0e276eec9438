//! The committed output compiles without a warning, and its client, server and table work together.

#![deny(warnings)]

mod notes {
    include!("../generated/mod.rs");
}

use notes::models::{Note, NoteColour, patch};
use notes::ops::change_note;
use serde_json::json;
use specbake::database::sea_orm::DbBackend;

#[tokio::test]
async fn the_client_calls_the_mock() {
    let mock = notes::Mock::default();
    let token = notes::credentials::token("secret");
    let client = notes::Client::builder().service(notes::router(mock.clone())).credential(token).build().unwrap();
    let input = change_note::Input::new(7, patch::Note::builder().title("Tea").build().unwrap());

    assert_eq!(client.change_note(input).await.unwrap(), change_note::Output::Ok(Note::new(7, "Milk").unwrap()));
    assert_eq!(mock.calls()[0].input["body"], json!({"title": "Tea"}));
}

#[test]
fn a_row_becomes_a_model() {
    let (title, colour) = ("Milk".to_owned(), "blue".to_owned());
    let row = notes::tables::note::Model { id: 7, title, colour, due_at: None, additional_properties: json!({}) };
    assert_eq!(Note::try_from(row).unwrap().colour, NoteColour::Blue);
    assert!(notes::tables::statements(DbBackend::Sqlite).unwrap()[0].contains(r#""notes""#));
}
