//! The structure of a pattern: alternatives, sequences and repeats.
//!
//! The meaning is that of ECMA-262 with the `u` flag. What that flag forbids, such as a lone `{`, is read as browsers
//! read it without the flag (Annex B). Syntax that plainly belongs to Java, PCRE or Python, such as `\A`, gets that
//! dialect's meaning and a warning.

use super::PatternFault;
use super::group::Flags;
use super::set::{CharSet, HIGH_SURROGATES, LOW_SURROGATES};
use super::tree::{Node, UNBOUNDED};

/// Limits on the source in bytes, on its nesting, and on what it expands to.
const LONGEST: usize = 32 * 1024;
const DEEPEST: usize = 48;
const MOST_PARTS: usize = 100_000;

pub(super) type Parsed<T> = Result<T, PatternFault>;

#[derive(Default)]
pub(super) struct Parser<'a> {
    source: &'a str,
    pub rest: &'a str,
    pub flags: Flags,
    depth: usize,
    parts: usize,
    /// The name, perhaps empty, of each group that was opened so far.
    pub groups: Vec<&'a str>,
    /// The same for the entire pattern. Only the second pass has it.
    pub all_groups: Option<Vec<&'a str>>,
    /// Whether there is something that may be a back-reference.
    pub refers: bool,
    /// Whether the place is between `\Q` and `\E`.
    pub quoting: bool,
    /// What was read as another dialect reads it, for the warning.
    assumed: Vec<String>,
}

/// The tree, and a warning if some of it was guessed.
pub(super) fn parse(source: &str) -> Parsed<(Node, Option<String>)> {
    if source.len() > LONGEST {
        return Err(too_large(&format!("is longer than {LONGEST} bytes")));
    }
    let mut parser = Parser { source, ..Parser::default() };
    let mut tree = parser.pattern()?;
    // A reference can come before its group, and `\1` is a character where there is no such group.
    if parser.refers {
        parser = Parser { source, all_groups: Some(parser.groups), ..Parser::default() };
        tree = parser.pattern()?;
    }
    let assumed = parser.assumed.join("; ");
    Ok((tree, (!assumed.is_empty()).then(|| format!("the pattern is not plain ECMA-262: {assumed}"))))
}

fn too_large(how: &str) -> PatternFault {
    let help = "simplify it, or split it into several patterns under `allOf` or `anyOf`".to_owned();
    PatternFault { message: format!("the pattern {how}"), help }
}

/// The body and flags of `/body/flags`. `/users/` could be a plain pattern for paths, so slashes count as
/// delimiters only together with an anchor or a flag.
fn undelimited(source: &str) -> Option<(&str, &str)> {
    let (body, flags) = source.strip_prefix('/')?.rsplit_once('/')?;
    let anchored = body.starts_with('^') || (body.ends_with('$') && !body.ends_with("\\$"));
    let flagged = matches!(flags, "g" | "i" | "gi" | "ig" | "gm" | "u") && body.contains(['[', '\\']);
    (flags.chars().all(|flag| "gimsux".contains(flag)) && (anchored || flagged)).then_some((body, flags))
}

impl<'a> Parser<'a> {
    pub fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next();
        self.rest = chars.as_str();
        next
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Takes the text before `end`, and skips `end`.
    pub fn until(&mut self, end: char) -> Parsed<&'a str> {
        let missing = || self.fault(&format!("`{end}` is missing"), &format!("add the closing `{end}`"));
        let (taken, rest) = self.rest.split_once(end).ok_or_else(missing)?;
        self.rest = rest;
        Ok(taken)
    }

    pub fn fault(&self, what: &str, help: &str) -> PatternFault {
        let read = self.rest.as_ptr().addr().saturating_sub(self.source.as_ptr().addr());
        let place = self.source.get(..read).map_or(0, |read| read.chars().count());
        PatternFault {
            message: format!("the pattern cannot be read at character {place}: {what}"),
            help: help.to_owned(),
        }
    }

    /// Notes that `written` has no meaning in ECMA-262, or not the one it is given.
    pub fn assume(&mut self, written: &str, meaning: &str) {
        let note = format!("`{written}` is read as {meaning}");
        if self.assumed.len() < 4 && !self.assumed.contains(&note) {
            self.assumed.push(note);
        }
    }

    /// Counts `parts` against the size limit. A few bytes of source, such as `\p{L}`, can be hundreds of ranges.
    pub fn spend(&mut self, parts: usize) -> Parsed<()> {
        self.parts += parts;
        if self.parts > MOST_PARTS {
            return Err(too_large(&format!("stands for more than {MOST_PARTS} ranges of characters and references")));
        }
        Ok(())
    }

    pub fn literal(&self, c: u32) -> Node {
        let set = CharSet::single(c);
        Node::Set(if self.flags.ignore_case { set.ignoring_case() } else { set })
    }

    fn pattern(&mut self) -> Parsed<Node> {
        self.rest = self.source;
        if let Some((body, flags)) = undelimited(self.source) {
            self.assume(&format!("/.../{flags}"), "a regular expression literal, whose slashes are not matched");
            self.rest = body;
            self.set_flags(&flags.replace('g', ""))?;
        }
        let tree = self.alternatives()?;
        if self.eat(")") {
            return Err(self.fault("`)` closes no group", "write `\\)` for the character itself"));
        }
        Ok(tree)
    }

    pub fn alternatives(&mut self) -> Parsed<Node> {
        let mut branches = vec![self.sequence()?];
        while self.eat("|") {
            branches.push(self.sequence()?);
        }
        Ok(<[Node; 1]>::try_from(branches).map_or_else(Node::Either, |[only]| only))
    }

    fn sequence(&mut self) -> Parsed<Node> {
        let mut nodes = Vec::new();
        self.skip_blanks();
        while !self.rest.is_empty() && (self.quoting || !self.rest.starts_with(['|', ')'])) {
            let mut atom = self.atom()?;
            self.quoting &= !self.eat("\\E");
            // Patterns for engines without the `u` flag write a class beyond U+FFFF as two classes of surrogates.
            if let (Some(Node::Set(highs)), Node::Set(lows)) = (nodes.last(), &atom)
                && highs.is_within(HIGH_SURROGATES)
                && lows.is_within(LOW_SURROGATES)
            {
                self.spend(
                    (highs.ranges().iter().map(|(a, b)| (b - a + 1) as usize).sum::<usize>()) * lows.ranges().len(),
                )?;
                atom = Node::Set(highs.paired_with(lows));
                nodes.pop();
            }
            self.skip_blanks();
            nodes.push(if self.quoting { atom } else { self.repeated(atom)? });
            self.skip_blanks();
        }
        Ok(<[Node; 1]>::try_from(nodes).map_or_else(Node::Sequence, |[only]| only))
    }

    fn skip_blanks(&mut self) {
        while self.flags.spaced && !self.quoting {
            self.rest = self.rest.trim_start();
            if !self.eat("#") {
                break;
            }
            self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
        }
    }

    fn atom(&mut self) -> Parsed<Node> {
        if !self.quoting && self.bounds().is_some() {
            return Err(self.fault(
                "there is nothing to repeat",
                "write `.*` for any text, `\\*`, `\\+`, `\\?` or `\\{` for the character itself, and `(?:a+){2}` to repeat a repeat",
            ));
        }
        let line_edge =
            |behind| Node::Look { node: Box::new(Node::Set(CharSet::line_ends().not())), behind, negated: true };
        Ok(match self.next().unwrap_or_default() {
            c if self.quoting => self.literal(c.into()),
            '^' if self.flags.multiline => line_edge(true),
            '$' if self.flags.multiline => line_edge(false),
            '^' => Node::Start,
            '$' => Node::End,
            '.' if self.flags.dot_all => Node::Set(CharSet::any()),
            '.' => Node::Set(CharSet::line_ends().not()),
            '[' => Node::Set(self.nested(Self::class)?),
            '(' => self.nested(Self::group)?,
            '\\' => self.escape()?,
            c => self.literal(c.into()),
        })
    }

    pub fn nested<T>(&mut self, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(too_large(&format!("is nested more than {DEEPEST} deep")));
        }
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn repeated(&mut self, node: Node) -> Parsed<Node> {
        let Some((min, max)) = self.bounds() else { return Ok(node) };
        if min > max {
            return Err(self.fault(&format!("`{{{min},{max}}}` counts down"), "put the smaller number first"));
        }
        let greedy = !self.eat("?");
        let repeat = Node::Repeat { node: Box::new(node), min, max, greedy };
        if greedy && self.eat("+") {
            self.assume("+", "making the repeat before it possessive");
            return Ok(Node::Atomic(Box::new(repeat)));
        }
        Ok(repeat)
    }

    /// Reads a quantifier, if one is next. Any other `{` is a plain character.
    fn bounds(&mut self) -> Option<(u32, u32)> {
        let (bounds, length) = match self.rest.as_bytes().first()? {
            b'*' => ((0, UNBOUNDED), 1),
            b'+' => ((1, UNBOUNDED), 1),
            b'?' => ((0, 1), 1),
            b'{' => {
                let after = self.rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == ' ');
                let inside = &self.rest[1..self.rest.len() - after.strip_prefix('}')?.len() - 1];
                let number = |digits: &str| {
                    let valid = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
                    valid.then(|| digits.parse().unwrap_or(UNBOUNDED))
                };
                let (low, high) = inside.split_once(',').unwrap_or((inside, inside));
                let bounds = match (low.trim(), high.trim()) {
                    (low, "") => (number(low)?, UNBOUNDED),
                    ("", high) => (0, number(high)?),
                    (low, high) => (number(low)?, number(high)?),
                };
                if low.is_empty() || inside.contains(' ') {
                    self.assume(&format!("{{{inside}}}"), "a count of repeats");
                }
                (bounds, inside.len() + 2)
            }
            _ => return None,
        };
        self.rest = &self.rest[length..];
        Some(bounds)
    }
}
