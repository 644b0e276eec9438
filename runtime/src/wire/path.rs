//! Path templates. Everything here works on text that is still percent-encoded.

use crate::grammar::percent::escaped_byte;

/// What stands between two slashes.
#[derive(Debug, Clone, Copy)]
pub enum Segment {
    Literal(&'static str),
    /// One parameter and nothing else.
    Whole(&'static str),
    Mixed(&'static [Piece]),
}

/// A part of a segment such as `{name}.{ext}`.
#[derive(Debug, Clone, Copy)]
pub enum Piece {
    Literal(&'static str),
    Parameter(&'static str),
    /// A parameter straight after another, known by the `lead` of its style, which it may repeat.
    Led {
        name: &'static str,
        lead: &'static str,
        repeats: bool,
    },
}

/// Whether `text` has `literal` at `at`, and not in the middle of an escape.
fn has_at(text: &str, at: usize, literal: &str) -> bool {
    let Some(found) = text.get(at..at + literal.len()) else { return false };
    let in_escape = (at.saturating_sub(2)..at).any(|start| escaped_byte(&text.as_bytes()[start..]).is_some());
    !in_escape && same_literal(found, literal)
}

/// The digits of an escape may be in either case.
pub(crate) fn same_literal(text: &str, literal: &str) -> bool {
    let (text, literal) = (text.as_bytes(), literal.as_bytes());
    let is_digit = |at: usize| literal[at.saturating_sub(2)..at].contains(&b'%');
    let same = |at: usize| text[at] == literal[at] || is_digit(at) && text[at].eq_ignore_ascii_case(&literal[at]);
    text.len() == literal.len() && (0..text.len()).all(same)
}

/// Hands each parameter's text to `found`. Of two ways to split, the earlier parameter takes more.
fn split<'a>(mut pieces: &[Piece], mut text: &'a str, found: &mut dyn FnMut(&str, &'a str)) -> Option<()> {
    if let [Piece::Literal(prefix), rest @ ..] = pieces {
        (text, pieces) = (has_at(text, 0, prefix).then(|| &text[prefix.len()..])?, rest);
    }
    if let [rest @ .., Piece::Literal(suffix)] = pieces {
        (text, pieces) = (&text[..text.len().checked_sub(suffix.len()).filter(|at| has_at(text, *at, suffix))?], rest);
    }
    loop {
        let (rest, name, end, start) = match *pieces {
            [] => return text.is_empty().then_some(()),
            [Piece::Parameter(name)] => return (!text.is_empty()).then(|| found(name, text)),
            [ref rest @ .., Piece::Literal(between), Piece::Parameter(name)] => {
                let at = (1..text.len().checked_sub(between.len())?).rfind(|at| has_at(text, *at, between))?;
                (rest, name, at, at + between.len())
            }
            [ref rest @ .., Piece::Led { name, lead, repeats }] => {
                let mut leads = (1..text.len()).filter(|at| has_at(text, *at, lead));
                let at = if repeats { leads.next() } else { leads.next_back() }?;
                (rest, name, at, at)
            }
            _ => return None,
        };
        found(name, &text[start..]);
        (text, pieces) = (&text[..end], rest);
    }
}

impl Segment {
    pub fn matches(self, text: &str) -> bool {
        match self {
            Self::Literal(literal) => same_literal(text, literal),
            Self::Whole(_) => !text.is_empty(),
            Self::Mixed(pieces) => split(pieces, text, &mut |_, _| {}).is_some(),
        }
    }
}

/// The text of the parameter `name`. Segments are counted from the end, so the base path does not matter.
#[inline]
pub(crate) fn capture<'a>(segments: &[Segment], path: &'a str, name: &str) -> Option<&'a str> {
    segments.iter().rev().zip(path.rsplit('/')).find_map(|(segment, text)| match *segment {
        Segment::Whole(known) if known == name => Some(text),
        Segment::Mixed(pieces) => {
            let mut captured = None;
            split(pieces, text, &mut |known, text| captured = captured.or((known == name).then_some(text)))?;
            captured
        }
        _ => None,
    })
}

/// The path with `values` put in. It fails where the result would name another resource or other values.
pub(crate) fn fill(segments: &[Segment], values: &[(&str, String)]) -> Result<String, String> {
    let value = |name: &str| values.iter().find(|(known, _)| *known == name).map_or("", |(_, value)| value);
    let mut path = String::new();
    for segment in segments {
        path.push('/');
        let start = path.len();
        match *segment {
            Segment::Literal(literal) => {
                path.push_str(literal);
                continue;
            }
            Segment::Whole(name) => path.push_str(value(name)),
            Segment::Mixed(pieces) => path.extend(pieces.iter().map(|piece| match *piece {
                Piece::Literal(literal) => literal,
                Piece::Parameter(name) | Piece::Led { name, .. } => value(name),
            })),
        }
        // Whatever handles a URL on the way resolves dot segments, escaped or not.
        if matches!(path[start..].replace("%2E", ".").replace("%2e", ".").as_str(), "" | "." | "..") {
            return Err("a path parameter must not be empty, `.` or `..`".to_owned());
        }
    }
    match values.iter().find(|(name, value)| capture(segments, &path, name) != Some(value)) {
        Some((name, _)) => Err(format!("the path parameter {name} cannot be told from the text beside it")),
        None => Ok(path),
    }
}

/// The signs that a value of `name` must escape, since they would be taken for the literal before it.
pub(crate) fn signs_before(segments: &[Segment], name: &str) -> &'static str {
    let mixed =
        segments.iter().filter_map(|segment| if let Segment::Mixed(pieces) = segment { Some(*pieces) } else { None });
    let before = mixed.flat_map(|pieces| pieces.windows(3)).find_map(|three| match *three {
        [_, Piece::Literal(between), Piece::Parameter(known)] if known == name => Some(between),
        _ => None,
    });
    before.unwrap_or_default()
}
