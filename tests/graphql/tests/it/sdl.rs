//! The exported schema.

use async_graphql::parser::parse_schema;
use async_graphql::{InputObject, SimpleObject};
use tests_graphql::library::models::{self, patch, request};
use tests_graphql::{manual, names, prefixed, unions};

use crate::schema;

#[derive(SimpleObject)]
struct Outputs {
    find: models::Find,
    counter: models::Counter,
    clashes: models::Clashes,
    names: names::models::Box,
    shape: unions::models::Shape,
}

#[derive(InputObject, serde::Serialize)]
struct Inputs {
    find: request::Find,
    change: patch::Book,
    counter: models::Counter,
    clashes: models::Clashes,
    names: names::models::Box,
    shape: unions::models::Shape,
}

#[test]
fn it_parses_and_is_as_it_was() {
    let sdl = schema::<Outputs, Inputs>(None).finish().sdl();
    parse_schema(&sdl).unwrap();
    tests_support::snapshot_file("snapshot.graphql", &sdl);
}

#[derive(SimpleObject)]
struct Both {
    first: manual::models::Note,
    second: prefixed::models::Note,
}

#[test]
fn a_prefix_keeps_two_specs_apart() {
    let sdl = schema::<Both, prefixed::models::request::Note>(None).finish().sdl();
    assert!(
        ["type Note {", "type OtherNote {", "input OtherNoteInput {"].iter().all(|line| sdl.contains(line)),
        "{sdl}"
    );
}

#[test]
#[should_panic = "both have a GraphQL type named `Query_`"]
fn a_name_that_is_taken_is_never_shared() {
    #[derive(SimpleObject)]
    #[graphql(name = "Query_")]
    struct Own {
        clashes: models::Clashes,
    }
    drop(schema::<Own, bool>(None));
}
