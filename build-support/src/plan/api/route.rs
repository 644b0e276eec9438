//! Parses path templates into segments, and finds the operations that no request can reach.
//!
//! `/files/{name}.pdf?raw` gives a literal segment, a mixed one of a parameter and `.pdf`, and the fixed query key `raw`.

use std::borrow::Cow;
use std::collections::HashMap;

use specbake::__private::Kinds;
use specbake::__private::grammar::{Escaping, MAX_CAPTURES, Rank, Specificity, Step, path_literal};

use super::{Context, Glob, Operation, Piece, Route, Segment};
use crate::diagnostic::Report;
use crate::spec::{self, ParameterForm, Place, Serialization, Style};

impl Route {
    /// Its place in the order in which a server tries paths.
    pub(super) fn specificity(&self) -> Specificity {
        let rank = |segment: &Segment| {
            Rank::of(match segment {
                Segment::Literal(text) => text.clone(),
                Segment::Parameter(_) => "{}".to_owned(),
                Segment::Mixed(pieces) => pieces
                    .iter()
                    .map(|piece| if let Piece::Literal(text) = piece { text.as_str() } else { "{}" })
                    .collect(),
                Segment::Span { glob: Glob::Literal(text), suffix, .. } => format!("{text}{suffix}"),
                Segment::Span { glob: Glob::One, suffix, .. } => format!("{{}}{suffix}"),
                Segment::Span { glob: Glob::Many, suffix, .. } => return Rank::many(suffix),
            })
        };
        Specificity::new(self.segments.iter().map(rank).collect())
    }
}

/// A receiver chooses its own URL, so a webhook is served under its name.
pub(super) fn of_webhook(name: &str) -> Route {
    let segments = name.strip_prefix('/').unwrap_or(name).split('/').map(|text| Segment::Literal(path_literal(text)));
    Route { segments: segments.collect(), ..Route::default() }
}

/// The name in the braces that `text` starts with.
fn braced(text: &str) -> Option<&str> {
    let (name, _) = text.strip_prefix('{')?.split_once('}')?;
    (!name.contains('{')).then_some(name)
}

/// The pieces of each segment, and what follows the path: nothing, or a query or fragment with its sign.
fn split(path: &str) -> (Vec<Vec<Piece>>, &str) {
    let (mut segments, mut pieces) = (Vec::new(), Vec::new());
    let mut rest = path.strip_prefix('/').unwrap_or(path);
    while let Some(next) = rest.chars().next().filter(|next| !matches!(next, '?' | '#')) {
        match (braced(rest), next, pieces.last_mut()) {
            (Some(name), ..) => {
                pieces.push(Piece::Parameter(name.to_owned()));
                rest = &rest[name.len() + 2..];
                continue;
            }
            (_, '/', _) => segments.push(std::mem::take(&mut pieces)),
            (_, _, Some(Piece::Literal(literal))) => literal.push(next),
            _ => pieces.push(Piece::Literal(next.into())),
        }
        rest = &rest[next.len_utf8()..];
    }
    segments.push(pieces);
    (segments, rest)
}

/// The pairs of the query in `tail`, which is what follows the path in a key of `paths`.
fn query_pairs(tail: &str) -> Vec<(&str, &str)> {
    let query = tail.split('#').next().unwrap_or_default().trim_start_matches('?');
    query.split('&').filter(|pair| !pair.is_empty()).map(|pair| pair.split_once('=').unwrap_or((pair, ""))).collect()
}

fn decoded(text: &str) -> String {
    Escaping::Form.decode(text).map_or_else(|_| text.to_owned(), Cow::into_owned)
}

/// The pairs that have no parameter in them.
fn fixed_pairs(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    let fixed = pairs.iter().filter(|(key, value)| !key.contains('{') && !value.contains('{'));
    fixed.map(|(key, value)| (decoded(key), decoded(value))).collect()
}

fn segment_of(mut pieces: Vec<Piece>) -> Segment {
    for piece in &mut pieces {
        if let Piece::Literal(text) = piece {
            *text = path_literal(text);
        }
    }
    match &mut pieces[..] {
        [] => Segment::Literal(String::new()),
        [Piece::Literal(text)] => Segment::Literal(std::mem::take(text)),
        [Piece::Parameter(name)] => Segment::Parameter(std::mem::take(name)),
        _ => Segment::Mixed(pieces),
    }
}

/// The route that `path` gives by itself, without a look at the operation's parameters.
pub(super) fn of_template(path: &str) -> Route {
    let (segments, tail) = split(path);
    let segments = segments.into_iter().map(segment_of).collect();
    Route { segments, fixed_query: fixed_pairs(&query_pairs(tail)), unreachable: false }
}

impl Context<'_, '_> {
    /// The route, and the parameters as the template places them: `?q={q}` makes a query parameter.
    pub(super) fn route<'w>(&mut self, written: &'w spec::Operation) -> (Route, Vec<Cow<'w, spec::Parameter>>) {
        let (segments, tail) = split(&written.template);
        let pairs = query_pairs(tail);
        let mut route = Route { fixed_query: fixed_pairs(&pairs), ..Route::default() };
        let uses = |name: &str| {
            segments.iter().flatten().filter(|piece| matches!(piece, Piece::Parameter(known) if known == name)).count()
        };
        let mut parameters = Vec::new();
        for parameter in &written.parameters {
            let name = &parameter.name;
            let key = pairs
                .iter()
                .find(|(_, value)| braced(value).is_some_and(|found| found == name && value.len() == name.len() + 2));
            match (parameter.place, uses(name), key) {
                (Place::Path, 0, Some((key, _))) => {
                    let key = decoded(key);
                    if !written.parameters.iter().any(|other| other.place == Place::Query && other.name == key) {
                        parameters.push(Cow::Owned(moved_to_query(parameter, key)));
                    }
                    continue;
                }
                (Place::Path, 0, None) => {
                    let message = format!("`{{{name}}}` is not in the path itself, so this parameter is left out");
                    self.models.report.warn(&parameter.location, message, "declare it with `in: query`");
                    continue;
                }
                (Place::Path, 2.., _) => {
                    let message = format!("the path has `{{{name}}}` more than once, and only the last is read");
                    self.models.report.warn(&parameter.location, message, "give each a name of its own");
                }
                _ => {}
            }
            parameters.push(Cow::Borrowed(parameter));
        }
        for pieces in segments {
            if let Some(span) = self.span(&pieces, written) {
                route.segments.extend(span);
                continue;
            }
            let segment = self.segment(pieces, written);
            route.unreachable |= segment.is_none();
            route.segments.extend(segment);
        }
        if route.specificity().steps.iter().filter(|step| !matches!(step, Step::Literal(_))).count() > MAX_CAPTURES {
            let message =
                format!("the path has more than {MAX_CAPTURES} parameters, so this operation cannot be reached");
            self.models.report.warn(&written.location, message, "move some to the query");
            route.unreachable = true;
        }
        (route, parameters)
    }

    /// A segment for each step of the pattern, if `pieces` are a parameter that spans segments and perhaps a suffix.
    fn span(&mut self, pieces: &[Piece], written: &spec::Operation) -> Option<Vec<Segment>> {
        let (parameter, pattern) = written.parameters.iter().find_map(|parameter| {
            let is_here = pieces.iter().any(|piece| matches!(piece, Piece::Parameter(name) if *name == parameter.name));
            Some((parameter, parameter.span_pattern.as_ref().filter(|_| is_here)?))
        })?;
        let suffix = match pieces {
            [_] => String::new(),
            [_, Piece::Literal(suffix)] => path_literal(suffix),
            _ => {
                let message = format!("`{}` shares its segment, so it cannot span several", parameter.name);
                let help = "start a segment with it, and let only fixed text follow it there";
                self.models.report.warn(&parameter.location, message, help);
                return None;
            }
        };
        let last = pattern.matches('/').count();
        let segments = pattern.split('/').enumerate().map(|(position, step)| Segment::Span {
            name: parameter.name.clone(),
            glob: match step {
                "*" => Glob::One,
                "**" => Glob::Many,
                literal => Glob::Literal(path_literal(literal)),
            },
            suffix: if position == last { suffix.clone() } else { String::new() },
        });
        Some(segments.collect())
    }

    /// It is `None` if nothing separates two of its parameters.
    fn segment(&mut self, mut pieces: Vec<Piece>, written: &spec::Operation) -> Option<Segment> {
        for at in 0..pieces.len() {
            let follows_parameter = at > 0 && !matches!(pieces[at - 1], Piece::Literal(_));
            pieces[at] = match &pieces[at] {
                Piece::Parameter(name) if follows_parameter => self.prefixed(name, written)?,
                other => other.clone(),
            };
        }
        Some(segment_of(pieces))
    }

    /// A parameter straight after another can be found only by the sign that its style starts with.
    fn prefixed(&mut self, name: &str, written: &spec::Operation) -> Option<Piece> {
        let parameter = written.parameters.iter().find(|known| known.place == Place::Path && known.name == name)?;
        if let ParameterForm::Styled { schema, serialization: Serialization { style, explode, .. } } = parameter.form
            && matches!(style, Style::Label | Style::Matrix)
        {
            let kinds = self.models.kinds(schema);
            let prefix = match style {
                Style::Label => ".".to_owned(),
                _ if explode && kinds.overlaps(Kinds::OBJECT) => ";".to_owned(),
                _ => format!(";{}", path_literal(name)),
            };
            let repeats = explode && kinds.overlaps(Kinds::ARRAY.or(Kinds::OBJECT));
            return Some(Piece::Prefixed { name: name.to_owned(), prefix, repeats });
        }
        let message =
            format!("nothing tells `{{{name}}}` from the parameter before it, so this operation cannot be reached");
        self.models.report.warn(&parameter.location, message, "put a sign such as `.` between them");
        None
    }
}

fn moved_to_query(parameter: &spec::Parameter, name: String) -> spec::Parameter {
    let mut moved = spec::Parameter { name, place: Place::Query, ..parameter.clone() };
    if let ParameterForm::Styled { serialization, .. } = &mut moved.form {
        serialization.style = Style::Form;
    }
    moved
}

/// Of operations whose methods and paths match the same requests, only the first is served.
pub(super) fn mark_shadowed(
    operations: &mut [Operation],
    written: &[spec::Operation],
    base_path: &str,
    report: &mut Report,
) {
    let mut served: HashMap<_, &spec::Operation> = HashMap::new();
    // A fragment is how specs declare a second use of a path, so the plain path goes first.
    let mut order: Vec<usize> = (0..operations.len()).filter(|index| !operations[*index].route.unreachable).collect();
    order.sort_by_key(|index| written[*index].path.contains('#'));
    for index in order {
        let (operation, written) = (&mut operations[index], &written[index]);
        let base_path = operation.base_path.as_deref().unwrap_or(base_path).to_owned();
        let mut query = operation.route.fixed_query.clone();
        query.sort();
        let first =
            *served.entry((&written.method, base_path, operation.route.specificity(), query)).or_insert(written);
        if !std::ptr::eq(first, written) {
            let message =
                format!("this operation cannot be reached: `{} {}` takes the same requests", first.method, first.path);
            report.warn(&written.location, message, "join the two, or give this one a path of its own");
            operation.route.unreachable = true;
        }
    }
}
