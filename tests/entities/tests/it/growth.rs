//! Work stays near linear, and deep input is refused. A test here would not end if the work were not.

use serde_json::{Value, json};
use specbake::__private::{Checker, JsonError, Reading, Side, Tape};
use specbake::Model;
use tests_entities::shop::models::{Anything, Line, Nest, Numbers, Records, Runs, Tree};
use tests_entities::unions::models::{Both, Expr};

use crate::{read, refused, written};

fn nested(depth: usize, innermost: Value) -> Value {
    (0..depth).fold(innermost, |inner, _| json!({"inner": inner, "right": 1}))
}

#[test]
fn a_recursive_one_of_takes_steps_in_proportion_to_its_depth() {
    let steps = |depth: usize, innermost: Value| {
        let (tape, mut checker) = (Tape::capture(&nested(depth, innermost)).unwrap(), Checker::new(Side::Response));
        (checker.accepts(Expr::SCHEMA, tape.root()), checker.steps())
    };
    for innermost in [json!({"left": 1}), json!({})] {
        let ((verdict, half), (_, whole)) = (steps(50, innermost.clone()), steps(100, innermost.clone()));
        assert_eq!(verdict, innermost != json!({}));
        assert!(whole <= half * 2 + 20 && whole < 2000, "{half} {whole}");
    }
    let sent = nested(100, json!({"left": 1}));
    assert_eq!(written(&read::<Expr>(sent.clone())), sent);
    assert_eq!(refused::<Expr>(nested(100, json!({}))), [" oneOf"]);
}

#[test]
fn a_recursive_any_of_that_doubles_is_refused() {
    assert!(read::<Both>(nested(8, json!({}))).two.is_some());
    let error = specbake::instantiate::<Both>(nested(100, json!({}))).unwrap_err();
    assert!(error.to_string().ends_with("matches too many nested alternatives at once"), "{error}");
}

#[test]
fn unique_items_are_hashed() {
    let mut numbers: Vec<Value> = (0..100_000).map(Value::from).collect();
    let mut records: Vec<Value> = numbers.iter().map(|n| json!({"n": n})).collect();
    assert_eq!(specbake::instantiate::<Numbers>(json!(numbers)).unwrap().len(), 100_000);
    assert_eq!(specbake::instantiate::<Records>(json!(records)).unwrap().len(), 100_000);
    numbers.push(json!(7.0));
    records.push(json!({"n": 7.0}));
    assert_eq!(refused::<Numbers>(json!(numbers)), [" uniqueItems"]);
    assert_eq!(refused::<Records>(json!(records)), [" uniqueItems"]);
}

#[test]
fn a_nested_repeat_does_not_backtrack() {
    let long = "a".repeat(1_000_000);
    assert!(Runs::new(long.clone() + "!").is_err() && Runs::new(long).is_ok());
}

#[test]
fn nesting_is_limited_exactly() {
    fn malformed<T: Model>(text: &str) -> bool {
        matches!(Reading::default().json::<T>(text.as_bytes()), Err(JsonError::Malformed(why)) if why.contains("more than 128 deep"))
    }
    let arrays = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
    assert!(Reading::default().json::<Nest>(arrays(128).as_bytes()).is_ok());
    assert!(Reading { max_depth: 200, ..Reading::default() }.json::<Nest>(arrays(200).as_bytes()).is_ok());
    assert!(malformed::<Nest>(&arrays(129)) && malformed::<Anything>(&arrays(100_000)));
    assert!(malformed::<Line>(&format!(r#"{{"sku": "ABC", "count": 1, "dropped": {}}}"#, arrays(100_000))));
    assert!(malformed::<Tree>(&r#"{"next":"#.repeat(100_000)) && malformed::<Expr>(&r#"{"inner":"#.repeat(100_000)));
}

#[test]
fn a_deep_value_is_refused_and_dropped_without_overflow() {
    let deep = (0..100_000).fold(Value::Null, |inner, _| Value::Array(vec![inner]));
    assert_eq!(specbake::instantiate::<Nest>(deep).unwrap_err().to_string(), "the value is nested more than 128 deep");
}
