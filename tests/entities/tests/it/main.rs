mod checked;
mod growth;
mod names;
mod oracle;
mod structs;
mod unions;
mod vendor;
mod versions;
mod views;
mod wide;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use specbake::{Invalid, Model};

/// Each violation as "pointer keyword".
fn listed(invalid: Invalid) -> Vec<String> {
    invalid.into_iter().map(|violation| format!("{} {}", violation.pointer, violation.keyword)).collect()
}

/// The violations of a value that both ways of reading must refuse.
#[track_caller]
fn refused<T: Model + DeserializeOwned + std::fmt::Debug>(json: Value) -> Vec<String> {
    serde_json::from_str::<T>(&json.to_string()).unwrap_err();
    listed(specbake::instantiate::<T>(json).unwrap_err())
}

/// A value that both ways of reading must accept alike.
#[track_caller]
fn read<T: Model + DeserializeOwned + PartialEq + std::fmt::Debug>(json: Value) -> T {
    let value: T = serde_json::from_str(&json.to_string()).unwrap();
    assert_eq!(specbake::instantiate::<T>(json).unwrap(), value);
    value
}

#[track_caller]
fn written(value: &impl Serialize) -> Value {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}
