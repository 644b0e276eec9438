//! Structs with more fields than one of the runtime's tuples holds. `build.rs` makes their spec.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use specbake::Model;
use tests_entities::wide::models::{Of11, Of12, Of13, Of144};

use crate::{read, refused, written};

fn object(numbers: impl Iterator<Item = usize>, value: impl Fn(usize) -> usize) -> Value {
    numbers.map(|n| (format!("p{n}"), json!(value(n)))).chain([("other".to_owned(), json!("kept"))]).collect()
}

fn each_field_gets_its_own_value<T: Model + Serialize + DeserializeOwned + PartialEq + Debug>(count: usize) {
    let full = object(0..count, |n| 1000 + n);
    assert_eq!(written(&read::<T>(full.clone())), full);

    let required = object((0..count).step_by(3), |n| n);
    assert_eq!(written(&read::<T>(required)), object((0..count).filter(|n| n % 3 != 2), |n| n));

    for missing in (0..count).step_by(3) {
        let json = object((0..count).filter(|n| *n != missing), |n| n);
        let error = serde_json::from_value::<T>(json.clone()).unwrap_err().to_string();
        assert!(error.contains(&format!("`p{missing}`")), "{error}");
        assert_eq!(refused::<T>(json), [format!("/p{missing} required")]);
    }
}

#[test]
fn no_field_is_lost_or_swapped_at_the_edge_of_a_tuple() {
    each_field_gets_its_own_value::<Of11>(11);
    each_field_gets_its_own_value::<Of12>(12);
    each_field_gets_its_own_value::<Of13>(13);
    each_field_gets_its_own_value::<Of144>(144);
    let last = read::<Of144>(object(0..144, |n| n));
    assert_eq!((last.p0, last.p142, last.p143), (0, 142, Some(143)));
}
