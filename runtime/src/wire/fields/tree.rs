//! From names and text to a tape, with the schema as a guide.

use std::collections::HashMap;

use super::text;
use crate::grammar::percent::Escaping;
use crate::model::internal::Reading;
use crate::schema::{Kinds, TypeHints};
use crate::tape::{Node, Scalar, Tape};
use crate::wire::descriptor::{Style, Styling};
use crate::wire::rejection::Rejection;

pub(super) const CONTAINERS: Kinds = Kinds::ARRAY.or(Kinds::OBJECT);

/// A value as it arrived.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Raw<'a> {
    /// Still escaped.
    Text(&'a str),
    /// A part that needs no more reading: JSON, XML or a file.
    Node(Node<'a>),
}

/// A value, and the way to it from the one that is being built.
#[derive(Debug, Clone, Copy)]
pub(super) struct Branch<'a> {
    /// The first step, where it has no brackets.
    pub member: Option<&'a str>,
    /// Further steps, as in `[size][width]`.
    pub brackets: &'a str,
    pub value: Raw<'a>,
}

impl<'a> Branch<'a> {
    pub fn whole(value: Raw<'a>) -> Self {
        Self { member: None, brackets: "", value }
    }

    pub fn member(key: &'a str, value: Raw<'a>) -> Self {
        Self { member: Some(key), brackets: "", value }
    }

    fn has_steps(&self) -> bool {
        self.member.is_some() || !self.brackets.is_empty()
    }

    /// Takes the next step off.
    fn step(&mut self) -> Result<&'a str, Rejection> {
        if self.member.is_some() || self.brackets.is_empty() {
            return Ok(self.member.take().unwrap_or_default());
        }
        let split = self.brackets.strip_prefix('[').and_then(|inner| inner.split_once(']'));
        let (step, rest) = split.ok_or_else(|| Rejection::malformed("has a name with unmatched brackets"))?;
        self.brackets = rest;
        Ok(step)
    }
}

/// Gathers branches by name, in the order in which the names first came.
#[derive(Default)]
pub(super) struct Groups<'a> {
    positions: HashMap<&'a str, usize>,
    pub list: Vec<(&'a str, Vec<Branch<'a>>)>,
}

impl<'a> Groups<'a> {
    pub fn add(&mut self, name: &'a str, branch: Branch<'a>) {
        let position = *self.positions.entry(name).or_insert(self.list.len());
        match self.list.get_mut(position) {
            Some((_, branches)) => branches.push(branch),
            None => self.list.push((name, vec![branch])),
        }
    }
}

/// Builds one value. Where a method takes `kinds`, they are those of the guide, or the ones to try.
pub(super) struct Builder {
    pub tape: Tape,
    pub escaping: Escaping,
    pub reading: Reading,
    /// Every piece of text is JSON.
    pub json: bool,
}

impl Builder {
    pub fn new(escaping: Escaping, reading: Reading) -> Self {
        Self { tape: Tape::new(), escaping, reading, json: false }
    }

    fn leaf(&mut self, raw: Raw<'_>, hints: &TypeHints) -> Result<(), Rejection> {
        let text = match raw {
            Raw::Text(raw) => self.escaping.decode(raw).map_err(Rejection::malformed)?,
            Raw::Node(node) => {
                self.tape.push_node(node);
                return Ok(());
            }
        };
        let kinds = hints.kinds();
        // No style reaches into a value inside another, so JSON is what senders use there.
        let opens = |sign: char, kind: Kinds| kinds.overlaps(kind) && text.trim_start().starts_with(sign);
        if self.json || !kinds.overlaps(Kinds::STRING) && (opens('{', Kinds::OBJECT) || opens('[', Kinds::ARRAY)) {
            return self.reading.push_json(text.as_bytes(), &mut self.tape).map_err(Rejection::malformed);
        }
        self.tape.push(hints.read(&text));
        Ok(())
    }

    fn list<'a>(&mut self, items: impl Iterator<Item = Raw<'a>>, hints: &TypeHints) -> Result<(), Rejection> {
        let array = self.tape.open_array();
        for (position, item) in items.enumerate() {
            self.leaf(item, &hints.item(position)).map_err(|error| error.under(&position.to_string()))?;
        }
        self.tape.close(array);
        Ok(())
    }

    /// Whether a lone value stands for the whole, and not for the one item of a list.
    fn is_whole(&self, raw: Raw<'_>, hints: &TypeHints, kinds: Kinds) -> bool {
        let item = || hints.item(0).kinds();
        match raw {
            _ if !kinds.overlaps(Kinds::ARRAY) => true,
            Raw::Node(node) if node.kind() == Kinds::ARRAY => item() == Kinds::ANY || !item().overlaps(Kinds::ARRAY),
            Raw::Node(node) => kinds.overlaps(node.kind()),
            Raw::Text(raw) => self.escaping.decode(raw).is_ok_and(|text| match text.trim_start().starts_with('[') {
                true if self.json => item() == Kinds::ANY || !item().overlaps(Kinds::ARRAY),
                true if !item().overlaps(Kinds::STRING.or(Kinds::ARRAY)) => true,
                _ => kinds.overlaps(Scalar::read(&text, kinds).kind()),
            }),
        }
    }

    /// Several values are a list whatever the schema says, so that a repeated scalar is refused.
    fn repeated(&mut self, values: &[Branch<'_>], hints: &TypeHints, kinds: Kinds) -> Result<(), Rejection> {
        match values {
            [only] if self.is_whole(only.value, hints, kinds) => self.leaf(only.value, hints),
            _ => self.list(values.iter().map(|branch| branch.value), hints),
        }
    }

    /// A value in `styling`, from all that came under its name.
    pub fn styled(
        &mut self,
        branches: Vec<Branch<'_>>,
        styling: Styling,
        hints: &TypeHints,
        kinds: Kinds,
    ) -> Result<(), Rejection> {
        let joined = match styling.style {
            Style::Simple | Style::Label => true,
            Style::DeepObject => false,
            _ => !styling.explode,
        };
        let texts = branches.iter().map(|branch| match branch.value {
            Raw::Text(text) if !branch.has_steps() => Some(text),
            _ => None,
        });
        match (texts.collect::<Option<Vec<_>>>(), styling.inner()) {
            (Some(texts), Some(inner)) => {
                let split = texts.iter().flat_map(|text| text::items(text, styling.delimiter(), self.escaping));
                self.lists(&if joined { split.collect() } else { texts }, inner, hints)
            }
            (Some(texts), None) if joined && kinds != Kinds::ANY && kinds.overlaps(CONTAINERS) => {
                self.joined(&texts, styling, hints, kinds)
            }
            _ => self.tree(branches, hints, kinds, 0),
        }
    }

    /// A list of lists, each of which stands in one of `texts`.
    fn lists(&mut self, texts: &[&str], inner: Styling, hints: &TypeHints) -> Result<(), Rejection> {
        let array = self.tape.open_array();
        for (position, text) in texts.iter().enumerate() {
            let items = text::items(text, inner.delimiter(), self.escaping).map(Raw::Text);
            self.list(items, &hints.item(position)).map_err(|error| error.under(&position.to_string()))?;
        }
        self.tape.close(array);
        Ok(())
    }

    /// A list or object whose parts stand in one piece of text.
    fn joined(&mut self, texts: &[&str], styling: Styling, hints: &TypeHints, kinds: Kinds) -> Result<(), Rejection> {
        let escaping = self.escaping;
        let items: Vec<_> = texts.iter().flat_map(|text| text::items(text, styling.delimiter(), escaping)).collect();
        if let ([text], 0 | 1) = (texts, items.len())
            && kinds.overlaps(Scalar::read(text, kinds).kind())
        {
            return self.leaf(Raw::Text(text), hints);
        }
        if kinds.overlaps(Kinds::ARRAY) {
            return self.list(items.into_iter().map(Raw::Text), hints);
        }
        let members: Option<Vec<_>> = match styling.explode {
            true => items.iter().map(|item| item.split_once('=')).collect(),
            false => items.chunks(2).map(|pair| Some((pair[0], *pair.get(1)?))).collect(),
        };
        let object = self.tape.open_object();
        for (key, value) in members.ok_or_else(|| Rejection::malformed("must have a value for each name"))? {
            let key = escaping.decode(key).map_err(Rejection::malformed)?;
            self.tape.push_text(&key);
            self.leaf(Raw::Text(value), &hints.property(&key)).map_err(|error| error.under(&key))?;
        }
        self.tape.close(object);
        Ok(())
    }

    /// A value whose parts came under names of their own.
    pub fn tree(
        &mut self,
        mut branches: Vec<Branch<'_>>,
        hints: &TypeHints,
        kinds: Kinds,
        depth: usize,
    ) -> Result<(), Rejection> {
        if !branches.is_empty() && !branches.iter().any(Branch::has_steps) {
            return self.repeated(&branches, hints, kinds);
        }
        if depth >= self.reading.max_depth {
            return Err(Rejection::malformed(format!("is nested more than {depth} deep")));
        }
        let mixed = !branches.iter().all(Branch::has_steps);
        let steps = branches.iter_mut().map(Branch::step).collect::<Result<Vec<_>, _>>()?;
        let is_position = |step: &&str| step.is_empty() || kinds != Kinds::ANY && step.parse::<u32>().is_ok();
        let is_list = kinds.overlaps(Kinds::ARRAY) && !steps.is_empty() && steps.iter().all(is_position);
        if mixed && !is_list {
            return Err(Rejection::malformed("is given both whole and in parts"));
        }
        let mut groups = Groups::default();
        for (step, branch) in steps.into_iter().zip(branches) {
            match is_list && step.is_empty() {
                true => groups.list.push((step, vec![branch])),
                false => groups.add(step, branch),
            }
        }
        if is_list {
            groups.list.sort_by_key(|(step, _)| step.parse().unwrap_or(u32::MAX));
        }
        let open = if is_list { self.tape.open_array() } else { self.tape.open_object() };
        for (position, (step, branches)) in groups.list.into_iter().enumerate() {
            let part = if is_list { hints.item(position) } else { hints.property(step) };
            if !is_list {
                self.tape.push_text(step);
            }
            let built = self.tree(branches, &part, part.kinds(), depth + 1);
            built.map_err(|error| if is_list { error.under(&position.to_string()) } else { error.under(step) })?;
        }
        self.tape.close(open);
        Ok(())
    }
}

/// Which names an exploded object takes from those around it.
pub(crate) struct Claim {
    declared: Vec<&'static str>,
    /// It takes any name that nothing else declares.
    pub open: bool,
}

impl Claim {
    pub fn of(hints: &TypeHints) -> Self {
        let declared = hints.property_names();
        Self { open: declared.is_empty() || hints.has_other_properties(), declared }
    }

    /// For a value whose members stand beside other values, if it is one.
    pub fn of_exploded(styling: Styling, hints: &TypeHints) -> Option<Self> {
        let kinds = hints.kinds();
        let spreads = styling.explode && styling.style != Style::DeepObject;
        (spreads && kinds != Kinds::ANY && kinds.overlaps(Kinds::OBJECT)).then(|| Self::of(hints))
    }

    pub fn declares(&self, key: &str) -> bool {
        self.declared.contains(&key)
    }
}
