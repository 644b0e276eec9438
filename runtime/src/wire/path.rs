//! Path templates: whether a path fits one, and which text belongs to each parameter.
//!
//! Everything here works on text that is still percent-encoded, since an escaped slash or colon is part of a value
//! and a raw one is part of the template. An escaped letter, digit or one of `-._~` equals the raw one.
//!
//! A template is a list of [`Segment`]s. Most take one segment of the path:
//!
//! | Template | Path | Values |
//! |---|---|---|
//! | `/files/{name}.{ext}` | `/files/a.b.c` | `a.b` and `c`: the earlier parameter takes as much as it can |
//! | `/files/{name}.{ext}` | `/files/a.b%2Ec` | `a` and `b.c`: where there is a choice, a raw sign is the separator |
//! | `/v1/{name=kilns/**}:fire` | `/v1/kilns/a/b:fire` | `kilns/a/b`, from two [`Segment::Span`]s |

use std::ops::Range;

use crate::grammar::percent::{Escaping, UrlByte, escaped_byte};

/// What stands between two slashes of a template.
#[derive(Debug, Clone, Copy)]
pub enum Segment {
    Literal(&'static str),
    /// One parameter and nothing else.
    Parameter(&'static str),
    Mixed(&'static [Piece]),
    /// One step in the pattern of a parameter that spans segments. The last step may have a literal `suffix`.
    Span {
        name: &'static str,
        glob: Glob,
        suffix: &'static str,
    },
}

/// One step in a pattern such as `kilns/*/pots/**`.
#[derive(Debug, Clone, Copy)]
pub enum Glob {
    Literal(&'static str),
    /// `*`: one segment.
    One,
    /// `**`: one segment or more.
    Many,
}

/// A part of a segment such as `{name}.{ext}`.
#[derive(Debug, Clone, Copy)]
pub enum Piece {
    Literal(&'static str),
    Parameter(&'static str),
    /// A parameter straight after another. It is found by the `prefix` that its style writes, as `;id` is for a
    /// matrix. An exploded list `repeats` the prefix before each item.
    Prefixed {
        name: &'static str,
        prefix: &'static str,
        repeats: bool,
    },
}

/// How a literal of the template is compared with the path.
#[derive(Clone, Copy)]
enum Comparison {
    /// `%2E` is not a dot.
    AsWritten,
    /// `%2E` is a dot.
    Normalized,
}

impl Comparison {
    /// Where `literal` ends, if `text` has it at `start`, and `start` is not in the middle of an escape.
    fn end_of(self, literal: &str, text: &str, start: usize) -> Option<usize> {
        let (mut wanted, mut rest) = (literal.as_bytes(), text.get(start..)?.as_bytes());
        while let Some((expected, more)) = UrlByte::split_first(wanted) {
            let (found, after) = UrlByte::split_first(rest)?;
            let found = if matches!(self, Self::Normalized) { found.normalized() } else { found };
            if found != expected {
                return None;
            }
            (wanted, rest) = (more, after);
        }
        let is_in_escape = (start.saturating_sub(2)..start).any(|at| escaped_byte(&text.as_bytes()[at..]).is_some());
        Some(text.len() - rest.len()).filter(|end| !is_in_escape && text.is_char_boundary(*end))
    }
}

/// Whether the segment `text` means the same as `literal`, which is in normal form.
pub(crate) fn same_literal(text: &str, literal: &str) -> bool {
    text == literal || Comparison::Normalized.end_of(literal, text, 0) == Some(text.len())
}

fn strip_suffix<'a>(text: &'a str, suffix: &str) -> Option<&'a str> {
    // Each byte of the suffix may be written as an escape of three.
    let mut starts = text.len().saturating_sub(3 * suffix.len())..=text.len();
    starts.rfind(|start| Comparison::Normalized.end_of(suffix, text, *start) == Some(text.len())).map(|at| &text[..at])
}

/// Cuts a mixed segment up from its end, and hands each parameter's name and text to `found`.
fn split<'a>(
    mut pieces: &[Piece],
    mut text: &'a str,
    separators: Comparison,
    found: &mut dyn FnMut(&str, &'a str),
) -> Option<()> {
    if let [Piece::Literal(prefix), rest @ ..] = pieces {
        (text, pieces) = (&text[Comparison::Normalized.end_of(prefix, text, 0)?..], rest);
    }
    if let [rest @ .., Piece::Literal(suffix)] = pieces {
        (text, pieces) = (strip_suffix(text, suffix)?, rest);
    }
    loop {
        // Each search starts at 1, so that the parameter before is not empty.
        let places = |literal| (1..text.len()).filter_map(move |at| Some(at..separators.end_of(literal, text, at)?));
        let (rest, name, separator) = match *pieces {
            [] => return text.is_empty().then_some(()),
            [Piece::Parameter(name)] => return (!text.is_empty()).then(|| found(name, text)),
            [ref rest @ .., Piece::Literal(between), Piece::Parameter(name)] => {
                (rest, name, places(between).rfind(|place| place.end < text.len())?)
            }
            [ref rest @ .., Piece::Prefixed { name, prefix, repeats }] => {
                let place = if repeats { places(prefix).next() } else { places(prefix).next_back() }?;
                // The prefix is part of the parameter's own text.
                (rest, name, place.start..place.start)
            }
            _ => return None,
        };
        found(name, &text[separator.end..]);
        (text, pieces) = (&text[..separator.start], rest);
    }
}

impl Segment {
    /// Whether one segment of a path fits. For `**` that is the last one that it takes.
    pub fn matches(self, text: &str) -> bool {
        match self {
            Self::Literal(literal) => same_literal(text, literal),
            Self::Parameter(_) => !text.is_empty(),
            Self::Mixed(pieces) => split(pieces, text, Comparison::Normalized, &mut |_, _| {}).is_some(),
            Self::Span { glob, suffix, .. } => strip_suffix(text, suffix).is_some_and(|text| match glob {
                Glob::Literal(literal) => same_literal(text, literal),
                Glob::One => !text.is_empty(),
                Glob::Many => true,
            }),
        }
    }

    pub(crate) fn takes_many(self) -> bool {
        matches!(self, Self::Span { glob: Glob::Many, .. })
    }

    /// Whether it is a step in the pattern of the parameter `name`.
    pub(crate) fn spans(self, name: &str) -> bool {
        matches!(self, Self::Span { name: known, .. } if known == name)
    }
}

/// The bytes of `path` that each segment of the template takes, if the path fits. It has no base path.
///
/// This is wildcard matching from the end. A `**` takes one segment at first. When the template before it does not
/// fit, it takes one more and that part is tried again. Only the leftmost `**` so far ever has to grow, so the
/// time is at most the path's length times the template's.
fn align(segments: &[Segment], path: &str) -> Option<Vec<Range<usize>>> {
    let previous = |end: usize| Some(path[..end].rfind('/')? + 1..end);
    let mut taken = vec![0..0; segments.len()];
    // `segments[..unmatched]` must still take `path[..end]`.
    let (mut unmatched, mut end, mut growing) = (segments.len(), path.len(), None);
    while unmatched > 0 || end > 0 {
        let text = previous(end)?;
        if unmatched > 0 && segments[unmatched - 1].matches(&path[text.clone()]) {
            unmatched -= 1;
            taken[unmatched] = text;
            growing = if segments[unmatched].takes_many() { Some(unmatched) } else { growing };
        } else {
            unmatched = growing?;
            taken[unmatched].start = previous(taken[unmatched].start - 1)?.start;
        }
        end = taken[unmatched].start - 1;
    }
    let has_empty_value = segments.iter().zip(&taken).any(|(segment, text)| match segment {
        Segment::Span { suffix, .. } => strip_suffix(&path[text.clone()], suffix).is_none_or(str::is_empty),
        _ => false,
    });
    (!has_empty_value).then_some(taken)
}

/// Whether `path`, which has no base path, fits the template.
#[cfg(any(feature = "server", feature = "client"))]
pub(crate) fn matches(segments: &[Segment], path: &str) -> bool {
    if segments.iter().any(|segment| segment.takes_many()) {
        return align(segments, path).is_some();
    }
    let mut texts = path.split('/').skip(1);
    segments.iter().all(|segment| texts.next().is_some_and(|text| segment.matches(text))) && texts.next().is_none()
}

/// `path` without its first `count` segments.
#[inline]
pub(crate) fn skip_segments(path: &str, count: usize) -> &str {
    path.match_indices('/').nth(count).map_or("", |(at, _)| &path[at..])
}

/// The text of the parameter `name` in a path that fits the template, and starts with `base_segments` others.
#[inline]
pub(crate) fn capture<'a>(segments: &[Segment], path: &'a str, base_segments: usize, name: &str) -> Option<&'a str> {
    if segments.iter().any(|segment| matches!(segment, Segment::Span { .. })) {
        return capture_aligned(segments, skip_segments(path, base_segments), name);
    }
    segments.iter().rev().zip(path.rsplit('/')).find_map(|(segment, text)| capture_within(*segment, text, name))
}

fn capture_aligned<'a>(segments: &[Segment], path: &'a str, name: &str) -> Option<&'a str> {
    let taken = align(segments, path)?;
    let aligned = || segments.iter().copied().zip(taken.iter().cloned());
    match aligned().rfind(|(segment, _)| segment.spans(name)) {
        Some((Segment::Span { suffix, .. }, last)) => {
            let (_, first) = aligned().find(|(segment, _)| segment.spans(name))?;
            strip_suffix(&path[first.start..last.end], suffix)
        }
        _ => aligned().rev().find_map(|(segment, text)| capture_within(segment, &path[text], name)),
    }
}

#[inline]
fn capture_within<'a>(segment: Segment, text: &'a str, name: &str) -> Option<&'a str> {
    match segment {
        Segment::Parameter(known) if known == name => Some(text),
        Segment::Mixed(pieces) => [Comparison::AsWritten, Comparison::Normalized].into_iter().find_map(|separators| {
            let mut captured = None;
            split(pieces, text, separators, &mut |known, text| {
                captured = captured.or((known == name).then_some(text))
            })?;
            captured
        }),
        _ => None,
    }
}

/// Refuses the decoded value of a parameter that spans segments, if it could lead out of a folder that it is joined to.
pub(crate) fn check_span(value: &str) -> Result<(), &'static str> {
    const SLASHES: [char; 2] = ['/', '\\'];
    match value.starts_with(SLASHES) || value.split(SLASHES).any(|segment| matches!(segment, "." | "..")) {
        true => Err("must not start with a slash, or have a `.` or `..` segment"),
        false => Ok(()),
    }
}

/// The path with the escaped `values` put in. It fails where the result would name another resource or other values.
pub(crate) fn fill(segments: &[Segment], values: &[(&str, String)]) -> Result<String, String> {
    let spans = |name: &str| segments.iter().any(|segment| segment.spans(name));
    let with_slashes = |name: &str, value: &String| if spans(name) { value.replace("%2F", "/") } else { value.clone() };
    let values: Vec<_> = values.iter().map(|(name, value)| (*name, with_slashes(name, value))).collect();
    let value = |name: &str| values.iter().find(|(known, _)| *known == name).map_or("", |(_, value)| value);
    let mut path = String::new();
    for (position, segment) in segments.iter().enumerate() {
        let start = path.len() + 1;
        match *segment {
            Segment::Literal(literal) => {
                path.extend(["/", literal]);
                continue;
            }
            Segment::Parameter(name) => path.extend(["/", value(name)]),
            Segment::Mixed(pieces) => {
                path.push('/');
                path.extend(pieces.iter().map(|piece| match *piece {
                    Piece::Literal(literal) => literal,
                    Piece::Parameter(name) | Piece::Prefixed { name, .. } => value(name),
                }));
            }
            // The value is written once, at the last step of its pattern.
            Segment::Span { name, .. } if segments.get(position + 1).is_some_and(|next| next.spans(name)) => continue,
            Segment::Span { name, suffix, .. } => {
                let checked = Escaping::Percent.decode(value(name)).and_then(|decoded| check_span(&decoded));
                checked.map_err(|why| format!("the path parameter {name} {why}"))?;
                path.extend(["/", value(name), suffix]);
            }
        }
        // Whatever handles a URL on the way resolves dot segments, escaped or not.
        if ["", ".", ".."].iter().any(|forbidden| same_literal(&path[start..], forbidden)) {
            return Err("a path parameter must not be empty, `.` or `..`".to_owned());
        }
    }
    match values.iter().find(|(name, value)| capture(segments, &path, 0, name) != Some(value)) {
        Some((name, _)) if spans(name) => Err(format!("the path parameter {name} does not fit the path's template")),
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
