//! The syntax of JSONPath. A name after a dot may also hold `-`, `/` and braces, as keys in specs do.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use regex_automata::meta::Regex;

use super::query::{Operand, Query, Segment, Selector, Test};
use crate::load::{Data, Node};

const DEEPEST: usize = 32;

/// Longer signs come before their prefixes.
const COMPARISONS: [(&str, &[Ordering]); 6] = [
    ("==", &[Equal]),
    ("!=", &[Equal]),
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];

type Parsed<T> = Result<T, String>;

pub(super) fn query(text: &str) -> Parsed<Query> {
    let mut parser = Parser { rest: text, depth: 0 };
    let query = parser.query()?;
    if parser.rest.trim().is_empty() { Ok(query) } else { parser.expected("`.` or `[`") }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        let place = match self.rest.trim() {
            "" => "the end".to_owned(),
            rest => format!("`{}`", &rest[..rest.floor_char_boundary(20)]),
        };
        Err(format!("expected {wanted} at {place}"))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { self.expected(&format!("`{token}`")) }
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        let parsed = if self.depth > DEEPEST { Err("it nests too deeply".to_owned()) } else { parse(self) };
        self.depth -= 1;
        parsed
    }

    fn separated<T>(&mut self, separator: &str, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![parse(self)?];
        while self.eat(separator) {
            items.push(parse(self)?);
        }
        Ok(items)
    }

    fn query(&mut self) -> Parsed<Query> {
        let is_relative = self.depth > 0 && self.eat("@");
        if !is_relative {
            self.expect("$")?;
        }
        let mut segments = Vec::new();
        loop {
            let descends = self.eat("..");
            let is_dotted = descends || self.eat(".");
            let selectors = if self.eat("[") {
                let selectors = self.separated(",", Self::selector)?;
                self.expect("]")?;
                selectors
            } else if !is_dotted {
                return Ok(Query { is_relative, segments });
            } else if self.eat("*") {
                vec![Selector::All]
            } else {
                match self.take_while(|c| c.is_alphanumeric() || "_-/{}$+".contains(c)) {
                    "" => return self.expected("a name"),
                    name => vec![Selector::Name(name.to_owned())],
                }
            };
            segments.push(Segment { descends, selectors });
        }
    }

    fn selector(&mut self) -> Parsed<Selector> {
        if self.eat("*") {
            return Ok(Selector::All);
        } else if self.eat("?") {
            return Ok(Selector::Filter(self.test()?));
        } else if let Some(name) = self.string()? {
            return Ok(Selector::Name(name));
        }
        let start = self.integer();
        if self.eat(":") {
            let end = self.integer();
            let step = self.eat(":").then(|| self.integer()).flatten().unwrap_or(1);
            return Ok(Selector::Slice { start, end, step });
        }
        start.map_or_else(|| self.expected("a quoted name, an index, `*` or `?`"), |index| Ok(Selector::Index(index)))
    }

    fn integer(&mut self) -> Option<i64> {
        let before = self.rest;
        self.eat("");
        let integer = self.take_while(|c| c.is_ascii_digit() || c == '-').parse().ok();
        if integer.is_none() {
            self.rest = before;
        }
        integer
    }

    /// Its escapes are JSON's, so it is read as JSON once its quotes are.
    fn string(&mut self) -> Parsed<Option<String>> {
        let Some(quote) = ['\'', '"'].into_iter().find(|quote| self.eat(&quote.to_string())) else { return Ok(None) };
        let (mut json, mut chars) = (String::from('"'), self.rest.chars());
        loop {
            match chars.next() {
                None => return Err("a quote is not closed".to_owned()),
                Some(c) if c == quote => break,
                Some('"') => json.push_str("\\\""),
                Some('\\') => match chars.next() {
                    Some('\'') => json.push('\''),
                    escaped => json.extend(['\\'].into_iter().chain(escaped)),
                },
                Some(c) => json.push(c),
            }
        }
        self.rest = chars.as_str();
        serde_json::from_str(&(json + "\"")).map(Some).map_err(|_| "a string has a wrong escape".to_owned())
    }

    fn test(&mut self) -> Parsed<Test> {
        self.nested(|this| this.separated("||", |this| this.separated("&&", Self::term).map(Test::All)).map(Test::Any))
    }

    fn term(&mut self) -> Parsed<Test> {
        if self.eat("!") {
            return Ok(Test::Not(Box::new(self.nested(Self::term)?)));
        } else if self.eat("(") {
            return self.test().and_then(|test| self.closed(test));
        } else if self.eat("match(") {
            return self.pattern("^(?:", ")$");
        } else if self.eat("search(") {
            return self.pattern("", "");
        }
        let left = self.operand()?;
        match (COMPARISONS.into_iter().find(|(sign, _)| self.eat(sign)), left) {
            (Some((sign, accepted)), left) => {
                let test = Test::Compare(left, accepted, self.operand()?);
                Ok(if sign == "!=" { Test::Not(Box::new(test)) } else { test })
            }
            (None, Operand::Value(query)) => Ok(Test::Exists(query)),
            (None, _) => self.expected("a comparison"),
        }
    }

    fn closed<T>(&mut self, inside: T) -> Parsed<T> {
        self.expect(")").map(|()| inside)
    }

    fn pattern(&mut self, before: &str, after: &str) -> Parsed<Test> {
        let subject = self.operand()?;
        self.expect(",")?;
        let Some(pattern) = self.string()? else { return self.expected("a quoted pattern") };
        let regex =
            Regex::new(&format!("{before}{pattern}{after}")).map_err(|_| format!("`{pattern}` is not a pattern"))?;
        self.closed(Test::Matches(subject, regex))
    }

    fn operand(&mut self) -> Parsed<Operand> {
        let function = if self.eat("length(") {
            Operand::Length(Box::new(self.nested(Self::operand)?))
        } else if self.eat("count(") {
            Operand::Count(self.query()?)
        } else if self.eat("value(") {
            Operand::Value(self.query()?)
        } else if self.rest.trim_start().starts_with(['@', '$']) {
            return self.query().map(Operand::Value);
        } else {
            return self.literal().map(Operand::Literal);
        };
        self.closed(function)
    }

    fn literal(&mut self) -> Parsed<Node> {
        if let Some(text) = self.string()? {
            return Ok(Node::string(text));
        }
        self.eat("");
        let data = match self.take_while(|c| c.is_ascii_alphanumeric() || "+-.".contains(c)) {
            "true" => Data::Bool(true),
            "false" => Data::Bool(false),
            "null" => Data::Null,
            "" => return self.expected("a value"),
            word => Data::Number(word.parse().map_err(|_| format!("`{word}` is not a value; put text in quotes"))?),
        };
        Ok(data.into())
    }
}
