//! The example's entities, from its two specs, served at one GraphQL endpoint.

use std::sync::Mutex;

use async_graphql::{Context, EmptySubscription, Object, Result, Schema};
use axum::body::{Body, to_bytes};
use axum::routing::post;
use axum::{Json, Router};
use serde_json::{Value, json};
use tests_graphql::notes::models::{Note, NotePage, NotePatch, request};
use tests_graphql::users::models::{NewUser, User};
use tower::ServiceExt;

type Notes = Mutex<Vec<Note>>;

/// Past what a JavaScript number holds.
const FIRST_ID: i64 = (1 << 53) + 1;

struct Query;

#[Object]
impl Query {
    async fn notes(&self, context: &Context<'_>) -> Result<NotePage> {
        Ok(NotePage { items: context.data::<Notes>()?.lock().unwrap().clone(), next: None })
    }
}

struct Mutation;

#[Object]
impl Mutation {
    async fn sign_up(&self, user: NewUser) -> User {
        User { id: 1, email: user.email, name: user.name, friends: user.friends }
    }

    async fn create_note(&self, context: &Context<'_>, note: request::Note) -> Result<Note> {
        let mut notes = context.data::<Notes>()?.lock().unwrap();
        let (id, created_at) = (FIRST_ID + notes.len() as i64, "2024-02-29T08:30:00Z".parse()?);
        let request::Note { title, text, pinned, tags } = note;
        let note = Note { id, author_id: 1, created_at, title, text, pinned, tags };
        notes.push(note.clone());
        Ok(note)
    }

    async fn update_last_note(&self, context: &Context<'_>, changes: NotePatch) -> Result<Note> {
        let mut notes = context.data::<Notes>()?.lock().unwrap();
        let note = notes.last_mut().ok_or("there is no note")?;
        note.text = changes.text.unwrap_or(note.text.take());
        note.pinned = changes.pinned.unwrap_or(note.pinned);
        Ok(note.clone())
    }
}

fn app() -> Router {
    let schema = Schema::build(Query, Mutation, EmptySubscription).data(Notes::default()).finish();
    Router::new().route(
        "/graphql",
        post(async move |Json(request): Json<async_graphql::Request>| Json(schema.execute(request).await)),
    )
}

async fn send(app: &Router, query: &str) -> Value {
    let request = axum::http::Request::post("/graphql").header("content-type", "application/json");
    let response = app.clone().oneshot(request.body(Body::from(json!({ "query": query }).to_string())).unwrap()).await;
    serde_json::from_slice(&to_bytes(response.unwrap().into_body(), usize::MAX).await.unwrap()).unwrap()
}

#[tokio::test]
async fn notes_are_written_changed_and_read() {
    let app = app();
    let created = send(&app, r#"mutation { createNote(note: {title: "Engines", text: "Weave"}) { id pinned } }"#).await;
    assert_eq!(created, json!({"data": {"createNote": {"id": "9007199254740993", "pinned": false}}}));

    let pinned = send(&app, "mutation { updateLastNote(changes: {pinned: true}) { text } }").await;
    assert_eq!(pinned["data"]["updateLastNote"]["text"], "Weave");
    send(&app, "mutation { updateLastNote(changes: {text: null}) { id } }").await;
    let refused = send(&app, r#"mutation { createNote(note: {title: ""}) { id } }"#).await;
    assert_eq!(refused["errors"][0]["extensions"]["errors"][0]["keyword"], "minLength");

    let note = json!({"title": "Engines", "text": null, "pinned": true, "createdAt": "2024-02-29T08:30:00Z"});
    let listed = send(&app, "{ notes { items { title text pinned createdAt } next } }").await;
    assert_eq!(listed, json!({"data": {"notes": {"items": [note], "next": null}}}));
}

#[tokio::test]
async fn a_user_signs_up_under_the_rules_of_the_spec() {
    let sign_up = |email| {
        let user = format!(
            r#"{{email: "ada@example.com", name: "Ada", password: "12345678", friends: [{{name: "C", email: "{email}"}}]}}"#
        );
        format!("mutation {{ signUp(user: {user}) {{ name friends {{ name }} }} }}")
    };
    let accepted = send(&app(), &sign_up("c@example.com")).await;
    assert_eq!(accepted, json!({"data": {"signUp": {"name": "Ada", "friends": [{"name": "C"}]}}}));
    let refused = send(&app(), &sign_up("nobody")).await;
    assert_eq!(refused["errors"][0]["extensions"]["errors"][0]["pointer"], "/friends/0/email");
}
