//! Seeded values, rich in what needs escaping.

use fastrand::Rng;
use serde_json::{Value, json};

const PIECES: &[&str] = &[
    "a", "Z", "7", "blue", "null", "true", "1.5", " ", ",", ";", ".", "..", "=", "&", "|", "+", "%", "%2F", "%zz", "/",
    "\\", "?", "#", "[", "]", "{", "}", "\"", "'", "<", ">", "]]>", ":", "~", "--", "é", "名", "🦀", "\t", "\n",
    "\r\n",
];

/// `SEED=7 cargo test -p tests-client` runs other values.
pub fn rng() -> Rng {
    Rng::with_seed(std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap()))
}

pub fn text(rng: &mut Rng) -> String {
    (0..rng.usize(..5)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

pub fn integer(rng: &mut Rng) -> i64 {
    [0, -1, i64::MIN, i64::MAX, rng.i64(..), rng.i64(0..256)][rng.usize(..6)]
}

/// Never whole, so that its JSON is the same however it is written.
pub fn fraction(rng: &mut Rng) -> f64 {
    (rng.f64() - 0.5) * 10f64.powi(rng.i32(-30..8))
}

pub fn bytes(rng: &mut Rng) -> Vec<u8> {
    let length = [0, 1, 40, 70_000][rng.usize(..4)];
    (0..length).map(|_| [b'\r', b'\n', b'-', rng.u8(..)][rng.usize(..4)]).collect()
}

/// A `Record` of bodies.yaml.
pub fn record(rng: &mut Rng) -> Value {
    let mut record = json!({ "text": text(rng), "count": integer(rng) });
    let words: Vec<_> = (0..rng.usize(1..4)).map(|_| text(rng) + "w").collect();
    let inner = json!({ "text": text(rng), "count": integer(rng) });
    let optional =
        [("ratio", json!(fraction(rng))), ("flag", json!(rng.bool())), ("words", json!(words)), ("inner", inner)];
    for (name, value) in optional.into_iter().filter(|_| rng.bool()) {
        record[name] = value;
    }
    record
}
