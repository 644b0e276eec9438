//! JSONPath queries (RFC 9535), run on nodes.
//!
//! The crates for this work on `serde_json::Value`, which has neither order nor positions, and would add a
//! parser library to every user's build.

use std::borrow::Cow;
use std::cell::Cell;
use std::cmp::Ordering;

use regex_automata::meta::Regex;

use crate::load::{Data, Node};

/// How many nodes a query may visit. Descents within filters multiply.
const STEPS: usize = 20_000_000;

/// The positions of the children that lead from the root to a node.
pub(super) type Route = Vec<usize>;

#[derive(Debug)]
pub(super) struct Query {
    /// Whether it starts at `@`, and not at `$`.
    pub is_relative: bool,
    pub segments: Vec<Segment>,
}

#[derive(Debug)]
pub(super) struct Segment {
    /// `..`
    pub descends: bool,
    pub selectors: Vec<Selector>,
}

#[derive(Debug)]
pub(super) enum Selector {
    Name(String),
    All,
    Index(i64),
    Slice { start: Option<i64>, end: Option<i64>, step: i64 },
    Filter(Test),
}

#[derive(Debug)]
pub(super) enum Test {
    Any(Vec<Test>),
    All(Vec<Test>),
    Not(Box<Test>),
    Exists(Query),
    /// Holds if the operands compare in one of these ways.
    Compare(Operand, &'static [Ordering], Operand),
    Matches(Operand, Regex),
}

#[derive(Debug)]
pub(super) enum Operand {
    Literal(Node),
    Value(Query),
    Count(Query),
    Length(Box<Operand>),
}

struct Run<'a> {
    root: &'a Node,
    steps: Cell<usize>,
}

impl Query {
    /// The nodes that match, each once, in the order of the document.
    pub fn routes(&self, root: &Node) -> Result<Vec<Route>, String> {
        let run = Run { root, steps: Cell::new(0) };
        let mut routes: Vec<Route> = run.select(self, root).into_iter().map(|(route, _)| route).collect();
        routes.sort();
        routes.dedup();
        if run.steps.get() > STEPS { Err("it takes too long".to_owned()) } else { Ok(routes) }
    }
}

impl<'a> Run<'a> {
    fn select(&self, query: &Query, current: &'a Node) -> Vec<(Route, &'a Node)> {
        let mut nodes = vec![(Route::new(), if query.is_relative { current } else { self.root })];
        for segment in &query.segments {
            let mut pending = std::mem::take(&mut nodes);
            while let Some((route, node)) = pending.pop().filter(|_| self.steps.get() <= STEPS) {
                let children: Vec<&Node> = node.children().collect();
                self.steps.set(self.steps.get() + 1 + children.len() * segment.selectors.len());
                let child = |position: usize| ([&route[..], &[position]].concat(), children[position]);
                nodes.extend(segment.selectors.iter().flat_map(|selector| self.positions(selector, node)).map(child));
                if segment.descends {
                    pending
                        .extend((0..children.len()).filter(|&it| children[it].children().next().is_some()).map(child));
                }
            }
        }
        nodes
    }

    fn positions(&self, selector: &Selector, node: &'a Node) -> Vec<usize> {
        let length = node.items().len() as i64;
        let absolute = |index: i64| if index < 0 { index + length } else { index };
        match *selector {
            Selector::Name(ref name) => node.as_map().and_then(|map| map.position(name)).into_iter().collect(),
            Selector::All => (0..node.children().count()).collect(),
            Selector::Index(index) => (0..length).filter(|&it| it == absolute(index)).map(|it| it as usize).collect(),
            Selector::Slice { step: 0, .. } => Vec::new(),
            Selector::Slice { start, end, step } => {
                let (low, high) = if step > 0 { (0, length) } else { (-1, length - 1) };
                let bound =
                    |index: Option<i64>, default| index.map_or(default, |index| absolute(index).clamp(low, high));
                let stride = step.unsigned_abs() as usize;
                match step > 0 {
                    true => (bound(start, low)..bound(end, high)).step_by(stride).map(|it| it as usize).collect(),
                    false => {
                        (bound(end, low) + 1..=bound(start, high)).rev().step_by(stride).map(|it| it as usize).collect()
                    }
                }
            }
            Selector::Filter(ref test) => node
                .children()
                .enumerate()
                .filter(|(_, child)| self.holds(test, child))
                .map(|(position, _)| position)
                .collect(),
        }
    }

    fn holds(&self, test: &Test, current: &'a Node) -> bool {
        match test {
            Test::Any(tests) => tests.iter().any(|test| self.holds(test, current)),
            Test::All(tests) => tests.iter().all(|test| self.holds(test, current)),
            Test::Not(test) => !self.holds(test, current),
            Test::Exists(query) => !self.select(query, current).is_empty(),
            Test::Matches(operand, pattern) => self
                .value(operand, current)
                .is_some_and(|node| node.as_str().is_some_and(|text| pattern.is_match(text))),
            Test::Compare(left, accepted, right) => {
                let (left, right) = (self.value(left, current), self.value(right, current));
                let ordering = match (left.as_ref().map(|it| &it.data), right.as_ref().map(|it| &it.data)) {
                    (Some(Data::Number(a)), Some(Data::Number(b))) => a.as_f64().partial_cmp(&b.as_f64()),
                    (Some(Data::String(a)), Some(Data::String(b))) => Some(a.cmp(b)),
                    (a, b) => (a == b).then_some(Ordering::Equal),
                };
                ordering.is_some_and(|ordering| accepted.contains(&ordering))
            }
        }
    }

    fn value<'o>(&self, operand: &'o Operand, current: &'a Node) -> Option<Cow<'o, Node>>
    where
        'a: 'o,
    {
        let number = |count: usize| Some(Cow::Owned(Data::Number(count.into()).into()));
        match operand {
            Operand::Literal(node) => Some(Cow::Borrowed(node)),
            Operand::Value(query) => match self.select(query, current)[..] {
                [(_, node)] => Some(Cow::Borrowed(node)),
                _ => None,
            },
            Operand::Count(query) => number(self.select(query, current).len()),
            Operand::Length(inner) => match &*self.value(inner, current)? {
                Node { data: Data::String(text), .. } => number(text.chars().count()),
                node @ Node { data: Data::List(_) | Data::Map(_), .. } => number(node.children().count()),
                _ => None,
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{descend, parse};
    use crate::diagnostic::FileId;

    #[test]
    fn queries_select_what_the_standard_says() {
        let text = r#"{"a": [{"n": 1, "t": ["x"]}, {"n": 2.0, "s": "hello"}, {"n": 3}], "x-b": {"it's": 4, "n": 5}}"#;
        let mut root = crate::load::json::parse(FileId(0), text).0.unwrap();
        for (query, expected) in [
            ("$..n", "1 2.0 3 5"),
            ("$.x-b['it\\'s']", "4"),
            ("$[\"x-\\u0062\"].*", "4 5"),
            ("$.a[-1, 0, 0].n", "1 3"),
            ("$.a[1:].n", "2.0 3"),
            ("$.a[::-2].n", "1 3"),
            ("$.a[?@.n == 2].s", "\"hello\""),
            ("$.a[?(@.n > 1 && !@.s)].n", "3"),
            ("$.a[?@.n <= 1 || @.s != 'hello'].n", "1 3"),
            ("$.a[?@.t[?@ == 'x']].n", "1"),
            ("$.a[?match(@.s, 'h.l')].n", ""),
            ("$.a[?search(@.s, 'h.l') && length(@.s) == $['x-b'].n].n", "2.0"),
            ("$.a[?count(@.*) == 1].n", "3"),
        ] {
            let routes = parse::query(query).unwrap().routes(&root).unwrap();
            let found: Vec<_> =
                routes.iter().map(|it| descend(&mut root, it).unwrap().to_value().to_string()).collect();
            assert_eq!(found.join(" "), expected, "{query}");
        }
        for query in
            ["", "a", "$.", "$[", "$['a]", "$[?@.a =~ /x/]", "$[?1]", "$.a b", &format!("$[?{}", "(".repeat(9999))]
        {
            assert!(parse::query(query).is_err(), "{query}");
        }
    }
}
