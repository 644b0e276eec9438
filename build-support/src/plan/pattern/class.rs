//! Parses a character class, such as `[^a-z\d]`.

use super::escape::Member;
use super::parse::{Parsed, Parser};
use super::property;
use super::set::CharSet;

const DASH: u32 = '-' as u32;

impl Parser<'_> {
    /// Reads what follows a `[`.
    pub fn class(&mut self) -> Parsed<CharSet> {
        let negated = self.eat("^");
        // Only `chars` are extended by `(?i)`: a named set such as `\W` must not gain the other case of its members.
        let (mut chars, mut sets) = (Vec::new(), Vec::new());
        // What Java's `&&[...]` intersects the class with.
        let mut limit = CharSet::any();
        if self.starts_with_plain_bracket() {
            self.assume(if negated { "[^]" } else { "[]" }, "the start of a class that lists `]`");
            self.next();
            chars.push((']'.into(), ']'.into()));
        }
        while !self.eat("]") {
            if !(chars.is_empty() && sets.is_empty()) && self.eat("&&[") {
                self.assume("&&[", "an intersection of classes");
                limit = limit.and(&self.nested(Self::class)?);
                continue;
            }
            let first = self.member()?;
            let last = if !self.rest.starts_with("-]") && self.eat("-") { Some(self.member()?) } else { None };
            match (first, last) {
                (Member::Char(low), Some(Member::Char(high))) if low <= high => chars.push((low, high)),
                (first, last) => {
                    if let (Member::Char(low), Some(Member::Char(high))) = (&first, &last) {
                        self.backwards_range(*low, *high)?;
                    }
                    let dash = last.is_some().then_some(Member::Char(DASH));
                    for member in [Some(first), dash, last].into_iter().flatten() {
                        match member {
                            Member::Char(c) => chars.push((c, c)),
                            Member::Set(set) => sets.extend_from_slice(set.ranges()),
                        }
                    }
                }
            }
        }
        let chars = CharSet::new(chars);
        sets.extend_from_slice(if self.flags.ignore_case { chars.ignoring_case() } else { chars }.ranges());
        Ok(CharSet::new(sets).and(&limit).not_if(negated))
    }

    /// In ECMA-262, `[]` is an empty class. In other dialects `[]a]` is a class of `]` and `a`. A second `]` with no `[`
    /// before it shows that the latter is meant.
    fn starts_with_plain_bracket(&self) -> bool {
        let Some(rest) = self.rest.strip_prefix(']') else { return false };
        let rest = rest.strip_prefix('[').filter(|rest| rest.starts_with(']')).unwrap_or(rest);
        rest.find(['[', ']']).is_some_and(|at| rest[at..].starts_with(']') && !rest[..at].ends_with('\\'))
    }

    /// Accepts `[_-.]`, where the author plainly meant three characters, and refuses `[z-a]`, which has no such reading.
    fn backwards_range(&mut self, low: u32, high: u32) -> Parsed<()> {
        let [low, high] = [low, high].map(|c| char::from_u32(c).unwrap_or(char::REPLACEMENT_CHARACTER));
        let written = format!("{}-{}", low.escape_debug(), high.escape_debug());
        if [low, high].iter().any(|c| c.is_ascii_punctuation() || *c == ' ') {
            self.assume(&written, "three characters, since it is no range");
            return Ok(());
        }
        Err(self.fault(&format!("the range `{written}` runs backwards"), "swap its ends, or write `\\-` for a dash"))
    }

    fn member(&mut self) -> Parsed<Member> {
        if let Some(rest) = self.rest.strip_prefix("[:")
            && let Some((name, rest)) = rest.split_once(':')
            && let Some(rest) = rest.strip_prefix(']')
            && let Some(set) = property::of_posix(name.trim_start_matches('^'))
        {
            self.assume(&format!("[:{name}:]"), "a POSIX class, in ASCII alone");
            self.rest = rest;
            let set = if self.flags.ignore_case { set.ignoring_case() } else { set };
            return Ok(Member::Set(set.not_if(name.starts_with('^'))));
        }
        match self.next() {
            Some('\\') => self.escaped_member(),
            Some(c) => Ok(Member::Char(c.into())),
            None => Err(self.fault("a class is not closed", "add a `]`, or write `\\[` for the character itself")),
        }
    }
}
