//! Generated models in async-graphql schemas.

mod example;
mod guard;
mod inputs;
mod outputs;
mod random;
mod sdl;
mod unions;

use std::marker::PhantomData;

use async_graphql::{
    EmptyMutation, EmptySubscription, InputType, Object, OutputType, Request, Schema, SchemaBuilder, ValidationMode,
    Variables,
};
use serde::Serialize;
use serde_json::{Value, json};

/// Gives `value`, and shows as JSON what it takes.
struct Root<O, I>(Option<O>, PhantomData<I>);

#[Object(name = "Query")]
impl<O: OutputType, I: InputType + Serialize> Root<O, I> {
    async fn value(&self) -> Option<&O> {
        self.0.as_ref()
    }

    async fn take(&self, it: I) -> Value {
        serde_json::to_value(it).unwrap()
    }
}

fn schema<O, I>(value: Option<O>) -> SchemaBuilder<Root<O, I>, EmptyMutation, EmptySubscription>
where
    O: OutputType + 'static,
    I: InputType + Serialize + 'static,
{
    Schema::build(Root(value, PhantomData), EmptyMutation, EmptySubscription)
}

/// What `selection` gives of the model that `json` is.
async fn select<O: OutputType + specbake::Model + 'static>(json: Value, selection: &str) -> Value {
    let schema = schema::<O, bool>(Some(specbake::instantiate(json).unwrap())).finish();
    let response = schema.execute(format!("{{ value {selection} }}")).await.into_result().unwrap();
    response.data.into_json().unwrap()["value"].take()
}

/// The JSON of the model that the variable `argument` gives, or else the error.
async fn take_in<I: InputType + Serialize + 'static>(mode: ValidationMode, argument: Value) -> Result<Value, Value> {
    let query = format!("query($it: {}) {{ take(it: $it) }}", I::qualified_type_name());
    let request = Request::new(query).variables(Variables::from_json(json!({ "it": argument })));
    let response = schema::<bool, I>(None).validation_mode(mode).finish().execute(request).await;
    match response.errors.first() {
        Some(error) => Err(serde_json::to_value(error).unwrap()),
        None => Ok(response.data.into_json().unwrap()["take"].take()),
    }
}

async fn take<I: InputType + Serialize + 'static>(argument: Value) -> Result<Value, Value> {
    take_in::<I>(ValidationMode::Strict, argument).await
}

/// The pointer and keyword of each violation.
fn broken(result: Result<Value, Value>) -> Vec<String> {
    let error = result.unwrap_err();
    let violations = error["extensions"]["errors"].as_array().unwrap_or_else(|| panic!("{error}"));
    violations
        .iter()
        .map(|it| format!("{} {}", it["pointer"].as_str().unwrap(), it["keyword"].as_str().unwrap()))
        .collect()
}
