//! The notations of a date-time that servers send in place of RFC 3339. Each has an offset: none is made up.
//!
//! | Notation | Example |
//! |---|---|
//! | A space for the `T`, or before the offset | `2024-05-06 07:08:09 +02:00` |
//! | An offset without its colon or its minutes | `2024-05-06T07:08:09+0000`, `2024-05-06 07:08:09+02` |
//! | `UTC` or `GMT` for `Z` | `2024-05-06 07:08:09 UTC` |
//! | HTTP's, and its two obsolete ones | `Mon, 06 May 2024 07:08:09 GMT` |

use chrono::{DateTime, NaiveDateTime};

use crate::model::mode::Mode;

/// HTTP's obsolete forms, which are always in UTC.
const OBSOLETE: [&str; 2] = ["%A, %d-%b-%y %H:%M:%S GMT", "%a %b %e %H:%M:%S %Y"];

/// `text` rewritten as RFC 3339, if the reading is lenient. The caller's own parser still has to accept the result.
#[cold]
pub(in crate::model) fn as_rfc_3339(text: &str) -> Option<String> {
    if !Mode::current().lenient {
        return None;
    }
    let obsolete = || OBSOLETE.iter().find_map(|form| NaiveDateTime::parse_from_str(text, form).ok());
    match DateTime::parse_from_rfc2822(text).ok().or_else(|| Some(obsolete()?.and_utc().into())) {
        Some(http) => Some(http.to_rfc3339()),
        None => mend(text),
    }
}

/// Mends the separator and the offset of what is otherwise RFC 3339.
fn mend(text: &str) -> Option<String> {
    let (date, rest) = text.split_once(['T', 't', ' '])?;
    let (time, offset) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != ':' && c != '.')?);
    let offset = match offset.strip_prefix(' ').unwrap_or(offset) {
        "UTC" | "GMT" => "Z".to_owned(),
        hours if hours.len() == "+00".len() => format!("{hours}:00"),
        packed if packed.len() == "+0000".len() => format!("{}:{}", packed.get(..3)?, packed.get(3..)?),
        other => other.to_owned(),
    };
    Some(format!("{date}T{time}{offset}"))
}
