//! Decoding with every check, against serde's derive with none.

use std::hint::black_box;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::generated::orders::models;
use crate::timing::{report, side_by_side};
use crate::{Result, by_hand, samples};

pub fn run() -> Result<()> {
    for (name, lines) in [("small", 1), ("2 KB", 20), ("200 KB", 2000)] {
        compare::<models::Order, by_hand::Order>(name, &samples::order(lines))?;
    }
    compare::<models::Payment, by_hand::Payment>("union, tag last", samples::PAYMENT)
}

fn compare<Ours, Theirs>(name: &str, text: &str) -> Result<()>
where
    Ours: Serialize + DeserializeOwned,
    Theirs: Serialize + DeserializeOwned,
{
    let (ours, theirs) =
        (|| serde_json::from_str::<Ours>(black_box(text)), || serde_json::from_str::<Theirs>(black_box(text)));
    assert_eq!(serde_json::to_value(ours()?)?, serde_json::to_value(theirs()?)?, "both sides must do the same work");
    let times = side_by_side(|| drop(black_box(ours())), || drop(black_box(theirs())));
    report(&format!("decode: {name}"), times, 1e6, "µs");
    Ok(())
}
