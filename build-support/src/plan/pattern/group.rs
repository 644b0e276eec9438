//! Parses a group: a capture, a look-around, or flags such as `(?i)`.

use super::PatternFault;
use super::parse::{Parsed, Parser};
use super::tree::Node;

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub ignore_case: bool,
    pub dot_all: bool,
    pub multiline: bool,
    /// White space and `#` comments are not matched.
    pub spaced: bool,
}

impl<'a> Parser<'a> {
    /// Reads what follows a `(`.
    pub fn group(&mut self) -> Parsed<Node> {
        if !self.eat("?") {
            return self.capture("");
        }
        for (opening, behind, negated) in
            [("=", false, false), ("!", false, true), ("<=", true, false), ("<!", true, true)]
        {
            if self.eat(opening) {
                return Ok(Node::Look { node: Box::new(self.body(self.flags)?), behind, negated });
            }
        }
        for (opening, closing) in [("<", '>'), ("P<", '>'), ("'", '\'')] {
            if self.eat(opening) {
                if opening != "<" {
                    self.assume(&format!("(?{opening}"), "`(?<`");
                }
                let name = self.until(closing)?;
                if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || "_$-".contains(c)) {
                    return Err(self.fault("the group's name is not a word", "write it as in `(?<year>...)`"));
                }
                return self.capture(name);
            }
        }
        if self.eat("P=") {
            self.assume("(?P=", "`\\k<`");
            let name = self.until(')')?;
            return self.named_reference(name);
        }
        if self.eat(">") {
            self.assume("(?>", "an atomic group");
            return Ok(Node::Atomic(Box::new(self.body(self.flags)?)));
        }
        if self.eat("#") {
            self.assume("(?#", "a comment");
            return self.until(')').map(|_| Node::Sequence(Vec::new()));
        }
        let outer = self.flags;
        let (flags, rest) = self.rest.split_at(self.rest.find([':', ')']).unwrap_or(self.rest.len()));
        self.set_flags(flags)?;
        self.rest = rest;
        if !flags.is_empty() && self.eat(")") {
            self.assume(&format!("(?{flags})"), "setting flags for the rest of its group");
            return Ok(Node::Sequence(Vec::new()));
        }
        if !self.eat(":") {
            return Err(self.unknown_group());
        }
        self.body(outer)
    }

    fn unknown_group(&self) -> PatternFault {
        self.fault("ECMA-262 has no such group", "`(?` can be followed by `:`, `=`, `!`, `<=`, `<!` or `<name>`")
    }

    pub fn set_flags(&mut self, flags: &str) -> Parsed<()> {
        let mut on = true;
        for flag in flags.chars() {
            match flag {
                '-' => on = false,
                'i' => self.flags.ignore_case = on,
                's' => self.flags.dot_all = on,
                'm' => self.flags.multiline = on,
                'x' => self.flags.spaced = on,
                'u' => {}
                _ => return Err(self.unknown_group()),
            }
        }
        Ok(())
    }

    fn capture(&mut self, name: &'a str) -> Parsed<Node> {
        let group = self.groups.len() as u32;
        self.groups.push(name);
        let body = self.body(self.flags)?;
        Ok(if self.all_groups.is_some() { Node::Capture(group, Box::new(body)) } else { body })
    }

    /// The inside of a group and its `)`, after which the flags are `outer` again.
    fn body(&mut self, outer: Flags) -> Parsed<Node> {
        let body = self.alternatives()?;
        self.flags = outer;
        if !self.eat(")") {
            return Err(self.fault("a group is not closed", "add a `)`, or write `\\(` for the character itself"));
        }
        Ok(body)
    }
}
