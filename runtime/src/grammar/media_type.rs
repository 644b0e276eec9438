//! Media types and ranges, and the `Accept` header.

/// How many parameters of a media range are compared.
const MAX_PARAMETERS: usize = 16;

/// A media type or range, borrowed from its text.
#[derive(Debug, Clone, Copy)]
pub struct MediaType<'a> {
    pub kind: &'a str,
    pub subtype: &'a str,
    parameters: &'a str,
}

/// Whether `text` can be a method, a header's name, or either half of a media type.
pub fn is_token(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
}

/// Splits on `separator` where it is not between quotes.
fn split_unquoted(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped) = (false, false);
    text.split(move |c| {
        quoted ^= c == '"' && !escaped;
        escaped = quoted && c == '\\' && !escaped;
        c == separator && !quoted
    })
}

impl<'a> MediaType<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let (essence, parameters) = text.split_once(';').unwrap_or((text, ""));
        let (kind, subtype) = essence.trim_ascii().split_once('/')?;
        (is_token(kind) && is_token(subtype)).then_some(Self { kind, subtype, parameters })
    }

    /// Names and values, the latter without their quotes.
    pub fn parameters(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let pairs = split_unquoted(self.parameters, ';').filter_map(|parameter| parameter.split_once('='));
        pairs.map(|(name, value)| (name.trim_ascii(), value.trim_ascii().trim_matches('"')))
    }

    pub fn parameter(self, name: &str) -> Option<&'a str> {
        self.parameters().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    pub fn is(self, kind: &str, subtype: &str) -> bool {
        self.kind.eq_ignore_ascii_case(kind) && self.subtype.eq_ignore_ascii_case(subtype)
    }

    pub fn is_range(self) -> bool {
        self.kind == "*" || self.subtype.starts_with('*')
    }

    /// Whether the subtype is `syntax`, or ends in `+` and `syntax`.
    pub fn has_syntax(self, syntax: &str) -> bool {
        self.subtype.rsplit('+').next().is_some_and(|last| last.eq_ignore_ascii_case(syntax))
    }

    pub fn is_form(self) -> bool {
        self.is("application", "x-www-form-urlencoded")
    }

    /// How closely this type or range describes `actual`, if it does. A greater number is closer.
    ///
    /// The type decides first: `a/b` is closer than `a/*+json`, `a/*` and `*/*`, in that order. Among equals, a
    /// parameter that `actual` has too adds to the number, and one that it lacks takes from it. One with another value
    /// rules the match out.
    pub fn covers(self, actual: MediaType<'_>) -> Option<usize> {
        if self.kind != "*" && !self.kind.eq_ignore_ascii_case(actual.kind) {
            return None;
        }
        let type_rank = match self.subtype.strip_prefix("*+") {
            _ if self.subtype == "*" => 1 + usize::from(self.kind != "*"),
            Some(syntax) => actual.has_syntax(syntax).then_some(3)?,
            None => self.subtype.eq_ignore_ascii_case(actual.subtype).then_some(4)?,
        };
        // The ranks are far enough apart that parameters cannot lift one over the next.
        let mut closeness = type_rank * 4 * MAX_PARAMETERS;
        let incidental = |name: &str| ["charset", "boundary", "q"].iter().any(|known| name.eq_ignore_ascii_case(known));
        for (name, value) in self.parameters().filter(|(name, _)| !incidental(name)).take(MAX_PARAMETERS) {
            match actual.parameter(name) {
                Some(found) => closeness += found.eq_ignore_ascii_case(value).then_some(2)?,
                None => closeness -= 1,
            }
        }
        Some(closeness)
    }
}

/// How much an `Accept` header wants `offered`, from 0 to 1000. A header that names no range wants anything.
pub fn quality(accept: &str, offered: &str) -> u16 {
    let Some(offered) = MediaType::parse(offered) else { return 0 };
    let weight = |range: MediaType<'_>| {
        let q = range.parameter("q").and_then(|q| q.parse::<f32>().ok());
        q.map_or(1000, |q| (q.clamp(0.0, 1.0) * 1000.0).round() as u16)
    };
    let mut ranges = split_unquoted(accept, ',').filter_map(MediaType::parse).peekable();
    if ranges.peek().is_none() {
        return 1000;
    }
    // The closest range gives the weight. An offer that is itself a range gets the best of those that it overlaps.
    let matching = ranges.filter_map(|range| match offered.is_range() {
        true => offered.covers(range).or(range.covers(offered)).map(|_| (0, weight(range))),
        false => range.covers(offered).map(|closeness| (closeness, weight(range))),
    });
    matching.max().map_or(0, |(_, weight)| weight)
}

/// The first of the offers that `accept` wants most, if it wants any.
pub fn preferred<T>(accept: &str, offers: impl Iterator<Item = T>, name: impl Fn(&T) -> &str) -> Option<T> {
    let rated = offers.map(|offer| (quality(accept, name(&offer)), offer)).filter(|(quality, _)| *quality > 0);
    rated.min_by_key(|(quality, _)| std::cmp::Reverse(*quality)).map(|(_, offer)| offer)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn covers(range: &str, actual: &str) -> Option<usize> {
        MediaType::parse(range)?.covers(MediaType::parse(actual)?)
    }

    #[test]
    fn the_narrower_range_is_closer() {
        let ranges = ["*/*", "application/*", "application/*+json", "application/a+json;w=1", "Application/A+JSON"];
        let ranked = ranges.map(|range| covers(range, "application/a+json; v=2").unwrap());
        assert!(ranked.is_sorted_by(|a, b| a < b), "{ranked:?}");
        assert_eq!(covers("application/a+json;v=1", "application/a+json; v=2"), None);
        assert_eq!(covers("application/json", "application/jsonl"), None);
    }

    #[test]
    fn the_closest_range_gives_the_quality() {
        let accept = r#"text/*;q=0.3, text/html;q=0, a/b;x="1,2";q=0.5, */*;q=0.1"#;
        let found = ["text/csv", "text/html", "a/b", "image/png", "text/*"].map(|offer| quality(accept, offer));
        assert_eq!(found, [300, 0, 500, 100, 300]);
        assert_eq!(quality("nonsense", "a/b"), 1000);
    }
}
