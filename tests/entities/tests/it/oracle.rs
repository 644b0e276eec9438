//! Generated types against the `jsonschema` crate, on seeded random schemas and values.
//!
//! `SCHEMAS=600 SCHEMA_SEED=7 cargo test -p tests-entities oracle` runs others.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use specbake::__private::{Checker, Side, Tape};
use specbake::Model;
use tests_support::random::Instances;

const INSTANCES: usize = 150;

/// Equality in which 1 is 1.0.
fn same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => left.as_f64() == right.as_f64(),
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(l, r)| same(l, r))
        }
        (Value::Object(left), Value::Object(right)) => {
            left.len() == right.len() && left.iter().all(|(key, l)| right.get(key).is_some_and(|r| same(l, r)))
        }
        _ => left == right,
    }
}

fn compare<T: Model + Serialize + DeserializeOwned + PartialEq + Debug>(
    value: &Value,
    is_valid: bool,
) -> Result<(), String> {
    let one_pass = serde_json::from_str::<T>(&value.to_string());
    let gathered = Checker::new(Side::Response).gather(T::SCHEMA, Tape::capture(value).unwrap().root(), usize::MAX);
    let instantiated = specbake::instantiate::<T>(value.clone());
    if one_pass.is_ok() != is_valid
        || gathered.is_empty() != is_valid
        || one_pass.as_ref().ok() != instantiated.as_ref().ok()
    {
        return Err(format!("valid: {is_valid}, one pass: {one_pass:?}, gathered: {gathered:?}"));
    }
    let Ok(typed) = one_pass else { return Ok(()) };
    let text = serde_json::to_string(&typed).map_err(|error| format!("not written: {error}"))?;
    let is_whole = same(value, &text.parse().unwrap()) && serde_json::from_str::<T>(&text).ok() == Some(typed);
    if is_whole { Ok(()) } else { Err(format!("came back as {text}")) }
}

type Compare = fn(&Value, bool) -> Result<(), String>;

macro_rules! subjects {
    ($($name:ident)*) => {
        [$((stringify!($name), compare::<tests_entities::random::models::$name> as Compare)),*]
    };
}

#[test]
fn types_agree_with_the_oracle() {
    let spec: Value = include_str!(concat!(env!("OUT_DIR"), "/random.json")).parse().unwrap();
    let subjects = include!(concat!(env!("OUT_DIR"), "/subjects.rs"));
    let mut instances = Instances { rng: fastrand::Rng::with_seed(1), spec: &spec };
    let (mut valid, mut faults) = (0, Vec::new());
    for (name, compare) in subjects {
        let root = json!({"$ref": format!("#/components/schemas/{name}"), "components": spec["components"]});
        let oracle = jsonschema::draft202012::options().should_validate_formats(true).build(&root).unwrap();
        let fault = (0..INSTANCES).find_map(|_| {
            let value = instances.of(&root, 0);
            let is_valid = oracle.is_valid(&value);
            valid += usize::from(is_valid);
            compare(&value, is_valid)
                .err()
                .map(|why| format!("{name} {}\n  {value}: {why}", spec["components"]["schemas"][name]))
        });
        faults.extend(fault);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let total = subjects.len() * INSTANCES;
    assert!((total / 4..total * 3 / 4).contains(&valid), "{valid} of {total} values are valid");
}
