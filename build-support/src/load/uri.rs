//! The little of RFC 3986 that references need.

/// The scheme of `text` with its colon, if it has one.
fn scheme(text: &str) -> Option<&str> {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c))?;
    (end > 0 && text[end..].starts_with(':')).then(|| &text[..=end])
}

/// Whether `text` is a URL, as against a path. One letter before a colon is a Windows drive.
pub(super) fn is_url(text: &str) -> bool {
    scheme(text).is_some_and(|scheme| scheme.len() > 2) || text.starts_with("//")
}

pub(super) fn is_relative_path(text: &str) -> bool {
    scheme(text).is_none() && !text.starts_with(['/', '\\'])
}

/// `reference` against the absolute `base`. Neither has a fragment.
pub(super) fn join(base: &str, reference: &str) -> String {
    if scheme(reference).is_some() {
        return reference.to_owned();
    }
    let scheme = scheme(base).unwrap_or_default();
    if reference.starts_with("//") {
        return format!("{scheme}{reference}");
    }
    let base = base.split('?').next().unwrap_or_default();
    let authority = base[scheme.len()..].strip_prefix("//").map_or(0, |rest| 2 + rest.find('/').unwrap_or(rest.len()));
    let (origin, path) = base.split_at(scheme.len() + authority);
    let folder = if reference.starts_with('/') { "" } else { path.rsplit_once('/').map_or("", |(folder, _)| folder) };
    let mut segments: Vec<&str> = folder.split('/').skip(1).collect();
    for segment in reference.trim_start_matches('/').split('/') {
        match segment {
            "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    format!("{origin}/{}", segments.join("/"))
}

/// `text` without percent escapes. What is not a valid escape stays as it is.
pub(crate) fn decode(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        let digits = part.get(..2).filter(|digits| !digits.starts_with('+'));
        match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([&[byte], &part.as_bytes()[2..]].concat()),
            None => bytes.extend([b"%", part.as_bytes()].concat()),
        }
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}

/// `pointer` as the fragment of a reference.
pub(crate) fn encode(pointer: &str) -> String {
    specbake::__private::grammar::encode(pointer, "-._~!$&'()*+,;=:@/?")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn references_join_their_base() {
        for (base, reference, joined) in [
            ("http://a/b/c.json", "d.json", "http://a/b/d.json"),
            ("http://a/b/c.json?q", "./../d/", "http://a/d/"),
            ("http://a/b/c.json", "/d", "http://a/d"),
            ("http://a", "d", "http://a/d"),
            ("https://a/b", "//c/d", "https://c/d"),
            ("file:///a/b", "../../../c", "file:///c"),
            ("http://a/b", "urn:x:y", "urn:x:y"),
        ] {
            assert_eq!(join(base, reference), joined);
        }
    }

    #[test]
    fn only_valid_escapes_are_decoded() {
        assert_eq!(decode("a%20b%7Bc%7d%C3%A9 100% %zz %+1"), "a b{c}é 100% %zz %+1");
    }
}
