//! Variables that were not sent, and inputs that are nested too deep.

use async_graphql::{InputType, Name, Request, Variables};
use serde_json::{Value, json};
use specbake::graphql::InputGuard;
use tests_graphql::library::models::{patch, request};

use crate::schema;

/// The JSON of the model that `take` was given, or else the error's message.
async fn run<I: InputType + serde::Serialize + 'static>(request: Request, variables: Value) -> Result<Value, String> {
    let schema = schema::<bool, I>(None).extension(InputGuard).finish();
    let response = schema.execute(request.variables(Variables::from_json(variables))).await;
    match response.errors.first() {
        Some(error) => Err(error.message.clone()),
        None => Ok(response.data.into_json().unwrap()["take"].take()),
    }
}

#[tokio::test]
async fn an_omitted_variable_leaves_its_field_absent() {
    let query = r#"query($due: Date, $shelf: String = "B") { take(it: {title: "A", due: $due, shelf: $shelf, sequel: {title: "C", due: $due}}) }"#;
    let patch = |variables| run::<patch::Book>(Request::new(query), variables);
    assert_eq!(patch(json!({})).await, Ok(json!({"title": "A", "shelf": "B", "sequel": {"title": "C"}})));
    let cleared = json!({"title": "A", "due": null, "shelf": "B", "sequel": {"title": "C", "due": null}});
    assert_eq!(patch(json!({"due": null})).await, Ok(cleared));

    let query = r#"query($copies: Int) { take(it: {title: "A", copies: $copies}) }"#;
    assert_eq!(run::<request::Book>(Request::new(query), json!({})).await.unwrap()["copies"], 1);
    let query = "query($title: String!) { take(it: {title: $title}) }";
    assert!(run::<request::Book>(Request::new(query), json!({})).await.unwrap_err().contains("title"));
}

#[tokio::test]
async fn operations_that_share_a_fragment_each_have_their_own_variables() {
    let query = r#"
        query Keep($due: Date) { ... on Query { ...Change } }
        query Clear($due: Date = null) { ...Change ...Other }
        fragment Change on Query { take(it: {title: "A", due: $due}) }
        fragment Other on Query { value }"#;
    let call = |name| run::<patch::Book>(Request::new(query).operation_name(name), json!({}));
    assert_eq!(call("Keep").await, Ok(json!({"title": "A"})));
    assert_eq!(call("Clear").await, Ok(json!({"title": "A", "due": null})));
}

fn nested(depth: usize) -> Request {
    let (open, close) = (r#"{title: "A", sequel: "#.repeat(depth - 1), "}".repeat(depth - 1));
    Request::new(format!(r#"{{ take(it: {open}{{title: "A"}}{close}) }}"#))
}

#[tokio::test]
async fn a_deep_query_is_refused_before_it_is_parsed() {
    run::<patch::Book>(nested(127), json!({})).await.unwrap();
    for depth in [128, 200, 100_000] {
        let refused = run::<patch::Book>(nested(depth), json!({})).await;
        assert_eq!(refused.unwrap_err(), "the query is nested more than 128 deep");
    }
    let signs = "[{".repeat(200);
    let query = format!(
        "# {signs}\n{{ take(it: {{title: \"A\", shelf: \"\\\"{signs}\", donorPin: \"\"\"\\\"\"\"{signs}\"\"\"}}) }}"
    );
    assert_eq!(run::<patch::Book>(Request::new(query), json!({})).await.unwrap()["shelf"], format!("\"{signs}"));
}

#[tokio::test]
async fn a_deep_input_is_refused_without_the_guard_too() {
    let response = schema::<bool, patch::Book>(None).finish().execute(nested(200)).await;
    assert!(response.errors[0].message.contains("nested more than 128 deep"), "{:?}", response.errors);

    let wrap = |inner, _| async_graphql::Value::Object([(Name::new("sequel"), inner)].into());
    let error = patch::Book::parse(Some((0..2000).fold(async_graphql::Value::Null, wrap))).unwrap_err();
    assert!(format!("{error:?}").contains("nested more than 128 deep"));
}
