//! A signed-in user, with a typed client for each API.

use example_app::notes::models::{Note, request};
use example_app::notes::ops::{create_note, list_notes};
use example_app::users::models::request::NewUser;
use example_app::users::ops::{sign_in, sign_up};
use example_app::{notes, users};

pub const PASSWORD: &str = "correct-horse";

#[derive(Clone)]
pub struct User {
    pub users: users::Client,
    pub notes: notes::Client,
}

pub fn sign_up(email: &str) -> sign_up::Input {
    sign_up::Input::new(NewUser::builder().email(email).name("Ada").password(PASSWORD).build().unwrap())
}

pub fn new_note(title: &str) -> create_note::Input {
    create_note::Input::new(request::Note::builder().title(title).build().unwrap())
}

impl User {
    /// Nobody yet, calling the app in this process.
    pub fn of_router(router: axum::Router) -> Self {
        let users = users::Client::builder().service(router.clone()).build().unwrap();
        Self { users, notes: notes::Client::builder().service(router).build().unwrap() }
    }

    /// Nobody yet, calling a server.
    pub fn of_server(url: &str) -> Self {
        Self { users: users::Client::new(url).unwrap(), notes: notes::Client::new(url).unwrap() }
    }

    /// The same user, calling another server.
    pub fn at(&self, url: &str) -> Self {
        Self {
            users: self.users.to_builder().url(url).build().unwrap(),
            notes: self.notes.to_builder().url(url).build().unwrap(),
        }
    }

    /// Signs up and in.
    pub async fn join(&self, email: &str) -> Self {
        assert!(matches!(self.users.sign_up(sign_up(email)).await.unwrap(), sign_up::Output::Created(_)));
        let users = self.users.to_builder().credential(users::credentials::password(email, PASSWORD)).build().unwrap();
        let sign_in::Output::Created(session) = users.sign_in(sign_in::Input::new()).await.unwrap() else { panic!() };
        Self {
            users,
            notes: self.notes.to_builder().credential(notes::credentials::token(session.token)).build().unwrap(),
        }
    }

    pub async fn write(&self, title: &str) -> Note {
        match self.notes.create_note(new_note(title)).await.unwrap() {
            create_note::Output::Created(note) => note,
            other => panic!("{other:?}"),
        }
    }

    /// Every page of notes.
    pub async fn pages(&self, limit: i32) -> Vec<Vec<Note>> {
        let (mut pages, mut next) = (Vec::new(), Some(0));
        while let Some(after) = next {
            let input = list_notes::Input::builder().after(after).limit(limit).build().unwrap();
            let list_notes::Output::Ok(page) = self.notes.list_notes(input).await.unwrap() else { panic!() };
            next = page.next;
            pages.push(page.items);
        }
        pages
    }
}
