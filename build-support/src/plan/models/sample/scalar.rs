//! Candidates for a string or a number. The caller takes the first that its schema accepts.

use serde_json::{Number, Value};
use specbake::__private::{Format, Num};

use crate::plan::models::compiled::{Bound, Keyword};
use crate::plan::models::validator::num;
use crate::plan::models::values::canonical;

/// The usual text for `format`, and others for a schema that also has a length or a pattern.
pub(super) fn notations(format: Format, variation: usize, min: usize) -> Vec<String> {
    let usual = (format.facts().sample)(variation);
    let padding = "a".repeat(min.saturating_sub(usual.len()));
    let others = match format {
        Format::Byte => vec![usual.repeat(min.div_ceil(4))],
        Format::DateTime | Format::Time => {
            [".000Z", ".000000Z", "+00:00", ".000+00:00"].map(|end| usual.replace('Z', end)).into()
        }
        Format::Email => vec![padding + &usual, format!("{variation}@a.test")],
        Format::Hostname => vec![padding + &usual, format!("h{variation}")],
        Format::Uri | Format::UriReference => vec![usual.clone() + &padding, format!("urn:a:{variation}")],
        _ => Vec::new(),
    };
    std::iter::once(usual).chain(others).collect()
}

/// `text` with its last letter or digit moved on, for a pattern whose matches all have one length.
pub(super) fn shifted(text: &str, variation: usize) -> String {
    let Some(at) = text.rfind(|c: char| c.is_ascii_alphanumeric()) else { return text.to_owned() };
    let (first, count) = match text.as_bytes()[at] {
        b'0'..=b'9' => (b'0', 10),
        b'A'..=b'Z' => (b'A', 26),
        _ => (b'a', 26),
    };
    let moved = first + ((usize::from(text.as_bytes()[at] - first) + variation) % count) as u8;
    format!("{}{}{}", &text[..at], char::from(moved), &text[at + 1..])
}

/// Text for a format that is not checked here, and that the mock's caller may well check.
pub(super) fn unchecked(name: &str, variation: usize) -> Option<String> {
    let like = match name {
        "json-pointer" => return Some(format!("/{variation}")),
        "relative-json-pointer" | "decimal" | "int32" | "int64" | "uint64" => return Some(variation.to_string()),
        "idn-email" => Format::Email,
        "idn-hostname" => Format::Hostname,
        "iri" | "url" => Format::Uri,
        _ => Format::named(name)?,
    };
    Some((like.facts().sample)(variation))
}

/// Numbers near zero, near each bound and between the bounds, as they are and as multiples.
pub(super) fn numbers(keywords: &[Keyword], variation: usize) -> Vec<Value> {
    let (mut anchors, mut step) = (vec![Num::Int(0)], Num::Int(1));
    for keyword in keywords {
        match keyword {
            Keyword::Bound(Bound::MultipleOf, number) => {
                step = match (step, num(number)) {
                    (Num::Int(earlier), Num::Int(own)) => {
                        let mut multiples = (1..=own.min(4096)).map_while(|times| earlier.checked_mul(times));
                        Num::Int(multiples.find(|multiple| multiple % own == 0).unwrap_or(own))
                    }
                    (_, own) => own,
                };
            }
            Keyword::Bound(_, number) => anchors.push(num(number)),
            _ => {}
        }
    }
    let middle = anchors[1..].iter().map(|anchor| anchor.as_f64()).sum::<f64>() / (anchors.len() - 1).max(1) as f64;
    let offsets = [variation as i128, variation as i128 + 1, -(variation as i128), -1 - variation as i128];
    let near = anchors.iter().flat_map(|anchor| offsets.map(|offset| (*anchor, offset))).filter_map(
        |(anchor, offset)| match (anchor, step) {
            (Num::Int(anchor), Num::Int(step)) => {
                Number::from_i128((anchor.checked_div(step)? + offset).checked_mul(step)?)
            }
            _ => {
                // Rounding to twelve digits undoes what binary arithmetic adds to a decimal step.
                let float = ((anchor.as_f64() / step.as_f64()).trunc() + offset as f64) * step.as_f64();
                Number::from_f64(format!("{float:.12e}").parse().ok()?)
            }
        },
    );
    near.chain(Number::from_f64(middle)).map(|number| canonical(&number.into())).collect()
}
