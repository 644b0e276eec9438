//! Seeded random schemas: each gives a schema that parses, and an input gives back the value that it was made from.

use std::fmt::Debug;

use async_graphql::parser::parse_schema;
use async_graphql::{InputType, OutputType};
use serde_json::{Value, json};
use specbake::Model;
use tests_support::random::Instances;

use crate::schema;

/// Stands in for a model, which may be an alias of a type that async-graphql does not know.
struct Probe<T>(std::marker::PhantomData<T>);

trait Skip {
    fn round_trips(&self, _: Vec<Value>) -> usize {
        0
    }
}

impl<T> Skip for Probe<T> {}

impl<T> Probe<T>
where
    T: Model
        + specbake::__private::graphql::Input
        + InputType
        + OutputType
        + serde::Serialize
        + PartialEq
        + Debug
        + 'static,
{
    fn round_trips(&self, values: Vec<Value>) -> usize {
        parse_schema(schema::<T, T>(None).finish().sdl()).unwrap();
        let models = values.into_iter().filter_map(|value| specbake::instantiate::<T>(value).ok());
        let check = |model: &T| {
            let argument = model.to_value();
            let read = T::parse(Some(argument.clone())).map_err(|error| error.into_server_error(Default::default()));
            assert_eq!(read.as_ref(), Ok(model), "{argument}");
        };
        models.inspect(check).count()
    }
}

#[test]
fn inputs_round_trip() {
    let spec: Value = include_str!(concat!(env!("OUT_DIR"), "/random.json")).parse().unwrap();
    let mut instances = Instances { rng: fastrand::Rng::with_seed(1), spec: &spec };
    let mut values = |name: &str| {
        let root = json!({"$ref": format!("#/components/schemas/{name}")});
        (0..60).map(|_| instances.of(&root, 0)).collect()
    };
    macro_rules! subjects {
        ($($name:ident)*) => {
            [$(Probe::<tests_graphql::random::models::$name>(Default::default()).round_trips(values(stringify!($name)))),*]
        };
    }
    let checked: usize = include!(concat!(env!("OUT_DIR"), "/subjects.rs")).iter().sum();
    assert!(checked > 300, "only {checked} values were valid");
}
