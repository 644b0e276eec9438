//! Parses an escape, such as `\d`, `\u00E9`, `\p{Lu}` or the back-reference `\1`.

use super::parse::{Parsed, Parser};
use super::property;
use super::set::{CharSet, HIGH_SURROGATES, LAST, LOW_SURROGATES, paired};
use super::tree::Node;

/// The ranges of `\s`, as the first and last character of each.
const SPACE: &str = "\t\r  \u{A0}\u{A0}\u{1680}\u{1680}\u{2000}\u{200A}\u{2028}\u{2029}\u{202F}\u{202F}\
                     \u{205F}\u{205F}\u{3000}\u{3000}\u{FEFF}\u{FEFF}";

/// What can stand inside brackets as well as outside.
pub(super) enum Member {
    Char(u32),
    Set(CharSet),
}

impl Parser<'_> {
    /// Reads an escape outside brackets.
    pub fn escape(&mut self) -> Parsed<Node> {
        let start = self.rest;
        let letter = self.next().unwrap_or_default();
        let (node, meaning) = match letter {
            'b' | 'B' => return Ok(Node::Boundary(letter == 'b')),
            'k' if self.eat("<") => return self.until('>').and_then(|name| self.named_reference(name)),
            'A' => (Node::Start, "`^`"),
            'z' | 'Z' => (Node::End, "`$`"),
            'Q' => {
                self.quoting = true;
                (Node::Sequence(Vec::new()), "quoting the text up to `\\E`")
            }
            'R' => {
                let pair = Node::Sequence(vec![self.literal(0x0D), self.literal(0x0A)]);
                (
                    Node::Either(vec![pair, Node::Set(CharSet::pairs("\n\r\u{85}\u{85}\u{2028}\u{2029}"))]),
                    "a line break",
                )
            }
            _ => {
                self.rest = start;
                if matches!(letter, '1'..='9')
                    && let Some(reference) = self.numbered_reference()
                {
                    return Ok(reference);
                }
                return Ok(match self.escaped_member()? {
                    Member::Char(c) => self.literal(c),
                    Member::Set(set) => Node::Set(set),
                });
            }
        };
        self.assume(&format!("\\{letter}"), meaning);
        Ok(node)
    }

    fn numbered_reference(&mut self) -> Option<Node> {
        self.refers = true;
        let after = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let number: u32 = self.rest[..self.rest.len() - after.len()].parse().ok()?;
        // The first pass does not know the groups yet. If there is no such group, the digits are a character's code.
        self.all_groups.as_ref()?.get(number as usize - 1)?;
        self.rest = after;
        Some(Node::Reference { group: number - 1, ignore_case: self.flags.ignore_case })
    }

    pub fn named_reference(&mut self, name: &str) -> Parsed<Node> {
        self.refers = true;
        let Some(groups) = &self.all_groups else { return Ok(Node::Sequence(Vec::new())) };
        // Branches can share a name. Only one of them takes part, and the others match the empty text.
        let named = (0..).zip(groups).filter(|(_, known)| !name.is_empty() && **known == name);
        let references: Vec<_> =
            named.map(|(group, _)| Node::Reference { group, ignore_case: self.flags.ignore_case }).collect();
        if references.is_empty() {
            return Err(self.fault(&format!("no group is named `{name}`"), "name a group as in `(?<year>...)`"));
        }
        self.spend(references.len())?;
        Ok(Node::Sequence(references))
    }

    /// Reads an escape that stands for characters.
    pub fn escaped_member(&mut self) -> Parsed<Member> {
        let start = self.rest;
        let Some(letter) = self.next() else {
            return Err(self.fault("it ends in a backslash", "write `\\\\` for the character itself"));
        };
        let class = |pairs| Ok(Member::Set(CharSet::pairs(pairs).not_if(letter.is_ascii_uppercase())));
        Ok(Member::Char(match letter {
            'd' | 'D' => return class("09"),
            'w' | 'W' => return class("09AZ__az"),
            's' | 'S' => return class(SPACE),
            'p' | 'P' => return self.property(letter).map(Member::Set),
            'b' => 0x08,
            't' => 0x09,
            'n' => 0x0A,
            'v' => 0x0B,
            'f' => 0x0C,
            'r' => 0x0D,
            'c' if self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) => self.next().map_or(0, u32::from) % 32,
            'x' | 'u' => self.code_point(letter)?,
            '0'..='7' => {
                let most = if letter <= '3' { 3 } else { 2 };
                let (digits, rest) =
                    start.split_at(start.bytes().take(most).take_while(|b| matches!(b, b'0'..=b'7')).count());
                self.rest = rest;
                if !digits.starts_with('0') {
                    self.assume(&format!("\\{digits}"), "a character's octal code, since it names no group");
                }
                u32::from_str_radix(digits, 8).unwrap_or_default()
            }
            'a' | 'e' => {
                self.assume(&format!("\\{letter}"), "a control character");
                if letter == 'a' { 0x07 } else { 0x1B }
            }
            // Dialects disagree on these, or they do what cannot be done here.
            'c' | 'g' | 'h' | 'k' | 'C' | 'G' | 'H' | 'K' | 'N' | 'U' | 'V' | 'X' => {
                let help = "list the characters that are meant, as in `[0-9a-f]` or `[ \\t]`";
                return Err(self.fault(&format!("`\\{letter}` has no meaning in ECMA-262"), help));
            }
            _ => {
                if letter.is_ascii_alphanumeric() {
                    self.assume(&format!("\\{letter}"), &format!("`{letter}`"));
                }
                letter.into()
            }
        }))
    }

    /// Reads the digits after `\x` or `\u`.
    fn code_point(&mut self, letter: char) -> Parsed<u32> {
        let number =
            |digits: &str| u32::from_str_radix(digits, 16).ok().filter(|c| *c <= LAST && !digits.starts_with('+'));
        let code = if self.eat("{") {
            if letter == 'x' {
                self.assume("\\x{", "`\\u{`");
            }
            number(self.until('}')?)
        } else {
            let width = if letter == 'x' { 2 } else { 4 };
            let mut code = self.rest.get(..width).and_then(number).inspect(|_| self.rest = &self.rest[width..]);
            if let Some(high) = code.filter(|code| (HIGH_SURROGATES.0..=HIGH_SURROGATES.1).contains(code))
                && let Some(low) = self.rest.strip_prefix("\\u").and_then(|rest| number(rest.get(..4)?))
                && (LOW_SURROGATES.0..=LOW_SURROGATES.1).contains(&low)
            {
                self.rest = &self.rest["\\uDC00".len()..];
                code = Some(paired(high, low));
            }
            code
        };
        let help = "write it as in `\\xE9`, `\\u00E9` or `\\u{1F600}`";
        code.ok_or_else(|| self.fault(&format!("`\\{letter}` is not followed by a character's code"), help))
    }

    /// Reads the name after `\p` or `\P`.
    fn property(&mut self, letter: char) -> Parsed<CharSet> {
        let start = self.rest;
        let name = if self.eat("{") { self.until('}')? } else { self.next().map_or("", |c| &start[..c.len_utf8()]) };
        let written = format!("\\{letter}{}", &start[..start.len() - self.rest.len()]);
        let bare = name.strip_prefix('^').unwrap_or(name);
        let set = if let Some(set) = property::of_java(bare) {
            self.assume(&written, "Java reads it, in ASCII alone for a POSIX name");
            set
        } else {
            let help = "name a Unicode category or script, as in `\\p{Lu}` or `\\p{Script=Greek}`";
            let set =
                property::of_unicode(bare).ok_or_else(|| self.fault(&format!("`{written}` is not known"), help))?;
            if bare != name || !start.starts_with('{') || bare.starts_with("Is") {
                self.assume(&written, "a Unicode property");
            }
            set
        };
        self.spend(set.ranges().len())?;
        let set = if self.flags.ignore_case { set.ignoring_case() } else { set };
        Ok(set.not_if((letter == 'P') == (bare == name)))
    }
}
