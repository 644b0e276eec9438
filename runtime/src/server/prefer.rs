//! The `Prefer` header (RFC 7240), with which a caller steers the mock: `Prefer: code=404, example=gone`.

use http::HeaderMap;

/// What a request asks of the mock. Other preferences are ignored, as the RFC says.
#[derive(Debug, Default)]
pub(super) struct Prefer {
    pub code: Option<String>,
    pub example: Option<String>,
}

impl Prefer {
    pub fn of(headers: &HeaderMap) -> Self {
        let mut prefer = Self::default();
        for line in headers.get_all("prefer") {
            for preference in split(&String::from_utf8_lossy(line.as_bytes())) {
                let (name, value) = preference.split_once('=').unwrap_or((&preference, ""));
                let slot = match name.trim().to_ascii_lowercase().as_str() {
                    "code" => &mut prefer.code,
                    "example" => &mut prefer.example,
                    _ => continue,
                };
                // Of two with one name, the first counts.
                slot.get_or_insert_with(|| value.trim().to_owned());
            }
        }
        prefer
    }
}

/// Splits at commas and semicolons outside quotes, and removes the quotes. Other mock servers take both separators.
fn split(line: &str) -> Vec<String> {
    let (mut all, mut current, mut is_quoted) = (Vec::new(), String::new(), false);
    let mut chars = line.chars();
    while let Some(c) = chars.next() {
        match c {
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => current.extend(chars.next()),
            ',' | ';' if !is_quoted => all.push(std::mem::take(&mut current)),
            _ => current.push(c),
        }
    }
    all.push(current);
    all
}
