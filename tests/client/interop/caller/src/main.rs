//! Creates, reads and deletes a note on the FastAPI server whose URL is the argument.
#![deny(warnings)]

mod notes {
    specbake::include_spec!("notes");
}

use notes::models::request::{BodyStoreFile, Draft};
use notes::ops::{create_note, delete_note, list_notes, read_note, store_file};
use specbake::client::ErrorKind;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let reader = notes::Client::new(std::env::args().nth(1).ok_or("give the server's URL")?)?;
    let author = reader.to_builder().credential(notes::credentials::http_bearer("letmein")).build()?;
    let tags = vec!["a&b".to_owned(), "c, d".to_owned()];
    let draft = Draft { tags: tags.clone(), ..Draft::new("Größe 🦀")? };

    let refused = reader.create_note(create_note::Input::new(draft.clone())).await.unwrap_err();
    assert_eq!((refused.kind(), refused.status().map(u16::from)), (ErrorKind::UndeclaredStatus, Some(401)));
    let shouted = author.create_note(create_note::Input::new(Draft::new("HELLO")?)).await?;
    assert!(format!("{shouted:?}").contains("do not shout"), "{shouted:?}");

    let create_note::Output::Created(note) = author.create_note(create_note::Input::new(draft)).await? else {
        return Err("the note was not created".into());
    };
    assert_eq!((note.title.as_str(), &note.tags), ("Größe 🦀", &tags));
    assert_eq!(reader.read_note(read_note::Input::new(note.id)).await?, read_note::Output::Ok(note.clone()));
    for (wanted, found) in [(tags, vec![note.clone()]), (vec!["c".to_owned()], Vec::new())] {
        let mut input = list_notes::Input::new();
        input.query.tag = Some(Some(wanted));
        assert_eq!(reader.list_notes(input).await?, list_notes::Output::Ok(found));
    }

    let file = specbake::File::new(vec![0xFF; 100_000]).with_name("é.bin");
    let store_file::Output::Ok(stored) = reader.store_file(store_file::Input::new(BodyStoreFile { file })).await?
    else {
        return Err("the file was not stored".into());
    };
    assert_eq!((stored.name.as_deref(), stored.size), (Some("é.bin"), 100_000));

    assert_eq!(author.delete_note(delete_note::Input::new(note.id)).await?, delete_note::Output::NoContent);
    assert_eq!(reader.read_note(read_note::Input::new(note.id)).await?, read_note::Output::NotFound);
    Ok(())
}
