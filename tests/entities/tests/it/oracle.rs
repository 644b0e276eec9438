//! Generated types against the `jsonschema` crate, on seeded random schemas and values.
//!
//! `SCHEMAS=900 SCHEMA_SEED=7 cargo test -p tests-entities oracle` runs others.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use specbake::__private::{Checker, Side, Tape};
use specbake::Model;
use tests_entities::random::models;
use tests_support::random::{DEFAULTED, Instances, READ_ONLY, WRITE_ONLY, as_json_schema};

const INSTANCES: usize = 150;

/// Equality in which 1 is 1.0. A property may come or go if it holds one of `defaults`.
fn same(left: &Value, right: &Value, defaults: &[&Value]) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => left.as_f64() == right.as_f64(),
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(l, r)| same(l, r, defaults))
        }
        (Value::Object(left), Value::Object(right)) => {
            left.keys().chain(right.keys()).all(|key| match (left.get(key), right.get(key)) {
                (Some(l), Some(r)) => same(l, r, defaults),
                (l, r) => key == DEFAULTED && defaults.iter().any(|default| same(l.or(r).unwrap(), default, defaults)),
            })
        }
        _ => left == right,
    }
}

/// Adds the defaults of `schema` and of all that it refers to.
fn find_defaults<'a>(schema: &'a Value, spec: &'a Value, seen: &mut Vec<&'a Value>, defaults: &mut Vec<&'a Value>) {
    defaults.extend(schema.get("default"));
    let reference = schema.get("$ref").filter(|target| !seen.contains(target));
    seen.extend(reference);
    let target = reference.and_then(|target| spec.pointer(&target.as_str()?[1..]));
    let members = schema.as_object().into_iter().flat_map(|members| members.values());
    for part in members.chain(schema.as_array().into_iter().flatten()).chain(target) {
        find_defaults(part, spec, seen, defaults);
    }
}

/// What one schema means on one side.
struct Oracle<'a> {
    side: Side,
    validator: jsonschema::Validator,
    defaults: Vec<&'a Value>,
}

fn compare<T: Model + Serialize + DeserializeOwned + PartialEq + Debug>(
    value: &Value,
    oracle: &Oracle<'_>,
) -> Result<bool, String> {
    let is_valid = oracle.validator.is_valid(value);
    let one_pass = serde_json::from_str::<T>(&value.to_string());
    let gathered = Checker::new(oracle.side).gather(T::SCHEMA, Tape::capture(value).unwrap().root(), usize::MAX);
    let instantiated = specbake::instantiate::<T>(value.clone());
    if one_pass.is_ok() != is_valid
        || gathered.is_empty() != is_valid
        || one_pass.as_ref().ok() != instantiated.as_ref().ok()
    {
        return Err(format!("valid: {is_valid}, one pass: {one_pass:?}, gathered: {gathered:?}"));
    }
    let Ok(typed) = one_pass else { return Ok(false) };
    let text = serde_json::to_string(&typed).map_err(|error| format!("not written: {error}"))?;
    let written = text.parse().unwrap();
    let again = serde_json::from_str::<T>(&text).map_err(|error| format!("came back as {text}, which {error}"))?;
    // A default that one branch of a union fills in is, when read again, a property that another branch has too.
    let has_gained_defaults = !same(value, &written, &[]);
    let is_intact = same(value, &written, &oracle.defaults)
        && oracle.validator.is_valid(&written)
        && (again == typed || has_gained_defaults);
    if is_intact { Ok(true) } else { Err(format!("came back as {text}")) }
}

type Compare = fn(&Value, &Oracle<'_>) -> Result<bool, String>;

/// The components that `name` reaches. A validator for all of a large spec would be slow to build.
fn reached(name: &str, spec: &Value) -> Value {
    let (root, mut targets) = (json!({"$ref": format!("#/components/schemas/{name}")}), Vec::new());
    find_defaults(&root, spec, &mut targets, &mut Vec::new());
    let names = targets.iter().filter_map(|target| target.as_str()?.rsplit('/').next());
    let schemas: Value = names.map(|name| (name, spec["components"]["schemas"][name].clone())).collect();
    json!({"$ref": root["$ref"], "components": {"schemas": schemas}})
}

fn agree(side: Side, left_out: &str, subjects: &[(&str, Compare)]) {
    let spec: Value = include_str!(concat!(env!("OUT_DIR"), "/random.json")).parse().unwrap();
    let plain = as_json_schema(&spec, left_out);
    let mut instances = Instances { rng: fastrand::Rng::with_seed(1), spec: &plain };
    let (mut valid, mut faults) = (0, Vec::new());
    for (name, compare) in subjects {
        let (root, mut defaults) = (reached(name, &plain), Vec::new());
        find_defaults(&plain["components"]["schemas"][name], &plain, &mut Vec::new(), &mut defaults);
        let validator = jsonschema::draft202012::options().should_validate_formats(true).build(&root).unwrap();
        let oracle = Oracle { side, validator, defaults };
        let fault = (0..INSTANCES).find_map(|_| {
            let value = instances.of(&root, 0);
            let outcome = compare(&value, &oracle).map(|is_valid| valid += usize::from(is_valid));
            outcome
                .err()
                .map(|why| format!("{name} {}\n  {value}: {why}", reached(name, &spec)["components"]["schemas"]))
        });
        faults.extend(fault);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let total = subjects.len() * INSTANCES;
    assert!((total / 4..total * 3 / 4).contains(&valid), "{valid} of {total} values are valid");
}

#[test]
fn response_types_agree_with_the_oracle() {
    macro_rules! subjects {
        ($($name:ident)*) => { [$((stringify!($name), compare::<models::$name> as Compare)),*] };
    }
    agree(Side::Response, WRITE_ONLY, &include!(concat!(env!("OUT_DIR"), "/subjects.rs")));
}

#[test]
fn request_types_agree_with_the_oracle() {
    macro_rules! subjects {
        ($($name:ident)*) => { [$((stringify!($name), compare::<models::request::$name> as Compare)),*] };
    }
    // As a server reads them. A type with no field that differs is shared by both sides, and cannot tell by itself.
    let _request = Side::request_in_transit();
    agree(Side::Request, READ_ONLY, &include!(concat!(env!("OUT_DIR"), "/subjects.rs")));
}
